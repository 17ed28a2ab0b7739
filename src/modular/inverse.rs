//! Inverses, by divsteps.

use super::{Modulus, Montgomery};
use crate::backend;
use crate::ct::{Mask, uint};
use crypto_bigint::{U64, Uint, Word};
use subtle::CtOption;

/// Takes an odd `n`.
fn inverse_or_zero<const L: usize>(a: &Uint<L>, n: &Uint<L>) -> Uint<L> {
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
        // There crypto-bigint's would call `__multi3` with 64-bit limbs, and `select` on secrets with 32.
        if const { cfg!(target_arch = "wasm32") } {
            let (mut inverse, is_inverse) = self.inverse_without_panic(a);
            inverse.assign(!is_inverse, &Montgomery::ZERO);
            return (inverse, is_inverse);
        }
        let inverse = self.to_montgomery(&inverse_or_zero(&self.to_integer(a), self.as_uint()));
        (inverse, self.mul(&inverse, a).equals(&self.one()))
    }

    /// The inverse if there is one, and whether there is. Unlike crypto-bigint's, which
    /// [`Self::inverse`] calls, it puts no panic into an image.
    #[inline(never)]
    pub(crate) fn inverse_without_panic(&self, a: &Montgomery<L>) -> (Montgomery<L>, Mask) {
        const SIGN: Word = 1 << (Word::BITS - 1);
        let mut low: Uint<L> = self.to_integer(a);
        let top: Word = backend::invert(&mut low, &self.params);
        let convert = |word: Word| self.to_montgomery(&Uint::<L>::from_word(word));
        // Flipping the sign bit adds `SIGN` to a signed word.
        let high: Montgomery<L> = self.sub(&convert(top ^ SIGN), &convert(SIGN));
        let inverse: Montgomery<L> = self.shift_in(Some(&high), &low);
        (inverse, self.mul(&inverse, a).equals(&self.one()))
    }

    /// `a` as an integer, or where `mask` is true its inverse if it has one.
    pub(super) fn inverted_where(&self, mask: Mask, a: &Montgomery<L>) -> CtOption<Uint<L>> {
        let (inverse, is_inverse) = self.inverse(a);
        let chosen = Montgomery(uint::select(mask, &inverse.0, &a.0));
        CtOption::new(self.to_integer(&chosen), (is_inverse | !mask).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ct::declassify;
    use chacha20::ChaCha8Rng;
    use crypto_bigint::Random;
    use rand_core::SeedableRng;

    fn compare<const L: usize>(a: Uint<L>, n: Uint<L>) {
        let modulus: Modulus<L> = Modulus::from_odd(&(n | Uint::ONE));
        let value: Montgomery<L> = modulus.to_montgomery(&a);
        let (found, exists) = modulus.inverse_without_panic(&value);
        let (expected, should_exist) = modulus.inverse(&value);
        assert_eq!(declassify(exists), declassify(should_exist), "{a} mod {n}");
        assert!(found.0 == expected.0 || !declassify(exists), "{a} mod {n}");
    }

    fn compare_at<const L: usize>(rounds: u32) {
        let rng: &mut ChaCha8Rng = &mut ChaCha8Rng::seed_from_u64(L as u64);
        for round in 0..rounds {
            let [a, n]: [Uint<L>; 2] = [(); 2].map(|()| Uint::random_from_rng(rng));
            let shift: u32 = round * 37 % Uint::<L>::BITS;
            for n in [n, n >> shift, Uint::MAX >> shift, Uint::ONE << shift] {
                for a in [a, a >> shift, Uint::ONE << shift, n.wrapping_sub(&Uint::ONE)] {
                    compare(a, n);
                }
            }
        }
    }

    #[test]
    fn both_inverses_agree() {
        for n in (1..64).step_by(2) {
            (0..n).for_each(|a| compare::<1>(Uint::from_u8(a), Uint::from_u8(n)));
        }
        compare_at::<1>(64);
        compare_at::<3>(64);
        compare_at::<33>(4);
    }
}
