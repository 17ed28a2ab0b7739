//! Two digits in base `n`, each spread across the lanes.
//!
//! The bits of a limb and of a digit are multiples of four, so the radix is at least `16R`. A high
//! digit is the sum of two reduced products, and stays below `3n`.

use super::layout::{Accumulator, Slots, SpreadEngine, each_register};
use super::product::Sum;
use crate::backend::cpu::x86_64::avx512::Avx512;
use crate::backend::cpu::x86_64::avx512::vector::DIGIT_BITS;
use crate::backend::interface::{AnyJob, Indices, ParamsRef};
use crate::backend::kernels::lanes::Vector;
use crate::backend::kernels::room::{view, view_mut};
use crate::backend::kernels::squared::{DigitEngine, Squared};
use crate::backend::kernels::token::Token;
use crate::ct::Mask;
use crate::ct::words::{self, ANY_WIDTH};
use crypto_bigint::Word;

/// Sets `integer` to a value below `3n`, reduced. Its digits are `step` slots apart. `joined` is zeroed
/// scratch, and longer than `n`.
#[inline(never)]
fn join_high(slots: &[u64], step: usize, n: &[Word], joined: &mut [Word], integer: &mut [Word]) {
    for (index, &digit) in slots.iter().step_by(step).enumerate() {
        words::or_bits_at(joined, index as u32 * DIGIT_BITS, digit);
    }
    let (joined, mut overflow) = (&joined[..n.len()], joined[n.len()]);
    let mut once = [0; crate::thresholds::MAX_IN_LANES];
    let once = &mut once[..n.len()];
    let overflows = !Mask::is_zero(overflow);
    overflow = overflow.wrapping_sub((overflows & words::less::<ANY_WIDTH>(joined, n)).bit());
    words::reduce_once::<ANY_WIDTH>(once, joined, overflows, n);
    words::reduce_once::<ANY_WIDTH>(integer, once, Mask::from_low_bit(overflow), n);
}

impl<const L: usize, const K: usize> SpreadEngine<'_, L, K> {
    /// Runs `job` modulo the squares of the first `K` of `moduli`. `room` is an array of [`Slots`].
    #[inline(never)]
    pub(crate) fn run_squared(
        simd: Avx512,
        moduli: &[ParamsRef<'_>],
        room: &mut [Word],
        job: &mut dyn AnyJob,
    ) {
        let digits = &mut SpreadEngine::<L, K>::new(simd, moduli);
        job.run_on(&mut Squared { digits, moduli: &moduli[..K] }, room);
    }

    /// Sets `target` to `(target * factor + link) / radix`, and `link` to the quotient of that.
    #[inline(never)]
    fn linked_product(
        &self,
        target: &mut Slots<L, K>,
        factor: &Slots<L, K>,
        link: &mut Slots<L, K>,
    ) {
        self.simd.enter(
            (self, link),
            target,
            factor,
            #[inline(always)]
            |(this, link), target, factor| {
                let mut registers: Accumulator = [this.simd.splat(0); _];
                each_register!(I => registers[I] = link.register(this.simd, I));
                let mut sum = Sum { registers, column: [0; K] };
                this.add_rows::<0>(&mut sum, target, factor, Self::DIGITS, Some(link));
                this.settle(target, &mut sum);
            },
        );
    }

    /// Adds `addend`, or with none doubles.
    #[inline(never)]
    fn add(&self, target: &mut Slots<L, K>, addend: Option<&Slots<L, K>>) {
        self.simd.enter(
            self,
            target,
            addend,
            #[inline(always)]
            |this, target, addend| {
                let (simd, addend) = (this.simd, addend.unwrap_or(target));
                let mut registers: Accumulator = [simd.splat(0); _];
                each_register!(I => {
                    registers[I] = simd.add(target.register(simd, I), addend.register(simd, I));
                });
                this.settle(target, &mut Sum { column: this.lowest(registers[0]), registers });
            },
        );
    }
}

impl<const L: usize, const K: usize> DigitEngine for SpreadEngine<'_, L, K> {
    fn product_of_pairs(&mut self, target: &mut [Word], factor: Option<&[Word]>) -> Option<()> {
        let [a, b] = view_mut::<Slots<L, K>>(target).first_chunk_mut()?;
        let (mut old, mut link) = (*a, Slots::ZERO);
        let Some(factor) = factor else {
            self.linked_product(a, &old, &mut link);
            self.add(b, None);
            self.linked_product(b, &old, &mut link);
            return Some(());
        };
        let [c, d] = view::<Slots<L, K>>(factor).first_chunk()?;
        self.linked_product(b, c, &mut link);
        link = Slots::ZERO;
        self.linked_product(a, c, &mut link);
        self.linked_product(&mut old, d, &mut link);
        self.add(b, Some(&old));
        Some(())
    }

    fn select_digit(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among(2, target, table, indices);
    }

    fn store_high(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        for (k, (integer, params)) in integers[..K].iter_mut().zip(self.moduli).enumerate() {
            let mut joined = [[0; L]; 2];
            join_high(&value[k..K * Self::DIGITS], K, params.n, joined.as_flattened_mut(), integer);
        }
    }
}
