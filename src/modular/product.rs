//! Products of powers.

use super::fixed_window::best_width;
use super::workbench::{Workbench, on_workbench, words_of};
use super::{Modulus, Montgomery};
use crate::backend::{self, Indices, MAX_ENGINE_LANES, POWER};
use crate::ct::words::bits_at;
use crate::error::{Error, ensure_length};
use crate::wipe::{PowerBatches, wiped};
use crypto_bigint::{Uint, Word};

/// The bases in a lane share one table, so more of them would mean windows that are too short.
const BASES_IN_ONE_LANE: usize = 4;

/// The same where there are many lanes, whose table is smaller.
const BASES_IN_EACH_LANE: usize = 2;

/// The most bases that any engine takes at once.
pub(crate) const MAX_TERMS: usize = match BASES_IN_EACH_LANE * MAX_ENGINE_LANES {
    ..BASES_IN_ONE_LANE => BASES_IN_ONE_LANE,
    terms => terms,
};

/// Some powers that are multiplied at once. Base number `term * lanes + lane` goes in that lane, and
/// missing ones have the exponent zero.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub(super) lanes: usize,
    in_each: usize,
    pub(super) len: usize,
}

impl Terms {
    /// The first run of `pending` powers, for engines that take `engine_lanes(count)` values at once.
    #[inline(always)]
    pub(super) fn first_of(pending: usize, engine_lanes: impl Fn(usize) -> usize) -> Self {
        let (lanes, in_each) = match engine_lanes(pending.div_ceil(2)) {
            ..=2 => (1, BASES_IN_ONE_LANE.min(pending)),
            lanes => (lanes.min(MAX_ENGINE_LANES), BASES_IN_EACH_LANE),
        };
        Self { lanes, in_each, len: (lanes * in_each).min(pending) }
    }

    /// The items for the lanes of one term.
    #[inline(always)]
    pub(super) fn term<T>(self, items: &[T], term: usize) -> &[T] {
        let start = term * self.lanes;
        items.get(start..self.len.min(start + self.lanes)).unwrap_or(&[])
    }

    /// Sets each lane of `value` to the product of its powers, whose exponents are below `2^bits`.
    /// `enter(bench, value, term)` loads the bases of one term.
    #[inline(always)]
    pub(super) fn multiply<const E: usize>(
        self,
        bench: &mut Workbench<'_>,
        value: &mut [Word],
        mut room: &mut [Word],
        exponents: &[Uint<E>],
        bits: u32,
        enter: impl Fn(&mut Workbench<'_>, &mut [Word], usize),
    ) -> Option<()> {
        let widest = bench.engine.window_bits() - self.in_each.next_power_of_two().trailing_zeros();
        let width = best_width(bits).min(widest);
        let tables = bench.take(&mut room, self.in_each << width)?;
        let mut unfilled = &mut *tables;
        for term in 0..self.in_each {
            enter(bench, value, term);
            let table = bench.take(&mut unfilled, 1 << width)?;
            bench.fill_table(table, width, value)?;
        }
        bench.multiply_powers(value, tables, width, bits, &|term, position| {
            let mut indices: Indices = [0; _];
            for (index, exponent) in indices.iter_mut().zip(self.term(exponents, term)) {
                *index = bits_at(exponent.as_words(), position, width);
            }
            indices
        })
    }
}

impl<const L: usize> Modulus<L> {
    /// The product of `bases[i]^exponents[i]`, modulo `n`. With no bases it is 1.
    ///
    /// The powers share their squarings, and long slices fill SIMD lanes. Only the length leaks.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(101u8)).unwrap());
    /// let product = n.pow_product(&[2u8, 3].map(U64::from), &[5u8, 2].map(U64::from))?;
    /// assert_eq!(product, U64::from(32 * 9 % 101u32));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_product<const E: usize>(
        &self,
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
    ) -> Result<Uint<L>, Error> {
        ensure_length(exponents.len(), bases.len())?;
        wiped::<PowerBatches<L>, _>(|| {
            let mut product = self.one();
            self.multiply_powers(&mut product, bases, exponents, Uint::<E>::BITS);
            Ok(self.to_integer(&product))
        })
    }

    /// Multiplies `product` by the powers of plain `bases`, whose exponents are below `2^bits`.
    #[inline(always)]
    pub(super) fn multiply_powers<const E: usize>(
        &self,
        product: &mut Montgomery<L>,
        mut bases: &[Uint<L>],
        mut exponents: &[Uint<E>],
        bits: u32,
    ) {
        while !bases.is_empty() {
            let run = Terms::first_of(bases.len(), backend::engine_lanes::<L, POWER>);
            self.multiply_run(product, bases, exponents, bits, run);
            bases = bases.get(run.len..).unwrap_or(&[]);
            exponents = exponents.get(run.len..).unwrap_or(&[]);
        }
    }

    fn multiply_run<const E: usize>(
        &self,
        product: &mut Montgomery<L>,
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
        bits: u32,
        run: Terms,
    ) {
        let lanes = run.lanes.min(MAX_ENGINE_LANES);
        let mut parts = [Montgomery::ZERO; MAX_ENGINE_LANES];
        on_workbench(&[self; MAX_ENGINE_LANES][..lanes], &mut |bench, value, room| {
            run.multiply(bench, value, room, exponents, bits, |bench, value, term| {
                bench.enter_integers(value, &words_of(run.term(bases, term).iter()));
            })?;
            bench.leave(value, parts.get_mut(..lanes)?);
            Some(())
        });
        for part in parts.iter().take(lanes) {
            *product = self.mul(product, part);
        }
    }
}
