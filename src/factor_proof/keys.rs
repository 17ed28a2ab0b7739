//! The proof as methods of Paillier's keys.

use super::format::hashed_challenge;
use super::prover::prove;
use super::verifier::verify;
use crate::error::Error;
use crate::paillier::{PublicKey, SecretKey};
use crate::ring_pedersen::{Parameters, SecretParameters};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// Writes a [proof](crate::factor_proof) that this key has no small factor, for the owner of the `verifier`'s
    /// parameters. It is several times faster if they have [a table](Parameters::with_table). Needs the `key-proofs` feature.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`encoded_len`](super::encoded_len) bytes. After any other error
    /// `out` is all zeros: a `Generator` error, or [`Error::SmallFactor`] if the primes differ in length by over 768 bits,
    /// since the proof would then not hide them. A key from an `_insecure` constructor skips that check.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// key.prove_no_small_factor(verifier.parameters(), b"a test", &mut proof, &mut rng)?;
    /// assert!(proof.starts_with(b"QRES\x33"));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn prove_no_small_factor<const M: usize, T: AsRef<[Uint<M>]>, R: TryCryptoRng + ?Sized>(
        &self,
        verifier: &Parameters<M, T>,
        context: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        let n: &Uint<L> = self.public_key().n();
        prove(
            self,
            verifier,
            &mut |commitments| hashed_challenge(context, verifier, n, commitments),
            out,
            rng,
        )
    }
}

impl<const L: usize> PublicKey<L> {
    /// Checks a [proof](crate::factor_proof) that this key has no small factor, which was made under your `own`
    /// parameters. It means nothing without [`Self::verify_modulus`]. Needs the `key-proofs` feature.
    ///
    /// # Errors
    ///
    /// Those of [any decoder](crate::encoding); [`Error::ProofOutOfRange`], which a small factor gives;
    /// [`Error::ProofCommitment`] or [`Error::ProofMismatch`]. Unless your parameters are from an `_insecure`
    /// constructor, also [`Error::ModulusTooSmall`] for a key under 2047 bits.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// key.prove_no_small_factor(verifier.parameters(), b"run 1", &mut proof, &mut rng)?;
    /// assert!(key.public_key().verify_no_small_factor(&verifier, b"run 1", &proof).is_ok());
    /// assert!(key.public_key().verify_no_small_factor(&verifier, b"run 2", &proof).is_err());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn verify_no_small_factor<const M: usize, const H: usize>(
        &self,
        own: &SecretParameters<M, H>,
        context: &[u8],
        proof: &[u8],
    ) -> Result<(), Error> {
        verify(
            self,
            own,
            &mut |commitments| hashed_challenge(context, own.parameters(), self.n(), commitments),
            proof,
        )
    }
}
