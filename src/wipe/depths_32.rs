//! How much stack each kind of operation clears on 32-bit targets, which have no SIMD back end.
//!
//! `tests/constant-time/run depths` refits the numbers. Clearing an area takes that much stack, so the
//! margins are tight. `tests/bare-metal` fails if one is under 10%, or an operation is over its budget.

use super::depth::{Area, Depth};

/// A few products, and no tables.
pub(crate) struct Products<const L: usize>;

impl<const L: usize> Depth for Products<L> {
    type Scalar = Area<L, 26, 776>;
    type Vector = Self::Scalar;
}

/// Room to hold and move a `Semiprime` whose primes have `L` limbs.
pub(crate) struct Joined<const L: usize>;

impl<const L: usize> Depth for Joined<L> {
    type Scalar = Area<L, 62, 192>;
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
    type Scalar = Area<L, 27, 928>;
    type Vector = Self::Scalar;
}

/// Powers in turn.
pub(crate) struct PowerBatches<const L: usize>;

impl<const L: usize> Depth for PowerBatches<L> {
    type Scalar = Area<L, 36, 1040>;
    type Vector = Self::Scalar;
}

/// Searches for primes.
pub(crate) struct Searches<const L: usize>;

impl<const L: usize> Depth for Searches<L> {
    type Scalar = Area<L, 68, 1624>;
    type Vector = Self::Scalar;
}

/// The same for primes of up to 1024 bits. The budget of a 2048-bit key and its generation is 12 KiB.
pub(super) struct SmallKeys<const L: usize>;

impl<const L: usize> Depth for SmallKeys<L> {
    type Scalar = Area<L, 53, 2136>;
    type Vector = Self::Scalar;
}

/// Powers modulo a square, in turn.
pub(crate) struct SquaredPowers<const L: usize>;

impl<const L: usize> Depth for SquaredPowers<L> {
    type Scalar = Area<L, 80, 1400>;
    type Vector = Self::Scalar;
}

pub(crate) type Inverses<const L: usize> = Powers<L>;
