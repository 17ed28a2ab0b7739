//! The same calls with crypto-bigint's `BoxedUint`. Its precision stands for the length of a slice, and is public.

use super::generator::with_generator;
use super::modulus::{Exponent, Modulus};
use super::numbers::{Input, Output};
use super::paillier::{PublicKey, SecretKey};
use super::rsa::RsaPrivateKey;
use crate::error::Error;
use crate::keys::{Strength, placeholders};
use crate::symbol::Symbol;
use alloc::vec::Vec;
use crypto_bigint::{BoxedUint, Limb};
use rand_core::TryCryptoRng;

fn input(number: &BoxedUint) -> Input<'_> {
    Input::Words(number.as_words())
}

/// What `operation` writes, in the fewest limbs that have `len` bytes.
fn boxed(
    len: usize,
    operation: impl FnOnce(Output<'_>) -> Result<(), Error>,
) -> Result<BoxedUint, Error> {
    let limbs: Vec<Limb> = placeholders(len.div_ceil(Limb::BYTES))?;
    let mut number = BoxedUint::from(limbs);
    operation(Output::Words(number.as_mut_words())).map(|()| number)
}

impl Modulus {
    /// [`Self::from_be_bytes`] for a `BoxedUint`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// Those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// assert_eq!(any::Modulus::from_boxed(&BoxedUint::from(443u32))?.byte_len(), 2);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_boxed(n: &BoxedUint) -> Result<Self, Error> {
        Self::new(input(n))
    }

    /// [`Self::to_be_bytes`] into a new `BoxedUint`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// assert_eq!(any::Modulus::from_be_bytes(&[91])?.to_boxed()?, BoxedUint::from(91u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn to_boxed(&self) -> Result<BoxedUint, Error> {
        boxed(self.byte_len(), |out| self.write(out))
    }

    /// [`Self::pow`] for `BoxedUint`s. Their precisions are public, and the result is the caller's to wipe.
    /// Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let n = any::Modulus::from_boxed(&BoxedUint::from(43u8))?;
    /// assert_eq!(n.pow_boxed(&13u8.into(), &11u8.into())?, BoxedUint::from(23u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_boxed(&self, base: &BoxedUint, exponent: &BoxedUint) -> Result<BoxedUint, Error> {
        boxed(self.byte_len(), |out| {
            self.raise(input(base), input(exponent), Exponent::Secret, out)
        })
    }

    /// [`Self::jacobi`] for a `BoxedUint`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// Those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let n = any::Modulus::from_boxed(&BoxedUint::from(443u32))?;
    /// assert_eq!(n.jacobi_boxed(&384u32.into())?.to_i8(), -1);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn jacobi_boxed(&self, value: &BoxedUint) -> Result<Symbol, Error> {
        self.symbol(input(value))
    }
}

impl RsaPrivateKey {
    /// [`Self::from_primes`] for `BoxedUint`s. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// Those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let [p, q, e] = [61u8, 53, 17].map(BoxedUint::from);
    /// assert_eq!(any::RsaPrivateKey::from_boxed_primes(&p, &q, &e)?.byte_len(), 2);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_boxed_primes(p: &BoxedUint, q: &BoxedUint, e: &BoxedUint) -> Result<Self, Error> {
        Self::new([p, q].map(input), input(e))
    }

    /// [`Self::rsa_private`] for a `BoxedUint`. The result is the caller's to wipe. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let key = any::RsaPrivateKey::from_primes(&[61], &[53], &[17])?;
    /// assert_eq!(key.rsa_private_boxed(&2790u32.into())?, BoxedUint::from(65u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rsa_private_boxed(&self, value: &BoxedUint) -> Result<BoxedUint, Error> {
        boxed(self.byte_len(), |out| self.undo_power(input(value), out))
    }
}

impl PublicKey {
    /// [`Self::from_be_bytes`] for a `BoxedUint`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// Those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let refused = any::paillier::PublicKey::from_boxed(&BoxedUint::max(3072));
    /// assert_eq!(refused, Err(quadres::Error::SmallFactor));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_boxed(n: &BoxedUint) -> Result<Self, Error> {
        Self::new(input(n), Strength::Secure)
    }

    /// [`Self::encrypt`] for a `BoxedUint`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    #[doc = include_str!("paillier/toy_key.example")]
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let ciphertext = public.encrypt_boxed(&42u8.into(), &mut rng)?;
    /// assert_eq!(key.decrypt_boxed(&ciphertext)?, BoxedUint::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_boxed<R: TryCryptoRng + ?Sized>(
        &self,
        plaintext: &BoxedUint,
        rng: &mut R,
    ) -> Result<BoxedUint, Error> {
        boxed(self.ciphertext_len(), |out| {
            with_generator(rng, |rng| self.encrypt_number(input(plaintext), out, rng))
        })
    }

    /// [`Self::sum`] for `BoxedUint`s. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    #[doc = include_str!("paillier/toy_key.example")]
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let (a, b) = (public.encrypt_boxed(&30u8.into(), &mut rng)?, public.encrypt_boxed(&5u8.into(), &mut rng)?);
    /// assert_eq!(key.decrypt_boxed(&public.sum_boxed([&a, &b])?)?, BoxedUint::from(35u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sum_boxed<'a>(
        &self,
        ciphertexts: impl IntoIterator<Item = &'a BoxedUint>,
    ) -> Result<BoxedUint, Error> {
        boxed(self.ciphertext_len(), |out| {
            self.sum_numbers(&mut ciphertexts.into_iter().map(input), out)
        })
    }

    /// [`Self::mul_unsigned`] for `BoxedUint`s. The time depends on the scalar's precision. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    #[doc = include_str!("paillier/toy_key.example")]
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let six = public.encrypt_boxed(&6u8.into(), &mut rng)?;
    /// assert_eq!(key.decrypt_boxed(&public.mul_unsigned_boxed(&six, &7u8.into())?)?, BoxedUint::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul_unsigned_boxed(
        &self,
        a: &BoxedUint,
        scalar: &BoxedUint,
    ) -> Result<BoxedUint, Error> {
        boxed(self.ciphertext_len(), |out| self.mul_numbers(input(a), input(scalar), out))
    }
}

impl SecretKey {
    /// [`Self::from_primes`] for `BoxedUint`s. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// Those of that call.
    ///
    /// ```
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// let [p, q] = [7u8, 11].map(BoxedUint::from);
    /// let refused = any::paillier::SecretKey::from_boxed_primes(&p, &q, &mut quadres::SysRng);
    /// assert_eq!(refused.unwrap_err(), quadres::Error::ModulusTooSmall);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_boxed_primes<R: TryCryptoRng + ?Sized>(
        p: &BoxedUint,
        q: &BoxedUint,
        rng: &mut R,
    ) -> Result<Self, Error> {
        with_generator(rng, |rng| Self::new([p, q].map(input), Strength::Secure, Some(rng)))
    }

    /// [`Self::decrypt`] for a `BoxedUint`. The result is the caller's to wipe. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of that call.
    ///
    /// ```
    #[doc = include_str!("paillier/toy_key.example")]
    /// # use quadres::{any, crypto_bigint::BoxedUint};
    /// assert_eq!(key.decrypt_boxed(&3840u32.into())?, BoxedUint::from(42u8)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_boxed(&self, ciphertext: &BoxedUint) -> Result<BoxedUint, Error> {
        boxed(self.byte_len(), |out| self.decrypt_number(input(ciphertext), out))
    }
}
