//! Packed divsteps that use the carry flag and a conditional move.
#![expect(unsafe_code)]

use super::Avx2;
use crate::backend::kernels::words::divsteps::{Signed, Stepper, Transition};
use crate::backend::kernels::words::narrow_divsteps::Steps;
use crate::backend::kernels::words::packed_divsteps::{self, HALF_STEPS, HalfStepper};
use core::arch::asm;

impl Stepper for Avx2 {
    const STEPS: u32 = packed_divsteps::STEPS;

    #[inline(always)]
    fn transition(self, zeta: &mut Signed, f: Signed, g: Signed) -> Transition {
        packed_divsteps::transition(self, zeta, f, g)
    }
}

impl HalfStepper for Avx2 {
    /// Works on `half_f = (f - 1) / 2`. Halving `g` first then shifts its parity into the carry
    /// flag, and an odd `g` gains `half_f + 1`, or `!half_f + 1` at a swap.
    #[inline(always)]
    fn run(self, steps: &mut Steps) {
        let (mut half_f, mut rises, mut halvings): (Signed, Signed, Signed) = (steps.f >> 1, 0, 0);
        // SAFETY: `self` proves BMI1 and BMI2, and the code touches only its operands.
        unsafe {
            asm!(
                ".rept {steps}",
                "sarx {swap}, {zeta}, {sign_shift}",
                "mov {addend}, {half_f}",
                "xor {addend}, {swap}",
                "mov {old}, {half_f}",
                "sar {g}, 1",
                "sbb {odd}, {odd}",
                "and {swap}, {odd}",
                "cmovnz {half_f}, {g}",
                "and {addend}, {odd}",
                "sub {g}, {odd}",
                "add {g}, {addend}",
                "xor {zeta}, {swap}",
                "dec {zeta}",
                "andn {old}, {old}, {half_f}",
                "xor {rises}, {old}",
                "xor {halvings}, {half_f}",
                ".endr",
                steps = const HALF_STEPS,
                zeta = inout(reg) steps.zeta,
                half_f = inout(reg) half_f,
                g = inout(reg) steps.g,
                rises = inout(reg) rises,
                halvings = inout(reg) halvings,
                sign_shift = in(reg) 63u64,
                swap = out(reg) _,
                odd = out(reg) _,
                addend = out(reg) _,
                old = out(reg) _,
                options(pure, nomem, nostack),
            );
        }
        // The top two bits of `half_f` are equal, so the shifts keep the signs.
        steps.f = half_f << 1 | 1;
        steps.rises ^= rises << 1;
        steps.halvings ^= halvings << 1;
    }
}
