//! ARM's bit for data-independent timing (FEAT_DIT).
//!
//! ARM promises that an instruction's time does not depend on its data only while that bit is set.

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "aarch64", not(miri)))] {
        use core::arch::asm;

        cpufeatures::new!(has_dit, "dit");

        /// Keeps the bit set while it lives, if the CPU has it.
        #[must_use]
        pub(crate) struct Steady {
            must_clear: bool,
        }

        // The instructions are given by number, since an assembler knows their names only with the
        // feature. Neither is marked `nomem`, so that no load or store moves across it.
        #[expect(unsafe_code)]
        impl Steady {
            #[inline(always)]
            pub(crate) fn new() -> Self {
                let mut old: u64 = 1;
                if has_dit::get() {
                    // SAFETY: the CPU has the register, and it changes no result. These are
                    // `MRS old, DIT` and `MSR DIT, #1`.
                    unsafe { asm!("mrs {}, S3_3_C4_C2_5", ".inst 0xd503415f", out(reg) old, options(nostack, preserves_flags)) };
                }
                Self { must_clear: old == 0 }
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
