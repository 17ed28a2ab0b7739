//! Arithmetic on slices of words, and the choice among its kernels.
//!
//! - `calls` and `on_words` are the ways in, and `interface` has the types that they take.
//! - `select` has the table that picks a kernel, and `dispatch` the code that reads it.
//! - `engines` has Montgomery products, `symbols` Jacobi symbols and inverses, and `sieve` trial division.
//! - `cpu` has each CPU's token and instructions.
//! - `common` has what several kernels use.

mod calls;
mod common;
mod cpu;
#[allow(dead_code, unused_macros, reason = "a family's table may have no rows")]
mod dispatch;
mod engines;
#[cfg(test)]
mod halt_tests;
mod interface;
mod on_words;
mod select;
#[allow(dead_code, reason = "not every CPU has a vector back end")]
mod sieve;
mod symbols;

pub use calls::backend;
#[cfg(any(test, quadres_checks))]
pub use calls::with_backend;
pub(crate) use calls::{
    doubles, engine_lanes, invert, run_engine, run_engine_lanes, run_squared, symbol, symbols,
};
pub(crate) use engines::squared::decrement_where;
pub(crate) use engines::words::scalar::Wide;
pub use interface::Backend;
#[cfg(quadres_checks)]
pub use interface::choice::without_kernels;
pub(crate) use interface::{
    AnyJob, Engine, EngineJob, Indices, MODULO_SQUARE, POWER, Pair, Params, SIEVE_BLOCK, SQUARE,
    Sought, SymbolFlags,
};
pub(crate) use on_words::{
    mul, mul_squared, narrow_product, read_entry, reduce, square, write_entry,
};
pub(crate) use select::{
    MAX_ENGINE_LANES, MAX_SYMBOL_LANES, MAY_HAVE_VECTOR_SIEVE, has_vector_sieve, sieve_in_vectors,
};
