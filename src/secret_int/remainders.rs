//! From a signed integer to a remainder.

use super::SecretInt;
use crate::composite::Semiprime;
use crate::ct::{uint, words};
use crate::modular::Modulus;
use crate::wipe::{Both, Products, wiped};
use crypto_bigint::Uint;
use zeroize::Zeroizing;

impl<const L: usize> SecretInt<L> {
    /// The remainder, from 0 to below the modulus. With a Paillier key's modulus, that is a plaintext.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// let n = quadres::Modulus::new(&U64::from(7u8).to_odd().unwrap());
    /// assert_eq!(*int(-9).reduce(&n), U64::from(5u8));
    /// ```
    #[must_use]
    pub fn reduce<const M: usize>(&self, n: &Modulus<M>) -> Zeroizing<Uint<M>> {
        wiped::<Both<Products<L>, Products<M>>, _>(|| {
            Zeroizing::new(self.signed_remainder(n.as_uint(), |size| n.remainder(size)))
        })
    }

    /// The remainder modulo `(p - 1)(q - 1)`: an exponent that gives every unit the same power.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// # use quadres::composite::BlumInteger;
    /// let n = BlumInteger::<{ U128::LIMBS }, _>::from_primes(&U64::from(7u8), &U64::from(11u8))?;
    /// assert_eq!(*int(-1).reduce_mod_phi(n.semiprime()), U128::from(59u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn reduce_mod_phi<const M: usize, const H: usize>(
        &self,
        n: &Semiprime<M, H>,
    ) -> Zeroizing<Uint<M>> {
        wiped::<Both<Products<L>, Both<Products<M>, Products<M>>>, _>(|| {
            let phi: Uint<M> = n.totient();
            Zeroizing::new(self.signed_remainder(&phi, |size| even_remainder(size, &phi)))
        })
    }

    #[inline(always)]
    fn signed_remainder<const M: usize>(
        &self,
        n: &Uint<M>,
        remainder: impl FnOnce(&Uint<L>) -> Uint<M>,
    ) -> Uint<M> {
        let (size, is_negative) = uint::size_and_sign(self.as_int());
        let remainder: Uint<M> = remainder(&size);
        uint::select(is_negative, &uint::sub_mod(&Uint::ZERO, &remainder, n), &remainder)
    }
}

/// `x` modulo a secret `n = 2^s t` with `t` odd, by no division. With `x = r + k t`, that is `r + (k mod 2^s) t`.
#[inline(never)]
fn even_remainder<const L: usize, const M: usize>(x: &Uint<L>, n: &Uint<M>) -> Uint<M> {
    let odd_part: Modulus<M> = Modulus::from_odd(&uint::split_twos(n).1);
    let mut remainder: Uint<M> = odd_part.remainder(x);
    let low_bits: Uint<M> = !*n & uint::sub(n, &Uint::ONE).0;
    let multiple: Uint<M> = odd_part.exact_quotient(&x.resize(), &remainder) & low_bits;
    words::mul_add_low(
        remainder.as_mut_words(),
        odd_part.as_uint().as_words(),
        multiple.as_words(),
    );
    remainder
}
