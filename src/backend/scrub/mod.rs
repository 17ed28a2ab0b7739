//! Running an operation and then clearing the stack and registers that it used.

#[cfg_attr(target_pointer_width = "64", path = "depths_64.rs")]
#[cfg_attr(not(target_pointer_width = "64"), path = "depths_32.rs")]
mod depths;

pub(crate) use depths::{Batches, PowerBatches, Powers, Products, Searches};

use super::{Backend, backend, registers};
use crate::ct::wipe;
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

/// Room for an operation on two primes of `H` limbs to hold and move what they are joined in.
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
struct Bytes<const N: usize>;

impl<const N: usize> Depth for Bytes<N> {
    type Scalar = [u8; N];
    type Vector = [u8; N];
}

/// Clears the integer registers when it is dropped.
struct ScrubIntegers;

impl Drop for ScrubIntegers {
    #[inline(always)]
    fn drop(&mut self) {
        registers::clear_integers();
    }
}

/// Clears `D` of stack and the vector registers when it is dropped.
struct Scrub<D: Depth>(PhantomData<D>);

impl<D: Depth> Drop for Scrub<D> {
    #[inline(always)]
    fn drop(&mut self) {
        if backend() == Backend::Portable {
            wipe::clear_stack::<D::Scalar>();
        } else {
            wipe::clear_stack::<D::Vector>();
        }
        registers::clear_vectors();
    }
}

/// Runs `operation`, then clears `D` of stack and the registers.
///
/// A secret that the caller took by value must be borrowed by `operation`, and cloned there. It is
/// then wiped where it lies when it is dropped, while a move would leave a copy above the cleared area.
#[inline(always)]
pub(crate) fn scrubbed<D: Depth, R>(operation: impl FnOnce() -> R) -> R {
    // With a guard, the result is written straight to the caller's place for it. A local would
    // leave a copy in this frame, and pass through the registers after they were cleared.
    let _scrub = Scrub::<D>(PhantomData);
    // Dropped first, since the other's calls may push any register above the area that it clears.
    let _integers = ScrubIntegers;
    wipe::in_own_frame(operation)
}

/// Runs `operation`, then zeroes `BYTES` bytes of the stack below this call. On x86-64 and AArch64
/// it zeroes the vector registers too.
///
/// A Rust move is a copy that leaves the old bytes behind, out of reach of `Drop`. Create, use and
/// drop a key inside `operation`, and those copies are cleared too. `BYTES` must cover the frames
/// of `operation` and the values in them; operations on secret keys clear their own working space
/// below that. The thread must have `BYTES` of stack to spare. What `operation` returns is not
/// cleared. A panic that unwinds clears the same; one that aborts clears nothing.
///
/// ```
/// use quadres::crypto_bigint::{Odd, U256};
/// use quadres::{Modulus, with_wiped_stack};
///
/// let power = with_wiped_stack::<8192, _>(|| {
///     let secret = Modulus::new(&Odd::new(U256::from(43u8)).unwrap());
///     secret.pow(&U256::from(13u8), &U256::from(11u8))
/// });
/// assert_eq!(power, U256::from(23u8));
/// ```
#[inline(never)]
pub fn with_wiped_stack<const BYTES: usize, R>(operation: impl FnOnce() -> R) -> R {
    scrubbed::<Bytes<BYTES>, _>(operation)
}
