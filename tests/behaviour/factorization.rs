//! Roots modulo a known factorisation.

use crate::support::*;
use num_bigint::BigUint;
use num_integer::Integer;
use quadres::Error;
use quadres::composite::Factorization;
use quadres::crypto_bigint::Uint;
use std::collections::BTreeSet;

#[test]
fn key_sized() {
    let primes = [
        BigUint::from(2u8),
        3u8.into(),
        65537u32.into(),
        two_to(224) - two_to(96) + 1u8,
        two_to(521) - 1u8,
    ];
    let factors: Vec<(Uint<L2048>, u32)> =
        primes.iter().map(uint).zip([300, 101, 5, 3, 1]).collect();
    let factorization = Factorization::new_vartime(&factors).unwrap();
    let n: BigUint = factors.iter().map(|(prime, exponent)| big(prime).pow(*exponent)).product();
    assert_eq!(big(factorization.product()), n);
    assert_eq!(
        big(&factorization.phi_vartime()),
        primes.iter().fold(n.clone(), |phi, p| phi / p * (p - 1u8))
    );

    // Each factor 4 or 9 in the square multiplies the 4 * 2^4 roots of a unit by 2 or 3.
    let unit = big(&uniform::<L1024>(&mut rng(0))) * 6u8 + 1u8;
    for (multiplier, count) in [(1u8, 64), (6, 384)] {
        let x = &unit * multiplier;
        let square = &x * &x % &n;
        let roots = factorization.roots_vartime(&uint(&square));
        assert_eq!(roots.remaining(), small(count));
        let roots: BTreeSet<BigUint> = roots.map(|root| big(&root)).collect();
        assert!(roots.len() == count as usize && roots.contains(&x));
        assert!(roots.iter().all(|root| root < &n && root * root % &n == square));
        assert!(!factorization.is_square_vartime(&uint(&(&n - square))));
    }
}

mod small {
    use super::*;

    #[test]
    fn every_operand() {
        for n in (1..130).chain([243, 256, 625, 840]) {
            let mut factors = factors_of(n);
            if n % 5 < 2 {
                factors.reverse();
            }
            let factorization = Factorization::new_vartime(&factors).unwrap();
            assert_eq!(factorization.product(), &small(n));
            assert_eq!(
                factorization.phi_vartime(),
                small((1..=n).filter(|a| a.gcd(&n) == 1).count() as u32)
            );
            for a in 0..n + 2 {
                let (expected, roots) =
                    (brute_force_roots(a, n), factorization.roots_vartime(&small(a)));
                assert_eq!(
                    roots.size_hint(),
                    (expected.len(), Some(expected.len())),
                    "{a} mod {n}"
                );
                let mut roots: Vec<u32> = roots.map(|root| to_u32(&root)).collect();
                assert_eq!(
                    factorization.sqrt_vartime(&small(a)),
                    roots.first().map(|&root| small(root))
                );
                roots.sort();
                assert_eq!(roots, expected, "{a} mod {n}");
                assert_eq!(factorization.is_square_vartime(&small(a)), !expected.is_empty());
            }
        }
    }

    #[test]
    fn roots_are_lazy() {
        let factors: Vec<(Uint<L128>, u32)> =
            odd_primes_below(100).map(|p| (small(p), 1)).collect();
        let factorization = Factorization::new_vartime(&factors).unwrap();
        let mut roots = factorization.roots_vartime(&Uint::ONE);
        let first: BTreeSet<BigUint> = roots.by_ref().take(20).map(|root| big(&root)).collect();
        assert_eq!((first.len(), roots.remaining()), (20, small((1 << 24) - 20)));
        assert!(first.iter().all(|root| root * root % big(factorization.product()) == 1u8.into()));

        let power_of_two = [(small::<L1024>(2), 1000)];
        let roots = Factorization::new_vartime(&power_of_two).unwrap().roots_vartime(&Uint::ZERO);
        assert_eq!((big(&roots.remaining()), roots.size_hint().1), (two_to(500), None));
    }

    #[test]
    fn refusals() {
        let cases: [(&[(u32, u32)], Error); 8] = [
            (&[(3, 1), (15, 1)], Error::NotPrime),
            (&[(1, 1)], Error::NotPrime),
            (&[(0, 1)], Error::NotPrime),
            (&[(3, 1), (5, 1), (3, 2)], Error::RepeatedPrime),
            (&[(3, 0)], Error::ZeroExponent),
            (&[(2, 64)], Error::Overflow),
            (&[(3, u32::MAX)], Error::Overflow),
            (&[(2, 63), (3, 1)], Error::Overflow),
        ];
        for (factors, error) in cases {
            let factors: Vec<(Uint<L64>, u32)> =
                factors.iter().map(|&(p, k)| (small(p), k)).collect();
            assert_eq!(Factorization::new_vartime(&factors).unwrap_err(), error);
        }
        for fits in [(2, 63), (3, 40)] {
            let factors = [(small::<L64>(fits.0), fits.1)];
            let roots = Factorization::new_vartime(&factors).unwrap().roots_vartime(&small(49));
            assert!(roots.into_iter().any(|root| root == small(7)));
        }
    }
}
