//! Exponents modulo `p - 1`, which is even and secret, and so must not meet a division.

use crate::ct::division::{DIGIT_BITS, Divisor};
use crate::ct::word::{add_words, invert_word, mul_add_words};
use crate::ct::{Mask, uint};
use crate::modular::Modulus;
use crypto_bigint::{Uint, Word};

/// A number that is `exponent` modulo `p - 1`, and is zero only if `exponent` is. That keeps the
/// powers of 0 right.
///
/// It is the remainder of a long division by the multiple of `p - 1` whose top bit is set.
#[inline(never)]
pub(crate) fn reduce_exponent<const H: usize, const E: usize>(
    p: &Modulus<H>,
    exponent: &Uint<E>,
) -> Uint<H> {
    let divisor: Divisor<H> = Divisor::multiple_of(&p.predecessor());
    let (low, high) = exponent.as_words().split_at(E.saturating_sub(H));
    let mut remainder = Uint::<H>::ZERO;
    remainder.as_mut_words().iter_mut().zip(high).for_each(|(word, &high)| *word = high);
    remainder = divisor.reduce(&remainder);
    // An iterator that holds digits, such as `flat_map`, can branch on an unset field beside them.
    divisor.append(&mut remainder, 2 * low.len(), |count| {
        let place: usize = 2 * low.len() - 1 - count;
        low[place / 2] >> (place as u32 % 2 * DIGIT_BITS) << DIGIT_BITS >> DIGIT_BITS
    });
    let is_multiple: Mask = uint::is_zero(&remainder) & !uint::is_zero(exponent);
    uint::assign(is_multiple, &mut remainder, &divisor.value);
    remainder
}

/// The same for a signed exponent, and for powers of units only.
#[cfg(feature = "key-proofs")]
#[inline(never)]
pub(crate) fn reduce_signed_exponent<const H: usize, const E: usize>(
    p: &Modulus<H>,
    exponent: &crypto_bigint::Int<E>,
) -> Uint<H> {
    let (size, is_negative) = uint::size_and_sign(exponent);
    let (reduced, multiple) = (reduce_exponent(p, &size), uint::align_to_top(&p.predecessor()));
    uint::select(is_negative, &uint::sub(&multiple, &reduced).0, &reduced)
}

/// `(p + 1) / 4`, for a `p` that is 3 modulo 4. That power of a square is the root that is itself a square.
pub(super) fn root_exponent<const H: usize>(p: &Modulus<H>) -> Uint<H> {
    uint::add(&uint::shift_right(p.as_uint(), 2), &Uint::ONE).0
}

/// A `d` from 1 to `p - 1` with `d e = 1` modulo `p - 1`, and whether there is one.
///
/// With `k = -1 / (p - 1)` modulo the odd `e`, it is the exact quotient `(k (p - 1) + 1) / e`. That
/// fits `H` limbs, so it can be found modulo their range, from the bottom.
#[inline(never)]
pub(super) fn inverse_exponent<const H: usize, const E: usize>(
    p: &Modulus<H>,
    e: &Modulus<E>,
) -> (Uint<H>, Mask) {
    let order = p.predecessor();
    let (inverse, exists) = e.inverse(&e.to_montgomery(&order));
    let k = e.to_integer(&e.neg(&inverse));

    let mut d = Uint::<H>::ONE;
    for (offset, &multiplier) in k.as_words().iter().enumerate().take(H) {
        add_multiple(d.as_mut_words().iter_mut().skip(offset), order.as_words(), multiplier);
    }
    // Adding multiples of e that clear the words one by one gives the negative of the quotient.
    let e = e.as_uint().as_words();
    let neg_inverse = invert_word(e[0], Word::BITS).wrapping_neg();
    for offset in 0..H {
        let digit = d.as_words()[offset].wrapping_mul(neg_inverse);
        add_multiple(d.as_mut_words().iter_mut().skip(offset), e, digit);
        d.as_mut_words()[offset] = digit;
    }
    (uint::sub(&Uint::ZERO, &d).0, exists)
}

/// Adds `multiplier * a` to `sum`, and drops what does not fit.
#[inline(always)]
fn add_multiple<'a>(sum: impl Iterator<Item = &'a mut Word>, a: &[Word], multiplier: Word) {
    let (mut a, mut carry) = (a.iter(), 0);
    for word in sum {
        (*word, carry) = match a.next() {
            Some(&a) => mul_add_words(a, multiplier, *word, carry),
            None => add_words(*word, carry, 0),
        };
    }
}
