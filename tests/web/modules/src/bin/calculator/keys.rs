//! Operations on primes and keys. Their generator is predictable.

use crate::wire::{self, answer, integers};
use probes::generators::script;
use probes::measure;
use probes::platform::write;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::Uint;
use quadres::primality::PrimeSearch;
use quadres::rand_core::TryCryptoRng;
use quadres::{gm, paillier};

fn generator() -> impl TryCryptoRng {
    script(0, |_| None)
}

/// Takes up to so many steps of a search. Answers the prime or 0, the steps, and their mean number.
pub fn safe_prime<const L: usize>(name: &str) {
    let (search, rng) = (PrimeSearch::<L>::new(Uint::<L>::BITS).safe(), &mut generator());
    let (mut prime, mut steps): (Option<_>, u32) = (None, 0);
    let limit = wire::count() as u32;
    measure(name, || {
        while prime.is_none() && steps < limit {
            (prime, steps) = (search.step(rng).unwrap(), steps + 1);
        }
    });
    let prime: Uint<L> = prime.map_or(Uint::ZERO, |prime| *prime);
    answer(&[prime, steps.into(), search.expected_steps().into()]);
}

/// Decrypts stored ciphertexts, then a fresh encryption of the result, which is what is timed.
pub fn gm_decrypt() {
    let (key, stored) = (gm::SecretKey2048::decode(&wire::bytes()).unwrap(), wire::bytes());
    let mut buffer = vec![gm::Ciphertext2048::default(); 8];
    gm::Ciphertext2048::decode_slice(&stored, &mut buffer).unwrap();
    let (mut byte, mut message) = ([0], [0; 32]);
    key.decrypt(&buffer, &mut byte).unwrap();
    buffer.resize(8 * message.len(), Default::default());
    key.public_key().encrypt(&[byte[0]; 32], &mut buffer, &mut generator()).unwrap();
    measure("gm decrypt", || key.decrypt(&buffer, &mut message)).unwrap();
    write(&message);
}

/// Takes two primes that are 3 modulo 4, and two lists of operands.
pub fn with_primes<const W: usize, const L: usize, const H: usize>(name: &str) {
    let [primes, a, b]: [Vec<Uint<L>>; 3] = [(); 3].map(|()| integers());
    let [p, q]: [Uint<H>; 2] = [0, 1].map(|index| primes[index].resize());
    if name == "crt pow" {
        let n = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
        return answer(&[n.semiprime().pow(&a[0], &b[0]).unwrap()]);
    }
    let key = paillier::SecretKey::<L, H>::from_primes_insecure(&p, &q, &mut generator()).unwrap();
    let mut sent = vec![paillier::Ciphertext::default(); a.len()];
    key.public_key().encrypt_batch_with_randomness(&a, &b, &mut sent).unwrap();
    for ciphertext in sent {
        answer(&[ciphertext.to_uint::<W>()]);
        answer(&[key.decrypt(&ciphertext).unwrap()]);
    }
}
