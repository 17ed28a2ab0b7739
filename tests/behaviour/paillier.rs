//! Paillier encryption against the textbook formulas on num-bigint.

use crate::support::*;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use quadres::Error;
use quadres::crypto_bigint::{I64, I128, Int, U64, U128, U256, U4096, Uint};
use quadres::encoding::{Header, Kind};
use quadres::paillier::*;
use quadres::rand_core::{Rng, TryCryptoRng, TryRng};
use quadres::subtle::ConditionallySelectable;

pub const PUBLIC: &[u8] = include_bytes!("../golden/v1/paillier-public-key-2048.bin");
pub const SECRET: &[u8] = include_bytes!("../golden/v1/paillier-secret-key-2048.bin");
pub const CIPHERTEXTS: &[u8] = include_bytes!("../golden/v1/paillier-ciphertexts-2048.bin");

type Toy = SecretKey<L128, L64>;

fn toy(p: u32, q: u32) -> Result<Toy, Error> {
    Toy::from_primes_insecure(&small(p), &small(q), &mut rng(0))
}

fn toy_ciphertext(value: u32) -> Ciphertext<L128> {
    Ciphertext::from_uint(U256::from(value))
}

fn textbook(n: &BigUint, m: &BigUint, r: &BigUint) -> BigUint {
    let square = n * n;
    (m * n + 1u8) * r.modpow(n, &square) % square
}

fn unit<const L: usize>(rng: &mut impl Rng, n: &Uint<L>) -> Uint<L> {
    loop {
        let candidate = operand(rng, n);
        if big(&candidate).gcd(&big(n)) == BigUint::from(1u8) {
            return candidate;
        }
    }
}

/// `W` is `2 * L`.
fn against_the_textbook<const W: usize, const L: usize, const H: usize>(
    key: &SecretKey<L, H>,
    count: usize,
    seed: u64,
) {
    let (rng, public) = (&mut rng(seed), key.public_key());
    let (n, integer) = (&big(public.n()), |c: &Ciphertext<L>| big(&c.to_uint::<W>()));
    let square = &(n * n);
    let plain: Vec<Uint<L>> =
        (0..count).map(|_| uint(&(big(&operand(rng, public.n())) % n))).collect();
    let units: Vec<Uint<L>> = (0..count).map(|_| unit(rng, public.n())).collect();
    let mut sent = vec![Ciphertext::default(); count];
    public.encrypt_batch_with_randomness(&plain, &units, &mut sent).unwrap();
    for ((m, r), c) in plain.iter().zip(&units).zip(&sent) {
        assert_eq!(integer(c), textbook(n, &big(m), &big(r)));
        assert_eq!(key.decrypt(c), Ok(*m));
    }
    let (a, b) = (&sent[0], &sent[count - 1]);
    assert_eq!(public.encrypt_with_randomness(&plain[0], &units[0]), Ok(*a));
    assert_eq!(key.encrypt_with_randomness(&plain[0], &units[0]), Ok(*a));
    assert_eq!(big(&key.recover_randomness(a).unwrap()), big(&units[0]) % n);
    let fresh =
        [public.encrypt(&plain[0], rng), key.encrypt(&plain[0], rng), public.rerandomize(a, rng)];
    for c in fresh.map(Result::unwrap) {
        let r = key.recover_randomness(&c).unwrap();
        assert_eq!(integer(&c), textbook(n, &big(&plain[0]), &big(&r)));
        assert!(n.bits() < 64 || c != *a);
    }

    assert_eq!(integer(&public.add(a, b).unwrap()), integer(a) * integer(b) % square);
    assert_eq!(integer(&public.sub(a, b).unwrap()) * integer(b) % square, integer(a));
    let shifted = public.add_plain(b, &plain[0]).unwrap();
    assert_eq!(integer(&shifted), integer(b) * (big(&plain[0]) * n + 1u8) % square);

    let scalars: Vec<I128> = (0..count).map(|_| *shaped(rng).as_int()).collect();
    let power = |(c, k): (&Ciphertext<L>, &I128)| {
        let power = integer(c).modpow(signed(k).magnitude(), square);
        if signed(k) < BigInt::ZERO { power.modinv(square).unwrap() } else { power }
    };
    assert_eq!(integer(&public.mul(a, &scalars[0], 128).unwrap()), power((a, &scalars[0])));
    let product =
        sent.iter().zip(&scalars).map(power).fold(BigUint::from(1u8), |x, y| x * y % square);
    assert_eq!(integer(&public.dot(&sent, &scalars, u32::MAX).unwrap()), product);

    let sizes: Vec<U128> = scalars.iter().map(|scalar| *scalar.as_uint()).collect();
    let powers = sent.iter().zip(&sizes).map(|(c, k)| integer(c).modpow(&big(k), square));
    let product = powers.fold(BigUint::from(1u8), |x, y| x * y % square);
    assert_eq!(integer(&public.dot_unsigned(&sent, &sizes, u32::MAX).unwrap()), product);
    let top_bit_set = integer(&public.mul_unsigned(a, &U128::MAX, 128).unwrap());
    assert_eq!(top_bit_set, integer(a).modpow(&big(&U128::MAX), square));
}

