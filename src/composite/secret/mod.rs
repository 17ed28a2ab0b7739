//! Constant-time code: a modulus with secret primes, and secret units of a public one.

mod blum;
mod class;
mod crt_power;
mod exponents;
#[cfg(test)]
mod fault_tests;
mod import;
#[cfg(feature = "serde")]
mod key_serde;
mod nth_roots;
mod public_modulus;
mod roots;
mod semiprime;

pub use blum::BlumInteger;
pub use class::Class;
pub(crate) use class::fold;
pub(crate) use import::{ImportDepth, ensure_long_primes};
#[cfg(feature = "serde")]
pub(crate) use key_serde::serde_for_keys;
#[cfg(feature = "modulus-proof")]
pub(crate) use nth_roots::ROOTS_AT_ONCE;
pub(crate) use public_modulus::{PublicModulus, Strength};
pub(crate) use roots::RootDepth;
pub use semiprime::Semiprime;
pub(crate) use semiprime::release;
