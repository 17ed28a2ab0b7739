//! The engine. A reduction is two half products: one finds the quotient, and one adds its multiple.

use super::blocks::PAD;
use super::in_lanes;
use super::layout::{Arrangement, Grouping, Parts, Register, Splitter, words_of};
use super::products::{high_half, low_half, product, square};
use crate::backend::common::room::{view, view_mut};
use crate::backend::common::scan::VectorScan;
use crate::backend::common::token::Token;
use crate::backend::common::vector::Vector;
use crate::backend::cpu::Avx2;
use crate::backend::interface::{
    AnyJob, Engine, Indices, Job, MODULO_SQUARE, POWER, ParamsRef, values_of,
};
use crate::ct::Mask;
use crate::ct::words::{self, ANY_WIDTH};
use crate::halt::OrHalt;
use core::marker::PhantomData;
use core::mem;
use crypto_bigint::Word;

const REGISTER_WORDS: usize = size_of::<Register>() / size_of::<Word>();
const GROUP_WORDS: usize = size_of::<Parts>() / size_of::<Word>();

/// Registers from one packed value to the next. It is odd, since table entries that lie a power of
/// two apart crowd into a few cache sets.
const fn stride<Y: Arrangement>(grouping: Grouping) -> usize {
    grouping.registers::<Y>() | 1
}

/// The groups of the engine's own operands, each between its pads: four of a value's length, and one of twice that.
/// Modulo `n^2` the quotient is twice as long too, and there are four digits more.
const fn own_groups(grouping: Grouping, job: Job) -> usize {
    match job {
        MODULO_SQUARE => 11 * grouping.groups + 18 * PAD,
        _ => 6 * grouping.groups + 10 * PAD,
    }
}

/// The room for an engine and its `job`.
pub(super) const fn words_needed<Y: Arrangement>(grouping: Grouping, job: Job) -> usize {
    let table: usize = values_of(job, Y::WINDOW_BITS) * stride::<Y>(grouping);
    GROUP_WORDS * own_groups(grouping, job) + REGISTER_WORDS * table
}

/// Each operand lies between groups of zeros, except that those below `value` are arbitrary.
pub(super) struct ColumnEngine<'a, Y> {
    pub(super) simd: Avx2,
    pub(super) grouping: Grouping,
    pub(super) moduli: &'a [ParamsRef<'a>],
    n: &'a mut [Parts],
    /// `-1 / n` modulo the radix.
    neg_inverse: &'a mut [Parts],
    pub(super) value: &'a mut [Parts],
    /// A factor, and then the quotient.
    pub(super) other: &'a mut [Parts],
    pub(super) wide: &'a mut [Parts],
    /// The digits of two operands modulo `n^2`, if that is the job.
    pub(super) pairs: &'a mut [Parts],
    arrangement: PhantomData<Y>,
}

