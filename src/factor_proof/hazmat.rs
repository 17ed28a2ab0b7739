//! The proof with an explicit challenge, for a protocol that derives it in its own way.
//!
//! **A prover who can foresee the challenge can prove anything.** Take it from a hash that covers both moduli, `s`, `t` and
//! the commitments, or from a verifier who has already seen those. The bytes are those of the usual proof, and
//! `docs/formats.md` in the source says where each number lies.

use super::prover::prove;
use super::verifier::verify;
use crate::error::Error;
use crate::paillier::{PublicKey, SecretKey};
use crate::ring_pedersen::{Parameters, SecretParameters};
use crypto_bigint::{I256, Uint};
use rand_core::TryCryptoRng;

/// [`SecretKey::prove_no_small_factor`], which calls `challenge` once with the commitments `P`, `Q`, `A`, `B` and `T`.
/// Read the [module's warning](self) first.
///
/// # Errors
///
/// Those of that call.
///
/// ```
#[doc = include_str!("toy.example")]
/// use quadres::factor_proof::hazmat::{prove_with_challenge, verify_with_challenge};
///
/// let insecure = I256::from(-7);
/// prove_with_challenge(&key, verifier.parameters(), |_| insecure, &mut proof, &mut rng)?;
/// verify_with_challenge(key.public_key(), &verifier, |_| insecure, &proof)?;
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn prove_with_challenge<
    const L: usize,
    const H: usize,
    const M: usize,
    T: AsRef<[Uint<M>]>,
    R: TryCryptoRng + ?Sized,
>(
    key: &SecretKey<L, H>,
    verifier: &Parameters<M, T>,
    mut challenge: impl FnMut(&[Uint<M>; 5]) -> I256,
    out: &mut [u8],
    rng: &mut R,
) -> Result<(), Error> {
    prove(key, verifier, &mut challenge, out, rng)
}

/// Makes every check of [`PublicKey::verify_no_small_factor`], with what `challenge` gives for the proof's commitments.
///
/// # Errors
///
/// Those of that call.
///
/// ```
#[doc = include_str!("toy.example")]
/// # use quadres::factor_proof::hazmat::*;
/// prove_with_challenge(&key, verifier.parameters(), |_| I256::from(5), &mut proof, &mut rng)?;
/// assert!(verify_with_challenge(key.public_key(), &verifier, |_| I256::from(6), &proof).is_err());
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn verify_with_challenge<const L: usize, const M: usize, const H: usize>(
    key: &PublicKey<L>,
    own: &SecretParameters<M, H>,
    mut challenge: impl FnMut(&[Uint<M>; 5]) -> I256,
    proof: &[u8],
) -> Result<(), Error> {
    verify(key, own, &mut challenge, proof)
}
