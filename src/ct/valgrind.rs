//! The hook for taint tracking. It exists only under `--cfg quadres_valgrind`, which
//! `tests/constant-time` sets.
#![expect(unsafe_code)]

use crypto_bigint::Word;

/// Memcheck's `VALGRIND_MAKE_MEM_DEFINED`.
const MAKE_DEFINED: usize = 0x4d43_0002;

/// Returns `word`, and tells memcheck that it is no longer secret.
#[inline(always)]
pub(super) fn untainted(mut word: Word) -> Word {
    let request = [MAKE_DEFINED, (&raw mut word).expose_provenance(), size_of::<Word>(), 0, 0, 0];
    // SAFETY: the rotations add up to two full turns, so a CPU changes only the flags. Valgrind
    // takes them as a request, reads its six words, and writes `rdx`.
    unsafe {
        core::arch::asm!(
            "rol rdi, 3; rol rdi, 13; rol rdi, 61; rol rdi, 51; xchg rbx, rbx",
            in("rax") &request,
            out("rdx") _,
            options(nostack),
        );
    }
    word
}
