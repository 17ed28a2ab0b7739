//! How much stack each kind of operation uses on 64-bit targets.
//!
//! Each bound has a margin over the deepest use that `tests/constant-time` measures, at
//! any opt-level, back end and limb size. That check fails if an operation goes deeper.
//!
//! Clearing an area takes that much stack, so these also set the figures on the crate's front page.

use super::depth::Depth;
use crypto_bigint::Word;

/// `N` integers of `L` words, and `FRAMES` registers' worth of call frames and spills.
type Area<const L: usize, const N: usize, const FRAMES: usize> = ([[Word; L]; N], [usize; FRAMES]);

/// The locals of a fused SIMD product at its widest: three values of 20 registers of 8 words.
const FUSED: usize = 3 * 20 * 8;

/// A few products, and no tables.
pub(crate) struct Products<const L: usize>;

impl<const L: usize> Depth for Products<L> {
    type Scalar = Area<L, 20, 128>;
    type Vector = Self::Scalar;
}

/// Batches of symbols or of single products.
pub(crate) struct Batches<const L: usize>;

impl<const L: usize> Depth for Batches<L> {
    type Scalar = Area<L, 32, 288>;
    type Vector = Area<L, 108, { 512 + FUSED }>;
}

/// Powers, one at a time.
pub(crate) struct Powers<const L: usize>;

impl<const L: usize> Depth for Powers<L> {
    type Scalar = Area<L, 84, 224>;
    type Vector = Area<L, 132, 224>;
}

/// Powers in every SIMD lane.
pub(crate) struct PowerBatches<const L: usize>;

impl<const L: usize> Depth for PowerBatches<L> {
    type Scalar = Area<L, 208, 384>;
    type Vector = Area<L, 324, { 1280 + FUSED }>;
}

/// Searches for primes, whose candidates fill the lanes.
pub(crate) type Searches<const L: usize> = PowerBatches<L>;
