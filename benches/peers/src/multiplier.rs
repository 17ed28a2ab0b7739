//! How close a 2048-bit power comes to the throughput of the CPU's multiplier.

use crate::powers::Work;
use crate::race::race;
use crypto_bigint::U2048;
use quadres::Backend;
use std::hint::black_box;

/// Multiplications in one call of a loop that does nothing else.
const BURST: usize = 12 * 4096;

#[cfg(target_arch = "x86_64")]
fn burst(backend: Backend) {
    use std::arch::asm;
    for _ in 0..BURST / 12 / 16 {
        // SAFETY: the back end in use shows that the CPU has the instruction, and only registers
        // in the clobber list are written.
        unsafe {
            match backend {
                Backend::Avx512 => asm!(
                    ".rept 16\n.irp i, 0,1,2,3,4,5,6,7,8,9,10,11",
                    "vpmadd52luq zmm\\i, zmm14, zmm15",
                    ".endr\n.endr\nvzeroupper",
                    clobber_abi("sysv64"),
                ),
                _ => asm!(
                    ".rept 16\n.irp i, 0,1,2,3,4,5,6,7,8,9,10,11",
                    "vpmuludq ymm\\i, ymm14, ymm15",
                    ".endr\n.endr\nvzeroupper",
                    clobber_abi("sysv64"),
                ),
            }
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn burst(_: Backend) {
    unreachable!("only x86-64 has these back ends");
}

pub fn run() {
    // Windows of five bits, and a table of 32 that is made half of squares and half of products.
    let (squares, products) = (2045 + 15, 409 + 15);
    let (instruction, count) = match quadres::backend() {
        // 40 digits in 5 registers, each meeting the low and the high half of two products.
        Backend::Avx512 => ("VPMADD52", (squares + products) * 40 * 5 * 4),
        // 19 groups, and three instructions for two of them. A reduction is 190 such pairs for the
        // quotient, and 208 for its multiple.
        Backend::Avx2 => ("VPMULUDQ", 3 * (squares * (190 + 398) + products * (19 * 19 + 398))),
        _ => {
            return println!(
                "\nNot measured: the multiplier's throughput, which needs x86-64 with AVX2."
            );
        }
    };
    let work = Work::<{ U2048::LIMBS }>::new(0);
    let n = quadres::Modulus::new(&work.n);
    let mut power = |index: usize| _ = black_box(n.pow(work.input(index).0, work.input(index).1));
    let timing = race(&mut power, &mut [&mut |_| burst(quadres::backend())]);
    let share = 100.0 * timing.ratio * count as f64 / BURST as f64;
    println!(
        "\nA 2048-bit power needs {count} {instruction}, and runs them at {share:.0}% of the rate of a bare loop."
    );
}
