//! How much stack each kind of operation clears on 64-bit targets.
//!
//! `tests/constant-time/run depths` refits the numbers. Each leaves a margin of 15% or more over the
//! deepest use in any checked build, and the wipe check fails if that no longer holds.
//!
//! Clearing an area takes that much stack, so these also set the figures on the crate's front page.

use super::depth::{Area, Depth};

/// A few products, and no tables.
pub(crate) struct Products<const L: usize>;

impl<const L: usize> Depth for Products<L> {
    type Scalar = Area<L, 20, 1024>;
    type Vector = Self::Scalar;
}

/// An inverse, and a few products.
pub(crate) struct Inverses<const L: usize>;

impl<const L: usize> Depth for Inverses<L> {
    type Scalar = Area<L, 36, 1536>;
    type Vector = Self::Scalar;
}

/// Room to hold and move a `Semiprime` whose primes have `L` limbs.
pub(crate) struct Joined<const L: usize>;

impl<const L: usize> Depth for Joined<L> {
    type Scalar = Area<L, 56, 0>;
    type Vector = Self::Scalar;
}

/// Batches of symbols or of single products.
pub(crate) struct Batches<const L: usize>;

impl<const L: usize> Depth for Batches<L> {
    type Scalar = Area<L, 32, 3072>;
    type Vector = Area<L, 108, 7936>;
}

/// Powers, one at a time.
pub(crate) struct Powers<const L: usize>;

impl<const L: usize> Depth for Powers<L> {
    type Scalar = Area<L, 84, 1984>;
    type Vector = Area<L, 132, 4608>;
}

/// Powers in every SIMD lane.
pub(crate) struct PowerBatches<const L: usize>;

impl<const L: usize> Depth for PowerBatches<L> {
    type Scalar = Area<L, 208, 3072>;
    type Vector = Area<L, 324, 14080>;
}

/// Searches for primes, whose candidates fill the lanes.
pub(crate) struct Searches<const L: usize>;

impl<const L: usize> Depth for Searches<L> {
    type Scalar = Area<L, 208, 3584>;
    type Vector = Area<L, 352, 14336>;
}

/// Powers modulo a square, in every SIMD lane.
pub(crate) struct SquaredPowers<const L: usize>;

impl<const L: usize> Depth for SquaredPowers<L> {
    type Scalar = Area<L, 240, 4096>;
    type Vector = Area<L, 700, 16384>;
}

pub(super) type SmallKeys<const L: usize> = Searches<L>;
