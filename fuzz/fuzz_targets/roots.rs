//! Legendre symbols and square roots modulo public and secret primes.
#![no_main]

use quadres::crypto_bigint::Uint;
use quadres::subtle::CtOption;
use quadres::{Error, Prime, SecretPrime};
use quadres_fuzz::reference::{is_prime, jacobi, non_residue, split_twos};
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, power_of_two, uint, width};

/// Any operand, a square, or a value whose logarithm in the subgroup of order `2^s` has a shape.
fn operand(input: &mut Input<'_>, p: &BigUint, bits: u64) -> BigUint {
    match input.below(4) {
        0 => input.operand(p, bits),
        1 => input.operand(p, bits).pow(2) % p,
        _ => {
            let (twos, odd_part) = split_twos(&(p - 1u8));
            let generator = non_residue(&BigUint::from(input.byte()), &[p]);
            let logarithm = (input.integer(twos) << input.below(3)) % power_of_two(twos);
            generator.modpow(&(odd_part * logarithm), p)
        }
    }
}

/// A root is unique once it is the smaller one, so squaring it is a full check.
fn check_answers(operands: &[BigUint], p: &BigUint, answers: &[(i8, Option<BigUint>)]) {
    for (a, (symbol, root)) in operands.iter().zip(answers) {
        assert_eq!(*symbol, jacobi(a, p), "({a} | {p})");
        assert_eq!(root.is_some(), *symbol >= 0, "the root of {a} mod {p}");
        if let Some(root) = root {
            assert!(root * root % p == a % p && root * 2u8 < *p, "the root of {a} mod {p}");
        }
    }
}

fn case(input: &mut Input<'_>, bits: u64) -> (BigUint, Vec<BigUint>) {
    let p = input.prime(bits);
    let operands = (0..=input.below(6)).map(|_| operand(input, &p, bits)).collect();
    (p, operands)
}

fn public<const L: usize>(input: &mut Input<'_>) {
    let (p, operands) = case(input, width::<L>());
    let answers: Vec<_> = agreed(|| {
        let prime = Prime::<L>::new_vartime(&uint(&p)).expect("it is prime");
        let answer =
            |a| (prime.legendre(&a).to_i8(), prime.sqrt(&a).into_option().as_ref().map(big));
        let values: Vec<Uint<L>> = operands.iter().map(uint).collect();
        let mut roots = vec![CtOption::new(Uint::MAX, 1.into()); values.len()];
        prime.sqrt_batch(&values, &mut roots).expect("the lengths agree");
        let answers: Vec<_> = values.into_iter().map(answer).collect();
        for (root, (_, single)) in roots.into_iter().zip(&answers) {
            assert_eq!(root.into_option().as_ref().map(big), *single, "{operands:?} mod {p}");
        }
        answers
    });
    check_answers(&operands, &p, &answers);
}

/// The prime is prepared as the compiler would.
fn ratio<const L: usize>(input: &mut Input<'_>) {
    let p = input.prime(width::<L>());
    let [u, v] = [(); 2].map(|()| operand(input, &p, width::<L>()));
    let prime = Prime::<L>::new_const_vartime(&uint(&p)).expect("it is prime");
    let (root, is_square) = agreed(|| {
        let (root, is_square) = prime.sqrt_ratio(&uint(&u), &uint(&v));
        (big(&root), bool::from(is_square))
    });
    let ([u, v], g) = ([u, v].map(|value| value % &p), big(&prime.non_residue()));
    let is_right = match v.bits() {
        0 => root.bits() == 0 && is_square == (u.bits() == 0),
        _ => &root * &root * &v % &p == if is_square { u.clone() } else { &g * &u % &p },
    };
    assert!(is_right && jacobi(&g, &p) == -1 && root * 2u8 < p, "{u} / {v} mod {p}");
}

fn secret<const L: usize>(input: &mut Input<'_>) {
    let (p, operands) = case(input, width::<L>());
    let twos = split_twos(&(&p - 1u8)).0 as u32;
    let spare = u32::from(input.byte() % 32);
    let bound = input.pick(&[twos, twos, twos + 1, twos + spare, twos - 1, 64, u32::MAX]);
    let generator = input.generator();
    let answers: Result<Vec<_>, _> = agreed(|| {
        let prime =
            SecretPrime::<L>::with_two_adicity_bound(&uint(&p), bound, &mut generator.clone())?;
        let answer = |a| {
            assert_eq!(prime.legendre(&a), prime.euler_criterion(&a), "({a} | {p:x})");
            (prime.legendre(&a).to_i8(), prime.sqrt(&a).into_option().as_ref().map(big))
        };
        Ok(operands.iter().map(uint).map(answer).collect())
    });
    if twos > bound {
        assert_eq!(answers, Err(Error::TwoAdicityAboveBound { bound }), "{p}");
    } else {
        check_answers(&operands, &p, &answers.expect("the prime is within its bound"));
    }
}

/// No composite gets as far as a search for a root.
fn refusal<const L: usize>(input: &mut Input<'_>) {
    let (n, generator) = (input.prime_suspect(width::<L>()), input.generator());
    let accepted = agreed(|| {
        let secret =
            SecretPrime::<L>::with_two_adicity_bound(&uint(&n), u32::MAX, &mut generator.clone());
        let constant = Prime::<L>::new_const_vartime(&uint(&n));
        [Prime::<L>::new_vartime(&uint(&n)).is_ok(), constant.is_some(), secret.is_ok()]
    });
    assert_eq!(accepted, [n.bit(0) && is_prime(&n); 3], "{n}");
}

fn from_arbitrary<const L: usize>(input: &mut Input<'_>) {
    let (public, secret): (Prime<L>, SecretPrime<L>) = input.arbitrary();
    let primes = [public.modulus(), secret.modulus()].map(|p| big(p.as_uint()));
    assert!(primes.iter().all(is_prime), "{primes:?}");
    let [a, b] = primes.each_ref().map(|p| uint(&operand(input, p, width::<L>())));
    let cases =
        [(a, public.legendre(&a), public.sqrt(&a)), (b, secret.legendre(&b), secret.sqrt(&b))];
    for (p, (a, symbol, root)) in primes.iter().zip(cases) {
        check_answers(&[big(&a)], p, &[(symbol.to_i8(), root.into_option().as_ref().map(big))]);
    }
}

// At 13 limbs the table of roots of unity ends at order 2^39, and AVX-512 spreads a value.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (80, public::<1>),
        (48, secret::<1>),
        (48, public::<4>),
        (16, secret::<4>),
        (2, public::<13>),
        (1, secret::<13>),
        (8, refusal::<1>),
        (4, from_arbitrary::<1>),
        (1, from_arbitrary::<4>),
        (16, ratio::<1>),
        (8, ratio::<4>),
    ]
));
