//! Kernels on machine words, for one value at a time.

pub(crate) mod divsteps;
#[cfg(test)]
mod interval_tests;
pub(crate) mod inverse;
pub(crate) mod narrow;
#[allow(dead_code, reason = "a build uses the divsteps of its word size")]
pub(crate) mod narrow_divsteps;
#[allow(dead_code, reason = "a build uses the divsteps of its word size")]
pub(crate) mod packed_divsteps;
pub(crate) mod scalar;
mod squared;
pub(crate) mod tables;
pub(crate) mod wide;
