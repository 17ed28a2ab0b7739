//! How much stack each kind of operation uses on 32-bit targets, which have no SIMD back end.
//!
//! Clearing an area takes that much stack, so these also set what an operation needs.
//! `tests/bare-metal` fails if one goes deeper than it clears, or over its budget.

use super::depth::Depth;
use crypto_bigint::Word;

/// `N` integers of `L` words, and `FRAMES` bytes for call frames and spills.
type Area<const L: usize, const N: usize, const FRAMES: usize> = ([[Word; L]; N], [u8; FRAMES]);

/// A few products, and no tables.
pub(crate) struct Products<const L: usize>;

impl<const L: usize> Depth for Products<L> {
    type Scalar = Area<L, 15, 768>;
    type Vector = Self::Scalar;
}

/// Symbols or single products, in turn. The budget of encryption at 2048 bits is 4 KiB.
pub(crate) struct Batches<const L: usize>;

impl<const L: usize> Depth for Batches<L> {
    type Scalar = Area<L, 11, 1024>;
    type Vector = Self::Scalar;
}

/// One power, with its table of 16. Its budget at 2048 bits is 8 KiB.
pub(crate) struct Powers<const L: usize>;

impl<const L: usize> Depth for Powers<L> {
    type Scalar = Area<L, 26, 1024>;
    type Vector = Self::Scalar;
}

/// Powers in turn.
pub(crate) struct PowerBatches<const L: usize>;

impl<const L: usize> Depth for PowerBatches<L> {
    type Scalar = Area<L, 36, 1024>;
    type Vector = Self::Scalar;
}

/// Searches for primes. The budget of a 2048-bit key and its generation is 12 KiB.
pub(crate) struct Searches<const L: usize>;

impl<const L: usize> Depth for Searches<L> {
    type Scalar = Area<L, 59, 1280>;
    type Vector = Self::Scalar;
}
