//! Checks that a sound generator or a typical key never needs, and whose loss only mutants showed.

use crate::support::*;
use chacha20::ChaCha8Rng;
use num_bigint::BigUint;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::U256;
use quadres::gm::{PublicKey, SecretKey4096};
use quadres::primality::random_prime;
use quadres::rand_core::{Rng, TryCryptoRng, TryRng, utils};
use std::collections::VecDeque;
use std::convert::Infallible;
use std::hash::{BuildHasher, RandomState};

/// The random bases that a candidate prime gets.
const ROUNDS: u32 = 8;

/// Answers each request with the next integer of a script, and soundly after its end.
struct Scripted(VecDeque<BigUint>, ChaCha8Rng);

fn scripted(draws: impl IntoIterator<Item = BigUint>) -> Scripted {
    Scripted(draws.into_iter().collect(), rng(0))
}

impl TryRng for Scripted {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        match self.0.pop_front().map(|draw| draw.to_bytes_le()) {
            Some(mut bytes) => {
                bytes.resize(out.len(), 0);
                out.copy_from_slice(&bytes);
            }
            None => self.1.fill_bytes(out),
        }
        Ok(())
    }
}

impl TryCryptoRng for Scripted {}

/// A draw of all ones makes the candidate 2^bits - 1. These two are composite, have no small
/// factor, and are strong pseudoprimes to base 2.
#[test]
fn a_pseudoprime_candidate_is_not_taken() {
    // At this length, only the random bases stand in its way.
    let p = random_prime::<L2048, _>(1061, &mut scripted([two_to(2048) - 1u8])).unwrap();
    assert!(reference_is_prime(&big(&p)));

    // A short one must fail even if every base is a liar.
    let liars = (1..=ROUNDS).map(two_to);
    let mut generator = scripted([two_to(128) - 1u8].into_iter().chain(liars));
    assert!(reference_is_prime(&big(&*random_prime::<L128, _>(67, &mut generator).unwrap())));
}

/// FIPS 186-5 asks for a distance above 2^(bits / 2 - 100), which is 2^28 here.
#[test]
fn generated_primes_that_are_too_close_are_drawn_again() {
    let p = prime_with_two_adicity(128, 1);
    let below_by = |log: u32| {
        (0u32..).map(|step| &p - two_to(log) - 4 * step).find(reference_is_prime).unwrap()
    };
    let (close, far) = (below_by(28), below_by(29));
    let with_bases = |prime: &BigUint| [prime.clone()].into_iter().chain((1..=ROUNDS).map(two_to));
    let mut generator = scripted([&p, &close, &far].into_iter().flat_map(with_bases));
    let n = BlumInteger::<{ U256::LIMBS }, L128>::generate(256, &mut generator).unwrap();
    assert_eq!(big(n.semiprime().modulus().as_uint()), p * far);
}

#[test]
fn randomness_outside_the_range_is_drawn_again() {
    let public = KEY.public_key();
    let (n, r) = (big(public.n()), big(public.n()) - 12345u32);
    let encrypt = |draws: &[&BigUint]| {
        public.encrypt_bit(0.into(), &mut scripted(draws.iter().copied().cloned())).unwrap()
    };
    // The last draw has the top bit of the modulus, and must be taken.
    assert_eq!(encrypt(&[&BigUint::ZERO, &n, &(&n + 1u8), &r]), encrypt(&[&r]));
    assert_eq!(encrypt(&[&r]), encrypt(&[&(&n - &r)]));
}

#[test]
fn top_words_that_are_too_large_are_drawn_again() {
    let public = KEY.public_key();
    let (low, top) = (two_to(1792) - 12345u32, big(public.n()) >> 1792u32);
    let encrypt = |draws: &[&BigUint]| {
        public.encrypt_bit(0.into(), &mut scripted(draws.iter().copied().cloned())).unwrap()
    };
    let with_top = |top: BigUint| (top << 1792u32) + &low;
    assert_eq!(
        encrypt(&[&with_top(&top + 1u8), &(&top + 2u8), &(&top - 1u8)]),
        encrypt(&[&with_top(&top - 1u8)])
    );
}

#[test]
fn a_prime_of_512_bits_is_long_enough() {
    let (long, short) = (two_to(2048) - 1557u32, prime_with_two_adicity(512, 1));
    let y = pseudo_square(&long, &short);
    let key = SecretKey4096::from_primes(&uint(&long), &uint(&short), &uint(&y), &mut rng(0));
    assert_eq!(big(key.unwrap().public_key().n()), long * short);
}

#[test]
fn the_hash_of_a_public_key_covers_both_numbers() {
    let state = RandomState::new();
    let hash = |n, y| state.hash_one(PublicKey::<1>::new_insecure(&small(n), &small(y)).unwrap());
    assert_eq!(hash(91, 5), hash(91, 96));
    assert_ne!(hash(91, 5), hash(91, 6));
    assert_ne!(hash(91, 5), hash(21, 5));
}
