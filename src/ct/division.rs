//! Long division by a secret, with no instruction that divides.

use super::word::{mul_add_words, sub_words};
use super::{Mask, uint};
use crypto_bigint::{Uint, Word};

/// The bits of a digit. With so few, the top words give each step's quotient, or one less.
pub(crate) const DIGIT_BITS: u32 = Word::BITS / 2;

/// The multiple of a number by a power of two whose top bit is set.
pub(crate) struct Divisor<const L: usize> {
    pub(crate) value: Uint<L>,
    reciprocal: Word,
}

impl<const L: usize> Divisor<L> {
    /// Takes a number other than zero.
    #[inline(always)]
    pub(crate) fn multiple_of(number: &Uint<L>) -> Self {
        let value: Uint<L> = uint::align_to_top(number);
        Self { reciprocal: reciprocal(value.as_words()[L - 1]), value }
    }

    /// The remainder of any integer, which is under twice the divisor.
    #[inline(always)]
    pub(crate) fn reduce(&self, x: &Uint<L>) -> Uint<L> {
        uint::reduce_once(x, Mask::FALSE, &self.value)
    }

    /// Takes the remainder of a number to that of the number with `digit(0)` to `digit(count - 1)` appended.
    #[inline(always)]
    pub(crate) fn append(
        &self,
        remainder: &mut Uint<L>,
        count: usize,
        digit: impl Fn(usize) -> Word,
    ) {
        let mut overflow: Word = 0;
        for place in 0..count {
            overflow = step(
                remainder.as_mut_words(),
                overflow << DIGIT_BITS | digit(place),
                self.value.as_words(),
                self.reciprocal,
            );
        }
        *remainder = uint::reduce_once(remainder, Mask::from_low_bit(overflow), &self.value);
    }
}

/// `(2^(2w - 1) - 1) / (top + 1)` for words of `w` bits, one bit at a time. Takes `top >= 2^(w - 1)`.
#[inline(never)]
fn reciprocal(top: Word) -> Word {
    let (mut found, mut bit): (Word, Word) = (0, 1 << (Word::BITS - 1));
    while bit != 0 {
        let trial: Word = found | bit;
        found = Mask::from_high_bit(mul_add_words(trial, top, trial, 0).1).select(found, trial);
        bit >>= 1;
    }
    found
}

/// Appends a digit to a value under twice the divisor, and brings it under that again. `ends` has the digit, and above it the
/// value's bit beyond the words. Returns the new such bit.
#[inline(never)]
fn step(remainder: &mut [Word], ends: Word, divisor: &[Word], reciprocal: Word) -> Word {
    let (digit, above): (Word, Word) = (ends << DIGIT_BITS >> DIGIT_BITS, ends >> DIGIT_BITS);
    let top: Word = above << (Word::BITS - 1) | remainder.last().copied().unwrap_or(0) >> 1;
    let quotient: Word = mul_add_words(top, reciprocal, 0, 0).1 >> (DIGIT_BITS - 2);
    let (mut shifted_out, mut carry, mut borrow) = (digit, 0, 0);
    for (word, &divisor) in remainder.iter_mut().zip(divisor) {
        let (shifted, taken);
        (shifted, shifted_out) = (*word << DIGIT_BITS | shifted_out, *word >> DIGIT_BITS);
        (taken, carry) = mul_add_words(quotient, divisor, carry, 0);
        (*word, borrow) = sub_words(shifted, taken, borrow);
    }
    let overflow: Word = sub_words(above << DIGIT_BITS | shifted_out, carry, borrow).0;
    debug_assert!(overflow <= 1);
    overflow
}
