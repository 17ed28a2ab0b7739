//! Constant-time code: a modulus with secret primes.

mod blum;
mod class;
mod crt_power;
mod exponents;
#[cfg(test)]
mod fault_tests;
mod nth_roots;
mod roots;
mod semiprime;

pub use blum::BlumInteger;
pub use class::Class;
pub(crate) use class::fold;
#[cfg(feature = "key-proofs")]
pub(crate) use exponents::{reduce_exponent, reduce_signed_exponent};
#[cfg(feature = "modulus-proof")]
pub(crate) use nth_roots::ROOTS_AT_ONCE;
pub(crate) use roots::RootDepth;
pub use semiprime::Semiprime;
pub(crate) use semiprime::release;
