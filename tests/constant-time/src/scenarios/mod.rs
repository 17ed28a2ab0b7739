//! Which scenarios are played at which widths. Those in this folder are for x86-64 alone, and the
//! others are in `tests/scenarios`.

#[cfg(feature = "any")]
mod any;
mod key_proofs;
mod long_calls;
pub mod planted;
#[cfg(feature = "stack")]
mod public_calls;
pub mod rare_paths;
#[cfg(any(feature = "2048", feature = "stack"))]
mod raw_format;
mod refusals;
#[cfg(feature = "2048")]
mod serde;
#[cfg(feature = "stack")]
mod stack;

use crate::probe::{Probe, Scenario};
use crate::shared::{
    coin_flip, composite, gm, integers, modular, modulus_proof, paillier, primes, protocols,
    searches,
};
use quadres::crypto_bigint::{Uint, Word};

const fn limbs(bits: u32) -> usize {
    (bits / Word::BITS) as usize
}

fn at_width<const L: usize>(group: &'static str, script: fn(&mut Probe)) -> Scenario {
    Scenario { bits: Uint::<L>::BITS, group, script }
}

/// `E` is the width of the exponents.
fn of_modulus<const L: usize, const E: usize>() -> [Scenario; 4] {
    [
        at_width::<L>(if E > 1 { "long_powers" } else { "powers" }, modular::powers::<L, E>),
        at_width::<L>("residues", modular::residues::<L, E>),
        at_width::<L>("symbols", modular::symbols::<L>),
        at_width::<L>("rare_exponents", rare_paths::lengths::public_exponents::<L>),
    ]
}

fn of_semiprime<const L: usize, const H: usize>() -> impl Iterator<Item = Scenario> {
    of_modulus::<H, H>().into_iter().chain([
        at_width::<H>("primes", primes::play::<H>),
        at_width::<H>("protocols", protocols::play::<H>),
        at_width::<H>("searches", searches::primes::<H>),
        at_width::<L>("searches", searches::moduli::<L, H>),
        at_width::<L>("composite", composite::play::<L, H>),
        at_width::<L>("gm", gm::play::<L, H>),
        at_width::<L>("gm", long_calls::vectors::<L, H>),
        at_width::<L>("paillier", paillier::play::<L, H>),
        at_width::<L>("paillier", long_calls::paillier_vectors::<L, H>),
        at_width::<L>("modulus_proof", modulus_proof::play::<L, H>),
        at_width::<L>("modulus_proof", long_calls::whole_proofs::<L, H>),
        at_width::<L>("integers", integers::play::<L, H>),
        at_width::<L>("key_proofs", key_proofs::play::<L, H>),
        at_width::<L>("coin_flip", coin_flip::play::<L, H>),
        at_width::<L>("refusals", refusals::play::<L, H>),
        at_width::<L>("rare_lengths", rare_paths::lengths::play::<L, H>),
        at_width::<H>("rare_lanes", rare_paths::lengths::full_lanes::<H>),
        at_width::<L>("rare_errors", rare_paths::errors::play::<L, H>),
    ])
}

/// One width on each side of each threshold. A short exponent saves time, and takes as much stack.
#[cfg(feature = "thresholds")]
fn at_thresholds() -> Vec<Scenario> {
    macro_rules! at_limbs {
        ($($limbs:literal),*) => { [$(of_modulus::<$limbs, 1>()),*].concat() };
    }
    include!(concat!(env!("OUT_DIR"), "/thresholds.rs"))
}

/// The kernels modulo a square, and for one square: every remainder of a length by a strip, and past each threshold of
/// theirs. A new width brings kernels for plain powers too.
#[cfg(feature = "thresholds")]
fn modulo_squares() -> Vec<Scenario> {
    macro_rules! at_limbs {
        ($($limbs:literal),*; $($new:literal),*) => { vec![
            $(at_width::<$limbs>("squares", paillier::kernels::<$limbs>),)*
            $(at_width::<$new>("squares", paillier::kernels::<$new>),
              at_width::<$new>("rare_toy_key", rare_paths::lengths::toy_key::<$new>),
              at_width::<$new>("powers", modular::powers::<$new, 1>),)*
        ] };
    }
    let mut scenarios: Vec<Scenario> = at_limbs!(9, 16, 32, 36, 48, 65; 10, 11, 12, 13, 14, 15);
    // No threshold lies at 3072 bits, but keys do.
    scenarios.push(at_width::<48>("powers", modular::powers::<48, 1>));
    scenarios
}

/// The scenarios of the widths that this build has.
pub fn all() -> Vec<Scenario> {
    let mut scenarios: Vec<Scenario> = Vec::new();
    macro_rules! widths {
        ($($feature:literal $bits:literal),*) => {$(
            if cfg!(feature = $feature) {
                scenarios.extend(of_semiprime::<{ limbs($bits) }, { limbs($bits / 2) }>());
            }
        )*};
    }
    widths!("128" 128, "512" 512, "1024" 1024, "1152" 1152, "1536" 1536, "2048" 2048);
    widths!("4096" 4096, "8192" 8192);
    #[cfg(feature = "2048")]
    scenarios.extend([serde::play, serde::paillier, serde::ring_pedersen].map(|script| Scenario {
        bits: crate::shared::SECURE_BITS,
        group: "serde",
        script,
    }));
    #[cfg(feature = "2048")]
    scenarios.push(at_width::<{ limbs(2048) }>(
        "rare_pairs",
        rare_paths::lengths::pairs::<{ limbs(2048) }, { limbs(1024) }>,
    ));
    #[cfg(feature = "2048")]
    scenarios.push(at_width::<{ limbs(2048) }>("rare_serde", serde::too_long));
    #[cfg(feature = "thresholds")]
    scenarios.extend(at_thresholds().into_iter().chain(modulo_squares()));
    #[cfg(feature = "any")]
    scenarios.extend(any::all());
    #[cfg(feature = "stack")]
    scenarios.extend(stack::all());
    scenarios
}
