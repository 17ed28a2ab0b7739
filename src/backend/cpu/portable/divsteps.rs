//! Divsteps with masks.

use super::Portable;
use crate::backend::kernels::words::divsteps::{Signed, Stepper, Transition};
use crate::backend::kernels::words::narrow_divsteps;
use crate::backend::kernels::words::packed_divsteps::{self, HALF_STEPS};
use crypto_bigint::Word;

impl Stepper for Portable {
    const STEPS: u32 =
        if Word::BITS == 64 { packed_divsteps::STEPS } else { narrow_divsteps::STEPS };

    #[inline(always)]
    fn transition(self, zeta: &mut Signed, f: Signed, g: Signed) -> Transition {
        if const { Word::BITS == 64 } {
            packed_divsteps::transition(
                #[inline(always)]
                |steps| {
                    for _ in 0..HALF_STEPS {
                        steps.step();
                    }
                },
                zeta,
                f,
                g,
            )
        } else {
            narrow_divsteps::transition(zeta, f, g)
        }
    }
}
