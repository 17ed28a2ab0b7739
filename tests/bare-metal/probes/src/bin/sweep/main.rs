//! Plays the scenarios of `tests/scenarios` once for each variant of the secrets, from the same
//! addresses. `SWEEP_BITS` at build time is the width of the moduli; primes have half of it.
#![cfg_attr(target_os = "none", no_std, no_main)]

mod inputs;
mod probe;
#[allow(dead_code, reason = "the checks on x86-64 use the rest")]
#[path = "../../../../../scenarios/mod.rs"]
mod shared;

use core::hint::black_box;
use inputs::{H, L, Public, Secrets};
use probe::Probe;
use probes::{calibrate, measure, platform};
use quadres::crypto_bigint::U128;
use shared::stream::Stream;
use shared::variant::Variant;
use shared::{
    coin_flip, composite, gm, integers, modular, modulus_proof, paillier, primes, protocols,
    searches,
};

/// Exponents are short, which changes only the number of steps.
const E: usize = U128::LIMBS;

/// Each has a frame of its own.
const SCENARIOS: [fn(&mut Probe<'_>); 17] = [
    modular::powers::<L, E>,
    modular::residues::<L, E>,
    modular::symbols::<L>,
    protocols::powers::<L>,
    protocols::tables::<L>,
    protocols::conversions::<H>,
    protocols::roots::<H>,
    protocols::safe_step::<H>,
    primes::play::<H>,
    searches::primes::<H>,
    searches::moduli::<L, H>,
    composite::play::<L, H>,
    integers::play::<L, H>,
    gm::play::<L, H>,
    paillier::play::<L, H>,
    modulus_proof::play::<L, H>,
    coin_flip::play::<L, H>,
];

// Room for the stubs of `driver/unpromised.py`.
#[cfg(target_arch = "aarch64")]
core::arch::global_asm!(
    ".section .text.spare_code, \"axR\"",
    ".balign 4",
    ".type spare_code, %function",
    "spare_code: .space 1 << 20",
    ".size spare_code, 1 << 20",
);

probes::main!(sweep);

fn sweep() {
    calibrate();
    // A process reads the core's model once. This does so before the first power, which is then traced too.
    black_box(quadres::backend());
    let mut read = platform::open_inputs();
    let public = &Public::read(&mut read);
    for variant in [Variant::Random, Variant::Zeros, Variant::Ones] {
        let secrets = &Secrets::read(&mut read);
        let probe = &mut Probe { variant, stream: Stream(variant as u64), secrets, public };
        for scenario in SCENARIOS {
            black_box(scenario)(probe);
        }
        planted_leaks(&probe.byte());
    }
}

#[inline(never)]
fn planted_leaks(byte: &u8) {
    measure("planted branch", || {
        if *byte == 0 {
            black_box(&mut [1u8; 64]);
        }
    });
    #[cfg(target_arch = "aarch64")]
    {
        let mask: u64 = black_box(u64::from(*byte == 0).wrapping_neg());
        measure("planted product", || mask.wrapping_mul(black_box(7)));
        measure("planted division", || mask / black_box(7));
    }
    let table = black_box([0u8; 256]);
    measure("planted table", || table[usize::from(*byte)]);
}
