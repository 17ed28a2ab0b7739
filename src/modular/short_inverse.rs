//! Inverses by half-delta divsteps on 30-bit digits, for a target whose products have only 64 bits.
//!
//! `f` and `g` start as `n` and `a`, and `d a = f` and `e a = g` hold modulo `n` throughout. In the end
//! `f` is the greatest common divisor or its negative.

use crate::backend::sufficient_steps;
use crate::ct::word::invert_word;
use crate::ct::words::{bits_at, or_bits_at};
use crate::ct::{Mask, opaque};
use crypto_bigint::{Uint, Word};

/// The bits of a digit, and the steps of a round. Only the top digit of a number is signed.
const BITS: u32 = 30;
const DIGIT: i64 = (1 << BITS) - 1;

/// Two rows, in each of which the sizes add up to at most `2^BITS`.
type Matrix = [[i64; 2]; 2];

/// One digit of each number.
#[derive(Clone, Copy, Default)]
struct Digits {
    n: i32,
    /// `f` and `g`.
    values: [i32; 2],
    /// `d` and `e`, above `-2n` and below `n`.
    factors: [i32; 2],
}

/// The inverse of `a` modulo an odd `n > a`, or zero if there is none.
pub(super) fn inverse_or_zero<const L: usize>(a: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    let (mut room, mut inverse) = ([[Digits::default(); 3]; L], Uint::ZERO);
    // Three more bits hold the sign and a size of `2n`.
    let len = (Uint::<L>::BITS + 3).div_ceil(BITS) as usize;
    if let Some(digits) = room.as_flattened_mut().get_mut(..len) {
        let rounds: u32 = const { sufficient_steps(Uint::<L>::BITS).div_ceil(BITS) };
        invert(inverse.as_mut_words(), a.as_words(), n.as_words(), rounds, digits);
    }
    inverse
}

#[inline(never)]
fn invert(
    out: &mut [Word],
    a: &[Word],
    n: &[Word],
    rounds: u32,
    digits: &mut [Digits],
) -> Option<()> {
    for (index, digit) in digits.iter_mut().enumerate() {
        let [a, n] = [a, n].map(|words| bits_at(words, index as u32 * BITS, BITS) as i32);
        *digit = Digits { n, values: [n, a], factors: [0, i32::from(index == 0)] };
    }
    let (inverse, mut zeta) = (invert_word(*n.first()?, BITS) as i64, -1);
    for _ in 0..rounds {
        let (lowest, top) = (*digits.first()?, *digits.last()?);
        let matrix = steps(&mut zeta, lowest.values);
        // Adding `n` to a negative factor brings it within `n`. A further multiple, from above
        // `-2^BITS` to 0, clears the lowest digit.
        let multiples = matrix.map(|row| {
            let lift = (row[0] & sign(top.factors[0])) + (row[1] & sign(top.factors[1]));
            lift - (inverse.wrapping_mul(dot(row, lowest.factors)).wrapping_add(lift) & DIGIT)
        });
        apply(digits, matrix, [0; 2], |digit| &mut digit.values);
        apply(digits, matrix, multiples, |digit| &mut digit.factors);
    }

    let f_sign = sign(digits.last()?.values[0]);
    lift_and_negate(digits, f_sign)?;
    lift_and_negate(digits, 0)?;
    // Without its sign bits, a unit is 1 if it is positive and 0 if it is negative.
    let (mut expected, mut excess) = (!f_sign & 1, 0);
    for digit in digits.iter() {
        excess |= (i64::from(digit.values[0]) ^ f_sign ^ expected) & DIGIT;
        expected = 0;
    }
    let is_unit = Mask::is_zero(excess as Word).word();
    for (index, digit) in digits.iter().enumerate() {
        or_bits_at(out, index as u32 * BITS, digit.factors[0] as Word & is_unit);
    }
    Some(())
}

/// -1 if `a` is negative, and otherwise 0.
#[inline(always)]
fn sign(a: i32) -> i64 {
    opaque((a >> 31) as Word) as i32 as i64
}

#[inline(always)]
fn dot(row: [i64; 2], column: [i32; 2]) -> i64 {
    row[0] * i64::from(column[0]) + row[1] * i64::from(column[1])
}

/// The matrix of `BITS` steps. `zeta` is negative exactly when an odd `g` causes a swap.
fn steps(zeta: &mut i32, [f, g]: [i32; 2]) -> Matrix {
    let (mut first, mut second): ([i64; 3], [i64; 3]) = ([f.into(), 1, 0], [g.into(), 0, 1]);
    for _ in 0..BITS {
        let (is_ahead, is_odd) = (sign(*zeta), sign((second[0] as i32) << 31));
        for (first, second) in first.iter_mut().zip(&mut second) {
            *second += ((*first ^ is_ahead) - is_ahead) & is_odd;
            *first += *second & is_ahead & is_odd;
        }
        *zeta = (*zeta ^ (is_ahead & is_odd) as i32) - 1;
        (second[0], first[1], first[2]) = (second[0] >> 1, first[1] << 1, first[2] << 1);
    }
    [[first[1], first[2]], [second[1], second[2]]]
}

/// Multiplies a pair of numbers by `matrix`, adds `multiples` of `n`, and drops the lowest digits,
/// which are zero. A multiple is within `2^31`, so a column stays within `2^62`.
#[inline(always)]
fn apply(
    digits: &mut [Digits],
    matrix: Matrix,
    multiples: [i64; 2],
    pair: impl Fn(&mut Digits) -> &mut [i32; 2],
) {
    let (mut sums, mut below): ([i64; 2], _) = ([0; 2], &mut [0; 2]);
    for digit in digits {
        let (n, pair) = (i64::from(digit.n), pair(digit));
        for row in 0..2 {
            let sum = sums[row] + dot(matrix[row], *pair) + multiples[row] * n;
            (below[row], sums[row]) = ((sum & DIGIT) as i32, sum >> BITS);
        }
        below = pair;
    }
    *below = sums.map(|sum| sum as i32);
}

/// Adds `n` to `d` if it is negative, then negates it where `negates` is -1.
fn lift_and_negate(digits: &mut [Digits], negates: i64) -> Option<()> {
    let (lifts, mut carry) = (sign(digits.last()?.factors[0]), 0);
    for Digits { n, factors: [d, _], .. } in digits.iter_mut() {
        let sum = carry + ((i64::from(*d) + (i64::from(*n) & lifts)) ^ negates) - negates;
        (*d, carry) = ((sum & DIGIT) as i32, sum >> BITS);
    }
    digits.last_mut()?.factors[0] |= (carry << BITS) as i32;
    Some(())
}