/// Runs `job` with one of `moduli` in each lane. `room` is zeroed, and aligned for registers.
#[inline(always)]
pub(super) fn run<Y: Arrangement>(
    simd: Avx2,
    grouping: Grouping,
    moduli: &[ParamsRef<'_>],
    room: &mut [Word],
    job: &mut dyn AnyJob,
) {
    let (mut engine, room) = ColumnEngine::<Y>::new(simd, grouping, moduli, POWER, room);
    job.run_on(&mut engine, room);
}

impl<'a, Y: Arrangement> ColumnEngine<'a, Y> {
    /// An engine for that kind of job, and the rest of `room`.
    #[inline(always)]
    pub(super) fn new(
        simd: Avx2,
        grouping: Grouping,
        moduli: &'a [ParamsRef<'a>],
        job: Job,
        room: &'a mut [Word],
    ) -> (Self, &'a mut [Word]) {
        let (own, room) = room.split_at_mut(own_groups(grouping, job) * GROUP_WORDS);
        let mut own: &mut [Parts] = view_mut(own);
        let mut take = |values: usize| {
            let taken;
            (taken, own) = mem::take(&mut own).split_at_mut(values * grouping.groups + 2 * PAD);
            taken
        };
        let mut engine = Self {
            simd,
            grouping,
            moduli: &moduli[..Y::LANES],
            n: take(1),
            neg_inverse: take(1),
            value: take(1),
            other: take(if job == MODULO_SQUARE { 2 } else { 1 }),
            wide: take(2),
            pairs: own,
            arrangement: PhantomData,
        };
        let (n, rest) = room.split_at_mut(engine.value_words());
        let neg_inverse = &mut rest[..n.len()];
        engine.split(n, &|lane| moduli[lane].n);
        engine.split(neg_inverse, &|lane| core::slice::from_ref(&moduli[lane].neg_inverse));
        engine.prepare(view(n), view(neg_inverse)).or_halt();
        (engine, room)
    }

    #[inline(always)]
    pub(super) fn splitter(&self) -> Splitter {
        Splitter { simd: self.simd, bits: self.grouping.bits }
    }

    /// Sets a packed value to `integer(lane)`, with zeros past its end.
    #[inline(never)]
    fn split<'b>(&self, target: &mut [Word], integer: &dyn Fn(usize) -> &'b [Word]) {
        let (pieces, bits) = (view_mut::<i32>(target), self.grouping.bits);
        pieces.fill(0);
        for lane in 0..Y::LANES {
            let integer = integer(lane);
            for pair in 0..self.grouping.groups * Y::GROUP / 2 {
                let both: Word = words::bits_at(integer, pair as u32 * 2 * bits, 2 * bits);
                pieces[Y::place(lane, 2 * pair)] = (both & ((1 << bits) - 1)) as i32;
                pieces[Y::place(lane, 2 * pair + 1)] = (both >> bits) as i32;
            }
        }
    }

    /// Takes the modulus, and lengthens its inverse from one word by Newton's method.
    fn prepare(&mut self, n: &[Register], neg_inverse: &[Register]) -> Option<()> {
        self.simd.enter(
            self,
            n,
            neg_inverse,
            #[inline(always)]
            |this, n, neg_inverse| {
                let (simd, registers) = (this.simd, this.grouping.registers::<Y>());
                Y::unpack(simd, this.n.get_mut(PAD..)?, n.get(..registers)?);
                Y::unpack(simd, this.neg_inverse.get_mut(PAD..)?, neg_inverse.get(..registers)?);
                let (group_bits, mut right_bits) =
                    (Y::GROUP as u32 * this.grouping.bits, Word::BITS);
                let two = simd.shift_left(simd.load(&Y::LOW_DIGIT), 1);
                while right_bits < this.grouping.groups as u32 * group_bits {
                    right_bits *= 2;
                    let groups = this.grouping.groups.min(right_bits.div_ceil(group_bits) as usize);
                    // x becomes x (2 + n x).
                    for step in 0..2 {
                        let (out, x) = match step {
                            0 => (&mut *this.other, &*this.n),
                            _ => (&mut *this.wide, &*this.other),
                        };
                        low_half::<Y>(
                            Splitter { simd, bits: this.grouping.bits },
                            groups,
                            out,
                            x,
                            this.neg_inverse,
                        )?;
                        let [low, _, sum] = this.other.get_mut(PAD)?;
                        (*low, *sum) = (simd.add(*low, two), simd.add(*sum, two));
                    }
                    let place = PAD..PAD + groups;
                    this.neg_inverse.get_mut(place.clone())?.copy_from_slice(this.wide.get(place)?);
                }
                Some(())
            },
        )
    }

    /// Sets `value` to `wide` over the radix, and leaves the quotient in `other`.
    #[inline(always)]
    pub(super) fn reduce(&mut self, splitter: Splitter, groups: usize) -> Option<()> {
        low_half::<Y>(splitter, groups, self.other, self.wide, self.neg_inverse)?;
        high_half::<Y>(splitter, groups, self.value, self.other, self.n, self.wide)
    }

    /// [`Engine::select`] among values that lie `STEP` apart.
    #[inline(always)]
    pub(super) fn select_among<const STEP: usize>(
        &self,
        target: &mut [Word],
        table: &[Word],
        indices: &Indices,
    ) {
        let indices: [Word; REGISTER_WORDS] = core::array::from_fn(|lane| indices[lane % Y::LANES]);
        let target = &mut view_mut(target)[..stride::<Y>(self.grouping)];
        select::<STEP>(self.simd, target, view(table), &indices).or_halt();
    }

    /// `target * factor` over the radix, `times` times over. With no factor, that is `target` again.
    fn products(&mut self, target: &mut [Word], factor: Option<&[Word]>, times: u32) {
        let done = self.simd.enter(
            (self, times),
            view_mut::<Register>(target),
            factor.map(view::<Register>),
            #[inline(always)]
            |(this, times), target, factor| {
                let (splitter, groups) = (this.splitter(), this.grouping.groups);
                let target = target.get_mut(..this.grouping.registers::<Y>())?;
                Y::unpack(this.simd, this.value.get_mut(PAD..)?, target);
                for _ in 0..times {
                    if let Some(factor) = factor {
                        Y::unpack(
                            this.simd,
                            this.other.get_mut(PAD..)?,
                            factor.get(..target.len())?,
                        );
                        product::<Y>(splitter, groups, this.wide, this.value, this.other)?;
                    } else {
                        square::<Y>(splitter, groups, this.wide, this.value)?;
                    }
                    this.reduce(splitter, groups)?;
                }
                Y::pack(this.simd, target, this.value.get(PAD..)?);
                Some(())
            },
        );
        done.or_halt();
    }
}

