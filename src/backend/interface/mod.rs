//! What the layers above and the kernels agree on.

pub(super) mod choice;
mod engine;
mod sieve;
mod symbols;

pub use choice::Backend;
pub(crate) use engine::{AnyJob, Engine, EngineJob, Indices, Params, ParamsRef, table_job_values};
pub(crate) use sieve::{Divisors, SIEVE_BLOCK, Sought};
pub(crate) use symbols::{Pair, SymbolFlags};
