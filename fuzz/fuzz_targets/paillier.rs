//! Paillier encryption, its byte formats, and the modulus proof, against the textbook formulas.
#![no_main]

use num_integer::Integer;
use num_traits::{One, Zero};
use quadres::Error;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{I64, U64, U2048, Uint};
use quadres::modulus_proof::hazmat::{Response, respond};
use quadres::modulus_proof::{encoded_len, verify_insecure};
use quadres::paillier::{Accumulator, Ciphertext, PublicKey, SecretKey};
use quadres_fuzz::reference::{jacobi, negative};
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, on_each_backend, uint, width};
use std::slice::from_ref;

fn shares_a_factor_with_phi(p: &BigUint, q: &BigUint) -> bool {
    !(p * q).gcd(&((p - 1u8) * (q - 1u8))).is_one()
}

fn key<const L: usize, const H: usize>(input: &mut Input<'_>) -> Option<SecretKey<L, H>> {
    if input.one_in(8) {
        let bits = input.between(16, 64) as u32;
        return Some(
            SecretKey::generate_insecure(bits, &mut input.generator())
                .expect("the generator is sound"),
        );
    }
    let [p, q] = [(); 2].map(|()| input.prime(width::<H>()));
    let key = SecretKey::from_primes_insecure(&uint(&p), &uint(&q), &mut input.generator());
    let refusal = if p == q {
        Some(Error::RepeatedPrime)
    } else {
        shares_a_factor_with_phi(&p, &q).then_some(Error::NotCoprimeToPhi)
    };
    assert_eq!(key.as_ref().err(), refusal.as_ref());
    key.ok()
}

fn textbook(n: &BigUint, m: &BigUint, r: &BigUint) -> Result<BigUint, Error> {
    if m >= n {
        return Err(Error::PlaintextOutOfRange);
    }
    r.gcd(n).is_one().then(|| (m * n + 1u8) * r.modpow(n, &(n * n)) % (n * n)).ok_or(Error::NotUnit)
}

/// A fault of range comes before any other.
fn check(n: &BigUint, ciphertexts: &[BigUint]) -> Result<(), Error> {
    match ciphertexts.iter().find(|&c| c.is_zero() || *c >= n * n) {
        Some(c) => Err(if c.is_zero() { Error::CiphertextZero } else { Error::CiphertextTooLarge }),
        None if ciphertexts.iter().all(|c| c.gcd(n).is_one()) => Ok(()),
        None => Err(Error::CiphertextNotUnit),
    }
}

/// `W` is `2 * L`.
fn encryption<const W: usize, const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some(key) = key::<L, H>(input) else { return };
    let (public, integer) = (key.public_key(), |c: Ciphertext<L>| big(&c.to_uint::<W>()));
    let (n, rng) = (&big(public.n()), input.generator());
    let [m, r] = [(); 2].map(|()| input.operand(n, width::<L>()));
    let m = if input.one_in(8) { m } else { m % n };
    let (expected, count) = (textbook(n, &m, &r), input.between(1, 11) as usize);
    let (plain, units) = (vec![uint(&m); count], vec![uint(&r); count]);
    assert_eq!(agreed(|| key.encrypt_with_randomness(&plain[0], &units[0])).map(integer), expected);
    let batch = agreed(|| {
        let mut out = vec![Ciphertext::default(); count];
        public.encrypt_batch_with_randomness(&plain, &units, &mut out).map(|()| out)
    });
    assert_eq!(
        batch.map(|out| out.into_iter().map(integer).collect()),
        expected.map(|c| vec![c; count])
    );

    let Ok(signed) = public.plaintext_to_signed(&plain[0]) else { return assert!(m >= *n) };
    assert_eq!(public.plaintext_from_signed(&signed), Ok(plain[0]));
    assert_eq!(bool::from(signed.is_negative()), &m * 2u8 > *n);
    on_each_backend(|| {
        let rng = &mut rng.clone();
        let own = key.encrypt(&plain[0], rng).expect("the plaintext is in range");
        for sent in [Ok(own), public.encrypt(&plain[0], rng), public.rerandomize(&own, rng)] {
            let sent = sent.expect("the plaintext is in range");
            let r = key.recover_randomness(&sent).expect("the ciphertext is sound");
            assert_eq!(textbook(n, &m, &big(&r)), Ok(integer(sent)));
        }
    });
}

