//! Secret integers, signed exponents, ring-Pedersen parameters and the two proofs of key set-up.
#![no_main]

#[path = "../../tests/reference/key_proofs.rs"]
mod textbook;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use quadres::crypto_bigint::{Int, Uint};
use quadres::paillier::SecretKey;
use quadres::ring_pedersen::{Parameters, SecretParameters, UnverifiedParameters, proof_len};
use quadres::{Error, Modulus, SecretInt, factor_proof};
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, odd, uint, width};
use textbook::{Ring, Statement};

fn signed<const L: usize>(x: &Int<L>) -> BigInt {
    BigInt::from_signed_bytes_be(&x.as_uint().to_be_bytes())
}

fn secret<const L: usize>(input: &mut Input<'_>) -> (SecretInt<L>, BigInt) {
    let size: Uint<L> = uint(&input.integer(width::<L>()));
    let value = *(if input.one_in(2) { size.wrapping_neg() } else { size }).as_int();
    (SecretInt::from_int(&value).expect("the width is the same"), signed(&value))
}

fn check<const L: usize>(found: Result<SecretInt<L>, Error>, exact: BigInt) {
    let fits = (signed(&Int::<L>::MIN)..=signed(&Int::<L>::MAX)).contains(&exact);
    assert_eq!(
        found.map(|x| signed(x.as_int())),
        if fits { Ok(exact) } else { Err(Error::Overflow) }
    );
}

fn integers<const L: usize, const W: usize>(input: &mut Input<'_>) {
    let ((a, x), (b, y), (c, z)) = (&secret::<L>(input), &secret::<L>(input), &secret::<W>(input));
    let bits = input.between(0, width::<L>() + 1) as u32;
    check(a.add(b), x + y);
    check(a.sub(b), x - y);
    check(a.mul(c), x * z);
    check(a.shl(bits), x << bits);
    check(a.resize::<W>(), x.clone());
    check(SecretInt::<W>::from_uint(a.as_int().as_uint()), big(a.as_int().as_uint()).into());
    let ranges = [a.is_within(b), a.is_reduced(b)].map(bool::from);
    assert_eq!(ranges, [-y <= *x && x <= y, (&BigInt::ZERO..y).contains(&x)]);
    let within =
        SecretInt::random_within(b, &mut input.generator()).map(|drawn| drawn.is_within(b).into());
    let below =
        SecretInt::random_below(b, &mut input.generator()).map(|drawn| drawn.is_reduced(b).into());
    assert_eq!(
        [within, below],
        [0, 1].map(|least| (*y >= least.into()).then_some(true).ok_or(Error::EmptyRange))
    );

    let bytes = &mut vec![0; input.below(Uint::<L>::BYTES + 9)];
    let fits = *x == BigInt::ZERO || x.to_signed_bytes_be().len() <= bytes.len();
    assert_eq!(
        a.to_be_bytes(bytes).map(|()| BigInt::from_signed_bytes_be(bytes)).ok(),
        fits.then(|| x.clone())
    );
    let bytes = input.remainder();
    check(SecretInt::<L>::from_be_bytes(bytes), BigInt::from_signed_bytes_be(bytes));
}

fn power(base: &BigUint, exponent: &BigInt, n: &BigUint) -> Option<BigUint> {
    let power = base.modpow(exponent.magnitude(), n);
    if exponent.sign() == Sign::Minus { power.modinv(n) } else { Some(power) }
}

fn products<const L: usize>(input: &mut Input<'_>) {
    let n = &input.modulus(width::<L>());
    let modulus = Modulus::<L>::new(&odd(n));
    let terms: Vec<_> = (0..input.below(20))
        .map(|_| (input.operand(n, width::<L>()), secret::<1>(input)))
        .collect();
    let (bases, exponents): (Vec<Uint<L>>, Vec<_>) =
        terms.iter().map(|(base, (e, _))| (uint(base), e.as_int())).unzip();
    let expected: Option<BigUint> = terms.iter().map(|(base, (_, e))| power(base, e, n)).product();
    let found =
        agreed(|| modulus.pow_product_signed(&bases, &exponents, 64).map(|x| x.into_option()));
    assert_eq!(found, Ok(expected.map(|product| uint(&(product % n)))));

    let ((a, x), unit) = (secret::<3>(input), modulus.random_unit(&mut input.generator()));
    assert_eq!(BigInt::from(big(&a.reduce(&modulus))), x.mod_floor(&n.clone().into()));
    assert!(unit.is_ok_and(|unit| big(&unit) < *n && big(&unit).gcd(n) == 1u8.into()));
}

