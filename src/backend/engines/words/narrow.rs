//! Montgomery arithmetic on words, for values that fit in registers, and for microcontrollers at any
//! width. Each width has its own copy of the code.

use super::scalar::{Scalar, WINDOW_BITS, Wide};
use crate::backend::common::length::Fixed;
use crate::backend::interface::{Engine, Indices, Params};
use crate::ct::{Mask, opaque, words};
use crate::halt::OrHalt;
use crate::widths::{SAVES_MEMORY, array_of, is_wide};
use crypto_bigint::Word;

#[inline(always)]
fn reduce_into<K: Scalar, const L: usize>(
    kernel: K,
    out: &mut [Word; L],
    wide: &mut Wide<L>,
    params: &Params<L>,
) {
    let n = params.n.as_words();
    kernel.reduce_low_half(Fixed::<L>, &mut wide[0], n, params.neg_inverse, None).or_halt();
    kernel.add_narrow_halves(out, wide, n, SAVES_MEMORY || params.public_spare_bits < 2);
}

/// `wide / R mod n`. Uses `wide` as scratch.
pub(crate) fn reduce<K: Scalar, const L: usize>(
    kernel: K,
    out: &mut [Word; L],
    wide: &mut Wide<L>,
    params: &Params<L>,
) {
    kernel.enter(
        out,
        wide,
        params,
        #[inline(always)]
        move |out, wide, params| reduce_into(kernel, out, wide, params),
    );
}

/// `target * factor / R mod n`. With no factor, that is `target` again.
/// On a microcontroller `wide` must be zero.
#[inline(always)]
fn product<K: Scalar, const L: usize>(
    kernel: K,
    target: &mut [Word; L],
    factor: Option<&[Word; L]>,
    wide: &mut Wide<L>,
    params: &Params<L>,
) {
    if let Some(factor) = factor {
        kernel.product(Fixed::<L>, wide.as_flattened_mut(), factor, target).or_halt();
    } else {
        kernel.square(Fixed::<L>, wide.as_flattened_mut(), target).or_halt();
    }
    // The reduction is in line while everything fits in registers. Otherwise one copy serves all.
    if const { !is_wide(L) } {
        reduce_into(kernel, target, wide, params);
    } else {
        reduce(kernel, target, wide, params);
    }
}

/// `target * factor / R mod n`.
pub(crate) fn mul<K: Scalar, const L: usize>(
    kernel: K,
    target: &mut [Word; L],
    factor: &[Word; L],
    params: &Params<L>,
) {
    kernel.enter(
        target,
        factor,
        params,
        #[inline(always)]
        move |target, factor, params| {
            product(kernel, target, Some(factor), &mut [[0; L]; 2], params)
        },
    );
}

/// `a b / R mod n`, below `n`, for `b < n`. A single product so needs no copy of `a`, and only one subtraction.
pub(crate) fn reduced_product<K: Scalar, const L: usize>(
    kernel: K,
    out: &mut [Word; L],
    a: &[Word; L],
    b: &[Word; L],
    params: &Params<L>,
) {
    kernel.enter(
        out,
        (a, b),
        params,
        #[inline(always)]
        move |out, (a, b), params| {
            let (wide, n) = (&mut [[0; L]; 2], params.n.as_words());
            kernel.product(Fixed::<L>, wide.as_flattened_mut(), b, a).or_halt();
            let [low, high] = wide;
            kernel.reduce_low_half(Fixed::<L>, low, n, params.neg_inverse, None).or_halt();
            let carry: Mask = words::add::<L>(low, high);
            let is_negative: Mask = words::sub::<L>(low, n) & !carry;
            // The barrier keeps the masking, which clears the carry flag, out of the sum.
            *out = array_of(|index| opaque(n[index] & is_negative.word()));
            words::add::<L>(out, low);
        },
    );
}

/// `target^2 / R mod n`, `times` times over.
pub(crate) fn square<K: Scalar, const L: usize>(
    kernel: K,
    target: &mut [Word; L],
    times: u32,
    params: &Params<L>,
) {
    kernel.enter(
        target,
        times,
        params,
        #[inline(always)]
        move |target, times, params| {
            let mut wide: Wide<L> = [[0; L]; 2];
            for _ in 0..times {
                if SAVES_MEMORY {
                    wide = [[0; L]; 2];
                }
                product(kernel, target, None, &mut wide, params);
            }
        },
    );
}

pub(crate) struct NarrowEngine<'a, K, const L: usize> {
    pub(crate) kernel: K,
    pub(crate) params: &'a Params<L>,
}

impl<K: Scalar, const L: usize> Engine for NarrowEngine<'_, K, L> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    #[inline(always)]
    fn value_words(&self) -> usize {
        L
    }

    #[inline(always)]
    fn has_one_lane(&self) -> bool {
        true
    }

    #[inline(always)]
    fn extra_bits(&self) -> u32 {
        0
    }

    #[inline(always)]
    fn window_bits(&self) -> u32 {
        WINDOW_BITS
    }

    #[inline]
    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        words::copy(target, integers.first().or_halt());
    }

    #[inline]
    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        let integer = integers.first_mut().and_then(|words| words.first_chunk_mut::<L>());
        words::reduce_once::<L>(integer.or_halt(), value, Mask::FALSE, self.params.n.as_words());
    }

    #[inline]
    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        let (target, factor) = (target.first_chunk_mut(), factor.first_chunk());
        mul(self.kernel, target.or_halt(), factor.or_halt(), self.params);
    }

    #[inline]
    fn square(&mut self, target: &mut [Word], times: u32) {
        square(self.kernel, target.first_chunk_mut().or_halt(), times, self.params);
    }

    #[inline]
    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        let target = target.first_chunk_mut::<L>().or_halt();
        let kernel = self.kernel;
        kernel.enter(
            target,
            table.as_chunks::<L>().0,
            indices[0],
            #[inline(always)]
            move |target, table, index| kernel.read_entry(target, table, index),
        );
    }
}
