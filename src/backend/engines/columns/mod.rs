//! The engine for AVX2 that sums a product a few columns at a time, with Karatsuba's method inside each
//! group of digits. It takes one value `Across` the lanes, or four `InLanes`. `docs/powers.md` has the method.
//!
//! # Contract
//!
//! - A value is digits of 27 to 29 bits, as `Grouping` gives them, each in 32 bits at the place that its
//!   `Arrangement` gives. The radix is at least `16R`.
//! - Every digit is below 2 to its width, going in and coming out, with one exception. `Across` the lanes,
//!   the third of each four may exceed that by `2^(64 - 2 width)`.
//! - A product takes values below `4R`, and gives one below `a b / radix + 1.01 n`. So values below `2R` stay
//!   so, and the product of such a value and one below `n` is below `2n`. It needs no subtraction.
//! - Modulo `n^2`, a column sums two products for each digit, so digits may be a bit shorter. With both digits of
//!   a pair below `2R`, each new one is below `R / 2 + 1.01 n + 2`.

mod across;
mod blocks;
mod engine;
mod in_lanes;
mod launch;
mod layout;
mod products;
mod squared;
#[cfg(test)]
mod tests;

pub(crate) use across::Across;
pub(crate) use in_lanes::InLanes;
pub(crate) use launch::Columns;
