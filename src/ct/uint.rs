//! Integer operations whose conditions are [`Mask`]s, so that they stay behind our barrier.

use super::{Mask, opaque};
use crate::widths::LimbCounts;
use crypto_bigint::{Uint, WideWord, Word};

const WORD_BITS: i32 = Word::BITS as i32;

/// Where a carry is known to be 0, LLVM turns the next one into a comparison, and Thumb-1 can
/// only branch on that.
#[inline(always)]
fn widen_carry(carry: Word) -> WideWord {
    let may_be_thumb_1 = cfg!(target_arch = "arm") && Word::BITS == 32;
    (if may_be_thumb_1 { opaque(carry) } else { carry }) as WideWord
}

/// `a + b + carry` as a word and a carry bit.
#[inline(always)]
pub(crate) fn add_words(a: Word, b: Word, carry: Word) -> (Word, Word) {
    let sum = a as WideWord + b as WideWord + widen_carry(carry);
    (sum as Word, (sum >> Word::BITS) as Word)
}

/// `a - b - borrow` as a word and a borrow bit.
#[inline(always)]
pub(crate) fn sub_words(a: Word, b: Word, borrow: Word) -> (Word, Word) {
    let difference = (a as WideWord).wrapping_sub(b as WideWord + widen_carry(borrow));
    (difference as Word, (difference >> Word::BITS) as Word & 1)
}

/// `a * b + c + d` as low and high words. It cannot overflow.
#[inline(always)]
pub(crate) fn mul_add_words(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    // ARMv6-M has no long multiplication, and its lack of atomics is how stable Rust can tell it.
    if cfg!(all(target_arch = "arm", not(target_has_atomic = "32"))) {
        return mul_add_by_halves(a, b, c, d);
    }
    let sum = a as WideWord * b as WideWord + c as WideWord + d as WideWord;
    (sum as Word, (sum >> Word::BITS) as Word)
}

/// [`mul_add_words`] from four short products, in half the time of the compiler's helper routine.
/// Each line is again a product and two addends, so none overflows.
#[inline(always)]
fn mul_add_by_halves(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    const HALF: u32 = Word::BITS / 2;
    let (low, high) = (|word: Word| word << HALF >> HALF, |word: Word| word >> HALF);
    let bottom = low(a) * low(b) + low(c) + low(d);
    let cross = high(a) * low(b) + high(bottom) + high(c);
    let middle = low(a) * high(b) + low(cross) + high(d);
    (low(bottom) | middle << HALF, high(a) * high(b) + high(cross) + high(middle))
}

/// The inverse of an odd word modulo 2^`bits`. Higher bits of the result are arbitrary.
#[inline(always)]
pub(crate) const fn invert_word(odd: Word, bits: u32) -> Word {
    // 3x xor 2 is right to five bits, and each Newton step doubles that.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut correct_bits = 5;
    while correct_bits < bits {
        inverse = inverse.wrapping_mul((2 as Word).wrapping_sub(odd.wrapping_mul(inverse)));
        correct_bits *= 2;
    }
    inverse
}

/// The wrapped sum, and whether it wrapped.
#[inline]
pub(crate) fn add<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> (Uint<L>, Mask) {
    let (mut sum, mut carry) = (*a, 0);
    for (word, &b) in sum.as_mut_words().iter_mut().zip(b.as_words()) {
        (*word, carry) = add_words(*word, b, carry);
    }
    (sum, Mask::from_low_bit(carry))
}

/// The wrapped difference, and whether it wrapped.
#[inline]
pub(crate) fn sub<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> (Uint<L>, Mask) {
    let (mut difference, mut borrow) = (*a, 0);
    for (word, &b) in difference.as_mut_words().iter_mut().zip(b.as_words()) {
        (*word, borrow) = sub_words(*word, b, borrow);
    }
    (difference, Mask::from_low_bit(borrow))
}

#[inline]
pub(crate) fn select<const L: usize>(mask: Mask, if_true: &Uint<L>, if_false: &Uint<L>) -> Uint<L> {
    let mut result = *if_false;
    assign(mask, &mut result, if_true);
    result
}

/// Overwrites `target` where `mask` is true.
#[inline]
pub(crate) fn assign<const L: usize>(mask: Mask, target: &mut Uint<L>, value: &Uint<L>) {
    for (word, &new) in target.as_mut_words().iter_mut().zip(value.as_words()) {
        *word = mask.select(new, *word);
    }
}

#[inline]
pub(crate) fn is_zero<const L: usize>(a: &Uint<L>) -> Mask {
    Mask::is_zero(a.as_words().iter().fold(0, |bits, word| bits | word))
}

#[inline]
pub(crate) fn equal<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> Mask {
    let pairs = a.as_words().iter().zip(b.as_words());
    Mask::is_zero(pairs.fold(0, |bits, (a, b)| bits | (a ^ b)))
}

#[inline]
pub(crate) fn less<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> Mask {
    let pairs = a.as_words().iter().zip(b.as_words());
    Mask::from_low_bit(pairs.fold(0, |borrow, (&a, &b)| sub_words(a, b, borrow).1))
}

/// Bit `position` of `a`. The position is public.
#[inline]
pub(crate) fn bit<const L: usize>(a: &Uint<L>, position: u32) -> Mask {
    Mask::from_low_bit(bits_at(a.as_words(), position, 1))
}

/// The `width` bits from `position` up, with zeros past the end. Both are public, and
/// `width < Word::BITS`.
#[inline(always)]
pub(crate) fn bits_at(words: &[Word], position: u32, width: u32) -> Word {
    let (index, shift) = ((position / Word::BITS) as usize, position % Word::BITS);
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    let joined = word(index) >> shift | word(index + 1) << 1 << (Word::BITS - 1 - shift);
    joined & ((1 << width) - 1)
}

