//! Working space on the stack, sized by a type and handed over as words.
//!
//! Only the small function that makes the room depends on the width. The kernel that uses it does not.
#![expect(unsafe_code)]

use crate::backend::interface::EngineJob;
use core::mem::MaybeUninit;
use core::slice;
use crypto_bigint::Word;

/// On a host, a room starts a cache line, so that vector loads do not straddle two.
#[cfg_attr(target_pointer_width = "64", repr(align(64)))]
struct Aligned<Layout>(Layout);

/// Lends `operation` zeroed words, with the size and at least the alignment of `Layout`.
#[inline(always)]
pub(crate) fn lend<Layout, R>(operation: impl FnOnce(&mut [Word]) -> R) -> R {
    const { assert!(align_of::<Layout>() >= align_of::<Word>()) };
    let mut room = MaybeUninit::<Aligned<Layout>>::uninit();
    let (start, len) = (room.as_mut_ptr().cast::<Word>(), size_of::<Layout>() / size_of::<Word>());
    // SAFETY: `room` is aligned for words, holds `len` of them, and outlives the call. They are
    // written before the slice is made, and never read as a `Layout`.
    operation(unsafe {
        start.write_bytes(0, len);
        slice::from_raw_parts_mut(start, len)
    })
}

/// [`lend`] for a job, in a frame of its own, so that the rooms of several engines do not add up.
#[inline(never)]
pub(crate) fn lend_to<J: EngineJob, WithTable, Without>(operation: impl FnOnce(&mut [Word])) {
    if const { J::HAS_TABLE } {
        lend::<WithTable, _>(operation)
    } else {
        lend::<Without, _>(operation)
    }
}

/// A type that words can be read as.
///
/// # Safety
///
/// Every bit pattern must be a value. If the type has padding, no value in a view may be assigned
/// whole, since that would leave words uninitialised.
pub(crate) unsafe trait Bits: Copy {}

// SAFETY: an integer is plain bits.
unsafe impl Bits for i32 {}
// SAFETY: as above.
unsafe impl Bits for i64 {}
// SAFETY: an array adds no padding.
unsafe impl<T: Bits, const N: usize> Bits for [T; N] {}

/// How many `T` fit in `words`, which must be aligned for them.
#[inline(always)]
fn count_in<T: Bits>(words: &[Word]) -> usize {
    assert!(align_of::<T>() <= align_of::<Word>() || words.as_ptr().cast::<T>().is_aligned());
    size_of_val(words) / size_of::<T>()
}

#[inline(always)]
#[allow(dead_code, reason = "not every CPU has a vector back end")]
pub(crate) fn view<T: Bits>(words: &[Word]) -> &[T] {
    // SAFETY: the items are aligned and inside `words`, and any bits are valid for them.
    unsafe { slice::from_raw_parts(words.as_ptr().cast(), count_in::<T>(words)) }
}

#[inline(always)]
pub(crate) fn view_mut<T: Bits>(words: &mut [Word]) -> &mut [T] {
    let count = count_in::<T>(words);
    // SAFETY: as in `view`. `Bits` forbids the one write that could leave words uninitialised.
    unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), count) }
}
