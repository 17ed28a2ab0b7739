//! What both implementations of `Vector` share.

use crate::backend::kernels::lanes::{LaneSteps, Vector};

/// Implements methods of [`Vector`] that are one safe expression.
macro_rules! methods {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            $body
        }
    )*};
}
pub(super) use methods;

/// [`Vector::divstep32`] without blends. `shift_right` is the signed shift of 32-bit lanes.
#[inline(always)]
pub(super) fn divstep_by_masks<V: Vector>(
    simd: V,
    LaneSteps { zeta, f, g, v, r, odd }: LaneSteps<V::Register>,
    shift_right: impl Fn(V::Register, u32) -> V::Register,
) -> LaneSteps<V::Register> {
    let is_odd = simd.hidden(shift_right(simd.shift_left32(g, 31), 31));
    let is_ahead = simd.hidden(shift_right(zeta, 31));
    let swaps = simd.and(is_odd, is_ahead);
    let negated_if = |a, mask| simd.sub32(simd.xor(a, mask), mask);
    let step = |first, second| {
        let sum = simd.add32(second, simd.and(negated_if(first, is_ahead), is_odd));
        (simd.add32(first, simd.and(sum, swaps)), sum)
    };
    let ((f, g), (v, r)) = (step(f, g), step(v, r));
    let zeta = simd.sub32(negated_if(zeta, swaps), simd.splat(0x2_0000_0002));
    LaneSteps { zeta, f, g: shift_right(g, 1), v: simd.add32(v, v), r, odd }
}
