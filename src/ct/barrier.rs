//! The optimisation barrier, and the mark of a deliberate leak.
#![expect(unsafe_code)]

use crypto_bigint::Word;

/// Returns `word`, and hides from the compiler whatever it knew about the value.
#[inline(always)]
#[allow(unreachable_code, unused_mut)]
pub(crate) fn opaque(mut word: Word) -> Word {
    #[cfg(all(
        not(miri),
        any(
            target_arch = "x86",
            target_arch = "x86_64",
            target_arch = "arm",
            target_arch = "aarch64",
            target_arch = "riscv32",
            target_arch = "riscv64",
            target_arch = "loongarch64",
            target_arch = "s390x",
        )
    ))]
    {
        #[inline(always)]
        fn hide(mut register: usize) -> Word {
            // SAFETY: the template is a comment, so no register or memory changes.
            unsafe {
                core::arch::asm!(
                    "/* {0} */",
                    inout(reg) register,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            register as Word
        }

        // A word can take two registers on ARMv7.
        if const { Word::BITS > usize::BITS } {
            const HALF: u32 = Word::BITS / 2;
            return hide(word as usize) | hide((word >> HALF) as usize) << HALF;
        }
        return hide(word as usize);
    }
    // WebAssembly has no stable assembly. A zero that must be read keeps the word out of memory.
    #[cfg(target_arch = "wasm32")]
    {
        static ZERO: Word = 0;
        // SAFETY: the pointer comes from a static.
        return word ^ unsafe { core::ptr::read_volatile(&raw const ZERO) };
    }
    // SAFETY: the pointer comes from a live, aligned local.
    unsafe { core::ptr::read_volatile(&raw mut word) }
}

/// Returns `word`. On x86-64 it passes through a `nop` that no compiler emits, from which the taint
/// tracker learns that it is no longer secret. So the code that is checked is the code that ships.
#[inline(always)]
#[allow(clippy::unnecessary_cast, reason = "a word can have 32 bits")]
pub(super) fn marked_public(word: Word) -> Word {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    let word = {
        let mut register = word as u64;
        // SAFETY: a `nop` does not access the address that it names, and changes nothing.
        unsafe {
            core::arch::asm!(
                "nop dword ptr [{0} + 0x6e65706f]",
                inout(reg) register,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        register as Word
    };
    word
}
