//! The inverse modulo an odd number, by the divsteps of the Jacobi symbol. `docs/jacobi.md` derives it.
//!
//! `f` and `g` start as `n` and `a`, and end as `±gcd` and 0. After `k` steps, `2^k f = d a` and `2^k g = e a`
//! modulo `n`. Neither `d` nor `e` exceeds `2^k`. They are never reduced, so one pass serves both pairs.

use super::divsteps::Divsteps;
use super::jacobi::{StepBound, shorten};
use super::words::divsteps::{Matrix, ScalarDivsteps, Signed, Stepper, apply, low_word};
use crate::backend::common::room;
use crate::backend::interface::Pair;
use crate::ct::Mask;
use crate::ct::words::or_bits_at;
use crypto_bigint::Word;

/// The room that [`invert`] takes.
pub(crate) type InverseRoom<const L: usize> = ([[Word; L]; 8], [Word; 8]);

/// Whether the operands fit their room, and the result three integers.
pub(crate) const fn fits<K: Stepper, const L: usize>() -> bool {
    let steps: StepBound = StepBound::at_width::<L>();
    let words: usize = steps.room_words::<ScalarDivsteps<K>>() + 2 * (steps.rounds(K::STEPS) + 1);
    words * size_of::<Word>() <= size_of::<InverseRoom<L>>()
        && steps.rounds(K::STEPS) * (K::STEPS as usize) < 3 * L * Word::BITS as usize
}

/// One copy of the pass, so that its proof for `f` and `g` holds for `d` and `e` too.
#[inline(always)]
fn pass<K: Stepper>(kernel: K, matrix: &Matrix, x: &mut [Signed], y: &mut [Signed]) -> Signed {
    kernel.enter(
        matrix,
        x,
        y,
        #[inline(always)]
        |matrix, x, y| apply::<K>(*matrix, x, y),
    )
}

/// Takes `(a, n)`, a zeroed `size` of three times their words, and a zeroed [`InverseRoom`]. If `a` is a unit, sets `size`
/// so that `size a = ±R^3 / 2` modulo `n`, and returns whether that is minus. Returns `None` if a slice is too short.
#[inline(always)]
pub(crate) fn invert<K: Stepper>(
    kernel: K,
    steps: StepBound,
    (a, n): Pair<'_>,
    size: &mut [Word],
    room: &mut [Word],
) -> Option<Mask> {
    let (divsteps, rounds) = (ScalarDivsteps::new(kernel), steps.rounds(K::STEPS));
    let len: usize = steps.digits::<ScalarDivsteps<K>>();
    let (mut f, room) = room::view_mut::<Signed>(room).split_at_mut_checked(len)?;
    let (mut g, room) = room.split_at_mut_checked(len)?;
    let (d, room) = room.split_at_mut_checked(rounds + 1)?;
    let e: &mut [Signed] = room.get_mut(..rounds + 1)?;
    divsteps.split(f, |_| n);
    divsteps.split(g, |_| a);
    *e.last_mut()? = 1;

    let (mut zeta, mut f_top, mut d_top): (Signed, Signed, Signed) = (-1, 0, 0);
    for round in 0..rounds {
        // Digits are lost only if there is no inverse, which the caller finds by a product.
        if f.len() > steps.digits_needed::<ScalarDivsteps<K>>(round) {
            (f, g) = (shorten(&divsteps, f, &mut 0), shorten(&divsteps, g, &mut 0));
        }
        let matrix: Matrix =
            kernel.transition(&mut zeta, low_word::<K>(f), low_word::<K>(g)).matrix;
        f_top = pass(kernel, &matrix, f, g);
        // A zero digit below them makes up for the division.
        let lowest: usize = rounds - 1 - round;
        d_top = pass(kernel, &matrix, d.get_mut(lowest..)?, e.get_mut(lowest..)?);
    }

    let sign: Signed = (Mask::from_high_bit(d_top as Word).word() | 1) as Signed;
    pass(kernel, &Matrix { u: sign << K::STEPS, v: 0, q: 0, r: 0 }, d, e);
    let mut position: u32 = size.len() as u32 * Word::BITS - 1 - rounds as u32 * K::STEPS;
    for &digit in &*d {
        or_bits_at(size, position, digit as Word);
        position += K::STEPS;
    }
    Some(Mask::from_high_bit((f_top ^ d_top) as Word))
}
