//! Powers modulo `n^2`, by the same ladders as modulo `n`.

use super::{Digits, SquaredModulus};
use crate::backend::{self, AnyJob, Engine, MAX_ENGINE_LANES, MODULO_SQUARE};
use crate::ct::words;
use crate::halt::OrHalt;
use crate::modular::batch::each_run_of;
use crate::modular::fixed_window::FixedWindow;
use crate::modular::ladder::{Ladder, PowerJob, Radix, lanes_of};
use crate::modular::product::Terms;
use crate::modular::sliding_window::SlidingWindow;
use crate::modular::workbench::{LaneValue, Work, run_work};
use crate::widths::array_of;
use crypto_bigint::{Uint, Word};

type Lanes<'a, const L: usize> = [&'a SquaredModulus<'a, L>; MAX_ENGINE_LANES];

fn radix_of<'a, const L: usize>(moduli: Lanes<'a, L>) -> Radix<'a> {
    Radix {
        ones: array_of(|lane| moduli[lane].one.0.as_flattened()),
        squares: array_of(|lane| moduli[lane].radix_squared.0.as_flattened()),
    }
}

fn run_job<const L: usize>(moduli: Lanes<'_, L>, lanes: usize, job: &mut dyn AnyJob) {
    let params: [_; MAX_ENGINE_LANES] = array_of(|lane| &moduli[lane].n.params);
    backend::run_squared(&params[..lanes.min(MAX_ENGINE_LANES)], job);
}

fn climb<const L: usize>(moduli: Lanes<'_, L>, values: &mut [Digits<L>], ladder: impl Ladder) {
    let lanes = values.len();
    run_job(
        moduli,
        lanes,
        &mut PowerJob {
            radix: radix_of(moduli),
            values: lanes_of(values, Digits::words_mut),
            ladder,
        },
    );
}

/// Raises each value in place, to the exponent and modulo the modulus that `task(index)` gives. The exponents are
/// below `2^bits`, with `bits` from 1 to their width.
pub(crate) fn pow_each_squared<'a, const L: usize, const E: usize>(
    values: &mut [Digits<L>],
    bits: u32,
    task: impl Fn(usize) -> (&'a SquaredModulus<'a, L>, &'a Uint<E>),
) {
    each_run_of(backend::engine_lanes::<L, MODULO_SQUARE>, values, |offset, values| {
        let lanes = values.len().min(MAX_ENGINE_LANES);
        let task = |lane: usize| task(offset + lane.min(lanes - 1));
        let exponents: [&[Word]; MAX_ENGINE_LANES] = array_of(|lane| &task(lane).1.as_words()[..]);
        let ladder = FixedWindow { exponents: &exponents[..lanes], bits };
        climb(array_of(|lane| task(lane).0), values, ladder);
    });
}

struct WorkJob<'a>(Radix<'a>, Work<'a>);

impl AnyJob for WorkJob<'_> {
    fn run_on(&mut self, engine: &mut dyn Engine, room: &mut [Word]) {
        run_work(engine, &self.0, room, self.1).or_halt();
    }
}

/// Runs `work` in so many lanes, whose number comes from `backend::engine_lanes`.
pub(super) fn on_squared_workbench<const L: usize>(
    moduli: Lanes<'_, L>,
    lanes: usize,
    work: Work<'_>,
) {
    run_job(moduli, lanes, &mut WorkJob(radix_of(moduli), work));
}

impl<const L: usize> SquaredModulus<'_, L> {
    /// Raises each value in place to the power `n`, which leaks.
    pub(crate) fn raise_each_to_n_vartime(&self, values: &mut [Digits<L>]) {
        let exponent = self.n.as_uint().as_words();
        let bits = words::bit_width_vartime(exponent);
        each_run_of(backend::engine_lanes::<L, MODULO_SQUARE>, values, |_, values| {
            climb([self; MAX_ENGINE_LANES], values, SlidingWindow { exponent, bits });
        });
    }

    /// Multiplies `product` by powers, whose exponents are below `2^bits`. If it is plain, it stays so.
    pub(crate) fn multiply_powers<const E: usize>(
        &self,
        product: &mut Digits<L>,
        mut bases: &[Digits<L>],
        mut exponents: &[Uint<E>],
        bits: u32,
    ) {
        while !bases.is_empty() {
            let run = Terms::first_of(bases.len(), backend::engine_lanes::<L, MODULO_SQUARE>);
            let mut parts = [Digits::<L>::ZERO; MAX_ENGINE_LANES];
            on_squared_workbench([self; MAX_ENGINE_LANES], run.lanes, &mut |bench, value, room| {
                run.multiply(bench, value, room, exponents, bits, |bench, value, term| {
                    bench.enter(value, run.term(bases, term));
                })?;
                bench.leave(value, parts.get_mut(..run.lanes)?);
                Some(())
            });
            for part in parts.iter().take(run.lanes) {
                *product = self.mul(product, part);
            }
            bases = bases.get(run.len..).unwrap_or(&[]);
            exponents = exponents.get(run.len..).unwrap_or(&[]);
        }
    }
}
