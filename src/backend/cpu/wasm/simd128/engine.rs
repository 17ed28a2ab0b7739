//! The engine around the columns.
//!
//! A value is packed, and is copied between zeros for a product.

use super::columns::{Columns, FREE, MODULUS, Sum};
use super::vector::hidden_zero;
use crate::backend::cpu::wasm::packed::{self, Cut, DIGITS_IN_WORD, digit_of, low_half};
use crate::backend::interface::{AnyJob, Engine, Indices, ParamsRef, table_job_values};
use crate::backend::kernels::room::{view, view_mut};
use crate::backend::kernels::scan::scan;
use crate::backend::kernels::squared::{DigitEngine, Squared};
use core::arch::wasm32::*;
use core::array;
use crypto_bigint::Word;

const WINDOW_BITS: u32 = 5;

// The slots of the target's digits in base `n`, of the factor's, and of a new low digit.
const LOW: usize = FREE;
const FACTOR_LOW: usize = FREE + 1;
const HIGH: usize = FREE + 2;
const FACTOR_HIGH: usize = FREE + 3;
const NEW_LOW: usize = FREE + 4;

/// What an engine is made for.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    cut: Cut,
    is_squared: bool,
}

impl Plan {
    /// Modulo `n^2`, a column of the high digit sums one more product.
    pub(super) const fn of(limbs: usize, is_squared: bool) -> Self {
        Self { cut: Cut::of(limbs, 2 + is_squared as usize), is_squared }
    }

    const fn scratch_digits(self) -> usize {
        self.cut.start(1 + if self.is_squared { NEW_LOW } else { FACTOR_LOW })
    }

    /// The bytes of room that each lane needs.
    pub(super) const fn bytes(self, has_table: bool) -> usize {
        let values = if has_table { table_job_values(WINDOW_BITS) } else { 1 };
        let digits = (values * self.cut.span()) << self.is_squared as u32;
        size_of::<u32>() * (self.scratch_digits() + digits)
    }
}

struct ColumnEngine<'a, const K: usize> {
    columns: Columns<'a, K>,
    extra_bits: u32,
}

/// Runs `job` with one of `moduli` in each lane. `room` is zero, and aligned for registers.
#[inline(never)]
pub(super) fn run<const K: usize>(
    plan: Plan,
    moduli: &[ParamsRef<'_>; K],
    room: &mut [Word],
    job: &mut dyn AnyJob,
) {
    let (cut, (own, room)) =
        (plan.cut, room.split_at_mut(plan.scratch_digits() * K / DIGITS_IN_WORD));
    let scratch: &mut [[u32; K]] = view_mut(own);
    for (index, digit) in scratch[cut.start(MODULUS)..][..cut.digits].iter_mut().enumerate() {
        *digit = moduli.map(|params| digit_of(params.n, cut, index));
    }
    let neg_inverses = moduli.map(|params| low_half(params.neg_inverse));
    let engine = &mut ColumnEngine {
        columns: Columns { cut, neg_inverses, scratch },
        extra_bits: cut.extra_bits(moduli[0].n),
    };
    if plan.is_squared {
        job.run_on(&mut Squared { digits: engine, moduli }, room);
    } else {
        job.run_on(engine, room);
    }
}

impl<const K: usize> ColumnEngine<'_, K> {
    /// Copies between the order of a value and that of a slot, in either direction.
    #[inline(always)]
    fn reorder(to: &mut [u32], from: &[u32]) {
        for (to, &[a, b, c, d]) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
            *to = if K * DIGITS_IN_WORD == 4 { [a, c, b, d] } else { [a, b, c, d] };
        }
    }

    #[inline(always)]
    fn slot(&mut self, slot: usize) -> &mut [u32] {
        let cut = self.columns.cut;
        self.columns.scratch[cut.start(slot)..][..cut.span()].as_flattened_mut()
    }

    fn put(&mut self, slot: usize, value: &[Word]) {
        Self::reorder(self.slot(slot), view(value));
    }

    fn take(&mut self, slot: usize, value: &mut [Word]) {
        Self::reorder(view_mut(value), self.slot(slot));
    }

    fn reduce(&mut self, sum: Sum, out: usize) {
        let done = self.columns.reduce(sum, out);
        assert!(done.is_some());
    }

    /// [`Engine::select`] among values that lie `step` apart.
    #[inline(never)]
    fn select_among(&self, step: usize, target: &mut [Word], table: &[Word], indices: &Indices) {
        let [a, b, c, d] = array::from_fn(|half| low_half(indices[half / DIGITS_IN_WORD % K]));
        let (index, registers) = (u32x4(a, b, c, d), self.columns.cut.span() * K / 4);
        let done = scan(
            registers,
            view_mut(target),
            view(table),
            step * registers,
            u32x4_splat(0),
            |number| v128_xor(u32x4_eq(index, u32x4_splat(number as u32)), hidden_zero()),
            |sum, digits, mask| v128_xor(sum, v128_and(digits, mask)),
        );
        assert!(done.is_some());
    }
}

impl<const K: usize> Engine for ColumnEngine<'_, K> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        self.columns.cut.span() * K / DIGITS_IN_WORD
    }

    fn extra_bits(&self) -> u32 {
        self.extra_bits
    }

    fn window_bits(&self) -> u32 {
        WINDOW_BITS
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        packed::load::<K>(self.columns.cut, target, integers);
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        let Columns { cut, scratch, .. } = &self.columns;
        packed::store::<K>(
            *cut,
            value,
            |lane, index| scratch[cut.start(MODULUS) + index][lane],
            integers,
        );
    }

    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        self.put(LOW, target);
        self.put(FACTOR_LOW, factor);
        self.reduce(Sum::Product([LOW, FACTOR_LOW]), LOW);
        self.take(LOW, target);
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        self.put(LOW, target);
        for _ in 0..times {
            self.reduce(Sum::Square(LOW), LOW);
        }
        self.take(LOW, target);
    }

    fn double_where(&self, target: &mut [Word], bits: &Indices) -> Option<()> {
        packed::double_where::<K>(self.columns.cut, target, bits)
    }

    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among(1, target, table, indices);
    }
}

/// With digits in base `n` below `2R`, each new one is below `R / 2 + n + 1`.
impl<const K: usize> DigitEngine for ColumnEngine<'_, K> {
    fn product_of_pairs(&mut self, target: &mut [Word], factor: Option<&[Word]>) -> Option<()> {
        let (low, high) = target.split_at_mut(target.len() / 2);
        self.put(LOW, low);
        self.put(HIGH, high);
        if let Some(factor) = factor {
            let (low, high) = factor.split_at(factor.len() / 2);
            self.put(FACTOR_LOW, low);
            self.put(FACTOR_HIGH, high);
            self.reduce(Sum::Product([LOW, FACTOR_LOW]), NEW_LOW);
            self.reduce(Sum::TwoAndQuotient([LOW, FACTOR_HIGH], [HIGH, FACTOR_LOW]), HIGH);
        } else {
            self.reduce(Sum::Square(LOW), NEW_LOW);
            self.reduce(Sum::TwiceAndQuotient([LOW, HIGH]), HIGH);
        }
        self.take(NEW_LOW, low);
        self.take(HIGH, high);
        Some(())
    }

    fn select_digit(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among(2, target, table, indices);
    }
}
