//! Powers that come with the means to check them, for a tenth more work.
//!
//! This is Yao's method. The exponent is read from the bottom in digits of four bits, while
//! `z = x^(16^i)` climbs, and each `z` goes into the bucket of its digit. The power is the product of
//! `bucket[d]^d`, and its complement that of `bucket[d]^(15 - d)`. Together they hold each `z` fifteen
//! times, which telescopes: `power * complement * x` is the last `z`. A fault in any product, squaring
//! or choice of bucket breaks that equation, or makes both sides zero.

use super::batch::each_run;
use super::ladder::entry;
use super::workbench::{Workbench, on_workbench};
use super::{Modulus, Montgomery};
use crate::backend::{self, Indices};
use crate::ct::words::{bits_at, copy};
use crate::ct::{Mask, uint};
use core::hint::black_box;
use crypto_bigint::{Uint, Word};

const DIGIT_BITS: u32 = 4;
const BUCKETS: usize = 1 << DIGIT_BITS;

/// `x^e`, and what shows that it is.
#[derive(Clone, Copy)]
pub(crate) struct CheckedPower<const L: usize> {
    pub(crate) power: Montgomery<L>,
    /// `x^(R - 1 - e)`.
    complement: Montgomery<L>,
    /// `x^R`.
    top: Montgomery<L>,
    /// The digits that picked the buckets.
    used_exponent: Uint<L>,
}

impl<const L: usize> CheckedPower<L> {
    pub(super) const EMPTY: Self = Self {
        power: Montgomery::ZERO,
        complement: Montgomery::ZERO,
        top: Montgomery::ZERO,
        used_exponent: Uint::ZERO,
    };

    /// Whether `claimed` is `base^exponent` modulo the prime `p`. The three must be worked out afresh,
    /// so that they share no fault with the power.
    pub(crate) fn confirms(
        &self,
        p: &Modulus<L>,
        claimed: &Montgomery<L>,
        base: &Montgomery<L>,
        exponent: &Uint<L>,
    ) -> Mask {
        let telescopes = p.mul(&p.mul(claimed, &self.complement), base).equals(&self.top);
        let is_same_exponent = uint::equal(&self.used_exponent, exponent);
        let mut power_of_zero = p.one();
        power_of_zero.assign(!uint::is_zero(exponent), &Montgomery::ZERO);
        let for_zero = base.is_zero() & claimed.equals(&power_of_zero);
        for_zero | telescopes & is_same_exponent & !self.top.is_zero()
    }
}

/// Two powers with a modulus each. With AVX-512 they share the registers.
#[inline(never)]
pub(crate) fn checked_powers<const L: usize>(
    moduli: [&Modulus<L>; 2],
    bases: &[Montgomery<L>; 2],
    exponents: &[Uint<L>; 2],
) -> [CheckedPower<L>; 2] {
    let mut results = [CheckedPower::EMPTY; 2];
    each_run::<L, _>(&mut results, |offset, results| {
        let offset = offset.min(1);
        let moduli = moduli[offset..].get(..results.len()).unwrap_or(&[]);
        on_workbench(moduli, &mut |bench, value, room| {
            climb(bench, value, room, &bases[offset..], &exponents[offset..], results)
        });
    });
    results
}

pub(super) fn climb<const L: usize>(
    bench: &mut Workbench<'_>,
    value: &mut [Word],
    mut room: &mut [Word],
    bases: &[Montgomery<L>],
    exponents: &[Uint<L>],
    results: &mut [CheckedPower<L>],
) -> Option<()> {
    let (len, lanes) = (value.len(), results.len());
    let buckets = bench.take(&mut room, BUCKETS)?;
    bench.set_one(value);
    for digit in 0..BUCKETS {
        copy(entry(buckets, len, digit)?, value);
    }
    for (result, exponent) in results.iter_mut().zip(exponents) {
        // If a step is skipped, a digit of this stays behind.
        result.used_exponent = exponent.not();
    }

    bench.enter(value, bases.get(..lanes)?);
    let exponents = [exponents.first()?, exponents.get(lanes.wrapping_sub(1))?];
    for step in 0..Uint::<L>::BITS / DIGIT_BITS {
        let mut digits: Indices = [0; _];
        for (digit, exponent) in digits.iter_mut().zip(exponents) {
            *digit = bits_at(exponent.as_words(), step * DIGIT_BITS, DIGIT_BITS);
        }
        bench.engine.select(bench.spare, buckets, &digits);
        bench.engine.mul(bench.spare, value);
        backend::write_entry(buckets, bench.spare, digits.first_chunk()?);
        bench.engine.square(value, DIGIT_BITS);
        for (result, &digit) in results.iter_mut().zip(black_box(&digits)) {
            shift_in_at_top(result.used_exponent.as_mut_words(), digit);
        }
    }

    let mut out = [Montgomery::ZERO; 2];
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, top)| result.top = *top);
    weigh(bench, value, buckets, |weight| weight)?;
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, power)| result.power = *power);
    weigh(bench, value, buckets, |weight| BUCKETS - 1 - weight)?;
    bench.leave(value, out.get_mut(..lanes)?);
    results.iter_mut().zip(&out).for_each(|(result, rest)| result.complement = *rest);
    Some(())
}

#[inline(always)]
fn shift_in_at_top<const L: usize>(words: &mut [Word; L], digit: Word) {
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
