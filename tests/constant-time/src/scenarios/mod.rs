//! Every public operation on secrets, written once for all checkers.

mod coin_flip;
mod composite;
mod gm;
mod modular;
pub mod planted;
mod primes;
#[cfg(any(feature = "2048", feature = "stack"))]
mod raw_format;
#[cfg(feature = "2048")]
mod serde;
#[cfg(feature = "stack")]
pub mod stack;

use crate::probe::{Probe, Scenario};
use quadres::crypto_bigint::{Uint, Word};

/// What the callers of `with_wiped_stack` clear: enough for a few moves of the widest key.
const CALLER_BYTES: usize = 128 << 10;

/// The length of generated primes, where the caller picks it. It changes only the number of draws.
const GENERATED_BITS: u32 = 128;

/// The secure constructors refuse narrower types, and take minutes to generate wider keys.
const SECURE_BITS: u32 = 2048;

const fn limbs(bits: u32) -> usize {
    (bits / Word::BITS) as usize
}

fn at_width<const L: usize>(script: fn(&mut Probe)) -> Scenario {
    Scenario { bits: Uint::<L>::BITS, script }
}

fn of_semiprime<const L: usize, const H: usize>() -> Vec<Scenario> {
    vec![
        at_width::<H>(modular::play::<H, H>),
        at_width::<H>(primes::play::<H>),
        at_width::<L>(composite::play::<L, H>),
        at_width::<L>(gm::play::<L, H>),
        at_width::<L>(coin_flip::play::<L, H>),
    ]
}

/// The scenarios of the widths that this build has.
pub fn all() -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    macro_rules! widths {
        ($($feature:literal $bits:literal),*) => {$(
            if cfg!(feature = $feature) {
                scenarios.extend(of_semiprime::<{ limbs($bits) }, { limbs($bits / 2) }>());
            }
        )*};
    }
    widths!("128" 128, "512" 512, "1024" 1024, "1536" 1536, "2048" 2048, "8192" 8192);
    #[cfg(feature = "2048")]
    scenarios.push(Scenario { bits: SECURE_BITS, script: serde::play });
    if cfg!(feature = "shared") {
        scenarios.push(Scenario { bits: 1600, script: modular::play::<{ limbs(1600) }, 1> });
    }
    if cfg!(feature = "wide") {
        // A short exponent saves time, and takes as much stack.
        scenarios.push(Scenario { bits: 4096, script: modular::play::<{ limbs(4096) }, 1> });
        scenarios.push(Scenario { bits: 8192, script: modular::play::<{ limbs(8192) }, 1> });
    }
    scenarios
}
