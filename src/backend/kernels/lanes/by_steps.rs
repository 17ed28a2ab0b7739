//! Plain products from the steps that `squared` has for two digits.
//!
//! This is for a back end whose powers have a better engine. Its other jobs then need no code of their own.

use super::montgomery::LaneEngine;
use super::rows::Shape;
use super::vector::Vector;
use crate::backend::interface::{AnyJob, Engine, Indices, ParamsRef};
use crate::backend::kernels::room::{view, view_mut};
use crate::backend::kernels::squared::Steps;
use crate::ct::Mask;
use crypto_bigint::Word;

/// A product, and the quotient that its reduction keeps.
const SCRATCH_VALUES: usize = 3;

struct BySteps<'a, V: Vector>(LaneEngine<'a, V, Shape>);

/// Runs a `job` that has no table. `room` is aligned for registers, and has those of five values.
#[inline(always)]
pub(crate) fn run_by_steps<V: Vector>(
    simd: V,
    shape: Shape,
    moduli: &[ParamsRef<'_>],
    room: &mut [Word],
    job: &mut dyn AnyJob,
) {
    let (engine, room) = LaneEngine::new(simd, shape, moduli, SCRATCH_VALUES, room);
    job.run_on(&mut BySteps(engine), room);
}

impl<V: Vector> BySteps<'_, V> {
    fn product(
        &mut self,
        target: &mut [V::Register],
        factor: Option<&[V::Register]>,
    ) -> Option<Mask> {
        if let Some(factor) = factor {
            self.0.clear_low_half(0)?;
            self.0.multiply_add(0, target, factor)?;
        } else {
            self.0.square_into_first(target)?;
        }
        self.0.reduce_low_half(0)?;
        self.0.fold(0, target, Mask::FALSE)
    }
}

impl<V: Vector> Engine for BySteps<'_, V> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        self.0.value_words()
    }

    fn extra_bits(&self) -> u32 {
        self.0.extra_bits()
    }

    /// Its table would be of one value.
    fn window_bits(&self) -> u32 {
        0
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        self.0.load(target, integers);
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        self.0.store(value, integers);
    }

    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        assert!(self.product(view_mut(target), Some(view(factor))).is_some());
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        for _ in 0..times {
            assert!(self.product(view_mut(target), None).is_some());
        }
    }

    fn select(&self, target: &mut [Word], table: &[Word], _: &Indices) {
        target.copy_from_slice(&table[..target.len()]);
    }
}
