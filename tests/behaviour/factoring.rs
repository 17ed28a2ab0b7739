//! Finding the factors of a public number.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::composite::Factorization;
use quadres::crypto_bigint::{U256, Uint};

/// The factors, once the reference has found them to be the primes of `n`, in order.
fn find<const L: usize>(
    n: &BigUint,
    hints: &[BigUint],
    budget: u64,
) -> Result<Vec<(BigUint, u32)>, Error> {
    let mut room = vec![(Uint::<L>::ZERO, 0); Uint::<L>::BITS as usize / 4 + 1];
    let hints: Vec<_> = hints.iter().map(uint).collect();
    let found = Factorization::find_vartime(&uint(n), &hints, budget, &mut room)?;
    let factors: Vec<_> = found.factors().iter().map(|(p, k)| (big(p), *k)).collect();
    assert!(factors.is_sorted_by(|(p, _), (q, _)| p < q), "{n}");
    assert!(factors.iter().all(|(p, k)| *k > 0 && reference_is_prime(p)), "{n}");
    assert_eq!(factors.iter().map(|(p, k)| p.pow(*k)).product::<BigUint>(), *n);
    assert_eq!(big(found.product()), *n);
    Ok(factors)
}

fn mersenne(bits: u32) -> BigUint {
    two_to(bits) - 1u8
}

#[test]
fn numbers_of_64_bits_need_no_budget() {
    let mut rng = rng(64);
    let hard = [
        4294967279 * 4294967291,
        4294967291 * 4294967291,
        2642239 * 2642239 * 2642239,
        1031 * 1031 * 1033 * 1033 * 1039 * 1039,
        3825123056546413051,
        614889782588491410,
        u64::MAX,
        u64::MAX - 58,
    ];
    let shaped = (0..200).map(|_| big(&shaped::<L64>(&mut rng).max(Uint::ONE)));
    for n in hard.map(BigUint::from).into_iter().chain(shaped) {
        assert_eq!(find::<L64>(&n, &[], 0).err(), None, "{n}");
    }
}

/// Their walks are short, and often close modulo both primes at once.
#[test]
fn products_of_primes_just_past_trial_division() {
    let primes: Vec<u32> = odd_primes_below(1400).filter(|&p| p > 1000).collect();
    for (index, p) in primes.iter().enumerate() {
        for q in &primes[..=index] {
            assert_eq!(find::<1>(&(p * q).into(), &[], 0).err(), None, "{p} * {q}");
        }
    }
}

#[test]
fn wide_numbers() {
    let (p, q) = (mersenne(89), mersenne(127));
    for (base, exponent) in [(&p, 1), (&p, 2), (&p, 11), (&q, 6), (&65537u32.into(), 61)] {
        let expected = vec![(base.clone(), exponent)];
        assert_eq!(find::<L1024>(&base.pow(exponent), &[], 0), Ok(expected));
    }
    let mixed = q.pow(3) * 1_000_003u32 * 1_000_003u32 * 16_777_259u32 * 720u32;
    for (n, count) in [(mixed, 6), (mersenne(67), 2), (mersenne(128), 9), (two_to(64) + 1u8, 2)] {
        assert_eq!(find::<L1024>(&n, &[], 1 << 24).map(|factors| factors.len()), Ok(count));
    }
    let refused = Err(Error::FactorsNotFound { bits: 67 });
    assert_eq!(find::<L1024>(&mersenne(67), &[], 1000), refused);
}

#[test]
fn elliptic_curves_find_primes_that_rho_would_not() {
    let fermat = find::<L1024>(&(two_to(128) + 1u8), &[], 1 << 28).unwrap();
    assert_eq!(fermat[0], (59649589127497217u64.into(), 1));
    let [a, b, c] = [(1u64 << 40) - 87, (1 << 41) - 21, (1 << 42) - 11].map(BigUint::from);
    for (n, count) in [
        (&a * &b, 2),
        (&a * &a * &b * &c, 3),
        (&c * mersenne(521), 2),
        (&a * mersenne(127) * &b * mersenne(127), 3),
    ] {
        assert_eq!(find::<L1024>(&n, &[], 1 << 29).map(|factors| factors.len()), Ok(count));
    }
}

#[test]
fn progress_counts_down_to_the_end_of_the_budget() {
    let (n, budget) = (uint::<{ U256::LIMBS }>(&(mersenne(107) * mersenne(127))), 1 << 24);
    let (mut room, mut seen) = ([(Uint::ZERO, 0); 2], Vec::new());
    let refused = Factorization::find_with_progress_vartime(&n, &[], budget, &mut room, |left| {
        seen.push(left)
    });
    assert_eq!(refused.err(), Some(Error::FactorsNotFound { bits: 234 }));
    assert!(seen.is_sorted_by(|before, after| before > after), "{seen:?}");
    assert!(seen[0] < budget && seen[seen.len() - 1] < budget / 8, "{seen:?}");
}

#[test]
fn hints_that_repeat_overlap_or_mislead() {
    let [p, q, r] = [89, 107, 127].map(mersenne);
    let n = &p * &p * &q * &r;
    let expected = Ok(vec![(p.clone(), 2), (q.clone(), 1), (r.clone(), 1)]);
    for hints in [
        vec![r.clone(), p.clone(), p.clone()],
        vec![&p * &q, &p * &r],
        vec![&p * &q],
        vec![0u8.into(), 1u8.into(), n.clone(), &q * 35u8, &r * mersenne(61)],
    ] {
        assert_eq!(find::<L1024>(&n, &hints, 0), expected, "{hints:?}");
    }
    let refused = Err(Error::FactorsNotFound { bits: 234 });
    assert_eq!(find::<L1024>(&n, &[p], 1 << 16), refused);
}

#[test]
fn an_rsa_modulus_is_refused_unless_a_prime_is_given() {
    let [p, q] = big_primes();
    let n = &p * &q;
    assert_eq!(find::<L2048>(&n, &[], 1 << 22), Err(Error::FactorsNotFound { bits: 2048 }));
    assert_eq!(find::<L2048>(&n, std::slice::from_ref(&q), 0), Ok(vec![(p, 1), (q, 1)]));
}

mod small {
    use super::*;

    #[test]
    fn every_number() {
        let mut room = [(Uint::<1>::ZERO, 0); 5];
        for n in 1..3000 {
            let found = Factorization::find_vartime(&small(n), &[], 0, &mut room).unwrap();
            assert_eq!(found.factors(), factors_of(n));
        }
    }

    #[test]
    fn refusals() {
        let mut room = [(Uint::<L64>::ZERO, 0); 2];
        let mut refusal = |n| Factorization::find_vartime(&small(n), &[], 0, &mut room).err();
        assert_eq!(refusal(0), Some(Error::ZeroModulus));
        assert_eq!(refusal(30), Some(Error::BufferLength { expected: 17, actual: 2 }));
        assert_eq!(refusal(36), None);
    }
}
