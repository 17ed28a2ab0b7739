//! Questions modulo a square. `W` is `2 * L`, and `H` is `L / 2`.

use crate::wire::{Input, say_some};
use probes::generators::noise;
use quadres::Error;
use quadres::crypto_bigint::{Int, Uint};
use quadres::paillier::{Ciphertext, PublicKey, SecretKey};

fn say_ciphertext<const W: usize, const L: usize>(answer: Result<Ciphertext<L>, Error>) {
    say_some(answer.ok().map(|ciphertext| ciphertext.to_uint::<W>()));
}

pub fn public_key<const W: usize, const L: usize>(input: &mut Input<'_>) {
    let key: PublicKey<L> = PublicKey::new_insecure(&input.integer()).unwrap();
    for _ in input.questions() {
        let [a, b]: [Ciphertext<L>; 2] = input.integers::<W, 2>().map(Ciphertext::from_uint);
        // Three take the path of a long sum. If the two calls disagree, there is no answer.
        let sum = key.sum(&[a, b, Ciphertext::from_uint(Uint::<W>::ONE)]);
        say_ciphertext::<W, L>(if sum == key.add(&a, &b) {
            sum
        } else {
            Err(Error::FaultDetected)
        });
    }
    for _ in input.questions() {
        let terms: [Ciphertext<L>; 2] = input.integers::<W, 2>().map(Ciphertext::from_uint);
        let scalars: [Int<1>; 2] = input.integers().map(|scalar| *scalar.as_int());
        say_ciphertext::<W, L>(key.dot(&terms, &scalars, input.count() as u32));
    }
    for _ in input.questions() {
        let [plaintext, randomness]: [Uint<L>; 2] = input.integers();
        say_ciphertext::<W, L>(key.encrypt_with_randomness(&plaintext, &randomness));
    }
}

pub fn secret_key<const W: usize, const L: usize, const H: usize>(input: &mut Input<'_>) {
    let [p, q]: [Uint<H>; 2] = input.integers();
    let key: SecretKey<L, H> = SecretKey::from_primes_insecure(&p, &q, &mut noise(1)).unwrap();
    for _ in input.questions() {
        let ciphertext: Ciphertext<L> = Ciphertext::from_uint(input.integer::<W>());
        say_some(key.decrypt(&ciphertext).ok());
    }
    for _ in input.questions() {
        let [plaintext, randomness]: [Uint<L>; 2] = input.integers();
        say_ciphertext::<W, L>(key.encrypt_with_randomness(&plaintext, &randomness));
    }
}
