//! Tests of 1024-bit primes, the search for one, and a root modulo one.

use crate::inputs::{self, gmp};
use crate::race::{Table, Timing, seconds};
use crypto_bigint::{U1024, nlimbs};
use crypto_primes::Flavor;
use openssl::bn::{BigNum, BigNumContext};
use quadres::SecretPrime;
use quadres::primality::{is_prime, is_prime_vartime, random_prime};
use rug::Integer;
use rug::integer::IsPrime;

const PRIMES: usize = 16;

/// The time of a search varies as widely as its mean, so a mean of so many is good to about 7%.
const SEARCHES: usize = 200;

/// With fewer rounds than this, GMP runs Baillie–PSW alone.
const NO_RANDOM_ROUNDS: u32 = 24;

fn searches() -> Timing {
    let (rng, mut totals) = (&mut inputs::rng(1), [0.0; 3]);
    for _ in 0..SEARCHES {
        let (mut found, mut third) = ([U1024::ZERO; 2], BigNum::new().expect("there is memory"));
        totals[0] += seconds(|| found[0] = *random_prime(1024, rng).expect("a prime"));
        totals[1] += seconds(|| found[1] = crypto_primes::random_prime(rng, Flavor::Any, 1024));
        totals[2] += seconds(|| third.generate_prime(1024, false, None, None).expect("a prime"));
        assert!(found.iter().all(|prime| crypto_primes::is_prime(Flavor::Any, prime)));
    }
    let (ours, peer) = (totals[0], f64::min(totals[1], totals[2]));
    Timing { ours, peer, ratio: peer / ours }.per_item(SEARCHES)
}

fn root(table: &Table, p: &U1024) {
    let prime = SecretPrime::<{ nlimbs(1024) }>::new(p, &mut inputs::rng(0)).expect("it is prime");
    let square: U1024 = prime.modulus().residue(&(p >> 3u32)).square().retrieve();
    let import = |value: &U1024| BigNum::from_slice(&value.to_be_bytes()).expect("there is memory");
    let (their_p, their_square, mut out) = (import(p), import(&square), import(p));
    let scratch = &mut BigNumContext::new().expect("there is memory");
    out.mod_sqrt(&their_square, &their_p, scratch).expect("it is a square");
    let root: U1024 = prime.sqrt(&square).unwrap();
    assert!([root, p.wrapping_sub(&root)].iter().any(|root| import(root) == out));
    table.calls(
        ("`SecretPrime::sqrt`, 1024 bits", 1),
        ("OpenSSL `BN_mod_sqrt`", None),
        |_| prime.sqrt(&square),
        |_| out.mod_sqrt(&their_square, &their_p, scratch),
    );
}

pub fn run(table: &Table) {
    let rng = &mut inputs::rng(0);
    let primes: [U1024; PRIMES] = [(); PRIMES].map(|()| *random_prime(1024, rng).expect("a prime"));
    let theirs: [Integer; PRIMES] = primes.each_ref().map(gmp);
    table.calls(
        ("`is_prime_vartime` of a prime, 1024 bits", 1),
        ("GMP's Baillie–PSW", Some((1.1, 1.4))),
        |index| assert!(is_prime_vartime(&primes[index % PRIMES])),
        |index| assert_ne!(theirs[index % PRIMES].is_probably_prime(NO_RANDOM_ROUNDS), IsPrime::No),
    );
    table.calls(
        ("`is_prime` of a prime, 1024 bits", 1),
        ("crypto-primes", None),
        |index| assert!(is_prime(&primes[index % PRIMES])),
        |index| assert!(crypto_primes::is_prime(Flavor::Any, &primes[index % PRIMES])),
    );
    let peer: &str = "the faster of OpenSSL and crypto-primes";
    table.row("`random_prime`, 1024 bits, mean", peer, None, searches);
    let three_mod_four = primes.iter().find(|prime| prime.bit_vartime(1));
    root(table, three_mod_four.expect("half of all primes are"));
}
