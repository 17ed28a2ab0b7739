//! AVX-512 F and IFMA.

mod spread;
mod token;
mod vector;

pub(super) use spread::{Slots, SpreadEngine, WINDOW_BITS as SPREAD_WINDOW_BITS};
pub(super) use token::Avx512;
