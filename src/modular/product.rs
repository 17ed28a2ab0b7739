//! Products of powers.

use super::fixed_window::best_width;
use super::workbench::{on_workbench, words_of};
use super::{Modulus, Montgomery};
use crate::backend::{self, Indices, MAX_ENGINE_LANES};
use crate::ct::words::bits_at;
use crate::error::{Error, ensure_length};
use crate::wipe::{PowerBatches, wiped};
use crypto_bigint::Uint;

/// The bases in a lane share one table, so more of them would mean windows that are too short.
const BASES_IN_ONE_LANE: usize = 4;

/// The same where there are many lanes, whose table is smaller.
const BASES_IN_EACH_LANE: usize = 2;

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
            let (mut product, mut bases, mut exponents) = (self.one(), bases, exponents);
            while !bases.is_empty() {
                let (lanes, in_each) = match backend::engine_lanes::<L>(bases.len().div_ceil(2)) {
                    ..=2 => (1, BASES_IN_ONE_LANE.min(bases.len())),
                    lanes => (lanes, BASES_IN_EACH_LANE),
                };
                let (run, rest) = bases.split_at((lanes * in_each).min(bases.len()));
                self.multiply_run(&mut product, run, exponents, lanes, in_each);
                (bases, exponents) = (rest, exponents.get(run.len()..).unwrap_or(&[]));
            }
            Ok(self.to_integer(&product))
        })
    }

    /// Base number `term * lanes + lane` goes in that lane. Missing ones have the exponent zero.
    fn multiply_run<const E: usize>(
        &self,
        product: &mut Montgomery<L>,
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
        lanes: usize,
        in_each: usize,
    ) {
        let lanes = lanes.min(MAX_ENGINE_LANES);
        let mut parts = [Montgomery::ZERO; MAX_ENGINE_LANES];
        on_workbench(&[self; MAX_ENGINE_LANES][..lanes], &mut |bench, value, mut room| {
            let widest = bench.engine.window_bits() - in_each.next_power_of_two().trailing_zeros();
            let width = best_width(Uint::<E>::BITS).min(widest);
            let tables = bench.take(&mut room, in_each << width)?;
            let mut unfilled = &mut *tables;
            for term in 0..in_each {
                bench.enter_integers(value, &words_of(bases.iter().skip(term * lanes).take(lanes)));
                let table = bench.take(&mut unfilled, 1 << width)?;
                bench.fill_table(table, width, value)?;
            }
            bench.multiply_powers(value, tables, width, Uint::<E>::BITS, &|term, position| {
                let mut indices: Indices = [0; _];
                let exponents = exponents.iter().take(bases.len()).skip(term * lanes).take(lanes);
                for (index, exponent) in indices.iter_mut().zip(exponents) {
                    *index = bits_at(exponent.as_words(), position, width);
                }
                indices
            })?;
            bench.leave(value, parts.get_mut(..lanes)?);
            Some(())
        });
        for part in &parts[..lanes] {
            *product = self.mul(product, part);
        }
    }
}
