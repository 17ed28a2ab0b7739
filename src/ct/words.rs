//! Operations on integers held as slices of words, low word first. Lengths are public.

use super::Mask;
use super::word::{add_words, mul_add_words, sub_words};
use crate::halt::halt;
use crate::widths::is_wide;
use crypto_bigint::Word;

const WORD_BITS: i32 = Word::BITS as i32;

/// The `L` of a pass over slices whose length is known only at run time.
pub(crate) const ANY_WIDTH: usize = usize::MAX;

/// Defines passes over slices of `L` words each. A narrow integer gets the loop in line, and all
/// wide ones call one copy of it.
macro_rules! passes {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name<const L: usize>($($argument: $kind),*) $(-> $result)? {
            #[inline(always)]
            fn in_line($($argument: $kind),*) $(-> $result)? $body

            #[inline(never)]
            fn shared($($argument: $kind),*) $(-> $result)? {
                in_line($($argument),*)
            }

            if const { is_wide(L) } { shared($($argument),*) } else { in_line($($argument),*) }
        }
    )*};
}

passes! {
    /// Adds `b` to `a`, and returns whether the sum wrapped.
    fn add(a: &mut [Word], b: &[Word]) -> Mask {
        let mut carry = 0;
        for (a, &b) in a.iter_mut().zip(b) {
            (*a, carry) = add_words(*a, b, carry);
        }
        Mask::from_low_bit(carry)
    }

    /// Subtracts `b` from `a`, and returns whether the difference wrapped.
    fn sub(a: &mut [Word], b: &[Word]) -> Mask {
        let mut borrow = 0;
        for (a, &b) in a.iter_mut().zip(b) {
            (*a, borrow) = sub_words(*a, b, borrow);
        }
        Mask::from_low_bit(borrow)
    }

    fn less(a: &[Word], b: &[Word]) -> Mask {
        Mask::from_low_bit(a.iter().zip(b).fold(0, |borrow, (&a, &b)| sub_words(a, b, borrow).1))
    }

    fn equal(a: &[Word], b: &[Word]) -> Mask {
        Mask::is_zero(a.iter().zip(b).fold(0, |bits, (a, b)| bits | (a ^ b)))
    }

    fn is_zero(a: &[Word]) -> Mask {
        Mask::is_zero(a.iter().fold(0, |bits, word| bits | word))
    }

    /// Overwrites `target` where `mask` is true.
    fn assign(mask: Mask, target: &mut [Word], value: &[Word]) {
        for (word, &new) in target.iter_mut().zip(value) {
            *word = mask.select(new, *word);
        }
    }

    /// Sets `out` to `x`, less `n` if needed. Takes `x + carry * 2^BITS < 2n`, gives a value below `n`.
    fn reduce_once(out: &mut [Word], x: &[Word], carry: Mask, n: &[Word]) {
        let mut borrow = 0;
        for (out, (&x, &n)) in out.iter_mut().zip(x.iter().zip(n)) {
            (*out, borrow) = sub_words(x, n, borrow);
        }
        let was_reduced = Mask::from_low_bit(borrow) & !carry;
        for (out, &x) in out.iter_mut().zip(x) {
            *out = was_reduced.select(x, *out);
        }
    }

    /// Adds `a b` to `sum`, which starts no longer than `a` and has room for the words of both.
    fn mul_add_wide(sum: &mut [Word], a: &[Word], b: &[Word]) {
        for (offset, &multiplier) in b.iter().enumerate() {
            let (mut row, mut carry) = (sum.iter_mut().skip(offset), 0);
            for (&multiplicand, word) in a.iter().zip(&mut row) {
                (*word, carry) = mul_add_words(multiplicand, multiplier, *word, carry);
            }
            if let Some(word) = row.next() {
                *word = carry;
            }
        }
    }

    /// Replaces `x` by `-x / n` modulo 2 to its width, from `-1 / n` modulo one word.
    fn negated_quotient(x: &mut [Word], n: &[Word], neg_inverse: Word) {
        let mut rest = x;
        while let Some(&lowest) = rest.first() {
            let (digit, mut carry) = (mul_add_words(lowest, neg_inverse, 0, 0).0, 0);
            for (word, &n) in rest.iter_mut().zip(n) {
                (*word, carry) = mul_add_words(n, digit, *word, carry);
            }
            let [done, above @ ..] = rest else { break };
            (*done, rest) = (digit, above);
        }
    }

    /// Zeroes `a` with stores that the compiler must keep.
    fn wipe(a: &mut [Word]) {
        a.fill(0);
        zeroize::optimization_barrier(a);
    }
}

/// Adds `a b` to `sum`, which is as long as `a`, and returns whether the result fits.
#[inline(never)]
pub(crate) fn mul_add_low(sum: &mut [Word], a: &[Word], b: &[Word]) -> Mask {
    // `cut` gathers the words of `a` whose products with this word of `b` lie past the end.
    let (mut lost, mut cut): (Word, Word) = (0, 0);
    for (offset, &multiplier) in b.iter().enumerate() {
        let (row, mut carry) = (sum.get_mut(offset..).unwrap_or(&mut []), 0);
        cut |= *a.get(row.len()).unwrap_or(&0);
        for (word, &multiplicand) in row.iter_mut().zip(a) {
            (*word, carry) = mul_add_words(multiplicand, multiplier, *word, carry);
        }
        lost |= carry | cut & !Mask::is_zero(multiplier).word();
    }
    Mask::is_zero(lost)
}