/// Integers below `n^2`, or now and then any of `W` limbs.
fn strangers<const W: usize, const L: usize>(
    input: &mut Input<'_>,
    n: &BigUint,
) -> (Vec<BigUint>, Vec<Ciphertext<L>>) {
    let (square, is_reduced) = (&(n * n), !input.one_in(4));
    let values: Vec<BigUint> = (0..input.between(2, 19))
        .map(|_| input.operand(square, width::<W>()))
        .map(|value| if is_reduced { value % square } else { value })
        .collect();
    let sent = values.iter().map(|value| Ciphertext::from_uint(uint::<W>(value))).collect();
    (values, sent)
}

/// Any product of two odd numbers stands for a key, so that the widths of real ones are in reach.
fn sums<const W: usize, const L: usize>(input: &mut Input<'_>) {
    let [p, q] = [(); 2].map(|()| input.integer(width::<L>() / 2) | BigUint::from(3u8));
    let n = &(p * q);
    let Ok(key) = &PublicKey::<L>::new_insecure(&uint(n)) else { return };
    let (values, sent) = strangers::<W, L>(input, n);
    let product = values.iter().fold(BigUint::one(), |product, value| product * value % (n * n));
    let expected = check(n, &values).map(|()| Ciphertext::from_uint(uint::<W>(&product)));
    assert_eq!(agreed(|| key.sum(&sent)), expected);

    let (first, second) = sent.split_at(input.below(sent.len()));
    let in_parts = agreed(|| {
        let [mut ours, mut theirs] = [key; 2].map(Accumulator::new);
        ours.add(first).and(theirs.add(second)).and(ours.merge(&theirs))?;
        ours.total()
    });
    assert_eq!(in_parts, expected);
    let bad =
        values.chunks(1).enumerate().find_map(|(place, one)| Some((place, check(n, one).err()?)));
    assert_eq!(key.find_bad_ciphertext(&sent), bad);
}

/// What a decryption under `generator` refuses before it uses the primes.
fn check_in_public(n: &BigUint, generator: &BigUint, ciphertext: &BigUint) -> Result<(), Error> {
    let (high, low) = (generator * generator % (n * n)).div_rem(n);
    if check(n, from_ref(generator)).is_err() || low.is_one() && !high.gcd(n).is_one() {
        return Err(Error::NotGenerator);
    }
    match check(n, from_ref(ciphertext)) {
        Err(Error::CiphertextNotUnit) => Ok(()),
        verdict => verdict,
    }
}

fn with_the_primes<const W: usize, const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some(key) = key::<L, H>(input) else { return };
    let n = &big(key.public_key().n());
    let (values, sent) = strangers::<W, L>(input, n);
    let (square, phi) = (&(n * n), key.primes().map(|p| big(p) - 1u8).into_iter().product());
    let plaintext = |c: &BigUint| {
        uint(&((c.modpow(&phi, square) - 1u8) / n * phi.modinv(n).expect("the key is sound") % n))
    };
    let expected = check(n, &values).map(|()| values.iter().map(plaintext).collect());
    assert_eq!(agreed(|| key.decrypt_to_vec(&sent).map(|plain| plain.to_vec())), expected);

    let expected = check_in_public(n, &values[0], &values[1]).and_then(|()| {
        let inverse = big::<L>(&plaintext(&values[0])).modinv(n).ok_or(Error::NotGenerator)?;
        check(n, &values[1..2]).map(|()| uint(&(big(&plaintext(&values[1])) * inverse % n)))
    });
    assert_eq!(agreed(|| key.decrypt_with_generator(&sent[0], &sent[1])), expected);
    if let Ok(number) = expected {
        let again =
            key.public_key().encrypt_with_generator(&sent[0], &number, &mut input.generator());
        assert_eq!(again.map(|c| plaintext(&big(&c.to_uint::<W>()))), Ok(plaintext(&values[1])));
    }

    let (bits, is_negative) = (input.pick(&[191, 192, 255, 1024]), input.one_in(2));
    let size: U2048 = uint(&input.integer(bits));
    let power = check(n, &values[..1]).map(|()| values[0].modpow(&big(&size), square));
    let integer = |c: Ciphertext<L>| big(&c.to_uint::<W>());
    assert_eq!(agreed(|| key.mul_unsigned(&sent[0], &size, bits as u32)).map(integer), power);
    let signed = *(if is_negative { size.wrapping_neg() } else { size }).as_int();
    let power =
        power.map(|x| if is_negative { x.modinv(square).expect("it is a unit") } else { x });
    assert_eq!(agreed(|| key.mul(&sent[0], &signed, bits as u32)).map(integer), power);
}

