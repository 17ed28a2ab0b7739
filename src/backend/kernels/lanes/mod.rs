//! Kernels with one value in each SIMD lane.

mod by_steps;
mod digits;
mod divsteps;
mod halves;
#[cfg(test)]
#[allow(dead_code, reason = "not every CPU has a vector back end")]
pub(crate) mod interval_tests;
mod matrix;
mod montgomery;
mod rows;
mod run;
mod sieve;
mod squared;
mod vector;

pub(crate) use by_steps::run_by_steps;
pub(crate) use divsteps::LaneDivsteps;
pub(crate) use matrix::dot;
pub(crate) use montgomery::{LaneEngine, WINDOW_BITS, registers_needed};
pub(crate) use rows::{FixedShape, Shape};
pub(crate) use run::{LaneSteps, RUN_STEPS, StepLanes, run_steps};
pub(crate) use sieve::{ShortLanes, sieve};
pub(crate) use squared::run_squared;
pub(crate) use vector::{Vector, intrinsics};
