//! Symbols and square roots modulo public and secret primes.

use crate::support::*;
use num_bigint::BigUint;
use quadres::crypto_bigint::{U256, U384, U4096, Uint};
use quadres::subtle::CtOption;
use quadres::{Error, Prime, SecretPrime};

fn check<const L: usize>(p: &BigUint, rounds: u32) {
    let (mut rng, prime) = (rng(p.bits()), uint::<L>(p));
    let twos = (p - 1u8).trailing_zeros().unwrap() as u32;
    let public = Prime::new_vartime(&prime).unwrap();
    let secret = SecretPrime::with_two_adicity_bound(&prime, twos + 3, &mut rng).unwrap();
    for round in 0..rounds {
        let x = big(&operand(&mut rng, &prime));
        // Squares, and values of either kind.
        let a = uint(&if round % 2 == 0 { &x * &x % p } else { x });
        let (symbol, root) = (reference_jacobi(&big(&a), p), public.sqrt(&a).into_option());
        assert_eq!(secret.sqrt(&a).into_option(), root, "{a} mod {p:x}");
        assert_eq!(
            [public.legendre(&a), secret.legendre(&a), secret.euler_criterion(&a)]
                .map(|s| s.to_i8()),
            [symbol; 3]
        );
        assert_eq!(root.is_some(), symbol >= 0, "{a} mod {p:x}");
        if let Some(root) = root.as_ref().map(big) {
            assert!(&root * &root % p == big(&a) % p && &root * 2u8 < *p, "{a} mod {p:x}");
        }
        check_ratio(&public, &a, &operand(&mut rng, &prime));
    }
    check_batch(&public, 9 + twos as usize % 8);
}

fn check_ratio<const L: usize>(prime: &Prime<L>, u: &Uint<L>, v: &Uint<L>) {
    let (p, (root, is_square)) = (big(prime.modulus().as_uint()), prime.sqrt_ratio(u, v));
    let (u, v, root, g) = (big(u) % &p, big(v) % &p, big(&root), big(&prime.non_residue()));
    let context = format!("{u:x} / {v:x} mod {p:x}");
    assert_eq!(reference_jacobi(&g, &p), -1);
    if v == BigUint::ZERO {
        assert_eq!((root, is_square.into()), (BigUint::ZERO, u == BigUint::ZERO), "{context}");
        return;
    }
    assert_eq!(bool::from(is_square), reference_jacobi(&(&u * &v), &p) >= 0, "{context}");
    assert_eq!(&root * &root * v % &p, if is_square.into() { u } else { g * u % &p }, "{context}");
    assert!(root * 2u8 < p, "{context}");
}

fn check_batch<const L: usize>(prime: &Prime<L>, length: usize) {
    let (mut rng, p) = (rng(length as u64), prime.modulus().as_uint());
    let values: Vec<Uint<L>> = (0..length)
        .map(|index| match (index % 3, operand(&mut rng, p)) {
            (0, x) => x,
            (_, x) => prime.modulus().residue(&x).square().retrieve(),
        })
        .collect();
    let mut out = vec![CtOption::new(Uint::MAX, 1.into()); length];
    prime.sqrt_batch(&values, &mut out).unwrap();
    for (value, root) in values.iter().zip(out) {
        assert_eq!(root.into_option(), prime.sqrt(value).into_option(), "{value} mod {p}");
    }
}

#[test]
fn batches_of_every_length_and_two_adicity() {
    for twos in (1..=40).chain([100, 200, 240]) {
        let p = uint::<{ U256::LIMBS }>(&prime_with_two_adicity(256, twos));
        check_batch(&Prime::new_vartime(&p).unwrap(), (twos as usize * 7) % 19);
    }
}

#[test]
fn the_non_residue_is_the_documented_one() {
    for p in odd_primes_below(500) {
        let size =
            (5u32..).step_by(2).find(|&size| reference_jacobi(&p.into(), &size.into()) == -1);
        let (size, big_p) = (size.unwrap(), BigUint::from(p));
        let d = BigUint::from(if size % 4 == 1 { size } else { p - size % p });
        let expected = d.modpow(&((p - 1) >> (p - 1).trailing_zeros()).into(), &big_p);
        assert_eq!(
            big(&Prime::new_vartime(&small::<1>(p)).unwrap().non_residue()),
            expected,
            "{p}"
        );
    }
}

#[test]
fn a_batch_of_the_wrong_length_is_refused() {
    let mut out = [CtOption::new(small::<1>(9), 1.into())];
    let refused = Prime::new_vartime(&small(17)).unwrap().sqrt_batch(&[small(4); 2], &mut out);
    assert_eq!(refused, Err(Error::BufferLength { expected: 2, actual: 1 }));
    assert_eq!(out[0].unwrap(), small(9));
}

#[test]
fn well_known_primes() {
    let primes = [
        BigUint::from(65537u32),
        two_to(64) - two_to(32) + 1u8,
        two_to(224) - two_to(96) + 1u8,
        two_to(251) + two_to(192) * 17u8 + 1u8,
        two_to(255) - 19u8,
        two_to(256) - two_to(32) - 977u32,
        hex("73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"),
    ];
    for p in primes {
        check::<{ U256::LIMBS }>(&p, 30);
    }
    check::<{ U384::LIMBS }>(&(two_to(384) - two_to(128) - two_to(96) + two_to(32) - 1u8), 30);
}

