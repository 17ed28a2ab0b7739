//! Clearing the registers that a call may leave secrets in.

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", not(miri)))] {
        mod x86_64;
        pub(super) use x86_64::{clear_integers, clear_vectors};
    } else if #[cfg(all(target_arch = "aarch64", target_feature = "neon", not(miri)))] {
        mod aarch64;
        pub(super) use aarch64::{clear_integers, clear_vectors};
    } else {
        mod other;
        pub(super) use other::{clear_integers, clear_vectors};
    }
}