impl<Y: Arrangement> Engine for ColumnEngine<'_, Y> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        stride::<Y>(self.grouping) * REGISTER_WORDS
    }

    fn extra_bits(&self) -> u32 {
        (self.grouping.groups * Y::GROUP) as u32 * self.grouping.bits
            - self.moduli[0].n.len() as u32 * Word::BITS
    }

    fn window_bits(&self) -> u32 {
        Y::WINDOW_BITS
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        self.split(target, &|lane| integers.get(lane).copied().unwrap_or(&[]));
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        let (pieces, bits) = (view::<i32>(value), self.grouping.bits);
        // The next product overwrites these groups.
        let scratch = words_of(self.wide[PAD..].as_flattened_mut());
        for (lane, (integer, params)) in integers.iter_mut().zip(self.moduli).enumerate() {
            let (joined, mut carry) = (&mut scratch[..params.n.len() + 1], 0);
            joined.fill(0);
            for digit in 0..self.grouping.groups * Y::GROUP {
                let sum = Word::from(pieces[Y::place(lane, digit)] as u32) + carry;
                words::or_bits_at(joined, digit as u32 * bits, sum & ((1 << bits) - 1));
                carry = sum >> bits;
            }
            let overflowed = Mask::from_low_bit(joined[params.n.len()]);
            words::reduce_once::<ANY_WIDTH>(integer, joined, overflowed, params.n);
        }
    }

    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        self.products(target, Some(factor), 1);
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        self.products(target, None, times);
    }

    fn double_where(&self, target: &mut [Word], bits: &Indices) -> Option<()> {
        if const { Y::LANES == 1 } {
            return None;
        }
        self.simd.enter(
            self,
            view_mut::<Register>(target),
            bits,
            #[inline(always)]
            |this, target, bits| {
                let doubles = this.simd.equal(this.simd.load(bits), this.simd.splat(1));
                in_lanes::double_where(this.splitter(), target, doubles);
            },
        );
        Some(())
    }

    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among::<1>(target, table, indices);
    }
}

/// One copy serves both arrangements.
#[inline(never)]
fn select<const STEP: usize>(
    simd: Avx2,
    target: &mut [Register],
    table: &[Register],
    indices: &[Word; REGISTER_WORDS],
) -> Option<()> {
    simd.enter(
        target,
        table,
        indices,
        #[inline(always)]
        move |target, table, indices| {
            simd.scan_lanes(target.len(), target, table, STEP * target.len(), simd.load(indices))
        },
    )
}
