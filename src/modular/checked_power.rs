//! Powers that come with the means to check them, for a tenth more work.
//!
//! This is Yao's method. The exponent is read from the bottom in digits of four bits, while
//! `z = x^(16^i)` climbs, and each `z` goes into the bucket of its digit. The power is the product of
//! `bucket[d]^d`, and its complement that of `bucket[d]^(15 - d)`. Together they hold each `z` fifteen
//! times, which telescopes: `power * complement * x` is the last `z`. A fault in a product or a squaring
//! breaks that equation, or makes both sides zero.
//!
//! The equation holds whichever buckets the `z` went to, and however many. So the digits are counted,
//! and must spell the exponent. And a checksum of the buckets, weighted by their numbers, is kept up
//! beside them. It still fits in the end only if each step changed its digit's bucket and no other.

use super::batch::each_run;
use super::ladder::entry;
use super::workbench::{LaneValue, Workbench, on_workbench};
use super::{Modulus, Montgomery};
use crate::backend::{self, Indices};
use crate::ct::words::{bits_at, copy};
use crate::ct::{Mask, uint};
use crate::halt::OrHalt;
use core::hint::black_box;
use crypto_bigint::{Uint, Word};

const DIGIT_BITS: u32 = 4;
const BUCKETS: usize = 1 << DIGIT_BITS;

/// `x^e` for an `e` of `k` bits, and what shows that it is.
#[derive(Clone, Copy)]
pub(crate) struct CheckedPower<V, const E: usize> {
    pub(crate) power: V,
    /// `x^(2^k - 1 - e)`.
    pub(super) complement: V,
    /// `x^(2^k)`.
    pub(super) top: V,
    /// The digits that picked the buckets.
    used_exponent: Uint<E>,
    steps: Word,
    /// The checksum that the buckets should have, less the one that they have.
    imbalance: Word,
}

impl<V: LaneValue, const E: usize> CheckedPower<V, E> {
    pub(super) const EMPTY: Self = Self {
        power: V::EMPTY,
        complement: V::EMPTY,
        top: V::EMPTY,
        used_exponent: Uint::ZERO,
        steps: 0,
        imbalance: 0,
    };

    /// Whether the buckets were filled by just this exponent, of `len` words.
    #[inline(always)]
    pub(super) fn followed(&self, exponent: &Uint<E>, len: usize) -> Mask {
        uint::equal(&self.used_exponent, exponent)
            & Mask::equal(self.steps, steps(len) as Word)
            & Mask::is_zero(self.imbalance)
    }
}

impl<const L: usize> CheckedPower<Montgomery<L>, L> {
    /// Whether `claimed` is `base^exponent` modulo the prime `p`, where the exponent has `len` words.
    /// The three must be worked out afresh, so that they share no fault with the power.
    pub(crate) fn confirms(
        &self,
        p: &Modulus<L>,
        claimed: &Montgomery<L>,
        base: &Montgomery<L>,
        exponent: &Uint<L>,
        len: usize,
    ) -> Mask {
        let telescopes = p.mul(&p.mul(claimed, &self.complement), base).equals(&self.top);
        let is_same_exponent = self.followed(exponent, len);
        let mut power_of_zero = p.one();
        power_of_zero.assign(!uint::is_zero(exponent), &Montgomery::ZERO);
        // Damaged constants could turn every number into zero.
        let keeps_one = p.to_montgomery(&Uint::<L>::ONE).equals(&p.one()) & !p.one().is_zero();
        let for_zero = base.is_zero() & claimed.equals(&power_of_zero) & keeps_one;
        for_zero | telescopes & is_same_exponent & !self.top.is_zero()
    }
}

fn steps(len: usize) -> u32 {
    len as u32 * (Word::BITS / DIGIT_BITS)
}

/// Two powers with a modulus each, and exponents of `len` words. With AVX-512 they share the registers.
#[inline(never)]
pub(crate) fn checked_powers<const L: usize>(
    moduli: [&Modulus<L>; 2],
    bases: &[Montgomery<L>; 2],
    exponents: &[Uint<L>; 2],
    len: usize,
) -> [CheckedPower<Montgomery<L>, L>; 2] {
    let mut results = [CheckedPower::EMPTY; 2];
    each_run::<L, _>(&mut results, |offset, results| {
        let offset = offset.min(1);
        let moduli = moduli[offset..].get(..results.len()).or_halt();
        on_workbench(moduli, &mut |bench, value, room| {
            climb(bench, value, room, bases.get(offset..)?, exponents.get(offset..)?, len, results)
        });
    });
    results
}

