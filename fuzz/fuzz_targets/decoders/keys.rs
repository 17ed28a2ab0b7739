//! Public and secret keys.

use crate::framing::{Frame, field, require};
use num_integer::Integer;
use num_traits::{One, Zero};
use quadres::Error;
use quadres::crypto_bigint::Uint;
use quadres::gm::{PublicKey, SecretKey};
use quadres_fuzz::reference::{is_perfect_power, is_prime, jacobi, non_residue};
use quadres_fuzz::{BigUint, Input, big, width};

const SECURE_BITS: u64 = 2047;

/// The checks of a modulus that need no factors.
pub fn check_modulus(n: &BigUint, is_secure: bool) -> Result<(), Error> {
    require(!is_secure || n.bits() >= SECURE_BITS, Error::ModulusTooSmall)?;
    require(n.is_odd(), Error::EvenModulus)?;
    require(!is_secure || (3..1024u32).all(|factor| !(n % factor).is_zero()), Error::SmallFactor)?;
    require(!is_perfect_power(n), Error::PerfectPower)?;
    require(!is_prime(n), Error::PrimeModulus)
}

fn check_public([n, y]: &[BigUint; 2], is_secure: bool) -> Result<(), Error> {
    check_modulus(n, is_secure)?;
    require(jacobi(y, n) == 1 && (y % n).sqrt().pow(2) != y % n, Error::NotPseudoSquare)?;
    require(y < n, Error::NotReduced)
}

fn check_secret([p, q, y]: &[BigUint; 3], is_secure: bool) -> Result<(), Error> {
    for prime in [p, q] {
        require(prime.is_odd(), Error::EvenModulus)?;
        require(is_prime(prime), Error::NotPrime)?;
    }
    require(jacobi(y, p) == -1 && jacobi(y, q) == -1, Error::NotPseudoSquare)?;
    require(p != q, Error::RepeatedPrime)?;
    require(!is_secure || (p * q).bits() >= SECURE_BITS, Error::ModulusTooSmall)?;
    require(!is_secure || p.min(q).bits() >= 512, Error::SmallFactor)?;
    require(*y < p * q, Error::NotReduced)
}

/// The numbers of a key that is sound, or that has a fault or two.
fn numbers(input: &mut Input<'_>, bits: u64) -> [BigUint; 3] {
    let [mut p, mut q] = [(); 2].map(|()| input.prime(bits / 2));
    let start = input.operand(&(&p * &q), bits);
    let mut y = non_residue(&start, &[&p, &q]) % (&p * &q);
    match input.below(12) {
        0 => p = input.prime_suspect(bits.min(256) / 2),
        1 => q = input.integer(bits / 2),
        2 => q.clone_from(&p),
        3 => y = start,
        4 => y += &p * &q,
        5 => y = input.integer(bits / 2).pow(2),
        _ => {}
    }
    [p, q, y]
}

/// An odd number to an odd or even power, below `2^bits`.
pub fn perfect_power(input: &mut Input<'_>, bits: u64) -> BigUint {
    let exponent = input.between(2, bits / 2);
    let exponent = input.pick(&[exponent, 2, 3, 5, 7]);
    let mut root = input.modulus(bits / exponent);
    // A prime root has no small factor that would be reported first.
    while root.bits() <= 64 && !root.is_one() && !is_prime(&root) {
        root -= 2u8;
    }
    root.pow(exponent as u32)
}

pub fn public<const L: usize>(input: &mut Input<'_>) {
    let (bits, frame) = (width::<L>(), Frame { kind: 0x01, bits: width::<L>() });
    let is_secure = input.one_in(if bits < SECURE_BITS { 16 } else { 2 });
    let [p, q, y] = numbers(input, bits);
    let n = match input.below(8) {
        0 => input.prime_suspect(bits.min(256)),
        1 => perfect_power(input, bits),
        _ => p * q,
    };
    let bytes = frame.damaged(input, &[field(&n, bits), field(&y, bits)].concat());

    let found =
        if is_secure { PublicKey::<L>::decode(&bytes) } else { PublicKey::decode_insecure(&bytes) };
    let expected = frame
        .parse(&bytes, [bits; 2])
        .and_then(|numbers| check_public(&numbers, is_secure).map(|()| numbers));
    let numbers = found.as_ref().map(|key| [big(key.n()), big(key.y())]);
    assert_eq!(numbers.map_err(|error| *error), expected, "{bytes:x?}");
    assert!(found.iter().all(|key| key.encode_to_vec() == bytes), "{bytes:x?}");
}

