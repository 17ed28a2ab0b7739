//! The rounds, with the operands one matrix behind the steps.

use super::operands::{Operands, group_count, limb_count, words_needed};
use super::pass::Pass;
use crate::backend::common::token::Token;
use crate::backend::cpu::Avx2;
use crate::backend::interface::{LaunchSymbols, Pair, SymbolFlags};
use crate::backend::symbols::divsteps::missed_fall;
use crate::backend::symbols::jacobi::StepBound;
use crate::backend::symbols::words::divsteps::{Matrix, Signed, Transition};
use crate::backend::symbols::words::packed_divsteps::{self, STEPS};
use crate::ct::Mask;
use crypto_bigint::Word;

const NO_STEPS: Transition = Transition {
    matrix: Matrix { u: 1 << STEPS, v: 0, q: 0, r: 1 << STEPS },
    flips: 0,
    row_negative: 0,
};

pub(crate) struct WideSymbol;

impl<const L: usize> LaunchSymbols<Avx2, L> for WideSymbol {
    const ROOM_WORDS: usize = words_needed(L);

    #[inline(always)]
    fn run(simd: Avx2, pairs: &[Pair<'_>], room: &mut [Word]) -> SymbolFlags {
        simd.wide_symbol(const { StepBound::at_width::<L>() }, pairs[0], room)
    }
}

impl Avx2 {
    /// The symbol of `pair`. `room` is zeroed, and has the words that the operands need.
    #[inline(never)]
    pub(crate) fn wide_symbol(
        self,
        steps: StepBound,
        pair: Pair<'_>,
        room: &mut [Word],
    ) -> SymbolFlags {
        self.enter(
            &mut Operands::new(pair, room),
            steps.rounds(STEPS),
            limb_count(pair.0.len()),
            #[inline(always)]
            move |operands, rounds, limbs| self.run_rounds(operands, rounds, limbs),
        )
    }

    #[inline(always)]
    fn run_rounds(self, operands: &mut Operands<'_>, rounds: usize, limbs: usize) -> SymbolFlags {
        let (mut zeta, mut unapplied): (Signed, Transition) = (-1, NO_STEPS);
        let (mut flips, mut negative, mut overflow): (u32, u32, Word) = (0, 0, 0);
        for rounds_left in (0..=rounds).rev() {
            let [f, g] = operands.low_words_after(unapplied.matrix);
            let groups = group_count(limbs.min(rounds_left + 3));
            let mut pass = Pass::new(self, unapplied.matrix, operands, groups);
            let next = match rounds_left {
                0 => NO_STEPS,
                _ => packed_divsteps::transition(
                    #[inline(always)]
                    |steps| {
                        self.run_steps::<true>(
                            steps,
                            #[inline(always)]
                            || _ = pass.advance(),
                        )
                    },
                    &mut zeta,
                    f,
                    g,
                ),
            };
            let is_negative = pass.finish();
            flips ^= unapplied.flips ^ missed_fall(negative, unapplied.row_negative, is_negative);
            (unapplied, negative) = (next, is_negative);
            // Coprime values with m steps to go are at most 2^m, so the top limbs fall away.
            let fallen = rounds_left + 1;
            if fallen < limbs {
                overflow |= operands.bits_of_limb(fallen);
            }
        }
        let is_coprime = Mask::is_zero(overflow) & operands.starts_with_unit();
        SymbolFlags { lanes: 1, not_coprime: (!is_coprime).bit() as u32, negative: flips }
    }
}
