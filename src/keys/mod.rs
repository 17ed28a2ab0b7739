//! What the keys of Goldwasser–Micali and Paillier share. The coin flip and the modulus proof take a
//! public modulus from here too.

mod ciphertexts;
mod import;
mod public_modulus;
mod search;
#[cfg(feature = "serde")]
mod serde;
mod sizes;
mod vartime;
#[cfg(feature = "alloc")]
mod vectors;

pub(crate) use ciphertexts::Stored;
pub(crate) use import::{ImportDepth, ensure_public_key};
pub(crate) use public_modulus::PublicModulus;
pub(crate) use search::first_refused;
#[cfg(feature = "serde")]
pub(crate) use serde::serde_for_keys;
pub(crate) use sizes::{Strength, ensure_long_primes, key_sizes};
#[cfg(feature = "alloc")]
pub(crate) use vectors::{encoded, placeholders};
