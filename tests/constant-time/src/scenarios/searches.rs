//! The generation of primes, moduli and keys.

use super::SECURE_BITS;
use super::composite::reveal_primes;
use super::gm::publish_y;
use crate::probe::{Probe, listed};
use quadres::SecretPrime;
use quadres::composite::{BlumInteger, Semiprime};
use quadres::crypto_bigint::Uint;
use quadres::gm::SecretKey;
use quadres::primality::random_prime;

/// The length of generated primes, where the caller picks it. It changes only the number of draws.
const GENERATED_BITS: u32 = 128;

pub fn primes<const L: usize>(probe: &mut Probe) {
    let bits = GENERATED_BITS.min(Uint::<L>::BITS);
    let drawn = probe.watch(listed("random_prime"), |rng| random_prime::<L, _>(bits, rng)).unwrap();
    assert_eq!(probe.reveal(*drawn).bit_width_vartime(), bits);
    probe.watch_drop("drop(random_prime)", drawn);
    let prime = probe
        .watch(listed("SecretPrime::generate"), |rng| SecretPrime::<L>::generate(bits, rng))
        .unwrap();
    probe.reveal(*prime.modulus().as_uint());
}

pub fn moduli<const L: usize, const H: usize>(probe: &mut Probe) {
    let bits = Uint::<L>::BITS.min(2 * GENERATED_BITS);
    let n =
        probe.watch(listed("Semiprime::generate"), |rng| Semiprime::<L, H>::generate(bits, rng));
    reveal_primes(probe, &n.unwrap());
    let n = probe
        .watch(listed("BlumInteger::generate"), |rng| BlumInteger::<L, H>::generate(bits, rng));
    reveal_primes(probe, n.unwrap().semiprime());

    let key = probe.watch(listed("SecretKey::generate"), |rng| match Uint::<L>::BITS {
        SECURE_BITS => SecretKey::<L, H>::generate(rng),
        _ => SecretKey::generate_insecure(bits, rng),
    });
    let key = key.unwrap();
    reveal_primes(probe, key.semiprime());
    publish_y(probe, &key);
    probe.watch_drop("drop(generated)", key);
}
