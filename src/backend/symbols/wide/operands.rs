//! `f` and `g` in signed limbs of 58 bits, laid out for the vector multiplier.

use crate::backend::interface::Pair;
use crate::backend::symbols::words::divsteps::{Matrix, Signed};
use crate::backend::symbols::words::packed_divsteps::{HALF_STEPS, STEPS};
use crate::ct::Mask;
use crate::ct::words::bits_at;
use core::array;
use crypto_bigint::Word;

pub(super) const DIGIT_BITS: u32 = HALF_STEPS;
pub(super) const DIGIT_MASK: Signed = (1 << DIGIT_BITS) - 1;

/// The limbs in a register.
pub(super) const GROUP: usize = 4;

/// Each limb has a low digit from 0 to below 2^29, and a high one within 2^28 + 3 of zero. So the
/// highest limb that is not zero outweighs all below it.
///
/// A word has a digit of `f` in its low half, and the same digit of `g` in its high half. A group
/// of zeros lies below the lowest limb.
pub(super) struct Operands<'a> {
    pub(super) lows: &'a mut [Word],
    pub(super) highs: &'a mut [Word],
}

/// Enough limbs for two spare bits. The digits of a smaller value cannot stand for any other.
pub(super) const fn limb_count(words: usize) -> usize {
    (words * Word::BITS as usize + 2).div_ceil(STEPS as usize)
}

/// The groups that a pass covers. A product has one limb more than its operands.
pub(super) const fn group_count(limbs: usize) -> usize {
    limbs / GROUP + 1
}

/// The room for operands of so many words.
pub(crate) const fn words_needed(words: usize) -> usize {
    2 * GROUP * (1 + group_count(limb_count(words)))
}

/// A limb of both operands, from the words with its digits.
#[inline(always)]
fn join(lows: Word, highs: Word) -> [Signed; 2] {
    let limb = |low: Word, high: Word| {
        Signed::from(low as u32) + (Signed::from(high as i32) << DIGIT_BITS)
    };
    [limb(lows, highs), limb(lows >> 32, highs >> 32)]
}

impl<'a> Operands<'a> {
    /// `room` is zeroed.
    #[inline(always)]
    pub(super) fn new((g, f): Pair<'_>, room: &'a mut [Word]) -> Self {
        let half = words_needed(f.len()) / 2;
        let (lows, highs) = room[..2 * half].split_at_mut(half);
        let mut carries: [Signed; 2] = [0; 2];
        let limbs = lows.iter_mut().zip(highs.iter_mut()).skip(GROUP);
        for (index, (low, high)) in limbs.take(limb_count(f.len())).enumerate() {
            for (side, (integer, carry)) in [f, g].iter().zip(&mut carries).enumerate() {
                let sum = bits_at(integer, index as u32 * STEPS, STEPS) as Signed + *carry;
                *carry = (sum + (1 << (STEPS - 1))) >> STEPS;
                let limb = sum - (*carry << STEPS);
                *low |= ((limb & DIGIT_MASK) as Word) << (32 * side);
                *high |= Word::from((limb >> DIGIT_BITS) as u32) << (32 * side);
            }
        }
        Self { lows, highs }
    }

    /// The lowest `N` limbs of `f` and of `g`.
    #[inline(always)]
    fn lowest<const N: usize>(&self) -> [[Signed; 2]; N] {
        let (lows, highs) = (&self.lows[GROUP..GROUP + N], &self.highs[GROUP..GROUP + N]);
        array::from_fn(|i| join(lows[i], highs[i]))
    }

    /// That limb of `f` and of `g`.
    #[inline(always)]
    pub(super) fn limb(&self, index: usize) -> [Signed; 2] {
        join(self.lows[GROUP + index], self.highs[GROUP + index])
    }

    /// Not zero unless that limb of both operands is.
    #[inline(always)]
    pub(super) fn bits_of_limb(&self, index: usize) -> Word {
        self.lows[GROUP + index] | self.highs[GROUP + index]
    }

    /// The low words that `f` and `g` will have once `matrix` is applied.
    #[inline(always)]
    pub(super) fn low_words_after(&self, Matrix { u, v, q, r }: Matrix) -> [Signed; 2] {
        let [[f0, g0], [f1, g1], [f2, g2]] = self.lowest();
        let (f1, g1) = (f1.wrapping_add(f2 << STEPS), g1.wrapping_add(g2 << STEPS));
        let row = |a: Signed, b: Signed| {
            let lowest = i128::from(a) * i128::from(f0) + i128::from(b) * i128::from(g0);
            let above = a.wrapping_mul(f1).wrapping_add(b.wrapping_mul(g1));
            above.wrapping_add((lowest >> STEPS) as Signed)
        };
        [row(u, v), row(q, r)]
    }

    /// Whether the lowest limb of `f` is 1 or -1.
    #[inline(always)]
    pub(super) fn starts_with_unit(&self) -> Mask {
        let [[f, _]] = self.lowest();
        Mask::is_zero(f.wrapping_add(1) as Word & !2)
    }
}