/// Moduli that fill the type, and short and lopsided ones.
fn shaped_keys<const W: usize, const L: usize, const H: usize>(rounds: u64) {
    let bits = Uint::<H>::BITS;
    let largest = [1, 2].map(|twos| uint(&prime_with_two_adicity(bits, twos)));
    for (seed, [p, q]) in
        [largest, [small(7), largest[0]], [small(11), small(7)]].iter().enumerate()
    {
        match SecretKey::<L, H>::from_primes_insecure(p, q, &mut rng(0)) {
            Ok(key) => against_the_textbook::<W, L, H>(&key, 19, seed as u64),
            Err(error) => assert_eq!((error, seed), (Error::NotCoprimeToPhi, 1)),
        }
    }
    for seed in 0..rounds {
        let length = 2 * bits - [0, 1, 2, 5, 33][seed as usize % 5];
        let key = SecretKey::<L, H>::generate_insecure(length, &mut rng(seed)).unwrap();
        assert_eq!(key.public_key().n().bit_width(), length);
        against_the_textbook::<W, L, H>(&key, 1 + seed as usize % 19, seed);
    }
}

#[test]
fn narrow_keys() {
    shaped_keys::<{ 2 * L128 }, L128, L64>(200);
}

#[test]
fn keys_of_an_odd_limb_count() {
    shaped_keys::<36, 18, 9>(12);
}

#[test]
fn a_generated_key_of_2048_bits() {
    let key = SecretKey2048::generate(&mut rng(1)).unwrap();
    assert_eq!(key.public_key().n().bit_width(), 2048);
    assert!(key.primes().iter().all(|p| big(p) % 4u8 == BigUint::from(3u8)));
    against_the_textbook::<{ U4096::LIMBS }, _, _>(&key, 6, 0);
}

#[test]
fn every_ciphertext_of_tiny_keys() {
    for (p, q) in [(3, 5), (7, 5), (7, 11)] {
        let (key, n) = (toy(p, q).unwrap(), p * q);
        for value in 0..n * n + 2 {
            let ciphertext = toy_ciphertext(value);
            let refusal = match value {
                0 => Some(Error::CiphertextZero),
                _ if value >= n * n => Some(Error::CiphertextTooLarge),
                _ => (value.gcd(&n) > 1).then_some(Error::CiphertextNotUnit),
            };
            assert_eq!(key.public_key().check_ciphertexts(&[ciphertext]).err(), refusal);
            assert_eq!(key.decrypt(&ciphertext).err(), refusal);
            assert_eq!(key.recover_randomness(&ciphertext).err(), refusal);
            if let (Ok(m), Ok(r)) = (key.decrypt(&ciphertext), key.recover_randomness(&ciphertext))
            {
                assert!(to_u32(&m) < n && to_u32(&r) < n);
                assert_eq!(textbook(&n.into(), &big(&m), &big(&r)), value.into());
            }
        }
    }
}

