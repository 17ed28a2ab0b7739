//! The caller's numbers, on their way into a fixed width and out of it. Only their lengths steer the work.

use super::widths::MAX_BITS;
use crate::ct::{Mask, declassify};
use crate::error::{Error, ensure};
use crypto_bigint::{Uint, Word};

const WORD_BYTES: usize = size_of::<Word>();

#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    BigEndian(&'a [u8]),
    /// The least significant comes first.
    Words(&'a [Word]),
}

impl Input<'_> {
    /// In bytes, leading zeros included.
    pub(super) fn len(self) -> usize {
        match self {
            Self::BigEndian(bytes) => bytes.len(),
            Self::Words(words) => size_of_val(words),
        }
    }

    /// The same in bits, but at most the limit.
    pub(super) fn bits(self) -> u32 {
        8 * self.len().min(MAX_BITS as usize / 8) as u32
    }

    /// The byte of weight `256^place`.
    fn byte(self, place: usize) -> u8 {
        match self {
            Self::BigEndian(bytes) => bytes.iter().rev().nth(place).copied().unwrap_or(0),
            Self::Words(words) => {
                (words.get(place / WORD_BYTES).unwrap_or(&0) >> (place % WORD_BYTES * 8)) as u8
            }
        }
    }

    /// The length without leading zeros, for a modulus or a prime of at most `max_bits` bits.
    #[inline(never)]
    pub(super) fn public_len(self, max_bits: u32) -> Result<usize, Error> {
        // The module's documentation makes this length public.
        let is_zero = |place: &usize| declassify(Mask::is_zero(self.byte(*place).into()));
        let len: usize =
            (0..self.len()).rev().find(|place| !is_zero(place)).map_or(0, |top| top + 1);
        ensure(len <= max_bits as usize / 8, Error::NumberTooLarge { bits: max_bits }).map(|()| len)
    }

    /// Fails with `error` unless the number is below `2^bits`, for a multiple of 8.
    #[inline(never)]
    pub(super) fn ensure_within(self, bits: u32, error: Error) -> Result<(), Error> {
        let excess: u8 =
            (bits as usize / 8..self.len()).fold(0, |excess, place| excess | self.byte(place));
        // The caller is told, and the number is refused.
        ensure(declassify(Mask::is_zero(excess.into())), error)
    }

    /// Sets `target` to the words from number `first` on.
    #[inline(never)]
    pub(super) fn read(self, first: usize, target: &mut [Word]) {
        let mut target = target.iter_mut();
        match self {
            Self::BigEndian(bytes) => {
                let (top, whole) = bytes.as_rchunks::<WORD_BYTES>();
                for (bytes, word) in whole.iter().rev().skip(first).zip(&mut target) {
                    *word = Word::from_be_bytes(*bytes);
                }
                if first <= whole.len()
                    && let Some(word) = target.next()
                {
                    *word = top.iter().fold(0, |word, &byte| word << 8 | Word::from(byte));
                }
            }
            Self::Words(words) => {
                words
                    .iter()
                    .skip(first)
                    .zip(&mut target)
                    .for_each(|(word, target)| *target = *word);
            }
        }
        target.for_each(|word| *word = 0);
    }

    /// Its low `L` words.
    #[inline(always)]
    pub(super) fn integer<const L: usize>(self) -> Uint<L> {
        let mut integer = Uint::ZERO;
        self.read(0, integer.as_mut_words());
        integer
    }
}

pub(super) enum Output<'a> {
    BigEndian(&'a mut [u8]),
    #[cfg(feature = "alloc")]
    Words(&'a mut [Word]),
}

impl Output<'_> {
    /// Fails unless there is room for so many bytes.
    pub(super) fn ensure_room(&self, expected: usize) -> Result<(), Error> {
        let actual: usize = match self {
            Self::BigEndian(bytes) => bytes.len(),
            #[cfg(feature = "alloc")]
            Self::Words(words) => size_of_val(*words),
        };
        ensure(actual >= expected, Error::BufferLength { expected, actual })
    }

    /// Takes a number that there is room for.
    #[inline(never)]
    pub(super) fn write(self, words: &[Word]) {
        match self {
            Self::BigEndian(bytes) => {
                let (top, whole) = bytes.as_rchunks_mut::<WORD_BYTES>();
                let word = |index: usize| words.get(index).copied().unwrap_or(0);
                for (place, byte) in top.iter_mut().rev().enumerate() {
                    *byte = (word(whole.len()) >> (8 * place)) as u8;
                }
                for (index, bytes) in whole.iter_mut().rev().enumerate() {
                    *bytes = word(index).to_be_bytes();
                }
            }
            #[cfg(feature = "alloc")]
            Self::Words(target) => Input::Words(words).read(0, target),
        }
    }
}
