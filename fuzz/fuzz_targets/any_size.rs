//! The module `any`: numbers of every length with leading zeros, and outputs that are short or long.
#![no_main]

use num_integer::Integer;
use quadres::Error;
use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::any::{Modulus, RsaPrivateKey, random_safe_prime};
use quadres::crypto_bigint::BoxedUint;
use quadres_fuzz::{BigUint, Input, agreed, dispatch, power_of_two, reference};

const LIMIT: u64 = 8192;
const TOO_LARGE: Error = Error::NumberTooLarge { bits: LIMIT as u32 };

/// Exponents of Mersenne primes, which reach the wider keys with no search.
const MERSENNE: [u64; 6] = [521, 607, 1279, 2203, 2281, 3217];

fn padded(input: &mut Input<'_>, value: &BigUint) -> Vec<u8> {
    let digits: Vec<u8> = if value.bits() == 0 { Vec::new() } else { value.to_bytes_be() };
    [vec![0; input.pick(&[0, 0, 1, 1, 7, 8, 9, 130])], digits].concat()
}

fn byte_len(value: &BigUint) -> usize {
    value.bits().div_ceil(8) as usize
}

/// Mostly no longer than `n`, and now and then beyond the limit.
fn operand(input: &mut Input<'_>, n: &BigUint) -> BigUint {
    let bits: u64 =
        input.pick(&[n.bits(), n.bits(), n.bits(), n.bits() + 8, 2 * n.bits(), LIMIT, LIMIT + 1]);
    input.operand(n, bits.max(1))
}

fn ensure(holds: bool, error: Error) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(error) }
}

/// Checks what `call` writes to a buffer of about `len` bytes.
#[track_caller]
fn check(
    input: &mut Input<'_>,
    len: usize,
    expected: Result<BigUint, Error>,
    call: impl Fn(&mut [u8]) -> Result<(), Error>,
) {
    let actual: usize = input.pick(&[len, len, len, len, len + 1, len + 11, len - 1]);
    let found = agreed(|| {
        let mut out: Vec<u8> = vec![0xa5; actual];
        call(&mut out).inspect_err(|_| assert_eq!(out, vec![0xa5; actual]))?;
        Ok(BigUint::from_bytes_be(&out))
    });
    assert_eq!(
        found,
        ensure(actual >= len, Error::BufferLength { expected: len, actual }).and(expected)
    );
}

fn modulus<const MAX: u64>(input: &mut Input<'_>) {
    let bits: u64 = input.between(1, MAX);
    let n: BigUint = if input.one_in(8) { input.integer(bits) } else { input.modulus(bits) };
    let verdict = ensure(n.bits() <= LIMIT, TOO_LARGE)
        .and(ensure(n.bits() > 0, Error::ZeroModulus))
        .and(ensure(n.is_odd(), Error::EvenModulus));
    let ours = Modulus::from_be_bytes(&padded(input, &n));
    assert_eq!(
        ours.as_ref().map(Modulus::byte_len).map_err(|error| *error),
        verdict.map(|()| byte_len(&n))
    );
    let Ok(ours) = ours else { return };

    let exponent_bits: u64 = input.between(1, 80);
    let (base, exponent) = (operand(input, &n), input.integer(exponent_bits));
    let (fits, [x, e]) = (
        ensure(base.bits() <= LIMIT, TOO_LARGE),
        [&base, &exponent].map(|value| padded(input, value)),
    );
    let power: Result<BigUint, Error> = fits.map(|()| base.modpow(&exponent, &n));
    let boxed = |bytes: &[u8]| BoxedUint::from_be_slice_vartime(&[&[0], bytes].concat());
    match input.below(4) {
        0 => check(input, byte_len(&n), power, |out| ours.pow(&x, &e, out)),
        1 => check(input, byte_len(&n), power, |out| ours.pow_vartime(&x, &e, out)),
        2 => assert_eq!(
            ours.pow_boxed(&boxed(&x), &boxed(&e)),
            power.map(|power| boxed(&power.to_bytes_be()))
        ),
        _ => assert_eq!(
            agreed(|| ours.jacobi(&x)).map(|symbol| symbol.to_i8()),
            fits.map(|()| reference::jacobi(&base, &n))
        ),
    }
}

fn primes(input: &mut Input<'_>) -> [BigUint; 2] {
    let mut primes: [BigUint; 2] = [(); 2].map(|()| input.prime(100));
    if input.one_in(32) {
        primes[input.below(2)] = power_of_two(input.pick(&MERSENNE)) - 1u8;
    }
    primes
}

