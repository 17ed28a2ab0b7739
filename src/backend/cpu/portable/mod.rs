//! Plain Rust, for every target.

mod dispatch;
mod divsteps;
mod rows;
mod token;

pub(crate) use token::Portable;
