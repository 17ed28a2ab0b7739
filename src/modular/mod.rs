//! Arithmetic modulo an odd number.

mod batch;
mod fixed_window;
mod ladder;
mod modulus;
mod pow;
mod residue;
mod sliding_window;

pub(crate) use batch::{pow_each, square_each};
pub use modulus::Modulus;
pub(crate) use modulus::Montgomery;
pub use residue::Residue;
