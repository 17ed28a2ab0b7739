//! Wiping the stack and the registers that an operation on secrets has used.

mod depth;
mod guard;
mod registers;
mod stack;

cfg_if::cfg_if! {
    if #[cfg(target_pointer_width = "64")] {
        mod depths_64;
        use depths_64 as depths;
    } else if #[cfg(target_arch = "wasm32")] {
        mod depths_wasm;
        use depths_wasm as depths;
    } else {
        mod depths_32;
        use depths_32 as depths;
    }
}

pub(crate) use depth::{Both, Exponents, IfTight, Logarithms, Moved, Single};
pub(crate) use depths::{
    Batches, Inverses, Joined, PowerBatches, Powers, Products, Searches, SquaredPowers,
};
pub use guard::with_wiped_stack;
pub(crate) use guard::{wiped, wiped_for_key};
pub(crate) use stack::{in_own_frame, lend_bit};