#[test]
fn signed_plaintexts_are_centred_on_zero() {
    let key = toy(7, 11).unwrap();
    let public = key.public_key();
    for value in -40..=40i8 {
        let plaintext = public.plaintext_from_signed(&value.into());
        if value.abs() > 38 {
            assert_eq!(plaintext, Err(Error::PlaintextOutOfRange));
        } else {
            assert_eq!(plaintext, Ok(small(value.rem_euclid(77) as u32)));
            assert_eq!(public.plaintext_to_signed(&plaintext.unwrap()), Ok(value.into()));
        }
    }
    assert_eq!(public.plaintext_from_signed(&I128::MIN), Err(Error::PlaintextOutOfRange));
    assert_eq!(public.plaintext_to_signed(&small(77)), Err(Error::PlaintextOutOfRange));

    let full = Toy::generate_insecure(128, &mut rng(0)).unwrap();
    let (public, half) = (full.public_key(), full.public_key().n() >> 1u32);
    let lowest = public.plaintext_to_signed(&half.wrapping_add(&Uint::ONE)).unwrap();
    assert_eq!(signed(&lowest), -BigInt::from(big(&half)));
    assert_eq!(public.plaintext_to_signed(&half), Ok(*half.as_int()));
}

#[test]
fn bad_keys_are_refused_by_name() {
    assert_eq!(toy(11, 11).unwrap_err(), Error::RepeatedPrime);
    assert_eq!(toy(3, 7).unwrap_err(), Error::NotCoprimeToPhi);
    assert_eq!(toy(47, 23).unwrap_err(), Error::NotCoprimeToPhi);
    assert_eq!(toy(9, 11).unwrap_err(), Error::NotPrime);
    assert_eq!(toy(11, 1).unwrap_err(), Error::NotPrime);
    assert_eq!(toy(2, 11).unwrap_err(), Error::EvenModulus);
    assert_eq!(Toy::generate(&mut rng(0)).unwrap_err(), Error::ModulusTooSmall);
    assert_eq!(
        Toy::from_primes(&small(7), &small(11), &mut rng(0)).unwrap_err(),
        Error::ModulusTooSmall
    );
    assert_eq!(PublicKey::<L128>::new(&small(77)), Err(Error::ModulusTooSmall));
    for (n, error) in
        [(78, Error::EvenModulus), (79, Error::PrimeModulus), (121, Error::PerfectPower)]
    {
        assert_eq!(PublicKey::<L128>::new_insecure(&small(n)), Err(error));
    }
    // At 17 bits, some draws are a safe prime and its half.
    assert!((0..300).all(|seed| Toy::generate_insecure(17, &mut rng(seed)).is_ok()));
}

#[test]
fn bad_operands_are_refused_by_name() {
    let (key, rng) = (toy(7, 11).unwrap(), &mut rng(0));
    let (public, good, one) = (key.public_key(), toy_ciphertext(3840), small(1));
    let range = Err(Error::PlaintextOutOfRange);
    assert_eq!([public.encrypt(&small(77), rng), key.encrypt(&small(77), rng)], [range; 2]);
    assert_eq!(public.encrypt_with_randomness(&small(77), &one), range);
    assert_eq!(
        [key.encrypt_with_randomness(&Uint::MAX, &one), public.add_plain(&good, &small(77))],
        [range; 2]
    );
    for r in [0, 14, 77, 99].map(small) {
        let results =
            [public.encrypt_with_randomness(&one, &r), key.encrypt_with_randomness(&one, &r)];
        assert_eq!(results, [Err(Error::NotUnit); 2]);
    }
    for (value, error) in [
        (0, Error::CiphertextZero),
        (5929, Error::CiphertextTooLarge),
        (22, Error::CiphertextNotUnit),
    ] {
        let bad = toy_ciphertext(value);
        let results = [
            public.add(&good, &bad),
            public.add(&bad, &good),
            public.sub(&good, &bad),
            public.sub(&bad, &good),
            public.add_plain(&bad, &one),
            public.mul(&bad, &I64::ZERO, 0),
            public.dot(&[[good; 20].as_slice(), &[bad]].concat(), &[I64::ONE; 21], 1),
            public.mul_unsigned(&bad, &U64::ZERO, 0),
            public.dot_unsigned(&[[good; 20].as_slice(), &[bad]].concat(), &[U64::ONE; 21], 1),
            public.rerandomize(&bad, rng),
        ];
        assert_eq!(results, [Err(error); 10]);
    }
    assert_eq!(public.mul(&good, &I64::from(-8), 3), Err(Error::ExponentAboveBound { bits: 3 }));
    assert_eq!(public.mul(&good, &I64::ZERO, 0), Ok(toy_ciphertext(1)));
    let too_long = public.mul_unsigned(&good, &U64::from(8u8), 3);
    assert_eq!(too_long, Err(Error::ExponentAboveBound { bits: 3 }));
    assert_eq!(public.dot_unsigned::<1>(&[], &[], 8), Ok(toy_ciphertext(1)));
    assert_eq!(public.dot_unsigned::<1>(&[good], &[], 8), public.dot::<1>(&[good], &[], 8));
    assert_eq!(public.dot::<1>(&[], &[], 8), Ok(toy_ciphertext(1)));
    assert_eq!(
        public.dot::<1>(&[good], &[], 8),
        Err(Error::BufferLength { expected: 1, actual: 0 })
    );

    let mut out = [good; 2];
    let length = Err(Error::BufferLength { expected: 1, actual: 2 });
    assert_eq!(public.encrypt_batch(&[one], &mut out, rng), length);
    assert_eq!(public.encrypt_batch_with_randomness(&[one], &[one], &mut out), length);
    assert_eq!(
        public.encrypt_batch(&[one, small(77)], &mut out, rng),
        Err(Error::PlaintextOutOfRange)
    );
    let refused = public.encrypt_batch_with_randomness(&[one; 2], &[one, small(7)], &mut out);
    assert_eq!((refused, out), (Err(Error::NotUnit), [good; 2]));
    assert_eq!(public.encrypt_batch(&[], &mut [], rng), Ok(()));
}

