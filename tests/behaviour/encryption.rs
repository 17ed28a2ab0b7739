//! Goldwasser–Micali encryption and decryption, and what they refuse.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::crypto_bigint::Uint;
use quadres::gm::{Ciphertext, SecretKey, SecretKey2048, hazmat};
use quadres::rand_core::Rng;
use quadres::subtle::Choice;

/// Asserts that decryption and the public check refuse alike, and that no plaintext is left.
fn assert_refused<const L: usize, const H: usize>(
    key: &SecretKey<L, H>,
    ciphertexts: &[Ciphertext<L>],
    error: Error,
) {
    let (mut bytes, mut bits) =
        (vec![0xff; ciphertexts.len() / 8], vec![Choice::from(1); ciphertexts.len()]);
    assert_eq!(key.decrypt(ciphertexts, &mut bytes), Err(error));
    assert_eq!(key.decrypt_bits(ciphertexts, &mut bits), Err(error));
    assert_eq!(key.public_key().check_ciphertexts(ciphertexts), Err(error));
    let alone = |c| key.public_key().check_ciphertexts(std::slice::from_ref(c)).err();
    let first = ciphertexts.iter().enumerate().find_map(|(place, c)| Some((place, alone(c)?)));
    assert_eq!(key.public_key().find_bad_ciphertext(ciphertexts), first);
    assert!(bytes.iter().all(|&byte| byte == 0) && bits.iter().all(|&bit| !bool::from(bit)));
}

#[test]
fn round_trips() {
    let mut rng = rng(0);
    for length in [0, 1, 2, 3, 17] {
        let mut message = vec![0; length];
        rng.fill_bytes(&mut message);
        let ciphertexts = encrypt(KEY.public_key(), &message, &mut rng);
        assert_eq!(KEY.public_key().check_ciphertexts(&ciphertexts), Ok(()));
        assert_eq!(decrypt(&KEY, &ciphertexts), message);
    }
}

#[test]
fn any_number_of_bits() {
    let mut rng = rng(1);
    for count in 0..20 {
        let bits: Vec<Choice> =
            (0..count).map(|_| Choice::from(rng.next_u32() as u8 & 1)).collect();
        let (mut ciphertexts, mut decrypted) =
            (vec![Ciphertext::default(); count], vec![Choice::from(1); count]);
        KEY.public_key().encrypt_bits(&bits, &mut ciphertexts, &mut rng).unwrap();
        KEY.decrypt_bits(&ciphertexts, &mut decrypted).unwrap();
        assert!(decrypted.iter().map(Choice::unwrap_u8).eq(bits.iter().map(Choice::unwrap_u8)));
    }
}

/// A textbook implementation reads our ciphertexts, high bit first, and we read its own.
#[test]
fn interoperates_with_the_textbook_formulas() {
    let (mut rng, public) = (rng(2), KEY.public_key());
    let (n, y, p) =
        (big(public.n()), big(public.y()), big(KEY.semiprime().primes()[0].modulus().as_uint()));
    let ours = encrypt(public, &[0b1101_0001], &mut rng);
    let symbols: Vec<i8> = ours.iter().map(|c| reference_jacobi(&big(c.as_uint()), &p)).collect();
    assert_eq!(symbols, [-1, -1, 1, -1, 1, 1, 1, -1]);
    for bit in [0, 1] {
        let r = uniform(&mut rng);
        let theirs = Ciphertext::from_uint(uint(&(y.pow(bit.into()) * big(&r).pow(2) % &n)));
        assert_eq!(KEY.decrypt_bit(&theirs).unwrap().unwrap_u8(), bit);
        assert_eq!(hazmat::encrypt_bit_with_randomness(public, bit.into(), &r), Ok(theirs));
    }
}

#[test]
fn each_bad_ciphertext_has_its_own_error() {
    let (n, [p, q]) = (
        big(KEY.public_key().n()),
        KEY.semiprime().primes().each_ref().map(|p| big(p.modulus().as_uint())),
    );
    let minus = (2u32..).map(BigUint::from).find(|c| reference_jacobi(c, &n) == -1).unwrap();
    let cases = [
        (BigUint::ZERO, Error::CiphertextZero),
        (n.clone(), Error::CiphertextTooLarge),
        (&n + 1u8, Error::CiphertextTooLarge),
        (p, Error::CiphertextNotUnit),
        (q, Error::CiphertextNotUnit),
        (&n - &minus, Error::CiphertextSymbol),
        (minus, Error::CiphertextSymbol),
    ];
    let sound = encrypt(KEY.public_key(), &[0xff; 3], &mut rng(0));
    for (value, error) in cases {
        for place in [0, 13, 23] {
            let mut ciphertexts = sound.clone();
            ciphertexts[place] = Ciphertext::from_uint(uint(&value));
            assert_refused(&KEY, &ciphertexts, error);
            assert_eq!(KEY.decrypt_bit(&ciphertexts[place]).unwrap_err(), error);
        }
    }
}

#[test]
fn a_long_message_under_the_wrong_key_is_refused() {
    let other = SecretKey2048::generate(&mut rng(99)).unwrap();
    // Ciphertexts under the smaller modulus are in range for the larger, so the symbols must tell.
    let mut keys = [&*KEY, &other];
    keys.sort_by_key(|key| *key.public_key().n());
    assert_refused(
        keys[1],
        &encrypt(keys[0].public_key(), &[0xff; 32], &mut rng(0)),
        Error::CiphertextSymbol,
    );
}

