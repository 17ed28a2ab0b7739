//! Clearing dead stack.
#![expect(unsafe_code)]

use core::mem::MaybeUninit;
use subtle::Choice;

/// Runs `operation` in frames of its own, below the caller's, where [`clear_stack`] reaches.
#[inline(never)]
pub(crate) fn in_own_frame<R>(operation: impl FnOnce() -> R) -> R {
    operation()
}

/// Zeroes `size_of::<Area>()` bytes of stack below the caller's frame.
#[inline(never)]
pub(crate) fn clear_stack<Area>() {
    let mut area = MaybeUninit::<Area>::uninit();
    // SAFETY: the pointer is to one live `Area`, which is never read as such.
    unsafe { area.as_mut_ptr().write_bytes(0, 1) };
    zeroize::optimization_barrier(&area);
}

/// Lends `bit` to `operation`, and clears the copy that this puts in the caller's frame.
#[inline(always)]
pub(crate) fn lend_bit<R>(mut bit: Choice, operation: impl FnOnce(&mut Choice) -> R) -> R {
    let result = operation(&mut bit);
    bit = Choice::from(0);
    zeroize::optimization_barrier(&bit);
    result
}
