//! Quadratic congruences modulo any number.

use crate::support::*;
use num_bigint::BigUint;
use quadres::composite::Factorization;
use quadres::crypto_bigint::Uint;
use std::collections::BTreeSet;

#[test]
fn key_sized() {
    let primes = [2u8.into(), 3u8.into(), 5u8.into(), two_to(521) - 1u8];
    let factors: Vec<(Uint<L2048>, u32)> = primes.iter().map(uint).zip([300, 101, 33, 2]).collect();
    let modulus = Factorization::new_vartime(&factors).unwrap();
    let n = big(modulus.product());
    let x = big(&uniform::<L1024>(&mut rng(0)));
    // (x - root)(a x + b): both factors have a root modulo each prime that does not divide a.
    for (a, gap, count) in
        [(1u8, 1u8, 16), (30, 1, 2), (6, 7, 4), (0, 1, 1), (1, 2, 32), (3, 3, 48)]
    {
        let b = &n - &x * a % &n + gap;
        let (linear, constant) = ((&b + &n - &x * a % &n) % &n, &n - &x * &b % &n);
        let roots =
            modulus.solve_quadratic_vartime(&small(a.into()), &uint(&linear), &uint(&constant));
        assert_eq!(roots.remaining(), small(count), "{a}, {gap}");
        let roots: BTreeSet<BigUint> = roots.map(|root| big(&root)).collect();
        assert!(roots.len() == count as usize && roots.contains(&x));
        let value = |x: &BigUint| ((x * a + &linear) * x + &constant) % &n;
        assert!(roots.iter().all(|root| root < &n && value(root) == BigUint::ZERO));
    }
}

mod small {
    use super::*;
    use quadres::rand_core::Rng;

    fn check(modulus: &Factorization<'_, 1>, [a, b, c]: [u32; 3]) {
        let n = to_u32(modulus.product());
        let expected: Vec<u32> = (0..n).filter(|x| ((a * x + b) % n * x + c) % n == 0).collect();
        let roots = modulus.solve_quadratic_vartime(&small(a), &small(b), &small(c));
        assert_eq!(roots.remaining(), small(expected.len() as u32), "{a}, {b}, {c} mod {n}");
        let mut roots: Vec<u32> = roots.map(|root| to_u32(&root)).collect();
        roots.sort();
        assert_eq!(roots, expected, "{a}, {b}, {c} mod {n}");
    }

    #[test]
    fn every_quadratic() {
        for n in (1..=18).chain([27, 32]) {
            let factors = factors_of(n);
            let modulus = Factorization::new_vartime(&factors).unwrap();
            for index in 0..n * n * n {
                check(&modulus, [index % n, index / n % n, index / n / n]);
            }
        }
    }

    #[test]
    fn coefficients_that_share_factors_with_the_modulus() {
        let mut rng = rng(0);
        for n in (19..300).chain([512, 729, 1800, 2310]) {
            let factors = factors_of(n);
            let modulus = Factorization::new_vartime(&factors).unwrap();
            let divisors: Vec<u32> = (1..=n).filter(|&divisor| n.is_multiple_of(divisor)).collect();
            for _ in 0..4 * divisors.len() {
                let mut below = |limit: u32| rng.next_u32() % limit;
                check(
                    &modulus,
                    [(); 3].map(|()| divisors[below(divisors.len() as u32) as usize] * below(20)),
                );
            }
        }
    }
}
