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
#[cfg(not(target_arch = "wasm32"))]
#[inline(never)]
pub(crate) fn clear_stack<Area>() {
    let mut area = MaybeUninit::<Area>::uninit();
    // SAFETY: the pointer is to one live `Area`, which is never read as such.
    unsafe { area.as_mut_ptr().write_bytes(0, 1) };
    zeroize::optimization_barrier(&area);
}

/// The same in WebAssembly, where the usual barrier takes a slot in the frame and leaves the padding
/// beside it uncleared. Here the area is the whole frame.
#[cfg(target_arch = "wasm32")]
#[inline(never)]
pub(crate) fn clear_stack<Area>() {
    #[repr(align(16))]
    struct Frame<Area>(Area);
    static FILL: unsafe fn(*mut u8, u8, usize) = core::ptr::write_bytes;

    let mut frame = MaybeUninit::<Frame<Area>>::uninit();
    // SAFETY: the bytes are those of one live `Frame`, which is never read as such. The compiler
    // cannot know which function it reads from the static, so it must keep the call.
    unsafe { (&raw const FILL).read_volatile()(frame.as_mut_ptr().cast(), 0, size_of_val(&frame)) };
}

/// Lends `bit` to `operation`, and clears the copy that this puts in the caller's frame.
#[inline(always)]
pub(crate) fn lend_bit<R>(mut bit: Choice, operation: impl FnOnce(&mut Choice) -> R) -> R {
    let result = operation(&mut bit);
    bit = Choice::from(0);
    zeroize::optimization_barrier(&bit);
    result
}
