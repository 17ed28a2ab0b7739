//! Tests of public numbers, in variable time.

mod base_test;
mod without_base;

pub use base_test::BaseTest;
pub use without_base::{is_prime_vartime, strong_lucas_vartime};
