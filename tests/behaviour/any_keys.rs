//! RSA and Paillier keys whose size is a run-time value, against the textbook formulas.

use crate::support::*;
use num_bigint::BigUint;
use quadres::any::RsaPrivateKey;
use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::crypto_bigint::nlimbs;
use quadres::{Error, paillier};
use std::collections::HashSet;

const E: [u8; 3] = [1, 0, 1];

/// Lengths in bits, each with the offset of a prime below that power of two. Between them, every width gets a prime that fills
/// it or one that is just too long for the width before.
const PRIMES: [(u32, u32); 13] = [
    (100, 99),
    (512, 569),
    (513, 445),
    (768, 825),
    (769, 279),
    (1025, 2673),
    (1536, 3453),
    (1537, 175),
    (2048, 1557),
    (2049, 1449),
    (2561, 615),
    (3073, 841),
    (4096, 2549),
];

fn prime(index: usize) -> BigUint {
    two_to(PRIMES[index].0) - PRIMES[index].1
}

fn random_below(bound: &BigUint, seed: u64) -> BigUint {
    BigUint::from_bytes_be(&long_bytes(2100, &mut rng(seed))) % bound
}

/// A long prime and a short one, in turns either first.
fn lopsided(index: usize) -> [BigUint; 2] {
    let mut primes = [prime(index), two_to(61) - 1u8];
    primes.rotate_left(index % 2);
    primes
}

fn check_rsa([p, q]: &[BigUint; 2]) {
    let key =
        RsaPrivateKey::from_primes(&with_zeros(1, &p.to_bytes_be()), &q.to_bytes_be(), &E).unwrap();
    let (n, len) = (p * q, key.byte_len());
    assert_eq!(len, n.to_bytes_be().len());
    assert_eq!(written(len, |out| key.modulus().to_be_bytes(out)).unwrap(), n);
    let value = random_below(&n, 0);
    let root =
        written(len, |out| key.rsa_private(&with_zeros(1, &value.to_bytes_be()), out)).unwrap();
    assert!(root < n && root.modpow(&65537u32.into(), &n) == value);
    assert_eq!(written(len, |out| key.rsa_private(&n.to_bytes_be(), out)), Err(Error::NotReduced));
}

fn check_decryption([p, q]: &[BigUint; 2]) {
    let key =
        SecretKey::from_primes_insecure(&p.to_bytes_be(), &q.to_bytes_be(), &mut rng(0)).unwrap();
    let (n, public) = (p * q, key.public_key());
    assert_eq!(written(public.byte_len(), |out| public.modulus().to_be_bytes(out)).unwrap(), n);
    // The power n of -1 is -1.
    let (plaintext, square) = (random_below(&n, 1), &n * &n);
    let ciphertext = &square - (&plaintext * &n + 1u8);
    assert_eq!(
        written(public.byte_len(), |out| key.decrypt(&ciphertext.to_bytes_be(), out)),
        Ok(plaintext)
    );
}

#[test]
fn rsa_at_every_width() {
    (0..PRIMES.len()).for_each(|index| check_rsa(&lopsided(index)));
    check_rsa(&big_primes());
}

#[test]
fn decryption_at_every_width() {
    (0..PRIMES.len()).for_each(|index| check_decryption(&lopsided(index)));
    check_decryption(&big_primes());
}

