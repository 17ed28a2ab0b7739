//! Squares modulo `n` from the steps of a product modulo `n^2`. AVX2 has columns for all else, but
//! one square would not repay setting those up.

use super::engine::LaneEngine;
use super::rows::Shape;
use crate::backend::common::room::view_mut;
use crate::backend::common::vector::Vector;
use crate::backend::engines::squared::ProductSteps;
use crate::backend::interface::{AnyJob, Engine, Indices, ParamsRef};
use crate::ct::Mask;
use crate::halt::{OrHalt, halt};
use crypto_bigint::Word;

/// A product, and its quotient.
pub(super) const SQUARE_VALUES: usize = 3;

/// It has no product of two values and no table, so it takes only the job `SQUARE`.
struct OnlySquares<'a, V: Vector>(LaneEngine<'a, V, Shape>);

/// Runs `job` with one of `moduli` in each lane. `room` is aligned for registers.
#[inline(always)]
pub(super) fn run_one_square<V: Vector>(
    simd: V,
    shape: Shape,
    moduli: &[ParamsRef<'_>],
    room: &mut [Word],
    job: &mut dyn AnyJob,
) {
    let (engine, room) = LaneEngine::new(simd, shape, moduli, SQUARE_VALUES, room);
    job.run_on(&mut OnlySquares(engine), room);
}

impl<V: Vector> Engine for OnlySquares<'_, V> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        self.0.value_words()
    }

    fn extra_bits(&self) -> u32 {
        self.0.extra_bits()
    }

    fn window_bits(&self) -> u32 {
        halt()
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        self.0.load(target, integers);
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        self.0.store(value, integers);
    }

    fn mul(&mut self, _: &mut [Word], _: &[Word]) {
        halt();
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        let value: &mut [V::Register] = view_mut(target);
        for _ in 0..times {
            self.0.clear_low_half(0).or_halt();
            self.0.square_into_first(value).or_halt();
            self.0.reduce_low_half(0).or_halt();
            self.0.fold(0, value, Mask::FALSE).or_halt();
        }
    }

    fn select(&self, _: &mut [Word], _: &[Word], _: &Indices) {
        halt();
    }
}
