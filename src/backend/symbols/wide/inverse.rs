//! The inverse of `symbols/inverse.rs`, with both pairs in vectors.

use super::operands::{GROUP, Operands, group_count, limb_count, words_needed};
use super::pass::Pass;
use crate::backend::common::token::Token;
use crate::backend::cpu::Avx2;
use crate::backend::interface::Pair;
use crate::backend::symbols::jacobi::StepBound;
use crate::backend::symbols::words::divsteps::{Matrix, Signed};
use crate::backend::symbols::words::packed_divsteps::{self, STEPS};
use crate::ct::Mask;
use crate::ct::words::or_bits_at;
use crypto_bigint::Word;

pub(crate) struct WideInverse;

/// The words for the low digits of `d` and `e`, or for the high ones. A group of zeros lies on each side of their limbs.
const fn cofactor_words(rounds: usize) -> usize {
    rounds + 1 + 2 * GROUP
}

impl WideInverse {
    pub(crate) const fn room_words<const L: usize>() -> usize {
        words_needed(L) + 2 * cofactor_words(StepBound::at_width::<L>().rounds(STEPS))
    }

    /// Has the contract of `inverse::invert`, but `room` must have `room_words` words.
    #[inline(never)]
    pub(crate) fn invert(
        simd: Avx2,
        steps: StepBound,
        pair: Pair<'_>,
        size: &mut [Word],
        room: &mut [Word],
    ) -> Option<Mask> {
        let (rounds, limbs) = (steps.rounds(STEPS), limb_count(pair.0.len()));
        let (lows, room) = room.split_at_mut_checked(cofactor_words(rounds))?;
        let (highs, room) = room.split_at_mut_checked(cofactor_words(rounds))?;
        let operands: &mut Operands<'_> = &mut Operands::new(pair, room);
        *lows.get_mut(GROUP + rounds)? = 1 << 32;

        let (mut zeta, mut f_negative, mut d_negative): (Signed, u32, u32) = (-1, 0, 0);
        let mut low_words: [Signed; 2] = [*pair.1.first()? as Signed, *pair.0.first()? as Signed];
        for round in 0..rounds {
            let [f, g] = low_words;
            let matrix: Matrix = packed_divsteps::transition(
                #[inline(always)]
                |steps| simd.run_steps::<false>(steps, || {}),
                &mut zeta,
                f,
                g,
            )
            .matrix;
            // The next steps then do not wait for the pass.
            low_words = operands.low_words_after(matrix);
            // Limbs are lost only if there is no inverse, which the caller finds by a product.
            f_negative = pass(simd, &matrix, operands, limbs.min(rounds - round + 2));
            // A zero limb below them makes up for the division.
            let lowest: usize = rounds - 1 - round;
            let cofactors =
                &mut Operands { lows: lows.get_mut(lowest..)?, highs: highs.get_mut(lowest..)? };
            d_negative = pass(simd, &matrix, cofactors, round + 2);
        }

        let (cofactors, sign) =
            (&mut Operands { lows, highs }, Mask::from_low_bit(d_negative.into()).word() | 1);
        pass(
            simd,
            &Matrix { u: (sign << STEPS) as Signed, v: 0, q: 0, r: 0 },
            cofactors,
            rounds + 1,
        );
        let mut position: u32 = size.len() as u32 * Word::BITS - 1 - rounds as u32 * STEPS;
        let mut borrow: Signed = 0;
        for index in 0..=rounds {
            let limb: Signed = cofactors.limb(index)[0] + borrow;
            or_bits_at(size, position, limb as Word & ((1 << STEPS) - 1));
            (borrow, position) = (limb >> STEPS, position + STEPS);
        }
        Some(Mask::from_low_bit((f_negative ^ d_negative).into()))
    }
}

/// Returns whether the new first operand is negative. There is one copy, so that its proof for `f` and `g` holds for `d` and `e` too.
#[inline(always)]
fn pass(simd: Avx2, matrix: &Matrix, operands: &mut Operands<'_>, limbs: usize) -> u32 {
    simd.enter(
        matrix,
        operands,
        group_count(limbs),
        #[inline(always)]
        move |matrix, operands, groups| Pass::new(simd, *matrix, operands, groups).finish(),
    )
}
