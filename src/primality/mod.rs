//! Primality tests and random primes.
//!
//! Use [`is_prime`] on a secret and [`is_prime_vartime`] on a public number. Both are the
//! Baillie–PSW test, which no known composite passes. [`BaseTest`] and [`strong_lucas_vartime`] are
//! the classical tests one by one, and each of them has pseudoprimes.
//!
//! [`random_prime`] and [`random_safe_prime`] draw secret primes. [`PrimeSearch`] adds conditions, and
//! can be run a step at a time.
//!
//! ```
//! use quadres::crypto_bigint::U64;
//! use quadres::primality::{BaseTest, is_prime_vartime};
//!
//! let n = U64::from(2047u32); // 23 * 89
//! assert!(BaseTest::MillerRabin.passes_vartime(&n, &U64::from(2u8)));
//! assert!(!is_prime_vartime(&n));
//! ```

mod baillie_psw;
mod generate;
mod lucas;
mod miller_rabin;
mod random_primes;
mod secrecy;
mod selfridge;
mod small_primes;
#[cfg(test)]
mod tests;
mod vartime;
mod wheel;

pub(crate) use baillie_psw::passes_baillie_psw;
pub use baillie_psw::{is_prime, is_safe_prime};
pub(crate) use generate::{Form, MAX_GENERATED_TWO_ADICITY, generate_prime};
pub(crate) use miller_rabin::passes_random_rounds;
pub use random_primes::{PrimeSearch, random_prime, random_safe_prime};
pub(crate) use secrecy::Secrecy;
pub(crate) use selfridge::{find_discriminant, is_perfect_square};
#[cfg(feature = "modulus-proof")]
pub(crate) use small_primes::has_factor_of_16_bits;
pub(crate) use small_primes::{COMMON_LIMIT, has_factor_below};
pub(crate) use vartime::const_non_residue_of_prime;
pub use vartime::{BaseTest, is_prime_vartime, is_safe_prime_vartime, strong_lucas_vartime};
#[cfg(feature = "key-proofs")]
pub(crate) use {baillie_psw::is_secret_safe_prime, generate::generate_safe_prime};
