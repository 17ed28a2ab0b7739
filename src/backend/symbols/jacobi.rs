//! The Jacobi symbol by half-delta divsteps. `docs/jacobi.md` derives it.

use super::divsteps::{Divsteps, missed_fall};
use crate::backend::common::room;
use crate::backend::interface::{Pair, SymbolFlags};
use crate::halt::{OrHalt, halt};
use crypto_bigint::{Uint, Word};

/// Divsteps that take any two operands of `bits` bits to their greatest common divisor.
const fn sufficient_steps(bits: u32) -> u32 {
    ((45907 * bits as u64 + 30179) / 19929) as u32
}

/// The width of the operands, and the steps that it takes.
#[derive(Clone, Copy)]
pub(crate) struct StepBound {
    bits: u32,
    count: u32,
}

impl StepBound {
    pub(crate) const fn at_width<const L: usize>() -> Self {
        Self::for_bits(Uint::<L>::BITS)
    }

    pub(crate) const fn for_bits(bits: u32) -> Self {
        Self { bits, count: sufficient_steps(bits) }
    }

    /// The digits of one operand.
    #[inline(always)]
    pub(super) const fn digits<D: Divsteps>(self) -> usize {
        self.bits.div_ceil(D::STEPS) as usize
    }

    /// The most that are needed in this round. Coprime values with m steps to go are at most 2^m.
    #[inline(always)]
    pub(super) fn digits_needed<D: Divsteps>(self, round: usize) -> usize {
        2.max((self.count / D::STEPS) as usize - round + 1)
    }

    /// How many rounds of so many steps suffice.
    #[inline(always)]
    pub(crate) const fn rounds(self, steps_each: u32) -> usize {
        self.count.div_ceil(steps_each) as usize
    }

    /// The room that [`symbols`] needs.
    pub(crate) const fn room_words<D: Divsteps>(self) -> usize {
        2 * self.digits::<D>() * size_of::<D::Digit>() / size_of::<Word>()
    }
}

/// Drops the top one of two or more digits, and flags the lanes where it held more than a sign.
#[inline(always)]
pub(super) fn shorten<'a, D: Divsteps>(
    divsteps: &D,
    digits: &'a mut [D::Digit],
    overflowed: &mut u32,
) -> &'a mut [D::Digit] {
    let [rest @ .., top] = digits else { halt() };
    *overflowed |= divsteps.shorten(rest.last_mut().or_halt(), top);
    rest
}

/// The symbols of the first `D::LANES` of `pairs`. `room` holds the digits of both operands.
#[inline(always)]
pub(crate) fn symbols<D: Divsteps>(
    mut divsteps: D,
    steps: StepBound,
    pairs: &[Pair<'_>],
    room: &mut [Word],
) -> SymbolFlags {
    let len = steps.digits::<D>();
    let digits = room::view_mut::<D::Digit>(room);
    let (mut f, mut g) =
        digits.get_mut(..2 * len).and_then(|both| both.split_at_mut_checked(len)).or_halt();
    divsteps.split(g, |lane| pairs[lane].0);
    divsteps.split(f, |lane| pairs[lane].1);

    let (mut flips, mut negative, mut not_coprime) = (0, 0, 0);
    for round in 0..steps.rounds(D::STEPS) {
        if f.len() > steps.digits_needed::<D>(round) {
            f = shorten(&divsteps, f, &mut not_coprime);
            g = shorten(&divsteps, g, &mut not_coprime);
        }
        let round = divsteps.round(f, g);
        flips ^= round.flips ^ missed_fall(negative, round.row_negative, round.negative);
        negative = round.negative;
    }
    let [gcd] = shorten(&divsteps, f, &mut not_coprime) else { halt() };
    not_coprime |= !divsteps.is_unit(gcd);

    SymbolFlags { lanes: D::LANES, not_coprime, negative: flips }
}

#[test]
fn the_step_bound_is_the_published_one() {
    assert_eq!([64, 256, 1024, 8192].map(sufficient_steps), [148, 591, 2360, 18872]);
}