/// `(1 + n)^m` is `1 + m n`, so sums and products of those need no key to check.
#[test]
fn sums_and_products_at_every_width() {
    for len in ANY_LENS.into_iter().flat_map(|len| [len - 31, len]) {
        let n = two_to(8 * len as u32) - 1u8;
        let key = PublicKey::from_be_bytes_insecure(&with_zeros(1, &n.to_bytes_be())).unwrap();
        assert_eq!((key.byte_len(), key.ciphertext_len()), (len, 2 * len));
        let sealed = |plaintext: &BigUint| plaintext % &n * &n + 1u8;
        let [x, y] = [0, 1].map(|seed| random_below(&n, seed));
        let [a, b] = [&x, &y].map(|plaintext| sealed(plaintext).to_bytes_be());
        assert_eq!(
            written(2 * len, |out| key.add(&a, &with_zeros(9, &b), out)),
            Ok(sealed(&(&x + &y)))
        );
        assert_eq!(
            written(2 * len + 3, |out| key.sum([&a[..], &b, &a], out)),
            Ok(sealed(&(&x * 2u8 + &y)))
        );
        assert_eq!(written(2 * len, |out| key.sum([], out)), Ok(1u8.into()));
        assert_eq!(written(2 * len, |out| key.sum([&a[..]], out)), Ok(sealed(&x)));
        assert_eq!(
            written(2 * len, |out| key.sum([&a[..], &[], &b], out)),
            Err(Error::CiphertextZero)
        );
        let too_large = vec![0xff; 2 * len];
        assert_eq!(
            written(2 * len, |out| key.sum([&a[..], &too_large], out)),
            Err(Error::CiphertextTooLarge)
        );
        assert_eq!(
            written(2 * len, |out| key.mul_unsigned(&a, &[0, 1, 2], out)),
            Ok(sealed(&(&x * 258u32)))
        );
    }
}

#[test]
fn encryption_in_narrow_and_wide_keys() {
    for [p, q] in [lopsided(0), lopsided(3), big_primes(), lopsided(9)] {
        let (rng, n) = (&mut rng(2), &p * &q);
        let public = PublicKey::from_be_bytes_insecure(&n.to_bytes_be()).unwrap();
        let (plaintext, len) = (random_below(&n, 2), public.ciphertext_len());
        let [first, second] = [0, 1].map(|zeros| {
            written(len, |out| {
                public.encrypt(&with_zeros(zeros, &plaintext.to_bytes_be()), out, rng)
            })
            .unwrap()
        });
        let phi = (p - 1u8) * (q - 1u8);
        assert_ne!(first, second);
        assert_eq!(second.modpow(&phi, &(&n * &n)), &plaintext * phi % &n * &n + 1u8);
    }
}

#[test]
fn sums_of_any_count() {
    let key = SecretKey::from_primes_insecure(&[251], &[241], &mut rng(0)).unwrap();
    let (public, mut one) = (key.public_key(), [0; 4]);
    public.encrypt(&[1], &mut one, &mut rng(1)).unwrap();
    for count in [0, 1, 2, 3, 300] {
        let total =
            written(4, |out| public.sum(std::iter::repeat_n(&one[..], count), out)).unwrap();
        assert_eq!(written(2, |out| key.decrypt(&total.to_bytes_be(), out)), Ok(count.into()));
        let with_a_bad_one = std::iter::repeat_n(&one[..], count).chain([&[251][..]]);
        assert_eq!(
            written(4, |out| public.sum(with_a_bad_one, out)),
            Err(Error::CiphertextNotUnit)
        );
    }
}

fn stored<const L: usize, const H: usize>() -> [Vec<u8>; 2] {
    let [p, q] = big_primes().map(|prime| uint(&prime));
    let key = paillier::SecretKey::<L, H>::from_primes(&p, &q, &mut rng(0)).unwrap();
    [key.encode_to_vec().to_vec(), key.public_key().encode_to_vec()]
}

