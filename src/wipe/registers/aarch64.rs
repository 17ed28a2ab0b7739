//! The registers of AArch64.
#![expect(unsafe_code)]

/// Zeroes the caller-saved integer registers. x18 is left alone, since some platforms own it.
#[inline(always)]
pub(crate) fn clear_integers() {
    // SAFETY: every register written is listed.
    unsafe {
        core::arch::asm!(
            ".irp i, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17",
            "mov x\\i, #0",
            ".endr",
            out("x0") _, out("x1") _, out("x2") _, out("x3") _, out("x4") _, out("x5") _,
            out("x6") _, out("x7") _, out("x8") _, out("x9") _, out("x10") _, out("x11") _,
            out("x12") _, out("x13") _, out("x14") _, out("x15") _, out("x16") _, out("x17") _,
            options(nomem, nostack, preserves_flags),
        );
    }
}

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
