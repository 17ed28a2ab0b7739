//! Amounts of stack, and ways to combine them.

use core::marker::PhantomData;
use crypto_bigint::Word;

/// Bounds on the stack that an optimised operation uses, as types of that size.
/// `tests/constant-time` fails if an operation goes deeper.
pub(crate) trait Depth {
    /// On the portable back end.
    type Scalar;
    /// With SIMD lanes.
    type Vector;
}

/// Room to hold and move a `Semiprime` whose primes have `H` limbs.
pub(crate) struct Joined<const H: usize>;

impl<const H: usize> Depth for Joined<H> {
    type Scalar = [[Word; H]; 56];
    type Vector = Self::Scalar;
}

/// One depth below another.
pub(crate) struct Both<A, B>(PhantomData<(A, B)>);

impl<A: Depth, B: Depth> Depth for Both<A, B> {
    type Scalar = (A::Scalar, B::Scalar);
    type Vector = (A::Vector, B::Vector);
}

/// A depth for an operation that takes one value at a time, and so fills no SIMD lanes.
pub(crate) struct Single<D>(PhantomData<D>);

impl<D: Depth> Depth for Single<D> {
    type Scalar = D::Scalar;
    type Vector = D::Scalar;
}

/// The same depth on every back end.
pub(super) struct Bytes<const N: usize>;

impl<const N: usize> Depth for Bytes<N> {
    type Scalar = [u8; N];
    type Vector = [u8; N];
}