/// ORs `value` in from the public `position` up. Bits past the end are dropped.
#[inline(always)]
pub(crate) fn or_bits_at(words: &mut [Word], position: u32, value: Word) {
    let (index, shift) = ((position / Word::BITS) as usize, position % Word::BITS);
    if let Some(word) = words.get_mut(index) {
        *word |= value << shift;
    }
    if let Some(word) = words.get_mut(index + 1) {
        *word |= value >> 1 >> (Word::BITS - 1 - shift);
    }
}

/// `a` shifted right by a public amount.
#[inline]
pub(crate) fn shift_right<const L: usize>(a: &Uint<L>, shift: u32) -> Uint<L> {
    a.unbounded_shr_vartime(shift)
}

/// [`shift_right`] in place, for a shift below the width.
#[inline]
pub(crate) fn shift_right_in_place(words: &mut [Word], shift: u32) {
    for index in 0..words.len() {
        words[index] = word_at(words, shift as i32 + index as i32 * WORD_BITS);
    }
}

/// Subtracts `n` once if needed. Takes `x + carry * 2^BITS < 2n`, returns a value below `n`.
#[inline]
pub(crate) fn reduce_once<const L: usize>(x: &Uint<L>, carry: Mask, n: &Uint<L>) -> Uint<L> {
    let (mut reduced, borrow) = sub(x, n);
    assign(borrow & !carry, &mut reduced, x);
    reduced
}

/// `a + b mod n`, for `a, b < n`.
#[inline]
pub(crate) fn add_mod<const L: usize>(a: &Uint<L>, b: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    let (sum, carry) = add(a, b);
    reduce_once(&sum, carry, n)
}

/// `a - b mod n`, for `a, b < n`.
#[inline]
pub(crate) fn sub_mod<const L: usize>(a: &Uint<L>, b: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    let (difference, borrow) = sub(a, b);
    add(&difference, &select(borrow, n, &Uint::ZERO)).0
}

/// One word's worth of bits from the public `position` up, with zeros beyond both ends.
#[inline]
fn word_at(words: &[Word], position: i32) -> Word {
    let index = position.div_euclid(WORD_BITS) as usize;
    let shift = position.rem_euclid(WORD_BITS);
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    word(index) >> shift | word(index.wrapping_add(1)) << 1 << (WORD_BITS - 1 - shift)
}

#[derive(Clone, Copy)]
enum End {
    Top,
    Bottom,
}

/// Shifts a non-zero integer towards one end until the bit there is set, by binary search, and
/// returns how far. It works in place on a slice, so that all widths share its code.
#[inline]
fn shift_out_zeros(words: &mut [Word], end: End) -> u32 {
    let bits = words.len() as i32 * WORD_BITS;
    let (mut shift, mut total) = ((bits as u32).next_power_of_two() as i32 / 2, 0);
    while shift > 0 {
        // Where the shifted integer starts, and where the bits that would fall off start and go.
        let (offset, lost, step) = match end {
            End::Top => (-shift, bits - shift, WORD_BITS),
            End::Bottom => (shift, shift - WORD_BITS, -WORD_BITS),
        };
        let lost = (0..=shift / WORD_BITS).fold(0, |any, i| any | word_at(words, lost + i * step));
        let is_free = Mask::is_zero(lost);
        for count in 0..words.len() {
            // Starting from that end, no word is read after it was overwritten.
            let index = match end {
                End::Top => words.len() - 1 - count,
                End::Bottom => count,
            };
            let shifted = word_at(words, offset + index as i32 * WORD_BITS);
            if let Some(word) = words.get_mut(index) {
                *word = is_free.select(shifted, *word);
            }
        }
        total |= shift as u32 & is_free.word() as u32;
        shift /= 2;
    }
    total
}

/// Shifts a non-zero `a` left until its top bit is set.
pub(crate) fn align_to_top<const L: usize>(a: &Uint<L>) -> Uint<L> {
    let mut aligned = *a;
    shift_out_zeros(aligned.as_mut_words(), End::Top);
    aligned
}

/// Writes a non-zero `a` as `2^s t` with `t` odd, and returns `(s, t)`.
pub(crate) fn split_twos<const L: usize>(a: &Uint<L>) -> (u32, Uint<L>) {
    let mut odd = *a;
    (shift_out_zeros(odd.as_mut_words(), End::Bottom), odd)
}

/// `a b + c` at twice the width. It cannot overflow.
pub(crate) fn mul_add_wide<const L: usize, const H: usize>(
    a: &Uint<H>,
    b: &Uint<H>,
    c: &Uint<H>,
) -> Uint<L> {
    let () = LimbCounts::<L, H>::MUST_FIT;
    let mut sum = c.resize::<L>();
    for (offset, &multiplier) in b.as_words().iter().enumerate() {
        let (mut carry, row) = (0, &mut sum.as_mut_words()[offset..]);
        for (word, &multiplicand) in row.iter_mut().zip(a.as_words()) {
            (*word, carry) = mul_add_words(multiplicand, multiplier, *word, carry);
        }
        row[H] = carry;
    }
    sum
}

/// Swaps `a` and `b` if `b` is the smaller.
pub(crate) fn order<const L: usize>(a: &mut Uint<L>, b: &mut Uint<L>) {
    let (swap, first) = (less(b, a), *a);
    assign(swap, a, b);
    assign(swap, b, &first);
}
