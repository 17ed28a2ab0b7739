//! Tests of public numbers, in variable time.

mod base_test;
mod constant;
mod without_base;

pub use base_test::BaseTest;
pub(crate) use constant::const_non_residue_of_prime;
pub use without_base::{is_prime_vartime, is_safe_prime_vartime, strong_lucas_vartime};