/// Adds `a fraction` to `sum`, which is as long as `a`, and drops as many low words as `fraction` has.
#[inline(never)]
pub(crate) fn scale(sum: &mut [Word], a: &[Word], fraction: &[Word]) {
    for &digit in fraction {
        let (mut below, mut carry): (&mut Word, Word) = (&mut 0, 0);
        for (word, &a) in sum.iter_mut().zip(a) {
            (*below, carry) = mul_add_words(a, digit, *word, carry);
            below = word;
        }
        *below = carry;
    }
}

/// Sets `target` to `value`, which has the same length.
#[inline(always)]
pub(crate) fn copy(target: &mut [Word], value: &[Word]) {
    if target.len() != value.len() {
        halt();
    }
    target.copy_from_slice(value);
}

/// The `width` bits from `position` up, with zeros past the end. Both are public, and
/// `width < Word::BITS`.
#[inline(always)]
pub(crate) fn bits_at(words: &[Word], position: u32, width: u32) -> Word {
    word_across(words, (position / Word::BITS) as usize, position % Word::BITS) & ((1 << width) - 1)
}

/// One word's worth of bits from bit `shift` of word `index` up, with zeros outside `words`.
#[inline(always)]
fn word_across(words: &[Word], index: usize, shift: u32) -> Word {
    // A choice of address needs no branch, which would be repeated for each lane.
    let word = |index: usize| *words.get(index).unwrap_or(&0);
    word(index) >> shift | word(index.wrapping_add(1)) << 1 << (Word::BITS - 1 - shift)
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

/// Whether `a < 2^bits`, for a public `bits`.
#[inline(never)]
pub(crate) fn is_below_power_of_two(a: &[Word], bits: u32) -> Mask {
    let (index, shift) = ((bits / Word::BITS) as usize, bits % Word::BITS);
    let Some([first, rest @ ..]) = a.get(index..) else { return Mask::TRUE };
    Mask::is_zero(first >> shift) & is_zero::<ANY_WIDTH>(rest)
}

/// `a` without its leading zero words. Leaks their number.
pub(crate) fn trimmed_vartime(a: &[Word]) -> &[Word] {
    let len = a.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
    a.get(..len).unwrap_or(a)
}

/// Leaks the result.
pub(crate) fn bit_width_vartime(a: &[Word]) -> u32 {
    let a = trimmed_vartime(a);
    a.last().map_or(0, |top| a.len() as u32 * Word::BITS - top.leading_zeros())
}

/// Shifts right by a public amount.
#[inline(never)]
pub(crate) fn shift_right(words: &mut [Word], shift: u32) {
    let shift = shift.min(words.len() as u32 * Word::BITS) as i32;
    for index in 0..words.len() {
        words[index] = word_at(words, shift + index as i32 * WORD_BITS);
    }
}

/// One word's worth of bits from the public `position` up, with zeros beyond both ends.
#[inline]
fn word_at(words: &[Word], position: i32) -> Word {
    word_across(
        words,
        position.div_euclid(WORD_BITS) as usize,
        position.rem_euclid(WORD_BITS) as u32,
    )
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Top,
    Bottom,
}

/// Shifts a non-zero integer towards one end until the bit there is set, by binary search, and
/// returns how far.
#[inline(never)]
pub(super) fn shift_out_zeros(words: &mut [Word], end: End) -> u32 {
    let bits = words.len() as i32 * WORD_BITS;
    let (mut shift, mut total) = ((bits as u32).next_power_of_two() as i32 / 2, 0);
    while shift > 0 {
        // Where the bits that would fall off start and go.
        let (lost, step) = match end {
            End::Top => (bits - shift, WORD_BITS),
            End::Bottom => (shift - WORD_BITS, -WORD_BITS),
        };
        let lost = (0..=shift / WORD_BITS).fold(0, |any, i| any | word_at(words, lost + i * step));
        let is_free = Mask::is_zero(lost);
        shift_where(is_free, words, shift as u32, end);
        total |= shift as u32 & is_free.word() as u32;
        shift /= 2;
    }
    total
}

/// Shifts by a public power of two where `mask` is true.
#[inline(always)]
fn shift_where(mask: Mask, words: &mut [Word], shift: u32, end: End) {
    let (len, whole) = (words.len(), (shift / Word::BITS) as usize);
    // Starting from that end, no word is read after it was overwritten.
    let place = |count: usize| match end {
        End::Top => len.wrapping_sub(count + 1),
        End::Bottom => count,
    };
    for count in 0..len {
        let next: Word = words.get(place(count + whole.max(1))).copied().unwrap_or(0);
        if let Some(word) = words.get_mut(place(count)) {
            let shifted: Word = match (whole, end) {
                (0, End::Top) => *word << shift | next >> (Word::BITS - shift),
                (0, End::Bottom) => *word >> shift | next << (Word::BITS - shift),
                _ => next,
            };
            *word = mask.select(shifted, *word);
        }
    }
}
