//! The registers of AArch64.
#![expect(unsafe_code)]

/// They are left as they are.
#[inline(always)]
pub(crate) fn clear_integers() {}

/// Zeroes the vector registers. The low halves of v8 to v15 get the caller's values back.
#[inline(never)]
pub(crate) fn clear_vectors() {
    // SAFETY: NEON is enabled for the target, and the C clobber list has v0 to v31.
    unsafe {
        core::arch::asm!(
            ".irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
            "movi v\\i\\().16b, #0",
            ".endr",
            clobber_abi("C"),
            options(nomem, nostack),
        );
    }
}
