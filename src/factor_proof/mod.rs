//! A proof that a Paillier modulus has no small factor. Needs the `key-proofs` feature.
//!
//! This is the proof of Canetti, Gennaro, Goldfeder, Makriyannis and Peled (IACR ePrint 2021/060), with ℓ = 256 and
//! ε = 512. It shows that `n` is a product of two integers that are each at most about `2^768 √n`. So both exceed
//! about 2^256 for a 2048-bit key, and 2^768 for one of 3072 bits. Only the [modulus proof](crate::modulus_proof)
//! shows that they are prime, so **verify both**. `docs/formats.md` in the source specifies this one.
//!
//! The bound follows the length of `n`, not that of its type, and 2047 bits are enough to pass. If your protocol needs
//! more, check `n.bit_width()`.
//!
//! A proof is made for one verifier, under that verifier's [ring-Pedersen parameters](crate::ring_pedersen), and
//! convinces nobody else. Each party of a threshold signature therefore takes these steps with every other:
//!
//! | Step | Call |
//! |---|---|
//! | send its key, its parameters, and a proof of each | [`prove_modulus`], [`SecretParameters::prove`] |
//! | verify those of the other | [`verify_modulus`], [`UnverifiedParameters::verify`] |
//! | send this proof, under the other's parameters | [`prove_no_small_factor`] |
//! | verify the other's, under its own | [`verify_no_small_factor`] |
//!
//! ```
#![doc = include_str!("toy.example")]
//! key.prove_no_small_factor(verifier.parameters(), b"run 1, Alice", &mut proof, &mut rng)?;
//! key.public_key().verify_no_small_factor(&verifier, b"run 1, Alice", &proof)?;
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! The example `key_setup` runs all four steps. The later proofs of threshold ECDSA need an elliptic curve, and
//! are not in this crate. [`SecretInt`](crate::SecretInt) has the arithmetic for writing them.
//!
//! [`prove_modulus`]: crate::paillier::SecretKey::prove_modulus
//! [`verify_modulus`]: crate::paillier::PublicKey::verify_modulus
//! [`SecretParameters::prove`]: crate::ring_pedersen::SecretParameters::prove
//! [`UnverifiedParameters::verify`]: crate::ring_pedersen::UnverifiedParameters::verify
//! [`prove_no_small_factor`]: crate::paillier::SecretKey::prove_no_small_factor
//! [`verify_no_small_factor`]: crate::paillier::PublicKey::verify_no_small_factor

mod format;
pub mod hazmat;
mod keys;
mod prover;
mod ranges;
mod verifier;

pub use format::encoded_len;
