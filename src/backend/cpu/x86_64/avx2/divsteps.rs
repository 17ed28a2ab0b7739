//! Packed divsteps that use the carry flag and conditional moves.
#![expect(unsafe_code)]

use super::Avx2;
use crate::backend::symbols::words::divsteps::{Signed, Stepper, Transition};
use crate::backend::symbols::words::narrow_divsteps::WordState;
use crate::backend::symbols::words::packed_divsteps::{self, HALF_STEPS};
use core::arch::asm;

/// How often [`Avx2::run_steps`] makes way for other work.
pub(crate) const PAUSES: u32 = HALF_STEPS / 4;

const _: () = assert!(4 * PAUSES + 1 == HALF_STEPS);

impl Stepper for Avx2 {
    const STEPS: u32 = packed_divsteps::STEPS;

    #[inline(always)]
    fn transition(self, zeta: &mut Signed, f: Signed, g: Signed) -> Transition {
        packed_divsteps::transition(
            #[inline(always)]
            |steps| self.run_steps::<true>(steps, || {}),
            zeta,
            f,
            g,
        )
    }
}

/// One step from `half_f = (f - 1) / 2` in `$old` to that in `$new`.
///
/// Halving `g` first shifts its parity into the carry flag. An odd `g` then gains `half_f + 1`, or
/// `!half_f + 1` at a swap.
macro_rules! step {
    ($old:literal, $new:literal) => {
        concat!(
            "mov {swap}, {zeta}\n",
            "sar {swap}, 63\n",
            concat!("mov {addend}, ", $old, "\n"),
            "xor {addend}, {swap}\n",
            "sar {g}, 1\n",
            concat!("mov ", $new, ", {g}\n"),
            "cmovnc {addend}, {zero}\n",
            "cmovnc {swap}, {zero}\n",
            "adc {g}, {addend}\n",
            "xor {zeta}, {swap}\n",
            "dec {zeta}\n",
            "test {swap}, {swap}\n",
            concat!("cmovz ", $new, ", ", $old, "\n"),
            concat!(".if {signs}\nxor {halvings}, ", $new, "\n.endif\n"),
        )
    };
}

/// Two steps, whose `old & new` take one product: `between & (old ^ new)`.
macro_rules! two_steps {
    ($old:literal, $new:literal) => {
        concat!(
            step!($old, "{between}"),
            step!("{between}", $new),
            ".if {signs}\n",
            concat!("xor ", $old, ", ", $new, "\n"),
            concat!("and ", $old, ", {between}\n"),
            concat!("xor {kept}, ", $old, "\n"),
            ".endif\n",
        )
    };
}

impl Avx2 {
    /// Runs `HALF_STEPS` steps, with a call of `pause` after every four. Only with `SIGNS` does it keep the history that a symbol needs.
    ///
    /// Each step waits for the last, so the CPU has room for other work that lies close enough.
    #[inline(always)]
    pub(crate) fn run_steps<const SIGNS: bool>(
        self,
        steps: &mut WordState,
        mut pause: impl FnMut(),
    ) {
        // `kept` is the XOR of `old & new`, which is that of the rises and the halvings.
        let (mut half_f, mut kept, mut halvings): (Signed, Signed, Signed) = (steps.f >> 1, 0, 0);
        macro_rules! run {
            ($($code:expr),*) => {
                // SAFETY: the code touches only its operands.
                unsafe {
                    asm!(
                        $($code,)*
                        signs = const SIGNS as u8,
                        zeta = inout(reg) steps.zeta,
                        half_f = inout(reg) half_f,
                        g = inout(reg) steps.g,
                        kept = inout(reg) kept,
                        halvings = inout(reg) halvings,
                        zero = in(reg) 0u64,
                        swap = out(reg) _,
                        addend = out(reg) _,
                        between = out(reg) _,
                        other = out(reg) _,
                        options(nomem, nostack),
                    )
                }
            };
        }
        for _ in 0..PAUSES {
            run!(two_steps!("{half_f}", "{other}"), two_steps!("{other}", "{half_f}"));
            pause();
        }
        run!(
            "mov {other}, {half_f}",
            step!("{other}", "{half_f}"),
            "mov {between}, {half_f}",
            "and {between}, {other}",
            "xor {kept}, {between}"
        );
        // The top two bits of `half_f` are equal, so the shifts keep the signs.
        steps.f = half_f << 1 | 1;
        steps.rises ^= (kept ^ halvings) << 1;
        steps.halvings ^= halvings << 1;
    }
}
