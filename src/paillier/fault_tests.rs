//! Damaged keys: a result made by the Chinese remainder theorem is right or withheld.

use super::{Ciphertext, SecretKey};
use crate::error::Error;
use crate::keys::Strength;
use crate::modular::Modulus;
use crate::prime::SecretPrime;
use crypto_bigint::{U256, Uint};

const PLAINTEXT: Uint<2> = Uint::from_u32(87_654_321);
const RANDOMNESS: Uint<2> = Uint::from_u32(12_345_678);

fn key(p: u32, q: u32) -> SecretKey<2, 1> {
    SecretKey::validate([&Uint::from_u32(p), &Uint::from_u32(q)], Strength::Insecure, |_| Ok(()))
        .unwrap()
}

/// With the randomness 1, no power can be told from another by its low digit.
fn damaged(damage: impl FnOnce(&mut SecretKey<2, 1>)) -> (SecretKey<2, 1>, [Ciphertext<2>; 2]) {
    let mut key = key(10007, 10039);
    let ciphertexts =
        [RANDOMNESS, Uint::ONE].map(|r| key.encrypt_with_randomness(&PLAINTEXT, &r).unwrap());
    damage(&mut key);
    for ciphertext in &ciphertexts {
        assert_eq!(key.decrypt(ciphertext), Err(Error::FaultDetected));
    }
    let mut out = [Uint::MAX; 2];
    let refused = key.decrypt_batch(&ciphertexts, &mut out);
    assert_eq!((refused, out), (Err(Error::FaultDetected), [Uint::ZERO; 2]));
    assert_eq!(key.mul_unsigned(&ciphertexts[0], &U256::MAX, 256), Err(Error::FaultDetected));
    assert_eq!(key.encrypt_with_randomness(&PLAINTEXT, &RANDOMNESS), Err(Error::FaultDetected));
    (key, ciphertexts)
}

#[test]
fn a_damaged_coefficient_is_noticed() {
    let _ = damaged(|key| key.p_inverse.0 ^= Uint::ONE);
    let (key, [ciphertext, _]) = damaged(|key| key.factors.q_inverse.0 ^= Uint::ONE);
    assert_eq!(key.recover_randomness(&ciphertext), Err(Error::FaultDetected));
}

#[test]
fn a_damaged_or_swapped_prime_is_noticed() {
    for half in 0..2 {
        let (key, [ciphertext, _]) = damaged(|key| {
            let prime =
                Modulus::from_odd(&key.primes()[half].wrapping_add(&Uint::from_u32(1 << 10)));
            key.factors.primes[half] = SecretPrime::from_blum(prime);
        });
        assert_eq!(key.recover_randomness(&ciphertext), Err(Error::FaultDetected));
    }
    let other = key(9967, 10039);
    let _ = damaged(|key| {
        key.factors.primes = other.factors.primes.clone();
        (key.factors.q_inverse, key.p_inverse) = (other.factors.q_inverse, other.p_inverse);
    });
}

#[test]
fn a_prime_whose_constants_are_wiped_is_noticed() {
    for half in 0..2 {
        let (key, [ciphertext, _]) = damaged(|key| {
            key.factors.primes[half] =
                SecretPrime::from_blum(key.factors.moduli()[half].without_constants());
        });
        assert_eq!(key.recover_randomness(&ciphertext), Err(Error::FaultDetected));
    }
}

/// One fault in every lane can scale all plaintexts alike.
#[test]
fn errors_that_cancel_in_a_plain_sum_are_noticed() {
    let key = key(10007, 10039);
    let n = key.public_key().n();
    let check = |plain: [Uint<2>; 2]| {
        let sent = [Uint::ONE, n.wrapping_sub(&Uint::ONE)];
        key.check_plaintexts(
            &sent.map(|m| key.encrypt_with_randomness(&m, &RANDOMNESS).unwrap()),
            &plain,
        )
    };
    let pair = |size: u8| [Uint::from_u8(size), n.wrapping_sub(&Uint::from_u8(size))];
    assert_eq!(check(pair(1)), Ok(()));
    assert_eq!(check(pair(2)), Err(Error::FaultDetected));
    assert_eq!(check([n.wrapping_add(&Uint::ONE), pair(1)[1]]), Err(Error::FaultDetected));
}