fn strangers_ciphertexts<const W: usize, const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some(key) = key::<L, H>(input) else { return };
    let (public, integer) = (key.public_key(), |c: Ciphertext<L>| big(&c.to_uint::<W>()));
    let n = &big(public.n());
    let (square, (values, sent)) = (&(n * n), strangers::<W, L>(input, n));
    assert_eq!(public.check_ciphertexts(&sent), check(n, &values));

    let (a, b) = (&values[0], &values[1]);
    let opened =
        agreed(|| Ok((big(&key.decrypt(&sent[0])?), big(&*key.recover_randomness(&sent[0])?))));
    assert_eq!(
        opened.and_then(|(m, r)| textbook(n, &m, &r)),
        check(n, &values[..1]).map(|()| a.clone())
    );
    let (both, inverse) =
        (check(n, &values[..2]), |c: &BigUint| c.modinv(square).expect("it is a unit"));
    assert_eq!(
        agreed(|| public.add(&sent[0], &sent[1])).map(integer),
        both.map(|()| a * b % square)
    );
    assert_eq!(
        agreed(|| public.sub(&sent[0], &sent[1])).map(integer),
        both.map(|()| a * inverse(b) % square)
    );
    let shifted = agreed(|| public.add_plain(&sent[0], &uint(&(b % n))));
    assert_eq!(shifted.map(integer), check(n, &values[..1]).map(|()| a * (b * n + 1u8) % square));

    let bits = input.between(1, 63);
    let terms: Vec<(BigUint, bool)> =
        values.iter().map(|_| (input.integer(bits), input.one_in(2))).collect();
    let scalar = |(size, is_negative): &(BigUint, bool)| -> I64 {
        let size: U64 = uint(size);
        *(if *is_negative { size.wrapping_neg() } else { size }).as_int()
    };
    let power = |(c, (size, is_negative)): (&BigUint, &(BigUint, bool))| {
        if *is_negative { inverse(c) } else { c.clone() }.modpow(size, square)
    };
    let scalars: Vec<I64> = terms.iter().map(scalar).collect();
    let expected = check(n, &values)
        .map(|()| values.iter().zip(&terms).map(power).product::<BigUint>() % square);
    assert_eq!(agreed(|| public.dot(&sent, &scalars, bits as u32)).map(integer), expected);

    let sizes: Vec<BigUint> = values.iter().map(|_| input.integer(bits + 1)).collect();
    let scalars: Vec<U64> = sizes.iter().map(uint).collect();
    let powers = values.iter().zip(&sizes).map(|(c, size)| c.modpow(size, square));
    let expected = check(n, &values).map(|()| powers.product::<BigUint>() % square);
    let found = agreed(|| public.dot_unsigned(&sent, &scalars, bits as u32 + 1));
    assert_eq!(found.map(integer), expected);
}

/// What a decoder accepts is written back as the same bytes.
fn formats(input: &mut Input<'_>) {
    type Secret = SecretKey<2, 1>;
    let mut files =
        [Secret::ENCODED_LEN, PublicKey::<2>::ENCODED_LEN, Ciphertext::<2>::encoded_len(2)]
            .map(|len| vec![0; len]);
    let Some(key) = key::<2, 1>(input) else { return };
    let sent =
        [(); 2].map(|()| Ciphertext::<2>::from_uint(uint::<4>(&input.integer(width::<4>()))));
    key.encode(&mut files[0])
        .and(key.public_key().encode(&mut files[1]))
        .and(Ciphertext::encode_slice(&sent, &mut files[2]))
        .expect("the lengths fit");
    let mut bytes = input.pick(&files);
    input.damage(&mut bytes);
    // Against the other half as it was stored, only the same key loads.
    let loads =
        |secret: &[u8], public: &[u8]| Secret::decode_trusted_insecure(secret, public).is_ok();
    let mut swapped = files[0].clone();
    swapped[8..].rotate_left(Uint::<1>::BYTES);
    assert!(loads(&files[0], &files[1]));
    assert_eq!(loads(&files[0], &bytes), bytes == files[1]);
    assert!(!loads(&bytes, &files[1]) || bytes == files[0] || bytes == swapped);

    let mut written = vec![0; bytes.len()];
    if let Ok(key) = Secret::decode_insecure(&bytes) {
        key.encode(&mut written).expect("the length fits");
        assert_eq!(
            key.decrypt(&key.encrypt(&Uint::ONE, &mut input.generator()).expect("1 is in range")),
            Ok(Uint::ONE)
        );
    } else if let Ok(key) = PublicKey::<2>::decode_insecure(&bytes) {
        key.encode(&mut written).expect("the length fits");
    } else if let Ok(count) = Ciphertext::<2>::decoded_count(&bytes) {
        let read = &mut vec![Ciphertext::<2>::default(); count];
        Ciphertext::decode_slice(&bytes, read)
            .and(Ciphertext::encode_slice(read, &mut written))
            .expect("the lengths fit");
    } else {
        return assert!(!files.contains(&bytes));
    }
    assert_eq!(written, bytes);
}

