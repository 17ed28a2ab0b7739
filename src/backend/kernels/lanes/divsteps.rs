//! Sixty divsteps at a time, with one pair in each 32-bit lane.
//!
//! Two runs of thirty steps are joined into one matrix, which halves the passes over the operands.

use super::digits::split;
use super::halves::{Halves, interleave, separate, splat32};
use super::matrix::{DIGIT_BITS, Limb, Matrix};
use super::vector::{LaneSteps, Vector};
use crate::backend::kernels::divsteps::{Divsteps, Round, missed_fall};
use crypto_bigint::Word;

pub(crate) struct LaneDivsteps<V: Vector> {
    simd: V,
    zeta: V::Register,
}

/// A run of `DIGIT_BITS` steps. The flags are those of a [`Round`].
struct Run<V: Vector> {
    matrix: Matrix<Halves<V>>,
    flips: u32,
    row_negative: u32,
}

/// The low 32 bits of the number that starts with these digits.
#[inline(always)]
fn low_word<V: Vector>(simd: V, low: Halves<V>, high: Halves<V>) -> Halves<V> {
    [
        simd.xor(low[0], simd.shift_left(high[0], DIGIT_BITS)),
        simd.xor(low[1], simd.shift_left(high[1], DIGIT_BITS)),
    ]
}

/// The inverse of each odd 32-bit lane.
#[inline(always)]
fn invert32<V: Vector>(simd: V, odd: V::Register) -> V::Register {
    let two = splat32(simd, 2);
    // 3x xor 2 is right to five bits, and each Newton step doubles that.
    let mut inverse = simd.xor(simd.sub32(simd.shift_left32(odd, 2), odd), two);
    for _ in 0..32u32.div_ceil(5).next_power_of_two().ilog2() {
        inverse = simd.mul32(inverse, simd.sub32(two, simd.mul32(odd, inverse)));
    }
    inverse
}

impl<V: Vector> LaneDivsteps<V> {
    pub(crate) fn new(simd: V) -> Self {
        Self { simd, zeta: splat32(simd, V::FIRST_ZETA) }
    }

    #[inline(always)]
    fn run(&mut self, f_low: Halves<V>, g_low: Halves<V>) -> Run<V> {
        let simd = self.simd;
        let (f, g, zero) = (interleave(simd, f_low), interleave(simd, g_low), simd.splat(0));
        let f_inverse = invert32(simd, f);
        simd.start_early(f_inverse);
        let (r, odd) = (splat32(simd, 1), simd.shift_left32(g, 31));
        let mut steps = LaneSteps { zeta: self.zeta, f, g, v: zero, r, odd };
        let (mut low_bits, mut falls, mut row_negative) = (zero, 0, 0);
        for _ in 0..DIGIT_BITS / 2 {
            let between = simd.divstep32(steps);
            let next = simd.divstep32(between);
            // Bit 2 of the sum gets the carry `between & (old ^ new)` from bit 1, which stands for
            // the rises and for bit 1 of the halvings.
            let sum = simd.add32(between.f, simd.xor(steps.f, next.f));
            low_bits = simd.xor(simd.xor(low_bits, next.f), sum);
            // Two steps turn the row by less than half a turn, so v changes sign at most once.
            let is_negative = simd.signs32(next.v);
            falls ^= !row_negative & is_negative;
            (steps, row_negative) = (next, is_negative);
        }
        self.zeta = steps.zeta;

        // u f + v g = 2^30 f' gives u modulo 2^32, and likewise q.
        let u_times_f = simd.sub32(simd.shift_left32(steps.f, DIGIT_BITS), simd.mul32(steps.v, g));
        let q_times_f = simd.sub32(simd.shift_left32(steps.g, DIGIT_BITS), simd.mul32(steps.r, g));
        let (u, q) = (simd.mul32(u_times_f, f_inverse), simd.mul32(q_times_f, f_inverse));
        // The first and the last f are what is left of all the `old ^ new`.
        let low_bits = simd.shift_left32(simd.xor(low_bits, simd.xor(f, steps.f)), 29);
        Run {
            matrix: Matrix([
                [separate(simd, u), separate(simd, steps.v)],
                [separate(simd, q), separate(simd, steps.r)],
            ]),
            flips: simd.signs32(low_bits) ^ falls,
            row_negative,
        }
    }

