//! Constant-time code: a modulus with secret primes, and secret units of a public one.

mod blum;
mod class;
mod crt_power;
mod exponents;
#[cfg(test)]
mod fault_tests;
mod public_modulus;
mod roots;
mod semiprime;

pub use blum::BlumInteger;
pub use class::Class;
pub(crate) use class::fold;
pub(crate) use public_modulus::{PublicModulus, Strength};
pub(crate) use roots::RootDepth;
pub use semiprime::Semiprime;
