//! Composite moduli.
//!
//! | For | Use | Timing |
//! |---|---|---|
//! | `n = pq` with secret primes | [`Semiprime`], [`BlumInteger`] | constant |
//! | any public modulus whose factors are known or quick to find | [`Factorization`] | variable |
//! | congruences | [`crt_vartime`], [`solve_linear_vartime`], [`solve_quadratic_vartime`] | variable |
//!
//! # Square roots give away the factors
//!
//! Two roots `x` and `y` of one square, with `x` neither `y` nor `-y`, factor the modulus: see
//! [`factor_from_roots_vartime`]. So never release two such roots, and never release even one root
//! of a square that someone else chose, since they may know another.
//!
//! ```
//! use quadres::composite::factor_from_roots_vartime;
//! use quadres::crypto_bigint::U64;
//!
//! let [n, x, y, p, q] = [3053u32, 192, 1399, 43, 71].map(U64::from);
//! assert_eq!(factor_from_roots_vartime(&n, &x, &y)?, Some((p, q)));
//! # Ok::<(), quadres::Error>(())
//! ```

mod secret;
mod vartime;

#[cfg(feature = "modulus-proof")]
pub(crate) use secret::ROOTS_AT_ONCE;
pub use secret::{BlumInteger, Class, Semiprime};
pub(crate) use secret::{RootDepth, fold, release};
#[cfg(feature = "key-proofs")]
pub(crate) use secret::{reduce_exponent, reduce_signed_exponent};
pub use vartime::{
    Congruence, Factorization, Roots, Solutions, crt_vartime, factor_from_roots_vartime,
    solve_linear_vartime, solve_quadratic_vartime,
};
pub(crate) use vartime::{is_perfect_power_vartime, non_zero};
