//! Arithmetic modulo the square of an odd number, on two digits of that number's width.

mod checked;
mod modulus;
mod powers;
mod running_product;

pub(crate) use checked::checked_powers_squared;
pub(crate) use modulus::{Digits, HighDigits, SquaredModulus};
pub(crate) use powers::pow_each_squared;
pub(crate) use running_product::RunningProduct;