#[test]
fn a_long_message_goes_through_a_small_buffer() {
    let (mut rng, mut message, mut received) = (rng(3), [0; 300], [0; 300]);
    rng.fill_bytes(&mut message);
    let mut buffer = [Ciphertext::default(); 8 * 7];
    for (piece, out) in message.chunks(7).zip(received.chunks_mut(7)) {
        KEY.public_key().encrypt(piece, &mut buffer[..8 * piece.len()], &mut rng).unwrap();
        KEY.decrypt(&buffer[..8 * piece.len()], out).unwrap();
    }
    assert_eq!(received, message);
}

mod small {
    use super::*;

    /// With n = 91, more than a fifth of all residues are no units.
    #[test]
    fn every_toy_encryption_decrypts() {
        let message: Vec<u8> = (0..=255).collect();
        for key in [toy_key(7, 13, 5), toy_key(3, 5, 2), toy_key(3, 7, 20)] {
            assert_eq!(decrypt(&key, &encrypt(key.public_key(), &message, &mut rng(0))), message);
        }
    }

    #[test]
    fn every_ciphertext() {
        let key = toy_key(7, 13, 5);
        for c in 0..95 {
            let ciphertext = Ciphertext::from_uint(small(c));
            let counts = [7, 13].map(|prime| brute_force_roots(c, prime).len());
            match (c, counts) {
                (0, _) => assert_refused(&key, &[ciphertext; 8], Error::CiphertextZero),
                (91.., _) => assert_refused(&key, &[ciphertext; 8], Error::CiphertextTooLarge),
                (_, [1, _] | [_, 1]) => {
                    assert_refused(&key, &[ciphertext; 8], Error::CiphertextNotUnit)
                }
                (_, [0, 2] | [2, 0]) => {
                    assert_refused(&key, &[ciphertext; 8], Error::CiphertextSymbol)
                }
                _ => {
                    assert_eq!(bool::from(key.decrypt_bit(&ciphertext).unwrap()), counts == [0, 0])
                }
            }
        }
    }

    #[test]
    fn ciphertexts_spread_evenly_over_their_class() {
        for (key, p, q) in [(toy_key(7, 13, 5), 7, 13), (toy_key(7, 11, 76), 7, 11)] {
            for (byte, root_count) in [(0x00, 2), (0xff, 0)] {
                let class: Vec<u32> = (0..p * q)
                    .filter(|&c| {
                        [p, q].map(|prime| brute_force_roots(c, prime).len()) == [root_count; 2]
                    })
                    .collect();
                let fresh = encrypt(key.public_key(), &vec![byte; 25 * class.len()], &mut rng(0));
                let mut rerandomized = vec![fresh[0]; fresh.len()];
                key.public_key().rerandomize_slice(&mut rerandomized, &mut rng(1)).unwrap();
                for ciphertexts in [fresh, rerandomized] {
                    let counts: Vec<usize> = class
                        .iter()
                        .map(|&c| {
                            ciphertexts.iter().filter(|found| found.as_uint() == &small(c)).count()
                        })
                        .collect();
                    assert_eq!(counts.iter().sum::<usize>(), ciphertexts.len());
                    // With at most 17 degrees of freedom, chi-squared passes 48 once in 10,000 runs.
                    let chi_squared: f64 =
                        counts.iter().map(|&count| (count as f64 - 200.0).powi(2) / 200.0).sum();
                    assert!(chi_squared < 48.0, "{counts:?}");
                }
            }
        }
    }

    #[test]
    fn known_answers() {
        let key = toy_key(7, 13, 5);
        let with = |bit: u8, r| {
            hazmat::encrypt_bit_with_randomness(key.public_key(), bit.into(), &small(r))
                .map(|c| to_u32(c.as_uint()))
        };
        assert_eq!(
            [with(1, 11), with(1, 2), with(0, 11), with(0, 102)],
            [Ok(59), Ok(20), Ok(30), Ok(30)]
        );
        assert_eq!([with(0, 0), with(1, 14)], [Err(Error::NotUnit); 2]);
    }

    #[test]
    fn wrong_lengths() {
        let key = toy_key(7, 13, 5);
        let wrong = |expected, actual| Err(Error::BufferLength { expected, actual });
        let sound = encrypt(key.public_key(), &[0xff; 2], &mut rng(0));
        for length in [0, 7, 9] {
            let mut out = sound[..length].to_vec();
            assert_eq!(key.public_key().encrypt(&[1], &mut out, &mut rng(0)), wrong(8, length));
            assert!(out.iter().all(|ciphertext| ciphertext.as_uint() == &Uint::ZERO));
            assert_eq!(
                key.public_key().encrypt_bits(&[Choice::from(1)], &mut out, &mut rng(0)),
                wrong(1, length)
            );
            assert_eq!(
                key.decrypt_bits(&sound, &mut vec![Choice::from(0); length]),
                wrong(16, length)
            );
        }
        for (count, length, error) in
            [(16, 1, wrong(2, 1)), (16, 3, wrong(2, 3)), (9, 1, Err(Error::PartialByte))]
        {
            let mut out = vec![0xff; length];
            assert_eq!((key.decrypt(&sound[..count], &mut out), out), (error, vec![0; length]));
        }
    }
}
