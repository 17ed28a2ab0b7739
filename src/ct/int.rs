//! Signed integers in two's complement. Each operation also returns whether its result fits.

use super::{Mask, uint, words};
use crypto_bigint::{Int, Uint, Word};

/// A result, which is meaningless unless the mask is true.
pub(crate) type Checked<const L: usize> = (Int<L>, Mask);

const WORD_BYTES: usize = size_of::<Word>();

pub(crate) fn is_negative<const L: usize>(a: &Int<L>) -> Mask {
    uint::bit(a.as_uint(), Uint::<L>::BITS - 1)
}

/// The integer with these low words, above which all are those of `sign`.
#[inline(never)]
fn of_words<const L: usize>(low: &[Word], sign: Mask) -> Checked<L> {
    let mut value = Uint::from_words([sign.word(); L]);
    let (kept, cut) = low.split_at(low.len().min(L));
    value.as_mut_words().iter_mut().zip(kept).for_each(|(word, &kept)| *word = kept);
    let lost: Word = cut.iter().fold(0, |lost, word| lost | word ^ sign.word());
    (*value.as_int(), Mask::is_zero(lost) & !(is_negative(value.as_int()) ^ sign))
}

pub(crate) fn of_uint<const L: usize, const W: usize>(a: &Uint<W>) -> Checked<L> {
    of_words(a.as_words(), Mask::FALSE)
}

pub(crate) fn resize<const L: usize, const W: usize>(a: &Int<W>) -> Checked<L> {
    of_words(a.as_words(), is_negative(a))
}

fn with_sign<const L: usize>(size: &Uint<L>, sign: Mask) -> Checked<L> {
    let value: Int<L> = *uint::select(sign, &uint::sub(&Uint::ZERO, size).0, size).as_int();
    (value, !(is_negative(&value) ^ sign) | uint::is_zero(size))
}

#[inline(never)]
pub(crate) fn add<const L: usize>(a: &Int<L>, b: &Int<L>) -> Checked<L> {
    let sum: Int<L> = *uint::add(a.as_uint(), b.as_uint()).0.as_int();
    (sum, (is_negative(a) ^ is_negative(b)) | !(is_negative(a) ^ is_negative(&sum)))
}

#[inline(never)]
pub(crate) fn sub<const L: usize>(a: &Int<L>, b: &Int<L>) -> Checked<L> {
    let difference: Int<L> = *uint::sub(a.as_uint(), b.as_uint()).0.as_int();
    (difference, !((is_negative(a) ^ is_negative(b)) & (is_negative(a) ^ is_negative(&difference))))
}

#[inline(never)]
pub(crate) fn mul<const L: usize, const W: usize>(a: &Int<L>, b: &Int<W>) -> Checked<L> {
    let ((a, a_sign), (b, b_sign)) = (uint::size_and_sign(a), uint::size_and_sign(b));
    let mut size = Uint::<L>::ZERO;
    let fits: Mask = words::mul_add_low(size.as_mut_words(), a.as_words(), b.as_words());
    let (product, has_sign) = with_sign(&size, a_sign ^ b_sign);
    (product, fits & has_sign)
}

/// `a 2^bits`, for a public `bits`.
#[inline(never)]
pub(crate) fn shift_left<const L: usize>(a: &Int<L>, bits: u32) -> Checked<L> {
    let (size, sign) = uint::size_and_sign(a);
    let fits = words::is_below_power_of_two(size.as_words(), Uint::<L>::BITS.saturating_sub(bits));
    let (shifted, has_sign) = with_sign(&size.unbounded_shl_vartime(bits), sign);
    (shifted, fits & has_sign)
}

/// Whether `-bound <= a <= bound`.
#[inline(never)]
pub(crate) fn is_within<const L: usize>(a: &Int<L>, bound: &Int<L>) -> Mask {
    !is_negative(bound) & !uint::less(bound.as_uint(), &uint::size_and_sign(a).0)
}

/// From big-endian bytes of any length. No bytes mean zero.
#[inline(never)]
pub(crate) fn of_bytes<const L: usize>(bytes: &[u8]) -> Checked<L> {
    let sign = Mask::from_low_bit(bytes.first().map_or(0, |&top| Word::from(top >> 7)));
    let (cut, kept) = bytes.split_at(bytes.len().saturating_sub(Uint::<L>::BYTES));
    let mut low: [Word; L] = [sign.word(); L];
    for (word, bytes) in low.iter_mut().zip(kept.rchunks(WORD_BYTES)) {
        *word = bytes.iter().fold(*word, |word, &byte| word << u8::BITS | Word::from(byte));
    }
    let (value, fits) = of_words(&low, sign);
    (value, fits & are_all(cut, sign))
}

fn are_all(bytes: &[u8], sign: Mask) -> Mask {
    Mask::is_zero(bytes.iter().fold(0, |lost, &byte| lost | Word::from(byte ^ sign.word() as u8)))
}

/// Whether `a` can be written in so many bytes.
pub(crate) fn fits_bytes<const L: usize>(a: &Int<L>, len: usize) -> Mask {
    let Some(bits) = (8 * len.min(Uint::<L>::BYTES) as u32).checked_sub(1) else {
        return uint::is_zero(a.as_uint());
    };
    let complement = uint::sub(&Uint::MAX, a.as_uint()).0;
    words::is_below_power_of_two(
        uint::select(is_negative(a), &complement, a.as_uint()).as_words(),
        bits,
    )
}

/// Writes the low bytes of `a`, big-endian.
#[inline(never)]
pub(crate) fn write_bytes<const L: usize>(a: &Int<L>, out: &mut [u8]) {
    let sign: Word = is_negative(a).word();
    for (place, byte) in out.iter_mut().rev().enumerate() {
        let word: Word = *a.as_words().get(place / WORD_BYTES).unwrap_or(&sign);
        *byte = (word >> (place % WORD_BYTES * 8)) as u8;
    }
}
