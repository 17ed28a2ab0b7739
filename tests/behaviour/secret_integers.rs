//! `SecretInt` and the powers with signed exponents, against num-bigint.

use crate::paillier::GetsStuck;
use crate::support::*;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use quadres::crypto_bigint::{I64, I128, Int, U128, Uint};
use quadres::paillier::SecretKey;
use quadres::rand_core::Rng;
use quadres::{Error, FixedBase, SecretInt};
use std::collections::BTreeMap;

/// Of any length and sign, and often at an end of the range.
fn secret<const L: usize>(rng: &mut impl Rng) -> SecretInt<L> {
    let size: Uint<L> = shaped::<L>(rng).shr_vartime(rng.next_u32() % Uint::<L>::BITS);
    let value = match rng.next_u32() % 12 {
        0 => Int::MIN,
        1 => Int::MAX,
        2 => Int::MINUS_ONE,
        3..7 => size.as_int().wrapping_neg(),
        _ => *size.as_int(),
    };
    SecretInt::from_int(&value).unwrap()
}

fn fitting(exact: BigInt, bits: u32) -> Result<BigInt, Error> {
    let fits = exact == BigInt::ZERO
        || bits > 0 && (-BigInt::from(two_to(bits - 1))..two_to(bits - 1).into()).contains(&exact);
    if fits { Ok(exact) } else { Err(Error::Overflow) }
}

fn check<const L: usize>(found: Result<SecretInt<L>, Error>, exact: BigInt) {
    assert_eq!(found.map(|x| signed(x.as_int())), fitting(exact, Uint::<L>::BITS));
}

fn arithmetic<const L: usize>(rounds: u32) {
    let rng = &mut rng(L as u64);
    for _ in 0..rounds {
        let (a, b, c) = (secret::<L>(rng), secret::<L>(rng), secret::<3>(rng));
        let (x, y, z) = (&signed(a.as_int()), &signed(b.as_int()), &signed(c.as_int()));
        check(a.add(&b), x + y);
        check(a.sub(&b), x - y);
        check(a.mul(&b), x * y);
        check(a.mul(&c), x * z);
        check(c.mul(&a), x * z);
        check(a.resize::<3>(), x.clone());
        check(SecretInt::<L>::from_uint(c.as_int().as_uint()), big(c.as_int().as_uint()).into());
        let bits = rng.next_u32() % (Uint::<L>::BITS + 2);
        check(a.shl(bits), x << bits);
        assert_eq!(a.shl(u32::MAX).is_ok(), *x == BigInt::ZERO);
        for (bound, y) in [(&a, x), (&b, y)] {
            assert_eq!(bool::from(a.is_within(bound)), -y <= *x && x <= y);
            assert_eq!(bool::from(a.is_reduced(bound)), (&BigInt::ZERO..y).contains(&x));
        }

        let mut bytes = vec![0xaa; rng.next_u32() as usize % (Uint::<L>::BYTES + 10)];
        match (a.to_be_bytes(&mut bytes), fitting(x.clone(), 8 * bytes.len() as u32)) {
            (Ok(()), Ok(_)) => assert_eq!(BigInt::from_signed_bytes_be(&bytes), *x),
            (found, exact) => {
                assert!(found == exact.map(drop) && bytes.iter().all(|&byte| byte == 0xaa))
            }
        }
        check(SecretInt::<L>::from_be_bytes(&bytes), BigInt::from_signed_bytes_be(&bytes));
        check(SecretInt::<3>::from_be_bytes(&bytes), BigInt::from_signed_bytes_be(&bytes));

        let n = shaped_odd::<L128>(rng);
        assert_eq!(BigInt::from(big(&a.reduce(&modulus(&n)))), x.mod_floor(&big(&n).into()));
    }
}

at_widths! { arithmetic:
    one_limb = 1, 3000;
    two_limbs = 2, 3000;
    nine_limbs = 9, 1000;
}

fn signed_power(base: &BigUint, exponent: &BigInt, n: &BigUint) -> Option<BigUint> {
    let power = base.modpow(exponent.magnitude(), n);
    if exponent.sign() == Sign::Minus { power.modinv(n) } else { Some(power) }
}

#[test]
fn a_paillier_key_lends_a_whole_semiprime() {
    let rng = &mut rng(0);
    let deep = |twos| uint(&prime_with_two_adicity(64, twos));
    for [p, q] in
        [[small(3), small(5)], [small(17), small(65537)], [deep(40), deep(50)], [deep(1), small(5)]]
    {
        let key = SecretKey::<L128, L64>::from_primes_insecure(&p, &q, rng).unwrap();
        let (n, phi) = (key.semiprime(), BigInt::from((big(&p) - 1u8) * (big(&q) - 1u8)));
        assert_eq!(key.public_key().modulus().as_uint(), n.modulus().as_uint());
        for _ in 0..100 {
            let (short, long) = (secret::<1>(rng), secret::<9>(rng));
            assert_eq!(
                BigInt::from(big(&short.reduce_mod_phi(n))),
                signed(short.as_int()).mod_floor(&phi)
            );
            assert_eq!(
                BigInt::from(big(&long.reduce_mod_phi(n))),
                signed(long.as_int()).mod_floor(&phi)
            );
            let (base, modulus) = (operand(rng, key.public_key().n()), &big(key.public_key().n()));
            let power = n.pow_signed(&base, long.as_int()).unwrap().into_option();
            assert_eq!(
                power.map(|x| big(&x)),
                signed_power(&big(&base), &signed(long.as_int()), modulus)
            );
            let square = big(&base).pow(2) % modulus;
            let root: U128 = n.sqrt(&uint(&square)).unwrap().unwrap();
            assert_eq!(big(&root).pow(2) % modulus, square);
        }
    }
}

