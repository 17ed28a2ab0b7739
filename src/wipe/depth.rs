//! Amounts of stack, and ways to combine them.

use core::marker::PhantomData;
use crypto_bigint::Word;

/// Room for `INTEGERS` of `L` words, and for `BYTES` more of call frames and spills.
pub(super) type Area<const L: usize, const INTEGERS: usize, const BYTES: usize> =
    ([[Word; L]; INTEGERS], [u8; BYTES]);

/// Bounds on the stack that an optimised operation uses, as types of that size.
/// `tests/constant-time` fails if an operation goes deeper.
pub(crate) trait Depth {
    /// On the portable back end.
    type Scalar;
    /// With SIMD lanes.
    type Vector;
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

/// Whether the areas are those of `depths_32.rs`.
pub(super) const ARE_TIGHT: bool = !cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

/// A depth that only tight areas have no room for.
pub(crate) struct IfTight<D>(PhantomData<D>);

impl<D: Depth> Depth for IfTight<D> {
    type Scalar = [D::Scalar; ARE_TIGHT as usize];
    type Vector = [D::Vector; ARE_TIGHT as usize];
}

/// The recursion in a root, which takes about five integers for each doubling of the 2-adicity.
pub(crate) struct Logarithms<const L: usize>;

impl<const L: usize> Depth for Logarithms<L> {
    type Scalar = Area<L, 48, 0>;
    type Vector = Self::Scalar;
}

/// A few copies of an exponent of `E` limbs, which may be much wider than the modulus.
pub(crate) struct Exponents<const E: usize>;

impl<const E: usize> Depth for Exponents<E> {
    type Scalar = Area<E, 6, 0>;
    type Vector = Self::Scalar;
}

/// Room to make a `T` and move it out.
pub(crate) struct Moved<T>(PhantomData<T>);

impl<T> Depth for Moved<T> {
    type Scalar = [T; 3];
    type Vector = Self::Scalar;
}

/// The same depth on every back end.
pub(super) struct Bytes<const N: usize>;

impl<const N: usize> Depth for Bytes<N> {
    type Scalar = [u8; N];
    type Vector = [u8; N];
}
