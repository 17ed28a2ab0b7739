//! Thirty divsteps at a time, with one pair in each 32-bit lane.

use super::digits::split;
use super::vector::{LaneSteps, Vector};
use crate::backend::kernels::divsteps::{Divsteps, Round};
use crypto_bigint::Word;

const STEPS: u32 = 30;

/// The even and the odd 32-bit lanes, each in the low half of a 64-bit lane, which is where the
/// multiplier reads them. The high halves are arbitrary.
type Halves<V> = [<V as Vector>::Register; 2];

pub(crate) struct LaneDivsteps<V: Vector> {
    simd: V,
    zeta: V::Register,
}

#[inline(always)]
fn splat32<V: Vector>(simd: V, value: i32) -> V::Register {
    simd.splat(u64::from(value as u32) * 0x1_0000_0001)
}

#[inline(always)]
fn interleave<V: Vector>(simd: V, [even, odd]: Halves<V>) -> V::Register {
    simd.xor(simd.and(even, simd.splat(u32::MAX.into())), simd.shift_left(odd, 32))
}

#[inline(always)]
fn separate<V: Vector>(simd: V, a: V::Register) -> Halves<V> {
    [a, simd.shift_right(a, 32)]
}

/// The low 32 bits of each value.
#[inline(always)]
fn low_word<V: Vector>(simd: V, digits: &[Halves<V>]) -> V::Register {
    let high = simd.shift_left32(interleave(simd, digits[1]), STEPS);
    simd.xor(interleave(simd, digits[0]), high)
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

/// Applies the matrix `[u, v, q, r]` in place to one half of the lanes.
#[inline(always)]
fn apply<V: Vector>(
    simd: V,
    half: usize,
    [u, v, q, r]: [V::Register; 4],
    f: &mut [Halves<V>],
    g: &mut [Halves<V>],
) {
    // With no signed shift, sums carry an offset of 2^63, which an unsigned shift turns into 2^33,
    // above the 32 bits of a digit.
    let offset: u64 = if V::HAS_SIGNED_SHIFT { 0 } else { 1 << 63 };
    let mut carries = [simd.splat(offset >> STEPS); 2];
    let (offset, digit_mask) =
        (simd.splat(offset - (offset >> STEPS)), simd.splat((1 << STEPS) - 1));
    let g = &mut g[..f.len()];
    for index in 0..f.len() {
        let (f_in, g_in) = (f[index][half], g[index][half]);
        let f_sum = simd.add(simd.signed_product(u, f_in), simd.signed_product(v, g_in));
        let g_sum = simd.add(simd.signed_product(q, f_in), simd.signed_product(r, g_in));
        let f_sum = simd.add(simd.add(f_sum, offset), carries[0]);
        let g_sum = simd.add(simd.add(g_sum, offset), carries[1]);
        carries = [simd.shift_right_signed(f_sum, STEPS), simd.shift_right_signed(g_sum, STEPS)];
        if index > 0 {
            f[index - 1][half] = simd.and(f_sum, digit_mask);
            g[index - 1][half] = simd.and(g_sum, digit_mask);
        }
    }
    let top = f.len() - 1;
    [f[top][half], g[top][half]] = carries;
}

impl<V: Vector> LaneDivsteps<V> {
    pub(crate) fn new(simd: V) -> Self {
        Self { simd, zeta: splat32(simd, -1) }
    }

    #[inline(always)]
    fn round_inline(&mut self, f: &mut [Halves<V>], g: &mut [Halves<V>]) -> Round {
        let simd = self.simd;
        let (f_low, g_low, zero) = (low_word(simd, f), low_word(simd, g), simd.splat(0));
        let f_inverse = invert32(simd, f_low);
        simd.start_early(f_inverse);
        let mut steps =
            LaneSteps { zeta: self.zeta, f: f_low, g: g_low, v: zero, r: splat32(simd, 1) };
        let (mut rises, mut halvings, mut falls) = (zero, zero, zero);
        for _ in 0..STEPS {
            let next = simd.divstep32(steps);
            rises = simd.xor(rises, simd.and_not(steps.f, next.f));
            halvings = simd.xor(halvings, next.f);
            falls = simd.xor(falls, simd.and_not(steps.v, next.v));
            steps = next;
        }
        self.zeta = steps.zeta;

        // u f + v g = 2^30 f' gives u modulo 2^32, and likewise q.
        let u_times_f = simd.sub32(simd.shift_left32(steps.f, STEPS), simd.mul32(steps.v, g_low));
        let q_times_f = simd.sub32(simd.shift_left32(steps.g, STEPS), simd.mul32(steps.r, g_low));
        let u = separate(simd, simd.mul32(u_times_f, f_inverse));
        let q = separate(simd, simd.mul32(q_times_f, f_inverse));
        let (v, r) = (separate(simd, steps.v), separate(simd, steps.r));
        apply(simd, 0, [u[0], v[0], q[0], r[0]], f, g);
        apply(simd, 1, [u[1], v[1], q[1], r[1]], f, g);

        let bit_one = simd.shift_left32(simd.xor(rises, halvings), 30);
        let bit_two = simd.shift_left32(halvings, 29);
        Round {
            flips: simd.signs32(simd.xor(simd.xor(bit_one, bit_two), falls)),
            row_negative: simd.signs32(steps.v),
            negative: simd.signs32(interleave(simd, f[f.len() - 1])),
        }
    }

    /// Flags the lanes where `(top + 1) & !allowed` is zero.
    #[inline(always)]
    fn successor_within(&self, top: &Halves<V>, allowed: i32) -> u32 {
        let simd = self.simd;
        let successor = simd.sub32(interleave(simd, *top), splat32(simd, -1));
        simd.zeros32(simd.and(successor, splat32(simd, !allowed)))
    }
}

impl<V: Vector> Divsteps for LaneDivsteps<V> {
    const LANES: usize = 2 * V::LANES;
    const STEPS: u32 = STEPS;

    type Digit = Halves<V>;

    fn split<'a>(&self, digits: &mut [Halves<V>], integer: impl Fn(usize) -> &'a [Word]) {
        let simd = self.simd;
        simd.enter_capturing(
            #[inline(always)]
            || {
                for half in 0..2 {
                    let digits = digits.iter_mut().map(|digit| &mut digit[half]);
                    split(simd, STEPS, digits, |lane| integer(2 * lane + half));
                }
            },
        );
    }

    fn round(&mut self, f: &mut [Halves<V>], g: &mut [Halves<V>]) -> Round {
        self.simd.enter(
            self,
            f,
            g,
            #[inline(always)]
            |this, f, g| this.round_inline(f, g),
        )
    }

    fn shorten(&self, below: &mut Halves<V>, top: &Halves<V>) -> u32 {
        let simd = self.simd;
        simd.enter(
            self,
            below,
            top,
            #[inline(always)]
            move |this, below, top| {
                for (below, &top) in below.iter_mut().zip(top) {
                    *below = simd.xor(*below, simd.shift_left(top, STEPS));
                }
                !this.successor_within(top, 1)
            },
        )
    }

    fn is_unit(&self, top: &Halves<V>) -> u32 {
        self.simd.enter(
            self,
            top,
            (),
            #[inline(always)]
            |this, top, ()| this.successor_within(top, 2),
        )
    }
}