pub fn secret<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let (bits, frame) = (width::<L>(), Frame { kind: 0x02, bits: width::<L>() });
    let is_secure = input.one_in(if bits < SECURE_BITS { 16 } else { 2 });
    let [p, q, y] = numbers(input, bits);
    let body = [field(&p, bits / 2), field(&q, bits / 2), field(&y, bits)].concat();
    let bytes = frame.damaged(input, &body);

    let found = if is_secure {
        SecretKey::<L, H>::decode(&bytes)
    } else {
        SecretKey::decode_insecure(&bytes)
    };
    let expected = frame
        .parse(&bytes, [bits / 2, bits / 2, bits])
        .and_then(|numbers| check_secret(&numbers, is_secure).map(|()| numbers))
        .map(|[p, q, y]| [p * q, y]);
    let numbers = found.as_ref().map(|key| [key.public_key().n(), key.public_key().y()].map(big));
    assert_eq!(numbers.map_err(|error| *error), expected, "{bytes:x?}");
    assert!(found.iter().all(|key| *key.encode_to_vec() == bytes), "{bytes:x?}");
    trusted::<L, H>(input, &bytes, [&p * &q, y], is_secure);
}

/// What is left of [`check_secret`] without a test of the primes.
fn check_trusted([p, q, y]: &[BigUint; 3], is_secure: bool) -> Result<(), Error> {
    for prime in [p, q] {
        require(prime.is_odd(), Error::EvenModulus)?;
        require(!prime.is_one(), Error::NotPrime)?;
    }
    require(jacobi(y, p) == -1 && jacobi(y, q) == -1, Error::NotPseudoSquare)?;
    require(p != q, Error::RepeatedPrime)?;
    require(p.gcd(q).is_one(), Error::NotPrime)?;
    require(!is_secure || (p * q).bits() >= SECURE_BITS, Error::ModulusTooSmall)?;
    require(!is_secure || p.min(q).bits() >= 512, Error::SmallFactor)?;
    require(*y < p * q, Error::NotReduced)
}

/// Loads `bytes` beside the public key that they had before any damage, which may be damaged too.
fn trusted<const L: usize, const H: usize>(
    input: &mut Input<'_>,
    bytes: &[u8],
    public: [BigUint; 2],
    is_secure: bool,
) {
    let bits: u64 = width::<L>();
    let [public_frame, frame] = [0x01, 0x02].map(|kind| Frame { kind, bits });
    let public: Vec<u8> = public_frame.damaged(input, &public.map(|x| field(&x, bits)).concat());
    let found: Result<SecretKey<L, H>, Error> = if is_secure {
        SecretKey::decode_trusted(bytes, &public)
    } else {
        SecretKey::decode_trusted_insecure(bytes, &public)
    };
    let expected = frame.parse(bytes, [bits / 2, bits / 2, bits]).and_then(|numbers| {
        let ([p, q, y], stored) = (&numbers, public_frame.parse(&public, [bits; 2])?);
        require(stored == [p * q, y.clone()], Error::KeyMismatch)?;
        check_trusted(&numbers, is_secure)
    });
    assert_eq!(found.as_ref().err(), expected.as_ref().err(), "{bytes:x?} {public:x?}");
    if let Ok(key) = found {
        assert!(*key.encode_to_vec() == bytes && key.public_key().encode_to_vec() == public);
        // This needs the inverse of q, and checks its own result.
        let halves: [Uint<H>; 2] = [Uint::ONE, Uint::ZERO];
        assert!(key.semiprime().combine(&halves).is_ok(), "{bytes:x?}");
    }
}
