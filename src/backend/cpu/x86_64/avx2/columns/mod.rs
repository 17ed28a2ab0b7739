//! Montgomery arithmetic that sums a product a few columns at a time, with Karatsuba's method inside
//! each group of digits. `docs/powers.md` has the method and its bounds.

mod blocks;
mod engine;
mod in_lanes;
mod layout;
mod products;
mod spread;
#[cfg(test)]
mod tests;

pub(crate) use engine::{registers_needed, run};
pub(crate) use in_lanes::InLanes;
pub(crate) use layout::{Cut, Layout};
pub(crate) use spread::Spread;
