//! 64-bit ARM with NEON.

mod dispatch;
mod divsteps;
mod lane_divsteps;
mod passes;
mod rows;
mod token;
mod vector;

pub(crate) use token::Neon;
