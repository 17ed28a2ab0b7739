//! Whether a wipe clears the registers of a microcontroller. The crate's own tests do this for AArch64.

use core::arch::{asm, naked_asm};

const SECRET: usize = 0x5ec2_e75e;

/// Defines `fill_registers`, and `left_by`, which gives the registers after a call.
macro_rules! with_registers {
    ($count:literal, $fill:literal, $call:literal, $first:tt, $($name:ident $register:tt),*) => {
        // SAFETY: a call may change every register that this writes. A compiler's epilogue might too.
        #[unsafe(naked)]
        extern "C" fn fill_registers() {
            naked_asm!($fill, secret = const SECRET);
        }

        fn left_by(operation: extern "C" fn()) -> [usize; $count] {
            let (first, $($name),*): (usize, $(with_registers!(@word $name)),*);
            // SAFETY: it is a call by the C convention, which writes no other register than these.
            unsafe {
                asm!($call, inlateout($first) operation => first, $(lateout($register) $name,)* clobber_abi("C"));
            }
            [first, $($name),*]
        }
    };
    (@word $name:ident) => { usize };
}

// Thumb-1 cannot pass a value in r12, so r4 stands for it.
#[cfg(target_arch = "arm")]
with_registers!(
    5,
    "ldr r0, ={secret}\n .irp r, r1, r2, r3, r12\n mov \\r, r0\n .endr\n bx lr\n .ltorg",
    "blx r0\n mov r4, r12",
    "r0", b "r1", c "r2", d "r3", e "r4"
);

#[cfg(target_arch = "riscv32")]
with_registers!(
    15,
    ".irp r, a0, a1, a2, a3, a4, a5, a6, a7, t0, t1, t2, t3, t4, t5, t6\n li \\r, {secret}\n .endr\n ret",
    "jalr a0",
    "a0", b "a1", c "a2", d "a3", e "a4", f "a5", g "a6", h "a7",
    i "t0", j "t1", k "t2", l "t3", m "t4", n "t5", o "t6"
);

pub fn check() {
    extern "C" fn fill_and_wipe() {
        quadres::with_wiped_stack::<1024, _>(|| {
            core::hint::black_box(fill_registers as extern "C" fn())()
        });
    }

    assert!(
        left_by(fill_registers).iter().all(|&word| word == SECRET),
        "the planted secret is not seen"
    );
    assert!(!left_by(fill_and_wipe).contains(&SECRET), "a register is not cleared");
}
