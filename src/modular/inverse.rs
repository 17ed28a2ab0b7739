//! Inverses, by crypto-bigint's divsteps.

// There crypto-bigint's would call `__multi3` with 64-bit limbs, and `select` on secrets with 32.
#[cfg(target_arch = "wasm32")]
use super::short_inverse::inverse_or_zero;
use super::{Modulus, Montgomery};
use crate::ct::{Mask, uint};
use crypto_bigint::Uint;
use subtle::CtOption;

/// Takes an odd `n`.
#[cfg(not(target_arch = "wasm32"))]
fn inverse_or_zero<const L: usize>(a: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    use crypto_bigint::U64;

    // crypto-bigint's inversion panics on a single 32-bit limb.
    if const { L < U64::LIMBS } {
        return inverse_or_zero::<{ U64::LIMBS }>(&a.resize(), &n.resize()).resize();
    }
    a.invert_odd_mod(&n.to_odd().unwrap_or_default()).unwrap_or(Uint::ZERO)
}

impl<const L: usize> Modulus<L> {
    /// The inverse or zero, and whether it is the inverse.
    #[inline(never)]
    pub(crate) fn inverse(&self, a: &Montgomery<L>) -> (Montgomery<L>, Mask) {
        let inverse = self.to_montgomery(&inverse_or_zero(&self.to_integer(a), self.as_uint()));
        (inverse, self.mul(&inverse, a).equals(&self.one()))
    }

    /// `a` as an integer, or where `mask` is true its inverse if it has one.
    pub(super) fn inverted_where(&self, mask: Mask, a: &Montgomery<L>) -> CtOption<Uint<L>> {
        let (inverse, is_inverse) = self.inverse(a);
        let chosen = Montgomery(uint::select(mask, &inverse.0, &a.0));
        CtOption::new(self.to_integer(&chosen), (is_inverse | !mask).into())
    }
}
