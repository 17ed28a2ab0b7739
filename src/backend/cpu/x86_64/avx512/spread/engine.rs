//! The engine around the product: conversions and table scans.

use super::layout::{Accumulator, DIGIT_MASK, SPARE_BITS, Slots, SpreadEngine, each_register};
use crate::backend::cpu::x86_64::avx512::Avx512;
use crate::backend::cpu::x86_64::avx512::vector::{DIGIT_BITS, Register};
use crate::backend::interface::{AnyJob, Engine, Indices, ParamsRef};
use crate::backend::kernels::lanes::Vector;
use crate::backend::kernels::room::{view, view_mut};
use crate::backend::kernels::token::Token;
use crate::ct::Mask;
use crate::ct::words::{self, ANY_WIDTH, bits_at};
use crypto_bigint::{Uint, Word};

pub(crate) const WINDOW_BITS: u32 = 5;

/// Cuts `integer` into digits, and puts them `step` slots apart.
#[inline(never)]
fn split(slots: &mut [u64], step: usize, integer: &[Word]) {
    for (index, slot) in slots.iter_mut().step_by(step).enumerate() {
        *slot = bits_at(integer, index as u32 * DIGIT_BITS, DIGIT_BITS);
    }
}

/// The opposite of [`split`], for a value below `2n`, which it reduces. `joined` is zeroed scratch,
/// and longer than `n`.
#[inline(never)]
fn join(slots: &[u64], step: usize, n: &[Word], joined: &mut [Word], integer: &mut [Word]) {
    for (index, &digit) in slots.iter().step_by(step).enumerate() {
        debug_assert!(digit <= DIGIT_MASK);
        words::or_bits_at(joined, index as u32 * DIGIT_BITS, digit);
    }
    let overflow = joined[n.len()];
    debug_assert!(overflow <= 1);
    words::reduce_once::<ANY_WIDTH>(integer, joined, Mask::from_low_bit(overflow), n);
}

impl<'a, const L: usize, const K: usize> SpreadEngine<'a, L, K> {
    /// Runs `job` on the first `K` of `moduli`. `room` is an array of [`Slots`].
    #[inline(never)]
    pub(crate) fn run(
        simd: Avx512,
        moduli: &[ParamsRef<'_>],
        room: &mut [Word],
        job: &mut dyn AnyJob,
    ) {
        job.run_on(&mut SpreadEngine::<L, K>::new(simd, moduli), room);
    }

    #[inline(always)]
    pub(super) fn new(simd: Avx512, moduli: &'a [ParamsRef<'a>]) -> Self {
        // Not a `const` block: the dispatch names this function at widths where it never runs.
        assert!(Self::REGISTERS <= size_of::<Accumulator>() / size_of::<Register>());
        let mut engine = SpreadEngine::<L, K> {
            simd,
            moduli,
            n: Slots::ZERO,
            n_shifted: Slots::ZERO,
            neg_inverse: core::array::from_fn(|k| moduli[k].neg_inverse << SPARE_BITS),
        };
        for (k, params) in moduli[..K].iter().enumerate() {
            split(&mut engine.n.get_mut()[k..K * Self::DIGITS], K, params.n);
        }
        engine.n_shifted.get_mut()[..K * Self::DIGITS]
            .copy_from_slice(&engine.n.get()[K..][..K * Self::DIGITS]);
        engine
    }

    /// [`Engine::select`] among values that lie `step` apart.
    pub(super) fn select_among(
        &self,
        step: usize,
        target: &mut [Word],
        table: &[Word],
        indices: &Indices,
    ) {
        let simd = self.simd;
        simd.enter(
            &mut view_mut::<Slots<L, K>>(target)[0],
            view::<Slots<L, K>>(table),
            (indices, step),
            #[inline(always)]
            move |target, table, (indices, step)| {
                let index = simd.gather(|lane| indices[lane % K]);
                let mut found: Accumulator = [simd.splat(0); _];
                let (mut rest, mut position) = (table, 0);
                while let [entry, ..] = rest {
                    let wanted = simd.equal(index, simd.splat(position));
                    (rest, position) = (rest.get(step..).unwrap_or(&[]), position + 1);
                    each_register!(I => {
                        found[I] = simd.xor(found[I], simd.and(entry.register(simd, I), wanted));
                    });
                }
                each_register!(I => target.set(simd, I, found[I]));
            },
        );
    }
}

impl<const L: usize, const K: usize> Engine for SpreadEngine<'_, L, K> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        size_of::<Slots<L, K>>() / size_of::<Word>()
    }

    fn extra_bits(&self) -> u32 {
        Self::DIGITS as u32 * DIGIT_BITS - Uint::<L>::BITS
    }

    fn window_bits(&self) -> u32 {
        WINDOW_BITS
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        for (k, integer) in integers[..K].iter().enumerate() {
            split(&mut target[k..K * Self::DIGITS], K, integer);
        }
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        for (k, (integer, params)) in integers[..K].iter_mut().zip(self.moduli).enumerate() {
            let mut joined = [[0; L]; 2];
            join(&value[k..K * Self::DIGITS], K, params.n, joined.as_flattened_mut(), integer);
        }
    }

    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        self.product(&mut view_mut(target)[0], Some(&view(factor)[0]));
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        let target = &mut view_mut(target)[0];
        for _ in 0..times {
            self.product(target, None);
        }
    }

    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among(1, target, table, indices);
    }
}
