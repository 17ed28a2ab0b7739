//! What runs on words: single products, inverses, and every job that no row of the table takes.
//!
//! Widths up to `MAX_NARROW` get the narrow engine, and wider ones the wide one.

use super::common::length::{Fixed, Length};
use super::common::room;
use super::common::token::Token;
use super::cpu::Portable;
use super::engines::squared::{SCRATCH_VALUES, Squared};
use super::engines::words::narrow::{self, NarrowEngine};
use super::engines::words::scalar::{TABLE_JOB_VALUES, Wide};
use super::engines::words::tables;
use super::engines::words::wide::WideEngine;
use super::interface::choice::Cpu;
use super::interface::{AnyJob, Engine, EngineJob, Pair, Params, ParamsRef, SymbolFlags};
use super::select::Words;
use super::symbols::inverse::{self, InverseRoom};
use super::symbols::jacobi::{self, StepBound};
use super::symbols::words::divsteps::{ScalarDivsteps, SymbolRoom};
use crate::ct::Mask;
use crate::halt::{OrHalt, halt};
use crate::thresholds;
use crate::widths::{SAVES_MEMORY, is_wide};
use crypto_bigint::{Uint, Word};

/// A microcontroller's image has one or two widths, for which the narrow kernels are smaller.
const fn uses_wide_engine(limbs: usize) -> bool {
    is_wide(limbs) && !SAVES_MEMORY
}

/// Evaluates `$body` with the fastest word kernel that this CPU has.
macro_rules! on_words {
    ($kernel:ident => $body:expr) => {
        match Words::detect() {
            Some($kernel) => $body,
            None => {
                let $kernel = Portable;
                $body
            }
        }
    };
}

/// `target * factor / R`: below `R`, and below `2n` if an operand is below `n`.
#[inline]
pub(crate) fn mul<const L: usize>(target: &mut Uint<L>, factor: &Uint<L>, params: &Params<L>) {
    let (target, factor) = (target.as_mut_words(), factor.as_words());
    if const { uses_wide_engine(L) } {
        with_wide(target, Step::Products(Some(factor), 1), params);
    } else {
        on_words!(kernel => narrow::mul(kernel, target, factor, params));
    }
}

/// `a b / R`, below `n`, for `b < n` and a width that is not wide.
#[inline]
pub(crate) fn narrow_product<const L: usize>(
    a: &Uint<L>,
    b: &Uint<L>,
    params: &Params<L>,
) -> Uint<L> {
    let mut out = Uint::ZERO;
    on_words!(kernel => narrow::reduced_product(kernel, out.as_mut_words(), a.as_words(), b.as_words(), params));
    out
}

/// [`mul`] of `target` by itself, `times` times over.
#[inline]
pub(crate) fn square<const L: usize>(target: &mut Uint<L>, times: u32, params: &Params<L>) {
    if const { uses_wide_engine(L) } {
        with_wide(target.as_mut_words(), Step::Products(None, times), params);
    } else {
        on_words!(kernel => narrow::square(kernel, target.as_mut_words(), times, params));
    }
}

/// `wide / R`: below `R`, and at most `n` plus the high half. Uses `wide` as scratch.
#[inline]
pub(crate) fn reduce<const L: usize>(out: &mut Uint<L>, wide: &mut Wide<L>, params: &Params<L>) {
    if const { uses_wide_engine(L) } {
        wide_step(out.as_mut_words(), Step::Reduce, wide.as_flattened_mut(), params);
    } else {
        on_words!(kernel => narrow::reduce(kernel, out.as_mut_words(), wide, params));
    }
}

/// What a [`WideEngine`] is to do with some words.
enum Step<'a> {
    /// Multiply them by a factor, or else by themselves, so many times.
    Products(Option<&'a [Word]>, u32),
    /// Set them to the reduced double-width value.
    Reduce,
    /// Take them as the room of a job.
    Run(&'a mut dyn AnyJob),
}

/// [`wide_step`] with room for a product.
#[inline(never)]
fn with_wide<const L: usize>(words: &mut [Word], step: Step<'_>, params: &Params<L>) {
    room::lend::<Wide<L>, _>(|wide| wide_step(words, step, wide, params));
}

#[inline(always)]
fn wide_step<const L: usize>(
    words: &mut [Word],
    step: Step<'_>,
    wide: &mut [Word],
    params: &Params<L>,
) {
    if const { L <= thresholds::MAX_UNROLLED } {
        step_at(Fixed::<L>, words, step, wide, params.as_ref());
    } else {
        shared_step(words, step, wide, params.as_ref());
    }
}

/// It is not generic, so it is compiled once, in this crate. Microcontrollers never call it.
#[inline(never)]
fn shared_step(words: &mut [Word], step: Step<'_>, wide: &mut [Word], params: ParamsRef<'_>) {
    if const { !SAVES_MEMORY } {
        step_at(params.n.len(), words, step, wide, params);
    } else {
        halt();
    }
}

#[inline(never)]
fn step_at(
    len: impl Length,
    words: &mut [Word],
    step: Step<'_>,
    wide: &mut [Word],
    params: ParamsRef<'_>,
) {
    on_words!(kernel => {
        let engine = &mut WideEngine { kernel, len, params, wide };
        match step {
            Step::Products(factor, times) => engine.products(words, factor, times),
            Step::Reduce => engine.reduce(words),
            Step::Run(job) => job.run_on(engine, words),
        }
    });
}

/// Runs `job` on one value. It has a frame of its own, so that the rooms of several engines do not add up.
#[inline(never)]
pub(super) fn run<const L: usize, J: EngineJob>(params: &Params<L>, job: &mut J) {
    let in_room = |room: &mut [Word]| {
        if const { uses_wide_engine(L) } {
            with_wide(room, Step::Run(job), params);
        } else {
            on_words!(kernel => job.run(&mut NarrowEngine { kernel, params }, room)).or_halt();
        }
    };
    if const { J::HAS_TABLE } {
        room::lend::<[Uint<L>; TABLE_JOB_VALUES], _>(in_room);
    } else {
        room::lend::<Uint<L>, _>(in_room);
    }
}

/// The same modulo `n^2`, for a `job` that has a table.
#[inline(never)]
pub(super) fn run_squared<const L: usize>(params: &Params<L>, job: &mut dyn AnyJob) {
    room::lend::<[Wide<L>; TABLE_JOB_VALUES], _>(|room| with_scratch(room, job, params));
}

/// `target * factor / R` modulo `n^2`. Digits are below `n`, but the low one of `target` need not be
/// if its high one is zero.
pub(crate) fn mul_squared<const L: usize>(
    target: &mut Wide<L>,
    factor: &Wide<L>,
    params: &Params<L>,
) {
    with_scratch(target.as_flattened_mut(), &mut OneProduct(factor.as_flattened()), params);
}

/// Its room is the value to multiply, which on words needs no loading.
struct OneProduct<'a>(&'a [Word]);