pub(super) fn climb<V: LaneValue, const E: usize>(
    bench: &mut Workbench<'_>,
    value: &mut [Word],
    mut room: &mut [Word],
    bases: &[V],
    exponents: &[Uint<E>],
    exponent_len: usize,
    results: &mut [CheckedPower<V, E>],
) -> Option<()> {
    let (len, lanes) = (value.len(), results.len());
    let buckets = bench.take(&mut room, BUCKETS)?;
    bench.set_one(value);
    for digit in 0..BUCKETS {
        copy(entry(buckets, len, digit)?, value);
    }
    let mut balance = total_checksum(buckets, len)?;

    bench.enter(value, bases.get(..lanes)?);
    let exponents = [exponents.first()?, exponents.get(lanes.wrapping_sub(1))?];
    for step in 0..steps(exponent_len) {
        let mut digits: Indices = [0; _];
        for (digit, exponent) in digits.iter_mut().zip(exponents) {
            *digit = bits_at(exponent.as_words(), step * DIGIT_BITS, DIGIT_BITS);
        }
        bench.engine.select(bench.spare, buckets, &digits);
        let pair: &[Word; 2] = digits.first_chunk()?;
        balance = balance.wrapping_sub(checksum(bench.spare, pair));
        bench.engine.mul(bench.spare, value);
        balance = balance.wrapping_add(checksum(bench.spare, pair));
        backend::write_entry(buckets, bench.spare, pair);
        for (result, &digit) in results.iter_mut().zip(black_box(&digits)) {
            shift_in_at_top(result.used_exponent.as_mut_words().get_mut(..exponent_len)?, digit);
            result.steps = black_box(result.steps).wrapping_add(1);
        }
        bench.engine.square(value, DIGIT_BITS);
    }

    let mut out = [V::EMPTY; 2];
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, top)| result.top = *top);
    weigh(bench, value, buckets, |weight| weight)?;
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, power)| result.power = *power);
    weigh(bench, value, buckets, |weight| BUCKETS - 1 - weight)?;
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, rest)| result.complement = *rest);
    let imbalance = balance.wrapping_sub(total_checksum(buckets, len)?);
    results.iter_mut().for_each(|result| result.imbalance = imbalance);
    Some(())
}

/// The sum of the words, with an odd weight for the digit of the even ones and for that of the odd.
#[inline(never)]
fn checksum(value: &[Word], digits: &[Word; 2]) -> Word {
    let (pairs, last) = value.as_chunks::<2>();
    let start = [last.first().copied().unwrap_or(0), 0];
    let [even, odd] = pairs
        .iter()
        .fold(start, |[even, odd], pair| [even.wrapping_add(pair[0]), odd.wrapping_add(pair[1])]);
    even.wrapping_mul(digits[0] << 1 | 1).wrapping_add(odd.wrapping_mul(digits[1] << 1 | 1))
}

fn total_checksum(buckets: &mut [Word], len: usize) -> Option<Word> {
    (0..BUCKETS).try_fold(0, |sum: Word, digit| {
        Some(sum.wrapping_add(checksum(entry(buckets, len, digit)?, &[digit as Word; 2])))
    })
}

#[inline(always)]
fn shift_in_at_top(words: &mut [Word], digit: Word) {
    let mut above = digit;
    for word in words.iter_mut().rev() {
        (*word, above) = (*word >> DIGIT_BITS | above << (Word::BITS - DIGIT_BITS), *word);
    }
}

/// Sets `product` to that of `buckets[place(weight)]^weight`, as a product of running products.
fn weigh(
    bench: &mut Workbench<'_>,
    product: &mut [Word],
    buckets: &mut [Word],
    place: fn(usize) -> usize,
) -> Option<()> {
    let len = product.len();
    copy(bench.spare, entry(buckets, len, place(BUCKETS - 1))?);
    copy(product, bench.spare);
    for weight in (1..BUCKETS - 1).rev() {
        bench.engine.mul(bench.spare, entry(buckets, len, place(weight))?);
        bench.engine.mul(product, bench.spare);
    }
    Some(())
}