/// Works for so many requests, and then gives the same bytes for ever.
pub struct GetsStuck(pub u32, pub chacha20::ChaCha8Rng);

impl TryRng for GetsStuck {
    type Error = std::convert::Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        unreachable!()
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        unreachable!()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        if self.0 == 0 {
            bytes.fill(1)
        } else {
            self.1.fill_bytes(bytes)
        }
        self.0 = self.0.saturating_sub(1);
        Ok(())
    }
}

impl TryCryptoRng for GetsStuck {}

#[test]
fn a_stuck_generator_leaves_no_ciphertext_and_no_randomness() {
    let key = Toy::generate_insecure(128, &mut rng(0)).unwrap();
    let (public, mut out) = (key.public_key(), [toy_ciphertext(1); 20]);
    let result = public.encrypt_batch(&[Uint::ONE; 20], &mut out, &mut GetsStuck(9, rng(0)));
    assert_eq!((result, out), (Err(Error::GeneratorStuck), [Ciphertext::default(); 20]));
    let stuck = || GetsStuck(0, rng(0));
    assert_eq!(key.encrypt(&Uint::ONE, &mut stuck()), Err(Error::GeneratorStuck));
    assert_eq!(public.draw_randomness(&mut stuck()), Err(Error::GeneratorStuck));
    assert_eq!(public.rerandomize(&toy_ciphertext(1), &mut stuck()), Err(Error::GeneratorStuck));
}

#[test]
fn fresh_randomness_reaches_every_unit() {
    let (key, rng) = (toy(3, 5).unwrap(), &mut rng(0));
    for by_owner in [false, true] {
        let mut seen = std::collections::BTreeSet::new();
        for _ in 0..200 {
            let sent = if by_owner {
                key.encrypt(&Uint::ONE, rng)
            } else {
                key.public_key().encrypt(&Uint::ONE, rng)
            };
            seen.insert(to_u32(&key.recover_randomness(&sent.unwrap()).unwrap()));
        }
        assert_eq!(Vec::from_iter(seen), [1, 2, 4, 7, 8, 11, 13, 14]);
    }
}

#[test]
fn ciphertexts_are_selected_and_printed_whole_and_keys_are_not_printed() {
    let [a, b] = [U256::MAX, U256::ONE].map(Ciphertext::<L128>::from_uint);
    assert_eq!([0, 1].map(|bit| Ciphertext::conditional_select(&a, &b, bit.into())), [a, b]);
    assert_eq!(format!("{b:?}"), format!("Ciphertext(0x{:064})", 1));
    assert_eq!(format!("{:?}", toy(7, 11).unwrap()), "SecretKey { .. }");
}

