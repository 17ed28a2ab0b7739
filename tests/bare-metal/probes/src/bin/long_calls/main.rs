//! The operations that are too long for the sweep, or have no fixed path. One run shows the stack that each uses and clears.
#![cfg_attr(target_os = "none", no_std, no_main)]

// A microcontroller has no room for it beside the proofs.
#[cfg(not(target_os = "none"))]
mod any_size;
mod coin_flip;
#[allow(dead_code, reason = "the sweep uses the rest")]
#[path = "../sweep/inputs.rs"]
mod inputs;
mod proofs;

use inputs::{Public, Secrets, integer};
use probes::{calibrate, platform};

probes::main!(long_calls);

fn long_calls() {
    calibrate();
    let mut read = platform::open_inputs();
    Public::read(&mut read);
    let secrets = Secrets::read(&mut read);
    let primes = &[secrets.p, secrets.q].map(integer);
    coin_flip::play(primes);
    proofs::of_the_modulus(primes);
    proofs::of_the_key_set_up(primes);
    #[cfg(not(target_os = "none"))]
    any_size::play(primes);
}
