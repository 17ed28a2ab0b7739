//! x86-64 with 64-bit limbs and SIMD registers.

mod avx2;
mod avx512;
mod dispatch;
mod instruction;

pub(crate) use dispatch::X86_64;