#[test]
fn version_one_opens_and_is_written_back_unchanged() {
    let (key, public) =
        (SecretKey2048::decode(SECRET).unwrap(), PublicKey2048::decode(PUBLIC).unwrap());
    let mut sent =
        vec![Ciphertext2048::default(); Ciphertext2048::decoded_count(CIPHERTEXTS).unwrap()];
    Ciphertext::decode_slice(CIPHERTEXTS, &mut sent).unwrap();
    let read = |c| public.plaintext_to_signed(&key.decrypt(c).unwrap()).unwrap();
    assert_eq!(
        sent.iter().map(read).collect::<Vec<_>>(),
        [0i32, 1, -2, 123_456_789].map(Int::from)
    );
    assert_eq!(key.public_key(), &public);

    let mut bytes = [SECRET, PUBLIC, CIPHERTEXTS].map(|file| vec![0xaa; file.len()]);
    key.encode(&mut bytes[0]).unwrap();
    public.encode(&mut bytes[1]).unwrap();
    Ciphertext::encode_slice(&sent, &mut bytes[2]).unwrap();
    assert_eq!(bytes, [SECRET, PUBLIC, CIPHERTEXTS]);
    let kinds =
        bytes.map(|file| Header::decode(&file).map(|header| (header.kind(), header.bits())));
    let expected = [Kind::PaillierSecretKey, Kind::PaillierPublicKey, Kind::PaillierCiphertexts];
    assert_eq!(kinds, expected.map(|kind| Ok((kind, 2048))));
}

#[test]
fn damaged_bytes_are_refused() {
    type Decoder = fn(&[u8]) -> Option<Error>;
    let decoders: [(&[u8], Decoder); 3] = [
        (SECRET, |bytes| SecretKey2048::decode(bytes).err()),
        (PUBLIC, |bytes| PublicKey2048::decode(bytes).err()),
        (CIPHERTEXTS, |bytes| Ciphertext2048::decoded_count(bytes).err()),
    ];
    for (file, decode) in decoders {
        assert!((0..file.len()).all(|len| decode(&file[..len]) == Some(Error::Truncated)));
        assert_eq!(decode(&[file, &[0]].concat()), Some(Error::TrailingBytes));
        assert_eq!(
            decode(include_bytes!("../golden/v1/public-key-2048.bin")),
            Some(Error::WrongTag)
        );
    }
    let mut bytes = SECRET.to_vec();
    bytes[200] ^= 1;
    assert_eq!(SecretKey2048::decode(&bytes).unwrap_err(), Error::NotPrime);
    assert_eq!(Toy::decode(SECRET).unwrap_err(), Error::WrongWidth { expected: 128, actual: 2048 });

    let mut bytes = [0; Toy::ENCODED_LEN];
    toy(7, 11).unwrap().encode(&mut bytes).unwrap();
    assert_eq!(Toy::decode(&bytes).unwrap_err(), Error::ModulusTooSmall);
}

#[cfg(feature = "serde")]
#[test]
fn serde_carries_the_same_bytes() {
    let text = |bytes: &[u8]| {
        format!("\"{}\"", bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    };
    let key: SecretKey2048 = serde_json::from_str(&text(SECRET)).unwrap();
    let public: PublicKey2048 = serde_json::from_str(&text(PUBLIC)).unwrap();
    assert_eq!(serde_json::to_string(&key).unwrap(), text(SECRET));
    assert_eq!(serde_json::to_string(&public).unwrap(), text(PUBLIC));

    // One limb is the tightest fit for the buffer.
    let narrow = Ciphertext::<1>::from_uint(Uint::<2>::MAX);
    assert_eq!(rmp_serde::from_slice(&rmp_serde::to_vec(&narrow).unwrap()).ok(), Some(narrow));
    let wide = Ciphertext2048::from_uint(U4096::MAX);
    assert_eq!(
        serde_json::from_str::<Ciphertext2048>(&serde_json::to_string(&wide).unwrap()).unwrap(),
        wide
    );
}

#[cfg(feature = "arbitrary")]
#[test]
fn any_bytes_give_a_working_key() {
    for seed in 0..300 {
        let mut bytes = vec![0; seed as usize % 80];
        rng(seed).fill_bytes(&mut bytes);
        let (key, other): (Toy, PublicKey<L128>) =
            arbitrary::Unstructured::new(&bytes).arbitrary().unwrap();
        assert_eq!(key.decrypt(&key.encrypt(&small(9), &mut rng(0)).unwrap()), Ok(small(9)));
        assert_eq!(PublicKey::new_insecure(other.n()), Ok(other));
    }
}
