//! Secret booleans.

use super::barrier::{marked_public, opaque};
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};
use crypto_bigint::Word;
use subtle::Choice;

/// A secret boolean: a word of all ones or all zeros, which `if` does not accept.
#[derive(Clone, Copy)]
pub(crate) struct Mask(Word);

impl Mask {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(Word::MAX);

    /// The lowest bit of `word`. Every mask is made here, between two barriers, so the compiler
    /// sees neither a comparison going in nor a two-valued word coming out.
    #[inline(always)]
    pub(crate) fn from_low_bit(word: Word) -> Self {
        Self(opaque((opaque(word) & 1).wrapping_neg()))
    }

    #[inline(always)]
    pub(crate) fn from_high_bit(word: Word) -> Self {
        // Without the barrier, the sign of a difference becomes a comparison, and on Thumb-1 a branch.
        Self::from_low_bit(opaque(word) >> (Word::BITS - 1))
    }

    #[inline(always)]
    pub(crate) fn is_zero(word: Word) -> Self {
        // The inner barrier stops this from being recognised as `word == 0`.
        Self::from_high_bit(!word & opaque(word.wrapping_sub(1)))
    }

    #[inline(always)]
    pub(crate) fn equal(a: Word, b: Word) -> Self {
        Self::is_zero(a ^ b)
    }

    /// `a < b`, for counts below 2^31.
    #[inline(always)]
    pub(crate) fn count_below(a: u32, b: u32) -> Self {
        Self::from_high_bit((a as Word).wrapping_sub(b as Word))
    }

    #[inline(always)]
    pub(crate) fn word(self) -> Word {
        self.0
    }

    #[inline(always)]
    pub(crate) fn bit(self) -> Word {
        self.0 & 1
    }

    #[inline(always)]
    pub(crate) fn select(self, if_true: Word, if_false: Word) -> Word {
        if_false ^ (self.0 & (if_true ^ if_false))
    }
}

/// The only way from a secret to a branch. Each caller says why the answer may be known.
#[inline(always)]
pub(crate) fn declassify(mask: Mask) -> bool {
    #[cfg(all(quadres_valgrind, not(miri)))]
    let mask = Mask(super::valgrind::untainted(mask.0));
    marked_public(mask.0) != 0
}

impl From<Mask> for Choice {
    #[inline]
    fn from(mask: Mask) -> Self {
        Self::from(mask.bit() as u8)
    }
}

impl From<Choice> for Mask {
    #[inline]
    fn from(choice: Choice) -> Self {
        Self::from_low_bit(choice.unwrap_u8().into())
    }
}

impl Not for Mask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitXor for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl BitAndAssign for Mask {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

impl BitOrAssign for Mask {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