/// Modulo this factor of 2^256 + 1, many roots of unity are powers of two, with a low word of 0.
#[test]
fn roots_of_unity_that_share_their_low_word() {
    check::<{ U256::LIMBS }>(&((two_to(256) + 1u8) / 1238926361552897u64), 60);
}

#[test]
fn every_two_adicity() {
    for twos in 1..=110 {
        check::<L128>(&prime_with_two_adicity(128, twos), 6);
    }
}

#[test]
fn two_adicity_900() {
    check::<L1024>(&prime_with_two_adicity(1024, 900), 4);
}

#[test]
fn key_sized_and_narrow_primes() {
    for p in big_primes().into_iter().chain([3u32, 5, 17, 65537].map(BigUint::from)) {
        check::<L1024>(&p, 4);
    }
}

/// The table of roots of unity has few entries at this width.
#[test]
fn wide_type() {
    check::<{ U4096::LIMBS }>(&(two_to(224) - two_to(96) + 1u8), 2);
}

#[test]
fn generated_primes_have_roots() {
    let mut rng = rng(5);
    for bits in [2, 3, 9, 64, 127, 128] {
        let p = SecretPrime::<L128>::generate(bits, &mut rng).unwrap();
        let value = big(p.modulus().as_uint());
        assert!(reference_is_prime(&value) && value.bits() == u64::from(bits));
        let x = big(&uniform::<L128>(&mut rng)) % &value;
        assert_eq!(big(&p.sqrt(&uint(&(&x * &x % &value))).unwrap()), (&value - &x).min(x));
    }
}

mod small {
    use super::*;

    #[test]
    fn every_operand() {
        let mut rng = rng(0);
        for p in odd_primes_below(300).chain([769]) {
            let public = Prime::new_vartime(&small::<1>(p)).unwrap();
            let tight = (p - 1).trailing_zeros();
            let secrets = [tight, tight + 3].map(|bound| {
                SecretPrime::with_two_adicity_bound(&small::<1>(p), bound, &mut rng).unwrap()
            });
            for a in 0..p + 2 {
                let roots = brute_force_roots(a, p);
                let (root, symbol) =
                    (roots.first().map(|&root| small(root)), roots.len() as i8 - 1);
                assert_eq!(
                    (public.sqrt(&small(a)).into_option(), public.legendre(&small(a)).to_i8()),
                    (root, symbol)
                );
                for secret in &secrets {
                    assert_eq!(secret.sqrt(&small(a)).into_option(), root, "{a} mod {p}");
                }
                assert_eq!(
                    [secrets[0].legendre(&small(a)), secrets[0].euler_criterion(&small(a))]
                        .map(|s| s.to_i8()),
                    [symbol; 2]
                );
            }
        }
    }

    #[test]
    fn every_ratio() {
        for p in odd_primes_below(44).chain([97]) {
            let prime = Prime::new_vartime(&small::<1>(p)).unwrap();
            for (u, v) in (0..=p).flat_map(|u| (0..=p).map(move |v| (u, v))) {
                check_ratio(&prime, &small(u), &small(v));
            }
        }
    }

    #[test]
    fn only_odd_primes_are_taken() {
        for n in
            (0..600).chain([1093 * 1093, 2047, 5459, 65537 * 257]).filter(|&n| !is_small_prime(n))
        {
            assert_eq!(Prime::new_vartime(&small::<1>(n)).unwrap_err(), Error::NotPrime);
            let expected = if n % 2 == 0 { Error::EvenModulus } else { Error::NotPrime };
            assert_eq!(SecretPrime::new(&small::<1>(n), &mut rng(0)).unwrap_err(), expected);
        }
        assert_eq!(Prime::new_vartime(&small::<1>(2)).unwrap_err(), Error::EvenModulus);
        assert_eq!(SecretPrime::new(&small::<1>(2), &mut rng(0)).unwrap_err(), Error::EvenModulus);
    }

    #[test]
    fn a_prime_past_the_bound_says_how_to_raise_it() {
        let [at, past]: [Uint<L128>; 2] =
            [64, 65].map(|twos| uint(&prime_with_two_adicity(100, twos)));
        assert_eq!(SecretPrime::new(&at, &mut rng(0)).unwrap().sqrt(&small(25)).unwrap(), small(5));
        let error = SecretPrime::new(&past, &mut rng(0)).unwrap_err();
        assert_eq!(error, Error::TwoAdicityAboveBound { bound: 64 });
        assert!(error.to_string().contains("with_two_adicity_bound"));
        let raised = SecretPrime::with_two_adicity_bound(&past, u32::MAX, &mut rng(0)).unwrap();
        assert_eq!(raised.sqrt(&small(25)).unwrap(), small(5));
        let zero = SecretPrime::with_two_adicity_bound(&small::<1>(7), 0, &mut rng(0));
        assert_eq!(zero.unwrap_err(), Error::TwoAdicityAboveBound { bound: 0 });
    }

    #[test]
    fn debug_shows_only_a_public_prime() {
        assert!(format!("{:?}", Prime::new_vartime(&small::<1>(0x2b)).unwrap()).contains("2B"));
        assert_eq!(
            format!("{:?}", SecretPrime::new(&small::<1>(43), &mut rng(0)).unwrap()),
            "SecretPrime { .. }"
        );
    }
}