fn signed_products<const L: usize>(rounds: u32) {
    let rng = &mut rng(0);
    for round in 0..rounds as usize {
        let n: Uint<L> =
            if round % 2 == 0 { shaped_odd(rng) } else { Uint::from_u64(u64::MAX - 58) };
        let bases: Vec<Uint<L>> = (0..round / 2 % 40).map(|_| operand(rng, &n)).collect();
        let secrets: Vec<SecretInt<L128>> = bases.iter().map(|_| secret(rng)).collect();
        let exponents: Vec<&I128> = secrets.iter().map(SecretInt::as_int).collect();
        let powers = bases
            .iter()
            .zip(&exponents)
            .map(|(base, e)| signed_power(&big(base), &signed(e), &big(&n)));
        let expected = powers.product::<Option<BigUint>>().map(|product| product % big(&n));
        let found = modulus(&n).pow_product_signed(&bases, &exponents, u32::MAX).unwrap();
        assert_eq!(found.into_option().map(|x| big(&x)), expected);
    }
    let refusal = |exponents: &[&I64]| {
        modulus(&Uint::<L>::MAX).pow_product_signed(&[Uint::ONE], exponents, 3).err()
    };
    assert_eq!(refusal(&[&I64::from(-7)]), None);
    assert_eq!(refusal(&[&I64::from(-8)]), Some(Error::ExponentAboveBound { bits: 3 }));
    assert_eq!(refusal(&[]), Some(Error::BufferLength { expected: 1, actual: 0 }));
}

at_widths! { signed_products:
    narrow = super::L128, 400;
    wide = super::L1024, 80;
}

#[test]
fn short_exponents_on_long_tables() {
    let rng = &mut rng(0);
    let (n, base) = (&modulus(&shaped_odd::<L1024>(rng)), &uniform(rng));
    for (bits, entries) in [129, 500, 5000]
        .into_iter()
        .flat_map(|bits| [2, 16, 256, 2048].map(|entries| (bits, entries)))
    {
        let table = FixedBase::new(n, base, bits, vec![Uint::ZERO; entries]).unwrap();
        for exponent in [U128::ZERO, U128::MAX, uniform(rng)] {
            assert_eq!(table.pow(&exponent), Ok(n.pow(base, &exponent)));
            assert_eq!(
                table.pow(&exponent.resize::<1>()),
                Ok(n.pow(base, &exponent.resize::<1>()))
            );
        }
    }
}

#[test]
fn draws_are_uniform_and_watched() {
    let int = |value: i64| SecretInt::<L128>::from_int(&I64::from(value)).unwrap();
    let is_uniform = |values: &[i32], draw: &mut dyn FnMut() -> BigInt| {
        let mut counts: BTreeMap<BigInt, u32> = BTreeMap::new();
        (0..400 * values.len()).for_each(|_| *counts.entry(draw()).or_default() += 1);
        counts.keys().cloned().eq(values.iter().map(|&value| value.into()))
            && counts.values().all(|count| (320..480).contains(count))
    };
    let (rng, n) = (&mut rng(0), modulus(&small::<L128>(15)));
    for (bound, values) in [(0, &[0][..]), (2, &[-2, -1, 0, 1, 2])] {
        assert!(is_uniform(values, &mut || signed(
            SecretInt::random_within(&int(bound), rng).unwrap().as_int()
        )));
    }
    assert!(is_uniform(&[0, 1, 2], &mut || signed(
        SecretInt::random_below(&int(3), rng).unwrap().as_int()
    )));
    assert!(
        is_uniform(&[1, 2, 4, 7, 8, 11, 13, 14], &mut || big(&n.random_unit(rng).unwrap()).into())
    );
    // The top bits and the low ones of the widest range.
    let widest = &SecretInt::<9>::from_int(&Int::<9>::MAX).unwrap();
    let mut draw = || signed(SecretInt::random_within(widest, rng).unwrap().as_int());
    assert!(is_uniform(&[-2, -1, 0, 1], &mut || draw() >> (Uint::<9>::BITS - 2)));
    assert!(is_uniform(&[0, 1, 2, 3], &mut || draw().mod_floor(&4.into())));

    let empty = [
        SecretInt::random_within(&int(-1), rng),
        SecretInt::random_below(&int(0), rng),
        SecretInt::random_below(&int(-3), rng),
    ];
    assert_eq!(empty.map(|drawn| drawn.err()), [Some(Error::EmptyRange); 3]);
    let stuck = &mut GetsStuck(0, crate::support::rng(1));
    let refusals = [
        SecretInt::random_within(widest, stuck).err(),
        SecretInt::random_below(widest, stuck).err(),
        n.random_unit(stuck).err(),
    ];
    assert_eq!(refusals, [Some(Error::GeneratorStuck); 3]);
    assert_eq!(format!("{:?}", int(5)), "SecretInt { .. }");
}