fn provable<const L: usize, const H: usize>(
    input: &mut Input<'_>,
) -> Option<(BlumInteger<L, H>, [BigUint; 2])> {
    let [p, q] = [(); 2].map(|()| input.blum_prime(width::<H>()));
    let blum = BlumInteger::from_primes(&uint(&p), &uint(&q)).ok()?;
    let is_short = p.bits().min(q.bits()) <= 16;
    if is_short || shares_a_factor_with_phi(&p, &q) {
        let refusal = if is_short { Error::SmallFactor } else { Error::NotCoprimeToPhi };
        assert_eq!(respond(&blum, &Uint::ONE, &[], &mut []), Err(refusal));
        return None;
    }
    Some((blum, [p, q]))
}

fn responses<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some((blum, primes)) = provable::<L, H>(input) else { return };
    let n = &primes.iter().product();
    let w = input.operand(n, width::<L>());
    let ys: Vec<BigUint> =
        (0..input.between(1, 6)).map(|_| input.operand(n, width::<L>()) % n).collect();
    let found = agreed(|| {
        let mut out = vec![Response::default(); ys.len()];
        respond(&blum, &uint(&w), &ys.iter().map(uint).collect::<Vec<_>>(), &mut out).map(|()| out)
    });
    if w >= *n || jacobi(&w, n) != -1 {
        return assert_eq!(found, Err(Error::ProofCommitment));
    } else if ys.iter().any(|y| jacobi(y, n) == 0) {
        return assert_eq!(found, Err(Error::ProofChallenge));
    }
    for (y, Response { x, a, b, z }) in ys.iter().zip(found.expect("the challenges are units")) {
        let product = if b { y * &w % n } else { y.clone() };
        assert_eq!(big(&x).pow(4) % n, if a { negative(&product, n) } else { product });
        assert!(big(&z).modpow(n, n) == *y && primes.iter().all(|p| jacobi(&big(&x), p) == 1));
    }
}

/// A proof verifies, and a damaged one does not.
fn proofs(input: &mut Input<'_>) {
    let Some((blum, primes)) = provable::<2, 1>(input) else { return };
    let (n, context) =
        (blum.semiprime().modulus().as_uint(), input.generator().bytes(input.below(200)));
    let mut proof = vec![0; encoded_len::<2>()];
    match blum.prove_modulus(&context, &mut proof, &mut input.generator()) {
        Err(Error::ProofChallenge) if primes.iter().any(|p| p.bits() < 40) => return,
        result => result.expect("the key is provable"),
    }
    assert_eq!(agreed(|| verify_insecure(n, &context, &proof)), Ok(()));
    let mut damaged = proof.clone();
    input.damage(&mut damaged);
    // A changed x is another of the four roots, once in 2^30 or less.
    assert_eq!(verify_insecure(n, &context, &damaged).is_ok(), damaged == proof);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (8, encryption::<4, 2, 1>),
        (8, strangers_ciphertexts::<4, 2, 1>),
        (1, encryption::<36, 18, 9>),
        (2, strangers_ciphertexts::<36, 18, 9>),
        (6, formats),
        (4, responses::<2, 1>),
        (1, responses::<18, 9>),
        (2, proofs),
        (4, sums::<4, 2>),
        (1, sums::<64, 32>),
        (4, with_the_primes::<4, 2, 1>),
        (1, with_the_primes::<36, 18, 9>),
    ]
));
