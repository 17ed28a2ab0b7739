//! Running an operation and then clearing the stack and registers that it used.

use super::depth::{ARE_TIGHT, Bytes, Depth};
use super::depths::SmallKeys;
use super::{registers, stack};
use crate::backend::{Backend, backend};
use crate::ct::Steady;
use core::marker::PhantomData;
use crypto_bigint::Uint;

/// Clears the integer registers when it is dropped.
struct WipeIntegers;

impl Drop for WipeIntegers {
    #[inline(always)]
    fn drop(&mut self) {
        registers::clear_integers();
    }
}

/// Clears `D` of stack and the other registers when it is dropped.
struct Wipe<D: Depth>(PhantomData<D>);

impl<D: Depth> Drop for Wipe<D> {
    #[inline(always)]
    fn drop(&mut self) {
        // NEON takes one power at a time, and its lanes for symbols take little room.
        if matches!(backend(), Backend::Portable | Backend::Neon) {
            stack::clear_stack::<D::Scalar>();
        } else {
            stack::clear_stack::<D::Vector>();
        }
        registers::clear_the_rest();
    }
}

/// Runs `operation`, then clears `D` of stack and the registers.
///
/// A secret that the caller took by value must be borrowed by `operation`, and cloned there. It is
/// then wiped where it lies when it is dropped, while a move would leave a copy above the cleared area.
#[inline(always)]
pub(crate) fn wiped<D: Depth, R>(operation: impl FnOnce() -> R) -> R {
    let _steady = Steady::new();
    // With a guard, the result is written straight to the caller's place for it. A local would
    // leave a copy in this frame, and pass through the registers after they were cleared.
    let _wipe = Wipe::<D>(PhantomData);
    // The integer registers are cleared first. Otherwise the call that clears the stack could push
    // one of them above the cleared area.
    let _integers = WipeIntegers;
    stack::in_own_frame(operation)
}

/// [`wiped`] for making or loading a Goldwasser–Micali key whose primes have `H` limbs. Up to 2048 bits,
/// a microcontroller has a budget for that, which no area that also serves the widest keys can meet.
#[inline(always)]
pub(crate) fn wiped_for_key<D: Depth, const H: usize, R>(operation: impl FnOnce() -> R) -> R {
    if const { ARE_TIGHT && Uint::<H>::BITS <= 1024 } {
        wiped::<SmallKeys<H>, _>(operation)
    } else {
        wiped::<D, _>(operation)
    }
}

/// Runs `operation`, then zeroes `BYTES` bytes of the stack below this call. On x86-64 and AArch64
/// it zeroes the registers that a call may change, too, and on 32-bit ARM and RISC-V the integer ones. On
/// AArch64 it also asks for data-independent timing throughout, which spares each operation inside from doing so.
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
    wiped::<Bytes<BYTES>, _>(operation)
}
