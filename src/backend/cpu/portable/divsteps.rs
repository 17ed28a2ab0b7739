//! Divsteps with masks.

use super::Portable;
use crate::backend::kernels::words::divsteps::{Signed, Stepper, Transition};
use crate::backend::kernels::words::narrow_divsteps;
use crate::backend::kernels::words::packed_divsteps::{self, HalfStepper};
use crypto_bigint::Word;

impl HalfStepper for Portable {}

impl Stepper for Portable {
    const STEPS: u32 =
        if Word::BITS == 64 { packed_divsteps::STEPS } else { narrow_divsteps::STEPS };

    #[inline(always)]
    fn transition(self, zeta: &mut Signed, f: Signed, g: Signed) -> Transition {
        if const { Word::BITS == 64 } {
            packed_divsteps::transition(self, zeta, f, g)
        } else {
            narrow_divsteps::transition(zeta, f, g)
        }
    }
}
