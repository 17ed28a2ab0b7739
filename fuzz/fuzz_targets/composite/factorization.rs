//! Square roots and quadratics modulo a known factorisation.

use num_traits::{One, Zero};
use quadres::Error;
use quadres::composite::Factorization;
use quadres_fuzz::reference::{count_quadratic_roots, count_roots, is_prime, negative};
use quadres_fuzz::{BigUint, Input, agreed, big, uint, width};
use std::collections::BTreeSet;

/// Enough for every choice of sign at four primes, and to see that the list then ends.
const LISTED: usize = 20;

/// Mostly a sound list that fits the type.
fn factors(input: &mut Input<'_>, bits: u64) -> Vec<(BigUint, u32)> {
    let count = input.between(0, 4);
    let factor = |_| {
        let prime = match input.below(32) {
            0..8 => BigUint::from(2u8),
            8..20 => input.prime(6),
            20..31 => input.prime(bits / count),
            _ => input.integer(8),
        };
        let most = (bits / count / (prime.bits().max(2) - 1)).max(1);
        let exponent =
            if input.one_in(32) { input.pick(&[0, bits, 1 << 31]) } else { input.length(most) };
        (prime, exponent as u32)
    };
    (0..count).map(factor).collect()
}

fn product(factors: &[(BigUint, u32)], bits: u64) -> Result<BigUint, Error> {
    let mut product = BigUint::one();
    for (index, (prime, exponent)) in factors.iter().enumerate() {
        if !is_prime(prime) {
            return Err(Error::NotPrime);
        } else if *exponent == 0 {
            return Err(Error::ZeroExponent);
        } else if factors[..index].iter().any(|(earlier, _)| earlier == prime) {
            return Err(Error::RepeatedPrime);
        }
        product *= prime.pow((*exponent).min(bits as u32));
        if product.bits() > bits {
            return Err(Error::Overflow);
        }
    }
    Ok(product)
}

pub fn roots<const L: usize>(input: &mut Input<'_>) {
    let factors = factors(input, width::<L>());
    let list: Vec<_> =
        factors.iter().map(|(prime, exponent)| (uint::<L>(prime), *exponent)).collect();
    let (modulus, n) = match (Factorization::new_vartime(&list), product(&factors, width::<L>())) {
        (Ok(modulus), Ok(n)) => (modulus, n),
        (found, expected) => return assert_eq!(found.err(), expected.err(), "{factors:?}"),
    };
    let phi = factors.iter().map(|(p, k)| p.pow(k - 1) * (p - 1u8)).product();
    assert_eq!((big(modulus.product()), big(&modulus.phi_vartime())), (n.clone(), phi));

    let mut a = input.operand(&n, width::<L>());
    if !input.one_in(4) {
        a = a.pow(2) % &n;
    }
    for (prime, exponent) in &factors {
        if input.one_in(3) {
            a = a * prime.pow(input.between(0, (*exponent).into()) as u32) % &n;
        }
    }
    let (count, roots) = agreed(|| {
        let roots = modulus.roots_vartime(&uint(&a));
        (big(&roots.remaining()), roots.take(LISTED).map(|root| big(&root)).collect::<Vec<_>>())
    });
    let expected: BigUint = factors.iter().map(|(p, k)| count_roots(&a, p, *k)).product();
    assert_eq!(count, expected, "the roots of {a} mod {factors:?}");
    assert_eq!(modulus.is_square_vartime(&uint(&a)), !count.is_zero(), "{a} mod {factors:?}");
    assert_eq!(modulus.sqrt_vartime(&uint(&a)).as_ref().map(big).as_ref(), roots.first());
    assert_eq!(count.min(LISTED.into()), BTreeSet::from_iter(&roots).len().into());
    assert!(roots.iter().all(|x| *x < n && x * x % &n == &a % &n), "{a} mod {factors:?}");
}

pub fn quadratic<const L: usize>(input: &mut Input<'_>) {
    let factors = factors(input, width::<L>());
    let Ok(n) = product(&factors, width::<L>()) else { return };
    let list: Vec<_> = factors.iter().map(|(p, k)| (uint::<L>(p), *k)).collect();
    let modulus = Factorization::new_vartime(&list).expect("the list is sound");
    let [a, b, mut c, x] = [(); 4].map(|()| {
        factors.iter().fold(input.operand(&n, width::<L>()), |value, (p, k)| {
            if input.one_in(3) {
                value * p.pow(input.length((*k).into()) as u32) % &n
            } else {
                value
            }
        })
    });
    if !input.one_in(4) {
        c = negative(&((&a * &x + &b) * &x), &n);
    }
    let (count, roots) = agreed(|| {
        let roots = modulus.solve_quadratic_vartime(&uint(&a), &uint(&b), &uint(&c));
        (big(&roots.remaining()), roots.take(LISTED).map(|root| big(&root)).collect::<Vec<_>>())
    });
    let case = format!("{a} x^2 + {b} x + {c} mod {factors:?}");
    let counts = factors.iter().map(|(p, k)| count_quadratic_roots([&a, &b, &c], p, *k));
    assert_eq!(count, counts.product(), "{case}");
    assert_eq!(count.min(LISTED.into()), BTreeSet::from_iter(&roots).len().into(), "{case}");
    assert!(
        roots.iter().all(|x| *x < n && ((&a * x + &b) * x + &c) % &n == BigUint::ZERO),
        "{case}"
    );
}
