//! Chains of products other than plain powers. Each is compiled once, for every width and engine.

use super::fixed_window::fill_powers;
use super::ladder::{Radix, entry, lanes_of};
use super::{Modulus, Montgomery};
use crate::backend::{self, Engine, EngineJob, Indices, MAX_ENGINE_LANES};
use crate::halt::OrHalt;
use crate::widths::array_of;
use core::mem;
use crypto_bigint::{Uint, Word};

/// An engine, with the way into its radix and back.
///
/// Methods that return `None` do so only if a room is too small, which would be a fault of the caller.
pub(crate) struct Workbench<'a> {
    pub(crate) engine: &'a mut dyn Engine,
    radix: &'a Radix<'a>,
    /// `2^extra_bits`, if the engine has any.
    shift: &'a mut [Word],
    /// Every method here may overwrite it.
    pub(super) spare: &'a mut [Word],
}

/// A value in Montgomery form, as the words that one lane loads and stores.
pub(crate) trait LaneValue: Copy {
    const EMPTY: Self;

    fn words(&self) -> &[Word];

    fn words_mut(&mut self) -> &mut [Word];
}

impl<const L: usize> LaneValue for Montgomery<L> {
    const EMPTY: Self = Self::ZERO;

    #[inline(always)]
    fn words(&self) -> &[Word] {
        self.0.as_words()
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [Word] {
        self.0.as_mut_words()
    }
}

/// Gets a workbench, one value, and a table of `2^window_bits` more.
pub(super) type Work<'a> =
    &'a mut dyn FnMut(&mut Workbench<'_>, &mut [Word], &mut [Word]) -> Option<()>;

struct WorkbenchJob<'a> {
    radix: Radix<'a>,
    work: Work<'a>,
}

/// Runs `work` with one lane for each of `moduli`, whose number comes from `backend::engine_lanes`.
#[inline(never)]
pub(crate) fn on_workbench<const L: usize>(moduli: &[&Modulus<L>], work: Work<'_>) {
    let (last, lanes) = (moduli.last().or_halt(), moduli.len().min(MAX_ENGINE_LANES));
    let moduli: [_; MAX_ENGINE_LANES] = array_of(|lane| *moduli.get(lane).unwrap_or(last));
    let params: [_; MAX_ENGINE_LANES] = array_of(|lane| &moduli[lane].params);
    let job = &mut WorkbenchJob { radix: Radix::of(moduli), work };
    backend::run_engine_lanes(&params[..lanes], job);
}

impl EngineJob for WorkbenchJob<'_> {
    const HAS_TABLE: bool = true;

    #[inline(always)]
    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        run_work(engine.as_dyn(), &self.radix, room, self.work)
    }
}

#[inline(never)]
pub(super) fn run_work(
    engine: &mut dyn Engine,
    radix: &Radix<'_>,
    room: &mut [Word],
    work: Work<'_>,
) -> Option<()> {
    let len = engine.value_words();
    let (shift, room) = room.split_at_mut_checked(len)?;
    let (spare, room) = room.split_at_mut_checked(len)?;
    let (value, room) = room.split_at_mut_checked(len)?;
    let table = room.get_mut(..len << engine.window_bits())?;
    if engine.extra_bits() > 0 {
        radix.load_shift(engine, shift, spare);
    }
    work(&mut Workbench { engine, radix, shift, spare }, value, table)
}

/// The words of one integer for each lane. Unused lanes are empty.
#[inline(always)]
pub(super) fn words_of<'a, const L: usize>(
    mut integers: impl Iterator<Item = &'a Uint<L>>,
) -> [&'a [Word]; MAX_ENGINE_LANES] {
    array_of(|_| integers.next().map_or(&[][..], |integer| integer.as_words()))
}

impl Workbench<'_> {
    /// Takes so many values off the front of `room`.
    pub(crate) fn take<'r>(
        &self,
        room: &mut &'r mut [Word],
        values: usize,
    ) -> Option<&'r mut [Word]> {
        let taken;
        (taken, *room) =
            mem::take(room).split_at_mut_checked(values * self.engine.value_words())?;
        Some(taken)
    }

    /// Multiplies by `2^extra_bits`. A Montgomery value that was just loaded lacks that factor.
    pub(super) fn shift_up(&mut self, target: &mut [Word]) {
        if self.engine.extra_bits() > 0 {
            self.engine.mul(target, self.shift);
        }
    }

    /// Divides by `2^extra_bits`, and brings the value below `2n`.
    pub(super) fn shift_down(&mut self, target: &mut [Word]) {
        self.engine.load(self.spare, &self.radix.ones);
        self.engine.mul(target, self.spare);
    }

    pub(super) fn set_one(&mut self, target: &mut [Word]) {
        self.engine.load(target, &self.radix.ones);
        self.shift_up(target);
    }

    /// Sets each lane to its value.
    pub(crate) fn enter<V: LaneValue>(&mut self, target: &mut [Word], values: &[V]) {
        let mut values = values.iter();
        let words: [_; MAX_ENGINE_LANES] = array_of(|_| values.next().map_or(&[][..], V::words));
        self.engine.load(target, &words);
        self.shift_up(target);
    }

    /// Sets each lane to its plain integer, which need not be reduced.
    pub(super) fn enter_integers(&mut self, target: &mut [Word], integers: &[&[Word]]) {
        self.engine.load(target, integers);
        self.engine.load(self.spare, &self.radix.squares);
        self.engine.mul(target, self.spare);
        self.shift_up(target);
        self.shift_up(target);
    }

    /// Moves each lane to its place in `out`, and leaves `value` as scratch.
    pub(crate) fn leave<V: LaneValue>(&mut self, value: &mut [Word], out: &mut [V]) {
        self.shift_down(value);
        self.engine.store(value, &mut lanes_of(out, V::words_mut));
    }

    /// Fills `table` with the first `2^width` powers of `base`.
    pub(crate) fn fill_table(
        &mut self,
        table: &mut [Word],
        width: u32,
        base: &[Word],
    ) -> Option<()> {
        self.set_one(entry(table, base.len(), 0)?);
        fill_powers(self.engine, table, width, base, self.spare)
    }

    /// Sets `target` to a product of powers that share their squarings (Straus). `tables` has one
    /// table of that `width` for each base, and `window(base, position)` reads `width` bits of its
    /// exponents, which are below `2^bits`.
    pub(crate) fn multiply_powers(
        &mut self,
        target: &mut [Word],
        tables: &[Word],
        width: u32,
        bits: u32,
        window: &dyn Fn(usize, u32) -> Indices,
    ) -> Option<()> {
        let top = bits.saturating_sub(1).checked_div(width)?;
        for step in (0..=top).rev() {
            if step < top {
                self.engine.square(target, width);
            }
            let (mut rest, mut base) = (tables, 0);
            while !rest.is_empty() {
                let table;
                (table, rest) = rest.split_at_checked(target.len() << width)?;
                let indices = window(base, step * width);
                if step == top && base == 0 {
                    self.engine.select(target, table, &indices);
                } else {
                    self.engine.select(self.spare, table, &indices);
                    self.engine.mul(target, self.spare);
                }
                base += 1;
            }
        }
        Some(())
    }
}