    #[inline(always)]
    fn round_inline(&mut self, f: &mut [Limb<V>], g: &mut [Limb<V>]) -> Round {
        let simd = self.simd;
        let ([[f0, f1], [f2, _]], [[g0, g1], [g2, _]]) = ([f[0], f[1]], [g[0], g[1]]);
        let first = self.run(low_word(simd, f0, f1), low_word(simd, g0, g1));
        let above = [low_word(simd, f1, f2), low_word(simd, g1, g2)];
        let [f_low, g_low] = first.matrix.next_low_words(simd, [f0, g0], above);
        let second = self.run(f_low, g_low);

        let even = second.matrix.after(simd, &first.matrix, 0);
        even.apply(simd, 0, f, g);
        let odd = second.matrix.after(simd, &first.matrix, 1);
        odd.apply(simd, 1, f, g);

        let row_negative = simd.signs32(interleave(simd, [even.top_of_v(), odd.top_of_v()]));
        let missed = missed_fall(first.row_negative, second.row_negative, row_negative);
        Round {
            flips: first.flips ^ second.flips ^ missed,
            row_negative,
            negative: simd.signs32(interleave(simd, f[f.len() - 1][1])),
        }
    }

    /// Flags the lanes where `(top + 1) & !allowed` is zero.
    #[inline(always)]
    fn successor_within(&self, top: Halves<V>, allowed: i32) -> u32 {
        let simd = self.simd;
        let successor = simd.sub32(interleave(simd, top), splat32(simd, -1));
        simd.zeros32(simd.and(successor, splat32(simd, !allowed)))
    }

    /// Flags the lanes where a top limb is -1, or `allowed - 1`. Also returns its low 32 bits.
    #[inline(always)]
    fn is_small(&self, &[low, high]: &Limb<V>, allowed: i32) -> (u32, Halves<V>) {
        let word = low_word(self.simd, low, high);
        (self.successor_within(high, 1) & self.successor_within(word, allowed), word)
    }
}

impl<V: Vector> Divsteps for LaneDivsteps<V> {
    const LANES: usize = 2 * V::LANES;
    const STEPS: u32 = 2 * DIGIT_BITS;

    type Digit = Limb<V>;

    fn split<'a>(&self, limbs: &mut [Limb<V>], integer: impl Fn(usize) -> &'a [Word]) {
        let simd = self.simd;
        simd.enter_capturing(
            #[inline(always)]
            || {
                for half in 0..2 {
                    let digits = limbs.as_flattened_mut().iter_mut().map(|digit| &mut digit[half]);
                    split(simd, DIGIT_BITS, digits, |lane| integer(2 * lane + half));
                }
            },
        );
    }

    fn round(&mut self, f: &mut [Limb<V>], g: &mut [Limb<V>]) -> Round {
        self.simd.enter(
            self,
            f,
            g,
            #[inline(always)]
            |this, f, g| this.round_inline(f, g),
        )
    }

    fn shorten(&self, below: &mut Limb<V>, top: &Limb<V>) -> u32 {
        self.simd.enter(
            self,
            below,
            top,
            #[inline(always)]
            |this, [_, below], top| {
                let (is_sign, sign) = this.is_small(top, 1);
                *below = low_word(this.simd, *below, sign);
                !is_sign
            },
        )
    }

    fn is_unit(&self, top: &Limb<V>) -> u32 {
        self.simd.enter(
            self,
            top,
            (),
            #[inline(always)]
            |this, top, ()| this.is_small(top, 2).0,
        )
    }
}
