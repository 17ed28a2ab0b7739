//! Public integers of either sign: read from text, and worked with modulo any number.
//!
//! Everything here runs in variable time, and leaks all of its operands. Keep secrets away from it.
//!
//! | To | Use |
//! |---|---|
//! | read a number such as `2^255-19`, or a line of them | [`PublicInt::parse_vartime`], [`split_numbers_vartime`] |
//! | multiply, invert and raise to powers, modulo even numbers too | [`PublicInt`] |
//! | take a Kronecker symbol | [`PublicInt::kronecker_vartime`] |
//! | factor a modulus, and find roots modulo it | [`Factorization`](crate::composite::Factorization) |
//!
//! ```
//! use quadres::crypto_bigint::U64;
//! use quadres::vartime::PublicInt;
//!
//! let (base, exponent) = (PublicInt::parse_vartime("3")?, PublicInt::parse_vartime("-5")?);
//! assert_eq!(base.pow_mod_vartime(&exponent, &U64::from(100u8))?, Some(U64::from(7u8)));
//! # Ok::<(), quadres::Error>(())
//! ```

mod kronecker;
mod modular;
mod public_int;
mod text;

pub use public_int::PublicInt;
pub use text::split_numbers_vartime;
