//! How much stack each kind of operation clears in WebAssembly, with or without SIMD128.
//!
//! This is the stack in the module's memory. `tests/web` fails if a margin falls under 15%.

use super::depth::{Area, Depth};

/// A few products, and no tables.
pub(crate) struct Products<const L: usize>;

impl<const L: usize> Depth for Products<L> {
    type Scalar = Area<L, 20, 1024>;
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
    type Scalar = Area<L, 36, 2304>;
    type Vector = Self::Scalar;
}

/// Powers, one at a time.
pub(crate) struct Powers<const L: usize>;

impl<const L: usize> Depth for Powers<L> {
    type Scalar = Area<L, 84, 2048>;
    type Vector = Self::Scalar;
}

/// Batches of powers.
pub(crate) struct PowerBatches<const L: usize>;

impl<const L: usize> Depth for PowerBatches<L> {
    type Scalar = Area<L, 104, 3072>;
    type Vector = Self::Scalar;
}

/// Searches for primes.
pub(crate) struct Searches<const L: usize>;

impl<const L: usize> Depth for Searches<L> {
    type Scalar = Area<L, 132, 3584>;
    type Vector = Self::Scalar;
}

/// Powers modulo a square.
pub(crate) struct SquaredPowers<const L: usize>;

impl<const L: usize> Depth for SquaredPowers<L> {
    type Scalar = Area<L, 176, 4608>;
    type Vector = Self::Scalar;
}

pub(crate) type Inverses<const L: usize> = Powers<L>;

pub(super) type SmallKeys<const L: usize> = Searches<L>;
