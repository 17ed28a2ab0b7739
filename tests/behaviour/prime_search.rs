//! Safe primes, and primes of a given form.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::crypto_bigint::{U256, U512, Uint};
use quadres::primality::{PrimeSearch, is_safe_prime, is_safe_prime_vartime, random_safe_prime};
use std::collections::BTreeSet;

const L256: usize = U256::LIMBS;

/// Each mix of conditions, with a test for its primes.
fn forms<const L: usize>(
    bits: u32,
) -> impl Iterator<Item = (PrimeSearch<L>, impl Fn(&BigUint) -> bool)> {
    [0, 1, 2, 3, 4, 5].into_iter().map(move |mix| {
        let [top, blum, safe] = [1, 2, 4].map(|flag| mix & flag != 0);
        let mut search = PrimeSearch::new(bits);
        search = if top { search.top_two_bits() } else { search };
        search = if blum { search.three_mod_four() } else { search };
        search = if safe { search.safe() } else { search };
        (search, move |p: &BigUint| {
            p.bits() == u64::from(bits)
                && p.bit(0)
                && reference_is_prime(p)
                && (!top || p.bit(p.bits() - 2))
                && (!(blum || safe) || p.bit(1))
                && (!safe || reference_is_prime(&(p >> 1)))
        })
    })
}

fn by_steps<const L: usize>(search: PrimeSearch<L>, seed: u64) -> (Uint<L>, u32) {
    let mut rng = rng(seed);
    (1..200 * search.expected_steps())
        .find_map(|steps| search.step(&mut rng).unwrap().map(|p| (*p, steps)))
        .unwrap()
}

#[test]
fn every_form_at_many_lengths() {
    let mut rng = rng(0);
    for bits in (6..40).chain([63, 64, 65, 127, 128, 129, 191, 192, 193, 255, 256]) {
        for (search, has_form) in forms::<L256>(bits) {
            assert!(has_form(&big(&*search.run(&mut rng).unwrap())), "{search:?}");
            assert!(has_form(&big(&by_steps(search, bits.into()).0)), "{search:?}");
        }
    }
}

#[test]
fn a_wide_safe_prime() {
    let p = random_safe_prime::<{ U512::LIMBS }, _>(512, &mut rng(1)).unwrap();
    assert!(p.bit_width() == 512 && is_safe_prime(&p) && is_safe_prime_vartime(&p));
    assert!(reference_is_prime(&big(&*p)) && reference_is_prime(&(big(&*p) >> 1)));
}

#[test]
fn the_expected_steps_are_near_the_mean() {
    for search in [PrimeSearch::<L256>::new(256), PrimeSearch::new(200).safe()] {
        let total: u32 = (0..40).map(|seed| by_steps(search, seed).1).sum();
        let expected = 40 * search.expected_steps();
        assert!(total < 2 * expected && expected < 2 * total, "{total} for {expected}");
    }
}

#[test]
fn threads_can_share_a_search() {
    let search = PrimeSearch::<L256>::new(100).safe();
    let found = [1, 2].map(|seed| std::thread::spawn(move || by_steps(search, seed).0));
    let [p, q] = found.map(|thread| thread.join().unwrap());
    assert!(p != q && is_safe_prime(&p) && is_safe_prime(&q));
}

mod small {
    use super::*;

    #[test]
    fn every_prime_of_a_form_is_found_or_its_length_is_refused() {
        let mut rng = rng(0);
        for bits in 2..=8 {
            for (search, has_form) in forms::<1>(bits) {
                let all: BTreeSet<u32> = (0..1 << bits).filter(|&n| has_form(&n.into())).collect();
                match search.run(&mut rng) {
                    Ok(_) => {
                        let found = (0..400).map(|_| to_u32(&search.run(&mut rng).unwrap()));
                        assert_eq!(found.collect::<BTreeSet<u32>>(), all, "{search:?}");
                    }
                    Err(error) => {
                        assert!(all.len() < 2 && bits < 6, "{search:?}");
                        assert!(matches!(error, Error::BitLength { min, .. } if min > bits));
                        assert_eq!(search.step(&mut rng), Err(error));
                    }
                }
            }
        }
    }

    #[test]
    fn lengths_with_no_safe_prime() {
        for bits in [0, 1, 2, 65, u32::MAX] {
            let refused = random_safe_prime::<L64, _>(bits, &mut rng(0));
            assert_eq!(refused, Err(Error::BitLength { min: 3, max: 64 }));
            assert!(PrimeSearch::<L64>::new(bits).safe().expected_steps() > 0);
        }
    }

    #[test]
    fn every_safe_prime_is_recognised() {
        for n in 0..3000 {
            let expected = is_small_prime(n) && n % 2 == 1 && is_small_prime(n / 2);
            let n = small::<1>(n);
            assert_eq!([is_safe_prime(&n), is_safe_prime_vartime(&n)], [expected; 2], "{n}");
        }
    }
}