impl AnyJob for OneProduct<'_> {
    fn run_on(&mut self, engine: &mut dyn Engine, room: &mut [Word]) {
        engine.mul(room, self.0);
    }
}

#[inline(never)]
fn with_scratch<const L: usize>(room: &mut [Word], job: &mut dyn AnyJob, params: &Params<L>) {
    room::lend::<[[Word; L]; SCRATCH_VALUES], _>(|scratch| {
        if const { uses_wide_engine(L) } {
            shared_squared(room, job, scratch, params.as_ref());
        } else {
            squared_at(Fixed::<L>, room, job, scratch, params.as_ref());
        }
    });
}

/// It is not generic, so it is compiled once, in this crate. Microcontrollers never call it.
#[inline(never)]
fn shared_squared(
    room: &mut [Word],
    job: &mut dyn AnyJob,
    wide: &mut [Word],
    params: ParamsRef<'_>,
) {
    if const { !SAVES_MEMORY } {
        squared_at(params.n.len(), room, job, wide, params);
    } else {
        halt();
    }
}

#[inline(always)]
fn squared_at(
    len: impl Length,
    room: &mut [Word],
    job: &mut dyn AnyJob,
    wide: &mut [Word],
    params: ParamsRef<'_>,
) {
    on_words!(kernel => {
        let digits = &mut WideEngine { kernel, len, params, wide };
        job.run_on(&mut Squared { digits, moduli: &[params] }, room);
    });
}

/// Sets `target` to the entry at a secret `index`, reading the whole table.
pub(crate) fn read_entry<const L: usize>(target: &mut Uint<L>, table: &[Uint<L>], index: Word) {
    on_words!(kernel => kernel.enter(
        target.as_mut_words(),
        table,
        index,
        #[inline(always)]
        |target, table, index| tables::read(target, table.iter().map(Uint::as_words), index),
    ));
}

/// The opposite of `Engine::select`, for one or two lanes. One lane's index stands twice.
pub(crate) fn write_entry(table: &mut [Word], value: &[Word], indices: &[Word; 2]) {
    on_words!(kernel => tables::write(kernel, table, value, indices));
}

/// It has a frame of its own, so that the rooms of two kernels do not add up.
#[inline(never)]
pub(super) fn invert<const L: usize>(pair: Pair<'_>, size: &mut [Word]) -> Mask {
    const { assert!(inverse::fits::<Portable, L>() && inverse::fits::<Words, L>()) };
    room::lend::<InverseRoom<L>, _>(|room| {
        invert_in(room, const { StepBound::at_width::<L>() }, pair, size)
    })
}

#[inline(never)]
fn invert_in(room: &mut [Word], steps: StepBound, pair: Pair<'_>, size: &mut [Word]) -> Mask {
    on_words!(kernel => inverse::invert(kernel, steps, pair, size, room)).or_halt()
}

#[inline(always)]
pub(super) fn symbol<const L: usize>(pair: Pair<'_>) -> SymbolFlags {
    const {
        let (steps, words) =
            (StepBound::at_width::<L>(), size_of::<SymbolRoom<L>>() / size_of::<Word>());
        assert!(steps.room_words::<ScalarDivsteps<Portable>>() <= words);
        assert!(steps.room_words::<ScalarDivsteps<Words>>() <= words);
    }
    room::lend::<SymbolRoom<L>, _>(|room| {
        symbol_in(room, const { StepBound::at_width::<L>() }, pair)
    })
}

#[inline(never)]
fn symbol_in(room: &mut [Word], steps: StepBound, pair: Pair<'_>) -> SymbolFlags {
    on_words!(kernel => jacobi::symbols(ScalarDivsteps::new(kernel), steps, &[pair], room))
}

/// Names every kernel on words that is compiled for this width alone.
#[cfg(all(debug_assertions, target_pointer_width = "64", not(test)))]
pub(super) fn name_kernels<const L: usize>(params: &Params<L>, job: &mut dyn AnyJob) {
    if const { !uses_wide_engine(L) } {
        on_words!(kernel => job.run_on(&mut NarrowEngine { kernel, params }, &mut []));
    }
    reduce(&mut Uint::default(), &mut [[0; L]; 2], params);
}
