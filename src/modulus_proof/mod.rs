//! A proof that a modulus is a product of two primes that are 3 modulo 4. Needs the `modulus-proof`
//! feature.
//!
//! This is the Paillier–Blum modulus proof of Canetti, Gennaro, Goldfeder, Makriyannis and Peled (IACR
//! ePrint 2021/060), with 128 challenges from SHAKE256. It also shows that `n` is coprime to
//! `(p - 1)(q - 1)`, which Paillier decryption needs. `docs/formats.md` in the source specifies it.
//!
//! ```
//! use quadres::crypto_bigint::U2048;
//! use quadres::{modulus_proof, paillier::SecretKey2048};
//!
//! let key = SecretKey2048::generate(&mut quadres::SysRng)?;
//! let mut proof = vec![0; modulus_proof::encoded_len::<{ U2048::LIMBS }>()];
//! key.prove_modulus(b"key ceremony 7, party 2", &mut proof, &mut quadres::SysRng)?;
//!
//! key.public_key().verify_modulus(b"key ceremony 7, party 2", &proof)?;
//! assert!(key.public_key().verify_modulus(b"key ceremony 7, party 3", &proof).is_err());
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! | Key | Prove with | Verify with |
//! |---|---|---|
//! | Paillier | [`paillier::SecretKey::prove_modulus`] | [`paillier::PublicKey::verify_modulus`] |
//! | Goldwasser–Micali, with `y = -1` | [`gm::SecretKey::prove_modulus`] | [`gm::PublicKey::verify_modulus`] |
//! | a bare Blum integer | [`BlumInteger::prove_modulus`] | [`verify`] |
//!
//! # The context
//!
//! A proof verifies only with the context that it was made with. Anyone can pass a proof on, so put
//! in the context what it must not be reused beyond: the protocol, the run, and who is proving.
//!
//! # What is not proved
//!
//! - **That the primes are large.** Only factors below 2^16 are ruled out, so a key with a prime of 17
//!   bits passes. Its owner can then learn about your secrets from what you compute under it, and anyone
//!   can decrypt. Threshold ECDSA needs a further proof that there is no small factor (CVE-2023-33241).
//!   That is the module `factor_proof`, behind the feature `key-proofs`.
//! - That the primes are safe primes, were drawn at random, or are still secret.
//! - That `n` fills its type: 2047 bits are enough. Check `n.bit_width()` if you need more.
//! - Anything about a ciphertext, or about ring-Pedersen parameters with the same modulus.
//!
//! [`paillier::SecretKey::prove_modulus`]: crate::paillier::SecretKey::prove_modulus
//! [`paillier::PublicKey::verify_modulus`]: crate::paillier::PublicKey::verify_modulus
//! [`gm::SecretKey::prove_modulus`]: crate::gm::SecretKey::prove_modulus
//! [`gm::PublicKey::verify_modulus`]: crate::gm::PublicKey::verify_modulus
//! [`BlumInteger::prove_modulus`]: crate::composite::BlumInteger::prove_modulus

mod challenges;
#[cfg(test)]
mod fault_tests;
mod format;
pub mod hazmat;
mod keys;
mod prover;
mod vartime;

pub use format::{CHALLENGES, encoded_len};
pub use vartime::{verify, verify_insecure};
