//! The calls into the kernels modulo `n^2`, whose values are two digits in base `n`.

use super::cpu::{Cpu, Portable, Target};
use super::dispatch::{on_words, uses_wide_engine};
use super::interface::{AnyJob, Engine, Params, ParamsRef};
use super::kernels::length::{Fixed, Length};
use super::kernels::room;
use super::kernels::squared::{SCRATCH_VALUES, Squared};
use super::kernels::words::scalar::{TABLE_JOB_VALUES, Wide};
use super::kernels::words::wide::WideEngine;
use crate::thresholds;
use crate::widths::{SAVES_MEMORY, is_wide};
use crypto_bigint::Word;

/// Narrow moduli are toys here, and wider ones than this are rare.
const fn uses_vectors(limbs: usize) -> bool {
    is_wide(limbs) && limbs <= thresholds::MAX_IN_LANES
}

/// How many of `pending >= 1` values the next [`run_squared`] should take.
pub(crate) fn squared_lanes<const L: usize>(pending: usize) -> usize {
    if const { uses_vectors(L) } { Target::engine_lanes::<L>(pending) } else { 1 }
}

/// Runs a `job` that has a table, with one lane for each modulus. Their number comes from
/// [`squared_lanes`].
pub(crate) fn run_squared<const L: usize>(moduli: &[&Params<L>], job: &mut dyn AnyJob) {
    if const { uses_vectors(L) } && Target::run_squared_in_vectors(moduli, job) {
        return;
    }
    if let [params] = moduli {
        run_on_words(params, job);
    }
}

#[inline(never)]
fn run_on_words<const L: usize>(params: &Params<L>, job: &mut dyn AnyJob) {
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
            run_shared(room, job, scratch, params.as_ref());
        } else {
            run_at(Fixed::<L>, room, job, scratch, params.as_ref());
        }
    });
}

/// It is not generic, so it is compiled once, in this crate. Microcontrollers never call it.
#[inline(never)]
fn run_shared(room: &mut [Word], job: &mut dyn AnyJob, wide: &mut [Word], params: ParamsRef<'_>) {
    if const { !SAVES_MEMORY } {
        run_at(params.n.len(), room, job, wide, params);
    }
}

#[inline(always)]
fn run_at(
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
