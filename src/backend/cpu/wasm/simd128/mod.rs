//! SIMD128: products by columns, for one value or two, and the shared lanes for symbols and sieves.

mod columns;
mod engine;
mod rooms;
mod vector;

pub(super) use rooms::{run, run_squared, sieve, symbols, takes_one, takes_two};
