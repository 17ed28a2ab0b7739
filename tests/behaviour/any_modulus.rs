//! Moduli and safe primes whose size is a run-time value.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::any::{Modulus, random_safe_prime};
use quadres::crypto_bigint::{BoxedUint, Resize};

const TOO_LARGE: Error = Error::NumberTooLarge { bits: 8192 };

fn number(bytes: &[u8]) -> BigUint {
    BigUint::from_bytes_be(bytes)
}

fn odd_bytes(len: usize, seed: u64) -> Vec<u8> {
    let mut bytes = long_bytes(len, &mut rng(seed));
    bytes[len - 1] |= 1;
    bytes
}

#[test]
fn both_sides_of_every_width() {
    let edges = ANY_LENS.into_iter().flat_map(|len| [len - 1, len, len + 1]);
    for len in (1..=17).chain(edges).filter(|&len| len <= 1024) {
        let (rng, bytes) = (&mut rng(len as u64), odd_bytes(len, 0));
        let (n, ours) =
            (number(&bytes), Modulus::from_be_bytes(&with_zeros(len % 3, &bytes)).unwrap());
        assert_eq!(ours.byte_len(), len);
        assert_eq!(written(len + len % 11, |out| ours.to_be_bytes(out)).unwrap(), n);
        for base_len in [len.min(3), len, (len + 1).min(1024), 1024] {
            let (base, exponent) = (long_bytes(base_len, rng), long_bytes(1 + len % 4, rng));
            let expected = Ok(number(&base).modpow(&number(&exponent), &n));
            assert_eq!(written(len, |out| ours.pow(&base, &exponent, out)), expected, "{len}");
            assert_eq!(written(len + 1, |out| ours.pow_vartime(&base, &exponent, out)), expected);
            assert_eq!(ours.jacobi(&base).unwrap().to_i8(), reference_jacobi(&number(&base), &n));
        }
    }
}

#[test]
fn exponents_of_every_length_with_leading_zeros() {
    let (rng, bytes) = (&mut rng(1), odd_bytes(40, 1));
    let (n, ours, base) =
        (number(&bytes), Modulus::from_be_bytes(&bytes).unwrap(), long_bytes(40, rng));
    for (len, zeros) in
        (0..20).map(|len| (len, len % 3)).chain([(1023, 0), (1024, 0), (1024, 1), (1, 5000)])
    {
        let exponent = with_zeros(zeros, &long_bytes(len, rng));
        let expected = Ok(number(&base).modpow(&number(&exponent), &n));
        assert_eq!(
            written(40, |out| ours.pow(&with_zeros(zeros, &base), &exponent, out)),
            expected
        );
        assert_eq!(written(40, |out| ours.pow_vartime(&base, &exponent, out)), expected);
    }
}

#[test]
fn empty_inputs_are_zero() {
    let [one, seven] = [1, 7].map(|n| Modulus::from_be_bytes(&[n]).unwrap());
    assert_eq!(written(1, |out| seven.pow(&[], &[], out)), Ok(1u8.into()));
    assert_eq!(written(1, |out| seven.pow_vartime(&[], &[], out)), Ok(1u8.into()));
    assert_eq!(written(1, |out| seven.pow(&[], &[2], out)), Ok(0u8.into()));
    assert_eq!(written(1, |out| one.pow(&[5], &[], out)), Ok(0u8.into()));
    assert_eq!([&one, &seven].map(|n| n.jacobi(&[]).unwrap().to_i8()), [1, 0]);
}

#[test]
fn refusals_name_their_cause() {
    let too_long = [&[1], &[0xff; 1024][..]].concat();
    for (n, error) in [
        (&[][..], Error::ZeroModulus),
        (&[0; 2000], Error::ZeroModulus),
        (&[1, 0], Error::EvenModulus),
        (&too_long, TOO_LARGE),
    ] {
        assert_eq!(Modulus::from_be_bytes(n).unwrap_err(), error);
    }
    assert!(TOO_LARGE.to_string().contains("8192"));
    assert_eq!(Modulus::from_be_bytes(&with_zeros(1, &[0xff; 1024])).unwrap().byte_len(), 1024);

    let (n, short) = (
        Modulus::from_be_bytes(&[0, 1, 1]).unwrap(),
        Error::BufferLength { expected: 2, actual: 1 },
    );
    assert_eq!(written(1, |out| n.pow(&[1], &[1], out)), Err(short));
    assert_eq!(written(1, |out| n.to_be_bytes(out)), Err(short));
    assert_eq!(written(2, |out| n.pow(&too_long, &[1], out)), Err(TOO_LARGE));
    assert_eq!(written(2, |out| n.pow(&[1], &too_long, out)), Err(TOO_LARGE));
    assert_eq!(written(2, |out| n.pow_vartime(&[1], &too_long, out)), Err(TOO_LARGE));
    assert_eq!(n.jacobi(&too_long), Err(TOO_LARGE));
    assert_eq!(format!("{n:?}"), "Modulus { byte_len: 2, .. }");
}

#[test]
fn boxed_integers_of_any_precision() {
    for len in [1, 9, 128, 129, 1024] {
        let (rng, n) = (&mut rng(2), number(&odd_bytes(len, 2)));
        let ours = Modulus::from_boxed(&boxed(&n).resize(8 * len as u32 + 128)).unwrap();
        assert_eq!((ours.byte_len(), ours.to_boxed()), (len, Ok(boxed(&n))));
        let [base, exponent] = [1000, 5].map(|len| number(&long_bytes(len, rng)));
        let power = ours.pow_boxed(&boxed(&base).resize(9000), &boxed(&exponent)).unwrap();
        assert_eq!(power, boxed(&base.modpow(&exponent, &n)));
        assert_eq!(power.bits_precision(), boxed(&n).bits_precision());
        assert_eq!(ours.jacobi_boxed(&boxed(&base)).unwrap().to_i8(), reference_jacobi(&base, &n));
        assert_eq!(ours.pow_boxed(&BoxedUint::max(8256), &power), Err(TOO_LARGE));
    }
}

#[test]
fn safe_primes_have_their_length() {
    let rng = &mut rng(3);
    for bits in [3, 8, 9, 64, 65, 130] {
        let prime = written(17, |out| random_safe_prime(bits, out, rng)).unwrap();
        assert!(
            prime.bits() == u64::from(bits)
                && reference_is_prime(&prime)
                && reference_is_prime(&(prime >> 1))
        );
    }
    for bits in [0, 2, 4097, u32::MAX] {
        assert_eq!(
            written(600, |out| random_safe_prime(bits, out, rng)),
            Err(Error::BitLength { min: 3, max: 4096 })
        );
    }
    assert_eq!(
        written(1, |out| random_safe_prime(9, out, rng)),
        Err(Error::BufferLength { expected: 2, actual: 1 })
    );
}
