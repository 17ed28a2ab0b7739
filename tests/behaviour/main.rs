//! The public API against num-bigint, brute force and worked examples. One binary, so that each
//! width is compiled once. A module named `small` holds the exhaustive and toy-sized cases.

#[macro_use]
mod support;

mod aarch64;
mod any_keys;
mod any_modulus;
#[cfg(feature = "arbitrary")]
mod arbitrary;
mod arithmetic;
#[cfg(feature = "arbitrary")]
mod carry_prone;
mod coin_flip;
mod congruences;
mod constants;
mod encryption;
mod factoring;
mod factorization;
mod formats;
mod generators;
mod homomorphic;
mod inverses;
mod key_proofs;
mod keys;
#[cfg(feature = "modulus-proof")]
mod modulus_proof;
mod paillier;
mod paillier_batches;
mod paillier_generators;
mod powers;
mod primality;
mod prime_search;
mod public_integers;
mod quadratics;
mod regressions;
mod secret_integers;
mod semiprime;
mod square_roots;
mod symbols;
mod text;
#[cfg(feature = "arbitrary")]
mod toys;
mod trusted_keys;
