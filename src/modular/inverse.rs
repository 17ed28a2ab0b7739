//! Inverses, by divsteps.

use super::{Modulus, Montgomery};
use crate::backend;
use crate::ct::{Mask, uint};
use crypto_bigint::{Uint, Word};
use subtle::CtOption;

impl<const L: usize> Modulus<L> {
    /// The inverse or zero, and whether it is the inverse.
    #[inline(never)]
    pub(crate) fn inverse(&self, a: &Montgomery<L>) -> (Montgomery<L>, Mask) {
        const SIGN: Word = 1 << (Word::BITS - 1);
        let mut low: Uint<L> = self.to_integer(a);
        let top: Word = backend::invert(&mut low, &self.params);
        let convert = |word: Word| self.to_montgomery(&Uint::<L>::from_word(word));
        // Flipping the sign bit adds `SIGN` to a signed word.
        let high: Montgomery<L> = self.sub(&convert(top ^ SIGN), &convert(SIGN));
        let mut inverse: Montgomery<L> = self.shift_in(Some(&high), &low);
        let is_inverse: Mask = self.mul(&inverse, a).equals(&self.one());
        inverse.assign(!is_inverse, &Montgomery::ZERO);
        (inverse, is_inverse)
    }

    /// `a` as an integer, or where `mask` is true its inverse if it has one.
    pub(crate) fn inverted_where(&self, mask: Mask, a: &Montgomery<L>) -> CtOption<Uint<L>> {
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
    use num_bigint::BigUint;
    use rand_core::SeedableRng;

    fn compare<const L: usize>(a: Uint<L>, n: Uint<L>) {
        let modulus: Modulus<L> = Modulus::from_odd(&(n | Uint::ONE));
        let value: Montgomery<L> = modulus.to_montgomery(&a);
        let (found, exists) = modulus.inverse(&value);
        let big = |value: &Uint<L>| BigUint::from_bytes_le(&value.to_le_bytes());
        let expected: Option<BigUint> = big(&a).modinv(&big(modulus.as_uint()));
        assert_eq!(declassify(exists), expected.is_some(), "{a} mod {n}");
        assert_eq!(big(&modulus.to_integer(&found)), expected.unwrap_or_default(), "{a} mod {n}");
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
    fn inverses_are_those_of_num_bigint() {
        for n in (1..64).step_by(2) {
            (0..n).for_each(|a| compare::<1>(Uint::from_u8(a), Uint::from_u8(n)));
        }
        compare_at::<1>(64);
        compare_at::<3>(64);
        compare_at::<33>(4);
    }
}
