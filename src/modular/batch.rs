//! Many powers or squares at once, in SIMD lanes where there are any.

use super::fixed_window::FixedWindow;
use super::ladder::{PowerJob, lanes_of};
use super::sliding_window::SlidingWindow;
use super::{Modulus, Montgomery};
use crate::backend::{self, Engine, EngineJob, MAX_ENGINE_LANES, POWER, SQUARE};
use crate::ct::words;
use crate::error::{Error, ensure_length};
use crate::widths::array_of;
use crate::wipe::{PowerBatches, wiped};
use core::array;
use core::borrow::Borrow;
use crypto_bigint::{Uint, Word};

/// Cuts `items` into the runs that the engines take, and gives each with its offset.
pub(crate) fn each_run<const L: usize, T>(items: &mut [T], run: impl FnMut(usize, &mut [T])) {
    each_run_of(backend::engine_lanes::<L, POWER>, items, run);
}

/// The same for engines that take `engine_lanes(pending)` values at once.
#[inline(always)]
pub(super) fn each_run_of<T>(
    engine_lanes: impl Fn(usize) -> usize,
    mut items: &mut [T],
    mut run: impl FnMut(usize, &mut [T]),
) {
    let mut offset = 0;
    while !items.is_empty() {
        let lanes = engine_lanes(items.len()).min(items.len());
        let (head, rest) = items.split_at_mut(lanes);
        run(offset, head);
        (items, offset) = (rest, offset + lanes);
    }
}

/// Raises each value in place, to the exponent and modulo the modulus that `task(index)` gives.
#[inline(always)]
pub(crate) fn pow_each<'a, const L: usize, const E: usize>(
    values: &mut [Montgomery<L>],
    task: impl Fn(usize) -> (&'a Modulus<L>, &'a Uint<E>),
) {
    pow_each_bounded(values, Uint::<E>::BITS, task);
}

/// The same for exponents below `2^bits`, with `bits` from 1 to their width.
pub(crate) fn pow_each_bounded<'a, const L: usize, const E: usize>(
    values: &mut [Montgomery<L>],
    bits: u32,
    task: impl Fn(usize) -> (&'a Modulus<L>, &'a Uint<E>),
) {
    each_run::<L, _>(values, |offset, values| {
        let lanes = values.len().min(MAX_ENGINE_LANES);
        let task = |lane: usize| task(offset + lane.min(lanes - 1));
        let exponents: [&[Word]; MAX_ENGINE_LANES] = array_of(|lane| &task(lane).1.as_words()[..]);
        let ladder = FixedWindow { exponents: &exponents[..lanes], bits };
        let moduli: [_; MAX_ENGINE_LANES] = array_of(|lane| task(lane).0);
        let params: [_; MAX_ENGINE_LANES] = array_of(|lane| &moduli[lane].params);
        backend::run_engine_lanes(&params[..lanes], &mut PowerJob::new(moduli, values, ladder));
    });
}

/// Raises one run of values in place to a public exponent, which leaks.
pub(crate) fn pow_run_vartime<const L: usize>(
    modulus: &Modulus<L>,
    values: &mut [Montgomery<L>],
    exponent: &[Word],
) {
    let (params, lanes) = ([&modulus.params; MAX_ENGINE_LANES], values.len().min(MAX_ENGINE_LANES));
    let ladder = SlidingWindow { exponent, bits: words::bit_width_vartime(exponent) };
    let job = &mut PowerJob::new([modulus; MAX_ENGINE_LANES], values, ladder);
    backend::run_engine_lanes(&params[..lanes], job);
}

struct SquareJob<'a>([&'a mut [Word]; MAX_ENGINE_LANES]);

impl EngineJob for SquareJob<'_> {
    const HAS_TABLE: bool = false;

    #[inline(always)]
    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        debug_assert!(engine.extra_bits().is_multiple_of(2));
        let value = room.get_mut(..engine.value_words())?;
        engine.load(value, &array_of::<_, MAX_ENGINE_LANES>(|lane| &*self.0[lane]));
        engine.square(value, 1);
        engine.store(value, &mut self.0);
        Some(())
    }
}

/// Replaces each `r < n` by `r^2` over an even power of two that depends on the engine. That is a
/// square, and a uniform one if `r` was a uniform unit.
pub(crate) fn square_each<const L: usize>(modulus: &Modulus<L>, values: &mut [Uint<L>]) {
    let params = [&modulus.params; MAX_ENGINE_LANES];
    each_run_of(backend::engine_lanes::<L, SQUARE>, values, |_, values| {
        let lanes = values.len().min(MAX_ENGINE_LANES);
        backend::run_engine_lanes(
            &params[..lanes],
            &mut SquareJob(lanes_of(values, |value| value.as_mut_words())),
        );
    });
}

