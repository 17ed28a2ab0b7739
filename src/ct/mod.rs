//! Constant-time building blocks: masks, and branch-free operations on words and integers.

mod barrier;
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(quadres_plain)))]
pub(crate) mod cached;
#[cfg(all(target_arch = "x86_64", not(quadres_plain)))]
mod cpuid;
pub(crate) mod division;
pub(crate) mod int;
mod mask;
mod steady;
mod steady_vectors;
pub(crate) mod uint;
#[cfg(all(quadres_valgrind, not(miri)))]
mod valgrind;
pub(crate) mod word;
pub(crate) mod words;

pub(crate) use barrier::opaque;
pub(crate) use mask::{Mask, declassify};
pub(crate) use steady::Steady;
pub(crate) use steady_vectors::SteadyVectors;
