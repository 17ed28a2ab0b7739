//! Powers modulo `n^2`, by the same ladders as modulo `n`.

use super::{Digits, SquaredModulus};
use crate::backend::{self, AnyJob, Engine, MAX_ENGINE_LANES};
use crate::ct::words;
use crate::modular::batch::each_run_of;
use crate::modular::fixed_window::FixedWindow;
use crate::modular::ladder::{Ladder, PowerJob, Radix};
use crate::modular::product::{BASES_IN_EACH_LANE, BASES_IN_ONE_LANE, Run};
use crate::modular::sliding_window::SlidingWindow;
use crate::modular::workbench::{Work, run_work};
use core::array;
use crypto_bigint::{Uint, Word};

/// The most bases that [`SquaredModulus::multiply_powers`] takes at once.
pub(crate) const MAX_TERMS: usize = match BASES_IN_EACH_LANE * MAX_ENGINE_LANES {
    ..BASES_IN_ONE_LANE => BASES_IN_ONE_LANE,
    terms => terms,
};

type Lanes<'a, const L: usize> = [&'a SquaredModulus<'a, L>; MAX_ENGINE_LANES];

fn radix_of<'a, const L: usize>(moduli: Lanes<'a, L>) -> Radix<'a> {
    Radix {
        ones: moduli.map(|modulus| modulus.one.0.as_flattened()),
        squares: moduli.map(|modulus| modulus.radix_squared.0.as_flattened()),
    }
}

/// The words of one value for each lane. Unused lanes are empty.
fn lanes_of<const L: usize>(values: &mut [Digits<L>]) -> [&mut [Word]; MAX_ENGINE_LANES] {
    let mut values = values.iter_mut();
    array::from_fn(|_| values.next().map_or(&mut [][..], |value| value.0.as_flattened_mut()))
}

fn run_job<const L: usize>(moduli: Lanes<'_, L>, lanes: usize, job: &mut dyn AnyJob) {
    let params = moduli.map(|modulus| &modulus.n.params);
    backend::run_squared(&params[..lanes.min(MAX_ENGINE_LANES)], job);
}

fn climb<const L: usize>(moduli: Lanes<'_, L>, values: &mut [Digits<L>], ladder: impl Ladder) {
    let lanes = values.len();
    run_job(
        moduli,
        lanes,
        &mut PowerJob { radix: radix_of(moduli), values: lanes_of(values), ladder },
    );
}

/// Raises each value in place, to the exponent and modulo the modulus that `task(index)` gives.
pub(crate) fn pow_each_squared<'a, const L: usize, const E: usize>(
    values: &mut [Digits<L>],
    task: impl Fn(usize) -> (&'a SquaredModulus<'a, L>, &'a Uint<E>),
) {
    each_run_of(backend::squared_lanes::<L>, values, |offset, values| {
        let lanes = values.len().min(MAX_ENGINE_LANES);
        let tasks: [_; MAX_ENGINE_LANES] =
            array::from_fn(|lane| task(offset + lane.min(lanes - 1)));
        let exponents = tasks.map(|(_, exponent)| -> &[Word] { exponent.as_words() });
        let ladder = FixedWindow { exponents: &exponents[..lanes], bits: Uint::<E>::BITS };
        climb(tasks.map(|(modulus, _)| modulus), values, ladder);
    });
}

struct WorkJob<'a>(Radix<'a>, Work<'a>);

impl AnyJob for WorkJob<'_> {
    fn run_on(&mut self, engine: &mut dyn Engine, room: &mut [Word]) {
        let done = run_work(engine, &self.0, room, self.1);
        debug_assert!(done.is_some());
    }
}

impl<const L: usize> SquaredModulus<'_, L> {
    /// Raises each value in place to the power `n`, which leaks.
    pub(crate) fn raise_each_to_n_vartime(&self, values: &mut [Digits<L>]) {
        let exponent = self.n.as_uint().as_words();
        let bits = words::bit_width_vartime(exponent);
        each_run_of(backend::squared_lanes::<L>, values, |_, values| {
            climb([self; MAX_ENGINE_LANES], values, SlidingWindow { exponent, bits });
        });
    }

    /// Multiplies `product` by up to [`MAX_TERMS`] powers, whose exponents are below `2^bits`.
    pub(crate) fn multiply_powers<const E: usize>(
        &self,
        product: &mut Digits<L>,
        mut bases: &[Digits<L>],
        mut exponents: &[Uint<E>],
        bits: u32,
    ) {
        while !bases.is_empty() {
            let run = Run::first_of(bases.len(), backend::squared_lanes::<L>);
            let mut parts = [Digits::<L>::ZERO; MAX_ENGINE_LANES];
            let work: Work<'_> = &mut |bench, value, room| {
                run.multiply(bench, value, room, exponents, bits, |bench, value, term| {
                    let mut bases = run.term(bases, term).iter().map(|base| base.0.as_flattened());
                    let bases: [_; MAX_ENGINE_LANES] =
                        array::from_fn(|_| bases.next().unwrap_or(&[]));
                    bench.engine.load(value, &bases);
                    bench.shift_up(value);
                })?;
                bench.shift_down(value);
                bench.engine.store(value, &mut lanes_of(parts.get_mut(..run.lanes)?));
                Some(())
            };
            let moduli = [self; MAX_ENGINE_LANES];
            run_job(moduli, run.lanes, &mut WorkJob(radix_of(moduli), work));
            for part in parts.iter().take(run.lanes) {
                *product = self.mul(product, part);
            }
            bases = bases.get(run.len..).unwrap_or(&[]);
            exponents = exponents.get(run.len..).unwrap_or(&[]);
        }
    }
}