impl<const L: usize> Modulus<L> {
    /// Sets `out[i]` to `bases[i]^exponents[i] mod n`, several at a time in SIMD lanes. Only the
    /// lengths leak.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the three slices have one length. `out` is then untouched.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U256}};
    /// let n = Modulus::new(&Odd::new(U256::from(17u8)).unwrap());
    /// let mut powers = [U256::ZERO; 2];
    /// n.pow_batch(&[2u8, 3].map(U256::from), &[8u8, 8].map(U256::from), &mut powers)?;
    /// assert_eq!(powers, [1u8, 16].map(U256::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_batch<const E: usize>(
        &self,
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
        out: &mut [Uint<L>],
    ) -> Result<(), Error> {
        Self::pow_slices(|_| self, bases, exponents, out)
    }

    /// [`Self::pow_batch`] with a modulus for each power. `moduli` holds them, or references to them.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the four slices have one length. `out` is then untouched.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let moduli = [7u8, 11, 13].map(|n| Modulus::new(&Odd::new(U64::from(n)).unwrap()));
    /// let mut powers = [U64::ZERO; 3];
    /// Modulus::pow_each(&moduli, &[U64::from(2u8); 3], &[U64::from(5u8); 3], &mut powers)?;
    /// assert_eq!(powers, [4u8, 10, 6].map(U64::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_each<const E: usize, M: Borrow<Self>>(
        moduli: &[M],
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
        out: &mut [Uint<L>],
    ) -> Result<(), Error> {
        ensure_length(moduli.len(), bases.len())?;
        let Some(first) = moduli.first() else {
            return ensure_length(exponents.len(), 0).and(ensure_length(out.len(), 0));
        };
        Self::pow_slices(|index| moduli.get(index).unwrap_or(first).borrow(), bases, exponents, out)
    }

    #[inline(always)]
    fn pow_slices<'a, const E: usize>(
        modulus: impl Fn(usize) -> &'a Self,
        bases: &[Uint<L>],
        exponents: &[Uint<E>],
        out: &mut [Uint<L>],
    ) -> Result<(), Error> {
        ensure_length(exponents.len(), bases.len())?;
        ensure_length(out.len(), bases.len())?;
        wiped::<PowerBatches<L>, _>(|| {
            let inputs = bases.chunks(MAX_ENGINE_LANES).zip(exponents.chunks(MAX_ENGINE_LANES));
            let chunks = out.chunks_mut(MAX_ENGINE_LANES).zip(inputs);
            for (chunk, (out, (bases, exponents))) in chunks.enumerate() {
                let modulus = |lane: usize| modulus(chunk * MAX_ENGINE_LANES + lane);
                let mut values = [Montgomery::ZERO; MAX_ENGINE_LANES];
                for (lane, (value, base)) in values.iter_mut().zip(bases).enumerate() {
                    *value = modulus(lane).to_montgomery(base);
                }
                pow_each(&mut values[..bases.len()], |lane| {
                    (modulus(lane), exponents.get(lane).unwrap_or(&Uint::ZERO))
                });
                for (lane, (out, value)) in out.iter_mut().zip(&values).enumerate() {
                    *out = modulus(lane).to_integer(value);
                }
            }
        });
        Ok(())
    }

    /// Two powers with a modulus each, such as the halves of a CRT exponentiation. With AVX-512
    /// they share the vector registers. Nothing leaks.
    ///
    /// Unlike [`Semiprime::pow`](crate::composite::Semiprime::pow), this does not guard against
    /// faults: check a recombined result before releasing it.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let [p, q] = [43u8, 71].map(|n| Modulus::new(&Odd::new(U64::from(n)).unwrap()));
    /// let (base, exponent) = (U64::from(10u8), U64::from(2u8));
    /// let halves = Modulus::pow_pair([&p, &q], [&base, &base], [&exponent, &exponent]);
    /// assert_eq!(halves, [14u8, 29].map(U64::from));
    /// ```
    #[must_use]
    pub fn pow_pair<const E: usize>(
        moduli: [&Self; 2],
        bases: [&Uint<L>; 2],
        exponents: [&Uint<E>; 2],
    ) -> [Uint<L>; 2] {
        wiped::<PowerBatches<L>, _>(|| {
            let mut values: [_; 2] = array::from_fn(|half| moduli[half].to_montgomery(bases[half]));
            pow_each(&mut values, |half| (moduli[half % 2], exponents[half % 2]));
            array::from_fn(|half| moduli[half].to_integer(&values[half]))
        })
    }
}
