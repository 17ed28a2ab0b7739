//! Inverses, by divsteps.

use super::{Modulus, Montgomery};
use crate::backend;
use crate::ct::{Mask, declassify, uint};
use crate::error::{Error, ensure, ensure_length};
use crate::wipe::{Inverses, wiped};
use crypto_bigint::{Uint, Word};
use subtle::CtOption;

impl<const L: usize> Modulus<L> {
    /// Sets `out[i]` to the inverse of `values[i]`, for the price of one inverse and three products each. A multiple
    /// of `n` gives zero, which does not show in the time or spoil the others. Only the lengths and the error leak.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length. `out` is then untouched.
    ///
    /// [`Error::NotUnit`] if any other value shares a factor with `n`, which cannot be if `n` is prime.
    /// `out` is then all zeros. [`Residue::invert`](crate::Residue::invert) takes such values one by one.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(101u8)).unwrap());
    /// let mut inverses = [U64::ZERO; 3];
    /// n.invert_batch(&[2u8, 0, 100].map(U64::from), &mut inverses)?;
    /// assert_eq!(inverses, [51u8, 0, 100].map(U64::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn invert_batch(&self, values: &[Uint<L>], out: &mut [Uint<L>]) -> Result<(), Error> {
        ensure_length(out.len(), values.len())?;
        wiped::<Inverses<L>, _>(|| {
            // Each place gets the product of the values before it, or zero if its own value is passed over. The
            // values stay plain, since the factors of `R` cancel on the way back.
            let mut product: Montgomery<L> = self.one();
            for (value, before) in values.iter().zip(&mut *out) {
                let longer = Montgomery(self.mul_integer(value, &product));
                let is_zero: Mask = longer.is_zero();
                *before = uint::select(is_zero, &Uint::ZERO, &product.0);
                product.assign(!is_zero, &longer);
            }
            // Without an inverse this is zero, and so is every result.
            let (mut inverse, exists) = self.inverse(&product);
            for _ in 0..2 {
                inverse.0 = self.to_integer(&inverse);
            }
            for (value, place) in values.iter().zip(out).rev() {
                let is_zero: Mask = uint::is_zero(place);
                *place = self.mul_integer(place, &inverse);
                inverse.assign(!is_zero, &Montgomery(self.mul_integer(value, &inverse)));
            }
            // The caller is told, and the values are refused.
            ensure(declassify(exists), Error::NotUnit)
        })
    }

    /// The inverse or zero, and whether it is the inverse.
    #[inline(never)]
    pub(crate) fn inverse(&self, a: &Montgomery<L>) -> (Montgomery<L>, Mask) {
        let mut size: [[Word; L]; 3] = [[0; L]; 3];
        let is_negative: Mask = backend::invert(&mut size, &a.0, self.as_uint());
        // With `a = x R`, that is `±R^2 / 2x`. It remains to divide by `R`.
        let part = |index: usize| Uint::from_words(size[index]);
        let mut half: Montgomery<L> = Montgomery(self.to_integer(&Montgomery(part(0))));
        half = self.add(&half, &Montgomery(self.mul_integer(&part(1), &self.one)));
        half = self.add(&half, &self.to_montgomery(&part(2)));
        let mut inverse: Montgomery<L> = self.add(&half, &half);
        inverse.assign(is_negative, &self.neg(&inverse));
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
    use chacha20::ChaCha8Rng;
    use crypto_bigint::Random;
    use num_bigint::BigUint;
    use rand_core::SeedableRng;

    fn compare<const L: usize>(a: Uint<L>, n: Uint<L>) {
        compare_modulo(a, Modulus::from_odd(&(n | Uint::ONE)));
        compare_modulo(a, Modulus::from_odd_vartime(&(n | Uint::ONE)));
    }

    fn compare_modulo<const L: usize>(a: Uint<L>, modulus: Modulus<L>) {
        let n: &Uint<L> = modulus.as_uint();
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
