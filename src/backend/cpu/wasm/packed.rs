//! Values with 32 bits for each digit. Their words take turns among `K` lanes, as `Engine` asks.
#![expect(unsafe_code)]

use crate::backend::interface::Indices;
use crate::backend::kernels::room::{Bits, view, view_mut};
use crate::ct::Mask;
use crate::ct::words::{bits_at, or_bits_at};
use crypto_bigint::Word;

// SAFETY: an integer is plain bits.
unsafe impl Bits for u32 {}

pub(super) const DIGITS_IN_WORD: usize = size_of::<Word>() / size_of::<u32>();

/// How a value is cut into digits.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) digits: usize,
    pub(super) bits: u32,
}

impl Cut {
    /// For columns that sum so many `products` for each digit. The radix is an even power of two and
    /// at least `16R`, so no product needs a subtraction, even the square of a doubled value.
    pub(super) const fn of(limbs: usize, products: usize) -> Self {
        let mut bits: u32 = 30;
        loop {
            let count = (limbs * Word::BITS as usize + 4).div_ceil(bits as usize);
            let digits = count + (count & bits as usize & 1);
            // A carry and one more digit are together smaller than one product.
            if products * digits < 1 << (64 - 2 * bits) {
                return Self { digits, bits };
            }
            bits -= 1;
        }
    }

    /// The digits of a value, with zeros that fill its last register.
    pub(super) const fn span(self) -> usize {
        self.digits.next_multiple_of(4)
    }

    pub(super) fn extra_bits(self, n: &[Word]) -> u32 {
        self.digits as u32 * self.bits - n.len() as u32 * Word::BITS
    }
}

#[inline(always)]
#[allow(clippy::unnecessary_cast, reason = "a word can have 32 bits")]
pub(super) fn low_half(word: Word) -> u32 {
    word as u32
}

#[inline(always)]
pub(super) fn digit_of(integer: &[Word], cut: Cut, index: usize) -> u32 {
    low_half(bits_at(integer, index as u32 * cut.bits, cut.bits))
}

/// Where a lane's digit is in a value.
#[inline(always)]
fn place<const K: usize>(lane: usize, index: usize) -> usize {
    (index / DIGITS_IN_WORD * K + lane) * DIGITS_IN_WORD + index % DIGITS_IN_WORD
}

pub(super) fn load<const K: usize>(cut: Cut, target: &mut [Word], integers: &[&[Word]]) {
    let digits = view_mut::<u32>(target);
    for lane in 0..K {
        let integer = integers.get(lane).copied().unwrap_or(&[]);
        for index in 0..cut.span() {
            digits[place::<K>(lane, index)] = digit_of(integer, cut, index);
        }
    }
}

/// `n(lane, index)` is a digit of that lane's modulus.
pub(super) fn store<const K: usize>(
    cut: Cut,
    value: &[Word],
    n: impl Fn(usize, usize) -> u32,
    integers: &mut [&mut [Word]],
) {
    let digits = view::<u32>(value);
    for (lane, integer) in integers.iter_mut().enumerate().take(K) {
        // The first pass only compares. The second takes `n` off unless that borrowed.
        let mut subtrahend = Mask::TRUE;
        for _ in 0..2 {
            integer.fill(0);
            let mut borrow = 0;
            for index in 0..cut.digits {
                let taken = (n(lane, index) & low_half(subtrahend.word())) + borrow;
                let difference = digits[place::<K>(lane, index)].wrapping_sub(taken);
                let digit = difference & ((1 << cut.bits) - 1);
                or_bits_at(integer, index as u32 * cut.bits, Word::from(digit));
                borrow = difference >> 31;
            }
            subtrahend = !Mask::from_low_bit(Word::from(borrow));
        }
    }
}

pub(super) fn double_where<const K: usize>(
    cut: Cut,
    target: &mut [Word],
    bits: &Indices,
) -> Option<()> {
    let digits = view_mut::<u32>(target);
    for (lane, &bit) in bits.iter().enumerate().take(K) {
        let (doubles, mut carry) = (low_half(Mask::from_low_bit(bit).word()), 0);
        for index in 0..cut.digits {
            let digit = digits.get_mut(place::<K>(lane, index))?;
            // Only an even sum gets a carry, so no carry travels further than one digit.
            let sum = *digit + (*digit & doubles);
            (*digit, carry) = (sum & ((1 << cut.bits) - 1) | carry, sum >> cut.bits);
        }
    }
    Some(())
}
