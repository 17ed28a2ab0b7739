//! Paillier keys whose generator is not n + 1, against the textbook formulas.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::crypto_bigint::{U256, U2048, U4096};
use quadres::paillier::{Ciphertext, SecretKey, SecretKey2048};

#[test]
fn every_generator_of_a_toy_key() {
    let (rng, n) = (&mut rng(0), 35u32);
    let key = SecretKey::<L128, L64>::from_primes_insecure(&small(5), &small(7), rng).unwrap();
    let ciphertext = |value: u32| Ciphertext::from_uint(U256::from(value));
    let power = |base: u32, exponent: u32| (0..exponent).fold(1, |all, _| all * base % (n * n));
    for g in 0..n * n + 2 {
        let order = (1..=12 * n).find(|&k| g < n * n && power(g, k) == 1);
        let (m, is_generator) = (g % n, order.is_some_and(|order| order % n == 0));
        let expected = if is_generator { Ok(small(m)) } else { Err(Error::NotGenerator) };
        let (generator, sent) = (ciphertext(g), ciphertext(power(g, m) * power(2, n) % (n * n)));
        assert_eq!(key.decrypt_with_generator(&generator, &sent), expected, "{g}");

        let ours = key.public_key().encrypt_with_generator(&generator, &small(m), rng);
        let is_plainly_none = order.is_none() || !is_generator && power(g, 2) % n == 1;
        assert_eq!(ours.err(), is_plainly_none.then_some(Error::NotGenerator), "{g}");
        assert_eq!(ours.and_then(|ours| key.decrypt_with_generator(&generator, &ours)), expected);
    }

    let generator = ciphertext(n + 1);
    let too_large = key.public_key().encrypt_with_generator(&generator, &small(n), rng);
    assert_eq!(too_large, Err(Error::PlaintextOutOfRange));
    for (value, error) in [
        (0, Error::CiphertextZero),
        (n * n, Error::CiphertextTooLarge),
        (7, Error::CiphertextNotUnit),
    ] {
        assert_eq!(key.decrypt_with_generator(&generator, &ciphertext(value)), Err(error));
        let first = if value == 7 { Error::NotGenerator } else { error };
        let none = ciphertext(power(2, n));
        assert_eq!(key.decrypt_with_generator(&none, &ciphertext(value)), Err(first));
    }
}

#[test]
fn a_random_generator_of_a_real_key() {
    let (rng, [p, q]) = (&mut rng(1), big_primes());
    let key = SecretKey2048::from_primes(&uint(&p), &uint(&q), rng).unwrap();
    let (public, n, phi) = (key.public_key(), &p * &q, (p - 1u8) * (q - 1u8));
    let square = &n * &n;
    let [g, r, m] = [&square, &n, &n].map(|bound| big(&uniform::<{ U4096::LIMBS }>(rng)) % bound);
    let ciphertext = |value: &BigUint| Ciphertext::from_uint::<{ U4096::LIMBS }>(uint(value));
    let (generator, plaintext): (_, U2048) = (ciphertext(&g), uint(&m));

    let theirs = ciphertext(&(g.modpow(&m, &square) * r.modpow(&n, &square) % &square));
    assert_eq!(key.decrypt_with_generator(&generator, &theirs), Ok(plaintext));

    let ours = public.encrypt_with_generator(&generator, &plaintext, rng).unwrap();
    assert_ne!(public.encrypt_with_generator(&generator, &plaintext, rng), Ok(ours));
    let logarithm = |value: &BigUint| (value.modpow(&phi, &square) - 1u8) / &n;
    assert_eq!(logarithm(&big(&ours.to_uint::<{ U4096::LIMBS }>())), logarithm(&g) * &m % &n);

    let sum = public.rerandomize(&public.add(&ours, &theirs).unwrap(), rng).unwrap();
    assert_eq!(key.decrypt_with_generator(&generator, &sum), Ok(uint(&(m * 2u8 % &n))));
}
