//! Numbers as people write them.

mod characters;
mod expression;
mod groups;
mod list;
mod literal;
mod term;

pub use list::split_numbers_vartime;
