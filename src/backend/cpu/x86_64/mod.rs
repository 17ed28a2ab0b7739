//! x86-64 with 64-bit limbs and SIMD registers.

mod avx2;
mod avx512;
mod columns_dispatch;
mod dispatch;
mod instruction;
mod lines;
mod symbol_dispatch;

pub(crate) use dispatch::X86_64;

#[test]
fn columns_in_lanes_never_overflow() {
    use crate::backend::kernels::lanes::interval_tests::check_columns;

    check_columns::<avx2::Avx2>();
    check_columns::<avx512::Avx512>();
}
