//! Legendre and Jacobi symbols.

mod jacobi;
mod value;

pub use jacobi::{jacobi, jacobi_signed};
pub(crate) use jacobi::{jacobi_each, jacobi_of_odd};
pub use value::Symbol;
