//! Jacobi symbols and inverses, by divsteps. `docs/jacobi.md` derives them.
//!
//! `jacobi` runs the rounds, on a kernel that implements `divsteps`: `words` for one pair, and `lanes`
//! or `neon` for several. `wide` has rounds of its own.

pub(super) mod divsteps;
pub(super) mod inverse;
pub(super) mod jacobi;
#[allow(dead_code, unused_imports, reason = "not every CPU has a vector back end")]
pub(super) mod lanes;
pub(super) mod words;

#[allow(unused_imports, reason = "as above")]
pub(super) use lanes::LaneSymbols;

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", not(quadres_plain)))] {
        mod wide;
        pub(super) use wide::{WideInverse, WideSymbol};
    } else if #[cfg(all(target_arch = "aarch64", not(quadres_plain)))] {
        mod neon;
        pub(super) use neon::NeonSymbols;
    }
}