fn key<const L: usize, const H: usize>(input: &mut Input<'_>) -> Option<SecretKey<L, H>> {
    let [p, q] = &[(); 2].map(|()| uint(&input.prime(width::<H>())));
    SecretKey::from_primes_insecure(p, q, &mut input.generator()).ok()
}

fn with_the_primes<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some(key) = key::<L, H>(input) else { return };
    let (n, (exponent, e)) = (&big(key.public_key().n()), secret::<5>(input));
    let (phi, base) = (
        key.primes().map(|p| big(p) - 1u8).iter().product::<BigUint>(),
        input.operand(n, width::<L>()),
    );
    assert_eq!(
        BigInt::from(big(&exponent.reduce_mod_phi(key.semiprime()))),
        e.mod_floor(&phi.into())
    );
    let found = agreed(|| {
        key.semiprime().pow_signed(&uint(&base), exponent.as_int()).map(|x| x.into_option())
    });
    assert_eq!(found, Ok(power(&base, &e, n).map(|x| uint(&x))));
}

fn parameters<const L: usize, const H: usize>(
    input: &mut Input<'_>,
) -> (SecretParameters<L, H>, Ring) {
    let own =
        SecretParameters::generate_insecure(input.between(56, 128) as u32, &mut input.generator());
    let (own, bytes) =
        (own.expect("the generator is sound"), &mut vec![0; Parameters::<L>::ENCODED_LEN]);
    own.parameters().encode(bytes).expect("the length fits");
    (own, Ring::decode(bytes))
}

/// What a decoder accepts is written back as the same bytes.
fn formats(input: &mut Input<'_>) {
    let ((own, ring), mut secret) =
        (parameters::<2, 1>(input), vec![0; SecretParameters::<2, 1>::ENCODED_LEN]);
    own.encode(&mut secret).expect("the length fits");
    let files = [secret, ring.encode()];
    let mut bytes = input.pick(&files);
    input.damage(&mut bytes);
    let mut written = vec![0; bytes.len()];
    let result = match SecretParameters::<2, 1>::decode_insecure(&bytes) {
        Ok(own) => own.encode(&mut written),
        Err(_) => UnverifiedParameters::<2>::decode_insecure(&bytes)
            .and_then(|read| read.encode(&mut written)),
    };
    assert!(if result.is_ok() { written == bytes } else { !files.contains(&bytes) });
}

fn parameter_proofs<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let ((own, ring), rng) = (parameters::<L, H>(input), input.generator());
    let context = &input.generator().bytes(input.below(200));
    let mut proof = agreed(|| {
        let mut proof = vec![0; proof_len::<L>()];
        own.prove(context, &mut proof, &mut rng.clone())
            .map(|()| proof)
            .expect("the parameters are sound")
    });
    assert!(ring.verify(context, &proof).is_empty());
    input.damage(&mut proof);
    let received =
        UnverifiedParameters::<L>::decode_insecure(&ring.encode()).expect("they are sound");
    assert_eq!(
        agreed(|| received.verify(context, &proof).is_ok()),
        ring.verify(context, &proof).is_empty()
    );
}

fn factor_proofs<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let Some(key) = key::<2, 1>(input) else { return };
    let ((own, ring), rng) = (parameters::<L, H>(input), input.generator());
    let table = own
        .parameters()
        .with_table(vec![Uint::ZERO; input.between(6, 800) as usize])
        .expect("it is long enough");
    let ((a, x), (b, y)) = (secret::<2>(input), secret::<17>(input));
    assert_eq!(
        agreed(|| [table.commit(&a, &b), own.parameters().commit(&a, &b)]),
        [uint(&ring.commit(&x, &y)); 2]
    );

    let mut proof = vec![0; factor_proof::encoded_len::<2, L>()];
    key.prove_no_small_factor(&table, b"", &mut proof, &mut rng.clone()).expect("the key is a toy");
    let statement = Statement { ring, width: Uint::<2>::BYTES, key: big(key.public_key().n()) };
    assert!(statement.verify(b"", &proof).is_empty());
    input.damage(&mut proof);
    let found = agreed(|| key.public_key().verify_no_small_factor(&own, b"", &proof));
    assert_eq!(found.is_ok(), statement.verify(b"", &proof).is_empty());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (6, integers::<1, 2>),
        (6, integers::<3, 1>),
        (4, integers::<9, 10>),
        (3, products::<2>),
        (1, products::<9>),
        (3, with_the_primes::<2, 1>),
        (1, with_the_primes::<18, 9>),
        (2, formats),
        (2, parameter_proofs::<2, 1>),
        (1, parameter_proofs::<18, 9>),
        (2, factor_proofs::<2, 1>),
        (1, factor_proofs::<18, 9>),
    ]
));
