//! The proof for each kind of key.

use super::prover::prove;
use super::vartime::verify_with;
use crate::composite::BlumInteger;
use crate::ct::declassify;
use crate::error::{Error, ensure};
use crate::{gm, paillier};
use rand_core::TryCryptoRng;

impl<const L: usize, const H: usize> BlumInteger<L, H> {
    /// Writes a [proof](crate::modulus_proof) that this is a Blum integer, in constant time. Each answer
    /// is checked against faults first. Needs the `modulus-proof` feature.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`encoded_len`](super::encoded_len) bytes. After any
    /// other error `out` is all zeros: [`Error::NotCoprimeToPhi`], [`Error::SmallFactor`] for a prime
    /// below 2^16, [`Error::FaultDetected`], or a `Generator` error. With a toy prime `p`, about 128
    /// calls in `p` fail with [`Error::ProofChallenge`].
    ///
    /// ```
    /// # use quadres::{composite::BlumInteger, crypto_bigint::{U64, U128}, modulus_proof};
    /// # let mut rng = quadres::SysRng;
    /// let n = BlumInteger::<{ U128::LIMBS }, { U64::LIMBS }>::generate(128, &mut rng)?;
    /// let mut proof = [0; modulus_proof::encoded_len::<{ U128::LIMBS }>()];
    /// n.prove_modulus(b"a test", &mut proof, &mut rng)?;
    /// modulus_proof::verify_insecure(n.semiprime().modulus().as_uint(), b"a test", &proof)?;
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn prove_modulus<R: TryCryptoRng + ?Sized>(
        &self,
        context: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        prove(self.semiprime(), context, out, rng)
    }
}

impl<const L: usize, const H: usize> paillier::SecretKey<L, H> {
    /// Writes a [proof](crate::modulus_proof) that this key is well formed, as
    /// [`BlumInteger::prove_modulus`] does. Needs the `modulus-proof` feature.
    ///
    /// # Errors
    ///
    /// The same, or [`Error::NotBlum`] unless both primes are 3 modulo 4. Generated and safe primes are.
    ///
    /// ```
    /// # use quadres::{modulus_proof, paillier::SecretKey};
    /// # let mut rng = quadres::SysRng;
    /// let key = SecretKey::<4, 2>::generate_insecure(128, &mut rng)?;
    /// let mut proof = [0; modulus_proof::encoded_len::<4>()];
    /// key.prove_modulus(b"a test", &mut proof, &mut rng)?;
    /// key.public_key().verify_modulus(b"a test", &proof)?;
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn prove_modulus<R: TryCryptoRng + ?Sized>(
        &self,
        context: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        prove(&self.factors, context, out, rng)
    }
}

impl<const L: usize> paillier::PublicKey<L> {
    /// Checks a [proof](crate::modulus_proof) that this key is well formed. It does not show that the
    /// primes are large. Needs the `modulus-proof` feature.
    ///
    /// # Errors
    ///
    /// Those of [`verify`](super::verify), but a key from an `_insecure` constructor may be short.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U64, paillier::PublicKey};
    /// let key = PublicKey::new_insecure(&U64::from(77u8))?;
    /// assert_eq!(key.verify_modulus(b"a test", b"QRES"), Err(Error::Truncated));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn verify_modulus(&self, context: &[u8], proof: &[u8]) -> Result<(), Error> {
        verify_with(self.n(), self.modulus.strength, context, proof)
    }
}

impl<const L: usize, const H: usize> gm::SecretKey<L, H> {
    /// Writes a [proof](crate::modulus_proof) that this key is well formed, as
    /// [`BlumInteger::prove_modulus`] does. Needs the `modulus-proof` feature.
    ///
    /// # Errors
    ///
    /// The same, or [`Error::NotMinusOne`] unless `y` is -1, as in a generated key; `out` is then
    /// untouched. The proof shows that -1 is a pseudo-square, and says nothing about any other `y`.
    ///
    /// ```
    /// # use quadres::{gm::SecretKey, modulus_proof};
    /// # let mut rng = quadres::SysRng;
    /// let key = SecretKey::<4, 2>::generate_insecure(128, &mut rng)?;
    /// let mut proof = [0; modulus_proof::encoded_len::<4>()];
    /// key.prove_modulus(b"a test", &mut proof, &mut rng)?;
    /// key.public_key().verify_modulus(b"a test", &proof)?;
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn prove_modulus<R: TryCryptoRng + ?Sized>(
        &self,
        context: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        self.public_key().ensure_minus_one()?;
        prove(self.semiprime(), context, out, rng)
    }
}

impl<const L: usize> gm::PublicKey<L> {
    /// Checks a [proof](crate::modulus_proof) that this key is well formed, and so that `y` is a
    /// pseudo-square. It does not show that the primes are large. Needs the `modulus-proof` feature.
    ///
    /// # Errors
    ///
    /// [`Error::NotMinusOne`] unless `y` is -1. Otherwise those of [`verify`](super::verify), but a key
    /// from an `_insecure` constructor may be short.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U64, gm::PublicKey};
    /// let key = PublicKey::new_insecure(&U64::from(91u8), &U64::from(5u8))?;
    /// assert_eq!(key.verify_modulus(b"a test", &[]), Err(Error::NotMinusOne));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn verify_modulus(&self, context: &[u8], proof: &[u8]) -> Result<(), Error> {
        self.ensure_minus_one()?;
        verify_with(self.n(), self.modulus.strength, context, proof)
    }

    fn ensure_minus_one(&self) -> Result<(), Error> {
        // The key is public.
        ensure(declassify(self.y_is_minus_one), Error::NotMinusOne)
    }
}
