//! 32-bit ARM, such as the Cortex-M4 and M33: products in assembly, from one `UMAAL` for each pair of words.
//!
//! The kernels take their lengths at run time, so an image has one copy of them for all its widths.

mod assembly;
mod passes;
mod products;
mod scalar;
mod token;

pub(crate) use token::Umaal;
