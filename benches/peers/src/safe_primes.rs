//! Searches for safe primes. They take about half an hour, nearly all of it the peers'.

use crate::inputs;
use crate::race::{Table, Timing, by_back_end, duration, seconds};
use crypto_bigint::{Uint, nlimbs};
use crypto_primes::Flavor;
use openssl::bn::BigNum;
use quadres::primality::{is_safe_prime_vartime, random_safe_prime};

/// The time of a search varies as widely as its mean, so a mean of so many is good to about 10%.
const PRIMES: usize = 100;

fn searches<const L: usize>() -> Timing {
    let (bits, mut rng) = (Uint::<L>::BITS, inputs::rng(L as u64));
    let (mut ours, mut openssl, mut crypto_primes) = (0.0, 0.0, 0.0);
    for _ in 0..PRIMES {
        let mut found = [Uint::<L>::ZERO; 3];
        ours += seconds(|| found[0] = *random_safe_prime(bits, &mut rng).expect("a prime"));
        openssl += seconds(|| {
            let mut prime = BigNum::new().expect("there is memory");
            prime.generate_prime(bits as i32, true, None, None).expect("a prime");
            found[1] = Uint::from_be_slice(&prime.to_vec());
        });
        crypto_primes +=
            seconds(|| found[2] = crypto_primes::random_prime(&mut rng, Flavor::Safe, bits));
        assert!(crypto_primes::is_prime(Flavor::Safe, &found[0]), "crypto-primes disagrees");
        assert!(found.iter().all(is_safe_prime_vartime), "we disagree");
    }
    let [first, second] = [openssl, crypto_primes].map(|total| duration(total / PRIMES as f64));
    eprintln!("a safe prime of {bits} bits took OpenSSL {first}, and crypto-primes {second}");
    let peer = f64::min(openssl, crypto_primes);
    Timing { ours, peer, ratio: peer / ours }.per_item(PRIMES)
}

pub fn run(table: &Table) {
    let (peer, target) =
        ("the faster of OpenSSL and crypto-primes", by_back_end((6.0, 12.0), (3.0, 5.0)));
    table.row("safe prime, 1024 bits, mean", peer, target, searches::<{ nlimbs(1024) }>);
    table.row("safe prime, 1536 bits, mean", peer, target, searches::<{ nlimbs(1536) }>);
}
