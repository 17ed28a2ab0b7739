//! Montgomery arithmetic with the 52-bit digits of one value, or of two, spread across the lanes.
//!
//! With `K` values, digit `i` of value `k` is in slot `i K + k`. The radix is at least `4R`, which
//! keeps every value below `2n` with no subtraction.

mod engine;
mod layout;
mod product;
mod squared;

pub(crate) use engine::WINDOW_BITS;
pub(crate) use layout::{Slots, SpreadEngine};