#[test]
fn stored_keys_of_any_width() {
    let [p, q] = big_primes().map(|prime| prime.to_bytes_be());
    let expected = SecretKey::from_primes(&p, &q, &mut rng(0)).unwrap().public_key();
    let n = written(256, |out| expected.modulus().to_be_bytes(out)).unwrap().to_bytes_be();
    let by_hand = |width: usize| {
        let header = |tag: u8| [&b"QRES"[..], &[tag, 1], &(width as u16).to_be_bytes()].concat();
        let [p, q] = [&p, &q].map(|prime| with_zeros(width / 2 - 128, prime));
        [[header(0x22), p, q].concat(), [header(0x21), with_zeros(width - 256, &n)].concat()]
    };
    assert_eq!(by_hand(256), stored::<L2048, L1024>());
    assert_eq!(by_hand(384), stored::<{ nlimbs(3072) }, { nlimbs(1536) }>());
    for [secret, public] in [256, 264, 272, 384, 2048].map(by_hand) {
        assert_eq!(SecretKey::decode(&secret).unwrap().public_key(), expected);
        assert_eq!(PublicKey::decode(&public).as_ref(), Ok(&expected));
        assert_eq!(SecretKey::decode(&public).unwrap_err(), Error::WrongTag);
        assert_eq!(PublicKey::decode(&secret), Err(Error::WrongTag));
        assert_eq!(SecretKey::decode(&secret[..secret.len() - 1]).unwrap_err(), Error::Truncated);
        assert_eq!(PublicKey::decode(&[&public[..], &[0]].concat()), Err(Error::TrailingBytes));
    }
    assert_eq!(
        SecretKey::decode_insecure(b"QRES\x22\x01\0\x03\x07\0\x0b").unwrap_err(),
        Error::WrongTag
    );
    assert_eq!(SecretKey::decode_insecure(b"QRES\x22\x01\0\0").unwrap_err(), Error::EvenModulus);
    assert_eq!(PublicKey::decode_insecure(b"QRES\x21\x01\0\0"), Err(Error::EvenModulus));
    assert_eq!(PublicKey::decode(b"QRES\x21\x01\0\x01\x4d"), Err(Error::ModulusTooSmall));
    assert_eq!(
        SecretKey::decode(b"QRES\x22\x01\0\x02\x07\x0b").unwrap_err(),
        Error::ModulusTooSmall
    );
}

#[test]
fn the_golden_key_opens() {
    use crate::paillier::{CIPHERTEXTS, PUBLIC, SECRET};

    let (key, fixed) =
        (SecretKey::decode(SECRET).unwrap(), paillier::SecretKey2048::decode(SECRET).unwrap());
    assert_eq!(PublicKey::decode(PUBLIC), Ok(key.public_key()));
    let plaintexts = fixed
        .decrypt_to_vec(&paillier::Ciphertext::decode_slice_to_vec(CIPHERTEXTS).unwrap())
        .unwrap();
    let found: Vec<_> = CIPHERTEXTS[16..]
        .chunks(512)
        .map(|bytes| written(256, |out| key.decrypt(bytes, out)).unwrap())
        .collect();
    assert_eq!(found, plaintexts.iter().map(big).collect::<Vec<_>>());
}

#[test]
fn equal_keys_may_lie_in_different_widths() {
    let [p, q] = lopsided(5);
    let wide = SecretKey::from_primes_insecure(&p.to_bytes_be(), &q.to_bytes_be(), &mut rng(0))
        .unwrap()
        .public_key();
    let [narrow, other] =
        [p * q, 77u8.into()].map(|n| PublicKey::from_be_bytes_insecure(&n.to_bytes_be()).unwrap());
    assert_eq!(format!("{wide:?}"), format!("{narrow:?}"));
    assert_eq!(HashSet::from([wide, narrow, other]).len(), 2);
}

#[test]
fn refused_primes_and_exponents() {
    let too_long = [0xff; 513];
    for (p, q, error) in [
        (&[][..], &[7][..], Error::EvenModulus),
        (&[11], &[2], Error::EvenModulus),
        (&[1], &[7], Error::NotPrime),
        (&[11], &[91], Error::NotPrime),
        (&[11], &[0, 11], Error::RepeatedPrime),
        (&[11], &too_long, Error::NumberTooLarge { bits: 4096 }),
    ] {
        assert_eq!(RsaPrivateKey::from_primes(p, q, &E).unwrap_err(), error);
        assert_eq!(SecretKey::from_primes_insecure(p, q, &mut rng(0)).unwrap_err(), error);
    }
    assert_eq!(
        SecretKey::from_primes_insecure(&[3], &[7], &mut rng(0)).unwrap_err(),
        Error::NotCoprimeToPhi
    );
    for e in [&[][..], &[2], &[3], &[13]] {
        assert_eq!(
            RsaPrivateKey::from_primes(&[61], &[53], e).unwrap_err(),
            Error::ExponentNotInvertible
        );
    }
    assert_eq!(
        RsaPrivateKey::from_primes(&[61], &[53], &[1; 33]).unwrap_err(),
        Error::NumberTooLarge { bits: 256 }
    );

    let e = two_to(256) - 189u8;
    let key = RsaPrivateKey::from_primes(&[61], &[53], &with_zeros(1, &e.to_bytes_be())).unwrap();
    assert_eq!(
        written(2, |out| key.rsa_private(&[42], out)).unwrap().modpow(&e, &3233u32.into()),
        42u8.into()
    );
    assert_eq!(format!("{key:?}"), "RsaPrivateKey { byte_len: 2, .. }");
}

