//! Calls that take the paths which everyday ones do not, so that taint tracking sees that code too.

pub mod errors;
pub mod lengths;

use crate::probe::{Operation, listed};

/// The groups of these scenarios start so. Only taint tracking plays them.
pub const PREFIX: &str = "rare_";

fn rare(name: &'static str) -> Operation {
    listed(name).on_varying_path()
}