fn rsa(input: &mut Input<'_>) {
    let ([p, q], e) = (primes(input), input.modulus(256));
    let verdict = ensure(p != q, Error::RepeatedPrime)
        .and(ensure(e.gcd(&((&p - 1u8) * (&q - 1u8))).bits() == 1, Error::ExponentNotInvertible));
    let key =
        RsaPrivateKey::from_primes(&padded(input, &p), &padded(input, &q), &padded(input, &e));
    assert_eq!(key.as_ref().err(), verdict.as_ref().err());
    let (Ok(key), n) = (key, p * q) else { return };

    let root: BigUint = operand(input, &n);
    let value: BigUint = if root < n { root.modpow(&e, &n) } else { root.clone() };
    let verdict =
        ensure(value.bits() <= LIMIT, TOO_LARGE).and(ensure(value < n, Error::NotReduced));
    let bytes: Vec<u8> = padded(input, &value);
    check(input, byte_len(&n), verdict.map(|()| root), |out| key.rsa_private(&bytes, out));
}

fn paillier(input: &mut Input<'_>) {
    let [p, q] = primes(input);
    let key = SecretKey::from_primes_insecure(
        &padded(input, &p),
        &padded(input, &q),
        &mut input.generator(),
    );
    let (n, phi) = (&p * &q, (&p - 1u8) * (&q - 1u8));
    assert_eq!(key.is_ok(), p != q && n.gcd(&phi).bits() == 1);
    let Ok(key) = key else { return };
    let (public, square, len) = (key.public_key(), &n * &n, byte_len(&n));

    let plaintext: BigUint = operand(input, &n);
    let (mut sent, bytes): (Vec<u8>, Vec<u8>) = (vec![0; 2 * len], padded(input, &plaintext));
    let verdict = ensure(plaintext.bits() <= LIMIT, TOO_LARGE)
        .and(ensure(plaintext < n, Error::PlaintextOutOfRange));
    assert_eq!(public.encrypt(&bytes, &mut sent, &mut input.generator()), verdict);
    if verdict.is_err() {
        return;
    }
    check(input, len, Ok(plaintext), |out| key.decrypt(&sent, out));

    let (a, b) = (BigUint::from_bytes_be(&sent), input.operand(&square, square.bits() + 1));
    let verdict = ensure(b.bits() > 0, Error::CiphertextZero)
        .and(ensure(b < square, Error::CiphertextTooLarge))
        .and(ensure(b.gcd(&n).bits() == 1, Error::CiphertextNotUnit));
    let (other, count) = (padded(input, &b), input.pick(&[1u8, 2, 3, 40]));
    let times = |count: u8| verdict.map(|()| b.modpow(&count.into(), &square));
    let plus = |count: u8| times(count).map(|power| power * &a % &square);
    match input.below(3) {
        0 => check(input, 2 * len, plus(1), |out| public.add(&sent, &other, out)),
        1 => check(input, 2 * len, times(count), |out| public.mul_unsigned(&other, &[count], out)),
        _ => check(input, 2 * len, plus(count), |out| {
            public.sum(std::iter::repeat_n(&other[..], count.into()).chain([&sent[..]]), out)
        }),
    }
}

/// A key opens exactly if its header is sound and its numbers make one.
fn stored(input: &mut Input<'_>) {
    let ([p, q], half) = ([(); 2].map(|()| input.prime(64)), input.between(8, 40) as usize);
    let field = |value: &BigUint, len: usize| {
        [vec![0; len - byte_len(value)], value.to_bytes_be()].concat()
    };
    let (tag, body): (u8, Vec<u8>) = match input.one_in(2) {
        true => (0x21, field(&(&p * &q), 2 * half)),
        false => (0x22, [field(&p, half), field(&q, half)].concat()),
    };
    let mut bytes: Vec<u8> = [&b"QRES"[..], &[tag, 1, 0, 2 * half as u8], &body].concat();
    if input.one_in(2) {
        input.damage(&mut bytes);
    }
    let body_of = |tag: u8| {
        let (width, body) =
            bytes.strip_prefix(&[b'Q', b'R', b'E', b'S', tag, 1])?.split_first_chunk()?;
        (body.len() == usize::from(u16::from_be_bytes(*width))).then_some(body)
    };
    let public = body_of(0x21).and_then(|n| PublicKey::from_be_bytes_insecure(n).ok());
    assert_eq!(PublicKey::decode_insecure(&bytes).ok(), public);
    let secret = body_of(0x22).filter(|body| body.len() % 2 == 0).and_then(|body| {
        let (p, q) = body.split_at(body.len() / 2);
        SecretKey::from_primes_insecure(p, q, &mut input.generator()).ok()
    });
    let public_of = |key: SecretKey| key.public_key();
    assert_eq!(SecretKey::decode_insecure(&bytes).ok().map(public_of), secret.map(public_of));
}

fn safe_prime(input: &mut Input<'_>) {
    let (bits, mut out) = (input.between(3, 40), [0xa5; 6]);
    random_safe_prime(bits as u32, &mut out, &mut input.generator())
        .expect("the length is in range");
    let prime = BigUint::from_bytes_be(&out);
    assert!(
        prime.bits() == bits && reference::is_prime(&prime) && reference::is_prime(&(prime >> 1))
    );
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dispatch(
        bytes,
        &[
            (6, modulus::<1400>),
            (3, modulus::<{ LIMIT + 64 }>),
            (3, rsa),
            (3, paillier),
            (2, stored),
            (1, safe_prime),
        ],
    );
});
