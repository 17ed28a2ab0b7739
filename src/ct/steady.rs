//! ARM's bit for data-independent timing (FEAT_DIT).
//!
//! ARM promises that an instruction's time does not depend on its data only while that bit is set.

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", not(miri)))] {
        use core::arch::asm;

        cpufeatures::new!(has_dit, "dit");
        cpufeatures::new!(has_sb, "sb");

        /// Keeps the bit set while it lives, if the CPU has it.
        #[must_use]
        pub(crate) struct Steady {
            must_clear: bool,
        }

        // Some instructions are given by number, since an assembler knows their names only with the
        // feature. The compiler may still move arithmetic that it has inlined across them, so
        // `tests/bare-metal` checks on the compiled code that every product stays inside.
        #[expect(unsafe_code)]
        impl Steady {
            #[inline(always)]
            pub(crate) fn new() -> Self {
                Self { must_clear: has_dit::get() && Self::switch_on() }
            }

            /// Returns whether the bit was clear. The barrier keeps later instructions from starting
            /// before it is set.
            #[inline(never)]
            fn switch_on() -> bool {
                let old: u64;
                // SAFETY: the caller found the register, and it changes no result. The numbers are
                // `MSR DIT, #1` and `SB`, which is used only where the CPU has it.
                unsafe {
                    asm!("mrs {}, S3_3_C4_C2_5", out(reg) old, options(nostack, preserves_flags));
                    if old == 0 && has_sb::get() {
                        asm!(".inst 0xd503415f", ".inst 0xd50330ff", options(nostack, preserves_flags));
                    } else if old == 0 {
                        asm!(".inst 0xd503415f", "dsb nsh", "isb", options(nostack, preserves_flags));
                    }
                }
                old == 0
            }
        }

        #[expect(unsafe_code)]
        impl Drop for Steady {
            #[inline(always)]
            fn drop(&mut self) {
                if self.must_clear {
                    // SAFETY: `new` found the register. This is `MSR DIT, #0`.
                    unsafe { asm!(".inst 0xd503405f", options(nostack, preserves_flags)) };
                }
            }
        }
    } else {
        /// Other CPUs have no such bit that a program can set.
        #[must_use]
        pub(crate) struct Steady;

        impl Steady {
            #[inline(always)]
            pub(crate) fn new() -> Self {
                Self
            }
        }
    }
}