#[test]
fn refused_operands() {
    let (rng, too_large) = (&mut rng(0), Error::NumberTooLarge { bits: 8192 });
    let rsa = RsaPrivateKey::from_primes(&[61], &[53], &[17]).unwrap();
    let key = SecretKey::from_primes_insecure(&[7], &[11], rng).unwrap();
    let public = key.public_key();
    // Its low bytes alone would be a valid operand.
    let long = |len: usize| [&[1], &with_zeros(len - 2, &[2])[..]].concat();
    assert_eq!(written(2, |out| rsa.rsa_private(&long(129), out)), Err(Error::NotReduced));
    assert_eq!(written(2, |out| rsa.rsa_private(&long(1025), out)), Err(too_large));
    for (plaintext, error) in [
        (vec![77], Error::PlaintextOutOfRange),
        (long(129), Error::PlaintextOutOfRange),
        (long(1025), too_large),
    ] {
        assert_eq!(written(2, |out| public.encrypt(&plaintext, out, rng)), Err(error));
    }
    assert_eq!(written(2, |out| public.mul_unsigned(&[2], &long(1025), out)), Err(too_large));
    for (bad, error) in [
        (vec![], Error::CiphertextZero),
        (vec![14], Error::CiphertextNotUnit),
        (5929u16.to_be_bytes().to_vec(), Error::CiphertextTooLarge),
        (long(257), Error::CiphertextTooLarge),
    ] {
        assert_eq!(written(1, |out| key.decrypt(&bad, out)), Err(error));
        assert_eq!(written(2, |out| public.add(&[2], &bad, out)), Err(error));
        assert_eq!(written(2, |out| public.sum([&[2], &bad[..]], out)), Err(error));
        assert_eq!(written(2, |out| public.mul_unsigned(&bad, &[], out)), Err(error));
    }

    let short = Err(Error::BufferLength { expected: 2, actual: 1 });
    assert_eq!(written(1, |out| rsa.rsa_private(&[1], out)), short);
    assert_eq!(written(1, |out| public.encrypt(&[1], out, rng)), short);
    assert_eq!(written(1, |out| public.add(&[1], &[1], out)), short);
    assert_eq!(written(1, |out| public.sum([], out)), short);
    assert_eq!(written(1, |out| public.mul_unsigned(&[1], &[1], out)), short);
    assert_eq!(
        written(0, |out| key.decrypt(&[1], out)),
        Err(Error::BufferLength { expected: 1, actual: 0 })
    );
    assert_eq!(PublicKey::from_be_bytes(&long(1025)), Err(too_large));
}

#[test]
fn boxed_integers() {
    let (rng, [p, q]) = (&mut rng(3), big_primes());
    let (n, value) = (&p * &q, random_below(&(&p * &q), 3));
    let rsa = RsaPrivateKey::from_boxed_primes(&boxed(&p), &boxed(&q), &65537u32.into()).unwrap();
    assert_eq!(
        rsa.rsa_private_boxed(&boxed(&value.modpow(&65537u32.into(), &n))),
        Ok(boxed(&value))
    );

    let key = SecretKey::from_boxed_primes(&boxed(&p), &boxed(&q), rng).unwrap();
    let public = PublicKey::from_boxed(&boxed(&n)).unwrap();
    let sent = public.encrypt_boxed(&boxed(&value), rng).unwrap();
    let tripled = public.mul_unsigned_boxed(&sent, &3u8.into()).unwrap();
    assert_eq!(
        key.decrypt_boxed(&public.sum_boxed([&sent, &tripled]).unwrap()),
        Ok(boxed(&(value * 4u8 % &n)))
    );
    assert_eq!(public.encrypt_boxed(&boxed(&n), rng), Err(Error::PlaintextOutOfRange));
}
