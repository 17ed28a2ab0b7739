//! Ring-Pedersen parameters and the proof of no small factor, against provers and verifiers on num-bigint.
//!
//! Each forgery is shown to fail exactly the checks that it is named for, so no other check hides them. Two
//! checks have no forgery of their own:
//!
//! - In a proof of the parameters, each commitment is worked out from units, so it is a reduced unit.
//! - In a proof of no small factor, an equation fails for a commitment that is no unit. But ours are multiplied
//!   out where the challenge is negative, so zeros would pass them. That has a test.

#[path = "../reference/key_proofs.rs"]
mod reference;

use crate::support::*;
use num_bigint::{BigInt, BigUint};
use quadres::crypto_bigint::{I256, U128, U256, U4096, Uint};
use quadres::encoding::{Header, Kind};
use quadres::factor_proof::hazmat::{prove_with_challenge, verify_with_challenge};
use quadres::paillier::{PublicKey, SecretKey, SecretKey2048};
use quadres::rand_core::Rng;
use quadres::ring_pedersen::*;
use quadres::{Error, SecretInt, factor_proof};
use reference::{FactorProof, Ring, Statement, padded};

const SECRET: &[u8] = include_bytes!("../golden/v2/ring-pedersen-secret-2048.bin");
const PARAMETERS: &[u8] = include_bytes!("../golden/v2/ring-pedersen-parameters-2048.bin");
const PARAMETERS_PROOF: &[u8] = include_bytes!("../golden/v2/ring-pedersen-proof-2048.bin");
const FACTOR_PROOF: &[u8] = include_bytes!("../golden/v2/factor-proof-2048.bin");
const CONTEXT: &[u8] = b"version 1";

type Toy = SecretParameters<L128, L64>;
type Received = UnverifiedParameters<L128>;

/// The modulus leaves room for `x + n` in 128 bits.
fn toy(seed: u64) -> Toy {
    Toy::generate_insecure(120, &mut rng(seed)).unwrap()
}

fn ring_of<const L: usize>(parameters: &Parameters<L>) -> Ring {
    let mut bytes = vec![0; Parameters::<L>::ENCODED_LEN];
    parameters.encode(&mut bytes).unwrap();
    Ring::decode(&bytes)
}

/// `p`, `q`, `t` and `λ`.
fn secrets(own: &Toy) -> [BigUint; 4] {
    let mut bytes = [0; Toy::ENCODED_LEN];
    own.encode(&mut bytes).unwrap();
    [8..16, 16..24, 24..40, 40..56].map(|place| BigUint::from_bytes_be(&bytes[place]))
}

fn below(rng: &mut impl Rng, bound: &BigUint) -> BigUint {
    let mut bytes = vec![0; bound.bits() as usize / 8 + 16];
    rng.fill_bytes(&mut bytes);
    BigUint::from_bytes_be(&bytes) % bound
}

fn masks(seed: u64) -> impl FnMut(&BigInt) -> BigInt {
    let mut rng = rng(seed);
    move |bound| BigInt::from(below(&mut rng, &(bound.magnitude() * 2u8))) - bound
}

fn statement<const L: usize, const M: usize>(
    key: &PublicKey<L>,
    parameters: &Parameters<M>,
) -> Statement {
    Statement { ring: ring_of(parameters), width: Uint::<L>::BYTES, key: big(key.n()) }
}

#[test]
fn generated_parameters_are_what_they_claim() {
    for (seed, bits) in (0..).zip((24..=128).chain([24; 100])) {
        let own = Toy::generate_insecure(bits, &mut rng(seed)).unwrap();
        let (ring, [p, q, t, lambda]) = (ring_of(own.parameters()), secrets(&own));
        assert!(
            [&p, &q].into_iter().all(|p| reference_is_prime(p) && reference_is_prime(&(p / 2u8)))
        );
        assert!(p != q && [&p, &q].into_iter().all(|p| reference_jacobi(&t, p) == 1));
        assert!(lambda < (&p / 2u8) * (&q / 2u8) && t.modpow(&lambda, &ring.n) == ring.s);
        assert_eq!((ring.n.bits(), &ring.n, &ring.t), (bits.into(), &(p * q), &t));
    }
    let import = |p, q| Toy::from_safe_primes_insecure(&small(p), &small(q), &mut rng(0)).err();
    assert_eq!([import(11, 23), import(23, 23)], [None, Some(Error::RepeatedPrime)]);
    for bad in [0, 1, 2, 5, 7, 13, 35] {
        assert_eq!([import(bad, 23), import(23, bad)], [Some(Error::NotSafePrime); 2]);
    }
    let too_small = Toy::from_safe_primes(&small(11), &small(23), &mut rng(0));
    assert_eq!(too_small.unwrap_err(), Error::ModulusTooSmall);
    for bits in [23, 129] {
        assert_eq!(
            Toy::generate_insecure(bits, &mut rng(0)).unwrap_err(),
            Error::BitLength { min: 24, max: 128 }
        );
    }
    assert_eq!(format!("{:?}", toy(0)), "SecretParameters { .. }");
}

#[test]
fn commitments_agree_with_every_table() {
    let (own, rng) = (toy(0), &mut rng(0));
    let ring = ring_of(own.parameters());
    for entries in [6, 7, 48, 100, 768, 2000] {
        let parameters = own.parameters().with_table(vec![U128::ZERO; entries]).unwrap();
        for _ in 0..10 {
            let short: SecretInt<L128> = SecretInt::from_int(shaped::<L128>(rng).as_int()).unwrap();
            let long: SecretInt<L1024> =
                SecretInt::from_int(shaped::<L1024>(rng).as_int()).unwrap();
            let (x, y) = (&signed(short.as_int()), &signed(long.as_int()));
            assert_eq!(big(&parameters.commit(&short, &long)), ring.commit(x, y));
            // This value is longer than the table for s.
            assert_eq!(big(&parameters.commit(&long, &short)), ring.commit(y, x));
            assert_eq!(big(&own.parameters().commit(&short, &long)), ring.commit(x, y));
        }
    }
    let refused = own.parameters().with_table([U128::ZERO; 5]);
    assert_eq!(refused.unwrap_err(), Error::BufferLength { expected: 6, actual: 5 });
}

fn both_proofs<const L: usize, const H: usize>(
    own: &SecretParameters<L, H>,
    key: &SecretKey<L, H>,
) {
    let (ring, proof) = (ring_of(own.parameters()), &mut vec![0; proof_len::<L>()]);
    own.prove(b"one", proof, &mut rng(1)).unwrap();
    assert_eq!([ring.verify(b"one", proof), ring.verify(b"two", proof)], [vec![], vec!["hash"]]);
    let received = UnverifiedParameters::<L>::decode_insecure(&ring.encode()).unwrap();
    assert_eq!(received.verify(b"two", proof), Err(Error::ProofMismatch));
    let theirs = received.verify(b"one", proof).unwrap();

    let [plain, fast] = &mut [0; 2].map(|_| vec![0; factor_proof::encoded_len::<L, L>()]);
    key.prove_no_small_factor(&theirs, b"one", plain, &mut rng(2)).unwrap();
    key.prove_no_small_factor(
        &theirs.with_table(vec![Uint::ZERO; 768]).unwrap(),
        b"one",
        fast,
        &mut rng(2),
    )
    .unwrap();
    assert_eq!(plain, fast);
    assert!(statement(key.public_key(), &theirs).verify(b"one", plain).is_empty());
    assert_eq!(key.public_key().verify_no_small_factor(own, b"one", plain), Ok(()));
    assert_eq!(
        key.public_key().verify_no_small_factor(own, b"two", plain),
        Err(Error::ProofMismatch)
    );
}

#[test]
fn our_proofs_pass_the_reference_verifiers() {
    for seed in 0..12 {
        let key = SecretKey::generate_insecure(128 - 7 * seed as u32, &mut rng(seed)).unwrap();
        both_proofs(&Toy::generate_insecure(128 - seed as u32, &mut rng(seed)).unwrap(), &key);
    }
    let key = SecretKey::<18, 9>::generate_insecure(Uint::<18>::BITS, &mut rng(0)).unwrap();
    both_proofs(&SecretParameters::generate_insecure(400, &mut rng(0)).unwrap(), &key);
}

/// A mask that is too short gives the secret away, and no verifier would notice.
#[test]
fn responses_fill_their_ranges() {
    let (own, key) = (toy(0), SecretKey::<L128, L64>::generate_insecure(128, &mut rng(0)).unwrap());
    let (statement, rng) = (statement(key.public_key(), own.parameters()), &mut rng(0));
    let bytes = &mut [0; factor_proof::encoded_len::<L128, L128>()];
    let proofs = [(); 64].map(|()| {
        key.prove_no_small_factor(own.parameters(), b"", bytes, rng).unwrap();
        statement.decode(bytes).unwrap().responses
    });
    for (place, bound) in statement.bounds().into_iter().enumerate() {
        let most = if place < 2 { bound * 3 / 4 } else { bound * 3 / 8 };
        assert!(
            proofs.iter().any(|each| each[place] > most)
                && proofs.iter().any(|each| each[place] < -&most)
        );
    }
    let proof = &mut [0; proof_len::<L128>()];
    own.prove(b"", proof, rng).unwrap();
    let (n, responses) = (&statement.ring.n, proof[24..].chunks(16).map(BigUint::from_bytes_be));
    assert!(responses.clone().any(|z| z < n / 8u8) && responses.clone().any(|z| z > n / 8u8 * 7u8));
}

#[test]
fn malformed_parameters_are_refused() {
    let own = toy(0);
    let (ring, [p, ..]) = (ring_of(own.parameters()), secrets(&own));
    let (one, Ring { n, s, t, .. }) = (&BigUint::from(1u8), &ring);
    for (numbers, error) in [
        ([&(n + 1u8), s, t], Error::EvenModulus),
        ([&p, &4u8.into(), &9u8.into()], Error::PrimeModulus),
        ([n, &(s + n), t], Error::NotReduced),
        ([n, s, &(t + n)], Error::NotReduced),
        ([n, &p, t], Error::NotUnit),
        ([n, s, &BigUint::ZERO], Error::NotUnit),
        ([n, one, t], Error::TrivialParameters),
        ([n, s, one], Error::TrivialParameters),
        ([n, t, t], Error::TrivialParameters),
    ] {
        let [n, s, t] = &numbers.map(uint);
        assert_eq!(Received::new_insecure(n, s, t), Err(error));
    }
    assert_eq!(Received::decode(&ring.encode()), Err(Error::ModulusTooSmall));

    let [p, q, t, lambda] = &secrets(&own);
    for ([p, q, t, lambda], error) in [
        ([p, q, t, lambda], None),
        ([p, &(q + 2u8), t, lambda], Some(Error::NotSafePrime)),
        ([p, q, &(n - t), lambda], Some(Error::NotSquare)),
        ([p, q, &(n + t), lambda], Some(Error::NotReduced)),
        ([p, q, t, &((p / 2u8) * (q / 2u8))], Some(Error::NotReduced)),
        ([p, q, t, one], Some(Error::TrivialParameters)),
    ] {
        let fields = [
            b"QRES\x42\x02\x00\x10".to_vec(),
            padded(p, 8),
            padded(q, 8),
            padded(t, 16),
            padded(lambda, 16),
        ];
        assert_eq!(Toy::decode_insecure(&fields.concat()).err(), error);
    }
}

#[test]
fn each_check_of_the_parameters_stops_a_forgery() {
    let (own, rng) = (toy(0), &mut rng(0));
    let (ring, [p, q, _, lambda]) = (&ring_of(own.parameters()), &secrets(&own));
    let phi = &((p - 1u8) * (q - 1u8));
    let masks: Vec<BigUint> = (0..129).map(|_| below(rng, phi)).collect();
    let honest = |mask: &BigUint, bit: u8| (mask + lambda * bit) % phi;
    let judge = |ring: &Ring, proof: Vec<u8>, failures: &[&str], error: Option<Error>| {
        assert_eq!(ring.verify(b"", &proof), failures);
        assert_eq!(
            Received::decode_insecure(&ring.encode()).unwrap().verify(b"", &proof).err(),
            error
        );
    };
    judge(ring, ring.prove(b"", &masks[..128], honest), &[], None);
    judge(ring, ring.prove(b"", &masks[..127], honest), &["bytes"], Some(Error::Truncated));
    judge(ring, ring.prove(b"", &masks, honest), &["bytes"], Some(Error::TrailingBytes));
    for round in [0, 7, 8, 127] {
        let with = |extra: &BigUint| {
            ring.prove(b"", &masks[..128], |mask, bit| {
                honest(mask, bit) + extra * u8::from(*mask == masks[round])
            })
        };
        judge(ring, with(&(phi * 2u8)), &["range"], Some(Error::ProofOutOfRange));
        judge(ring, with(&1u8.into()), &["hash"], Some(Error::ProofMismatch));
        let mut with_zero = masks[..128].to_vec();
        with_zero[round] = BigUint::ZERO;
        judge(ring, ring.prove(b"", &with_zero, honest), &["one"], Some(Error::ProofCommitment));
    }
    // -s is outside the group of t by a factor of order 2, which one wide challenge would let through half of the time.
    let outside = &Ring { s: &ring.n - &ring.s, ..ring.clone() };
    judge(
        outside,
        outside.prove(b"", &masks[..128], honest),
        &["hash"],
        Some(Error::ProofMismatch),
    );
    let other = &ring_of(toy(1).parameters());
    let borrowed = Received::decode_insecure(&other.encode())
        .unwrap()
        .verify(b"", &ring.prove(b"", &masks[..128], honest));
    assert!(borrowed.is_err());
}

#[test]
fn each_check_of_the_factors_stops_a_forgery() {
    let (own, key) =
        (&toy(0), SecretKey::<L128, L64>::generate_insecure(128, &mut rng(0)).unwrap());
    let (public, primes) = (key.public_key(), key.primes().map(big));
    let (statement, [p, q, t, _]) = (&statement(public, own.parameters()), &secrets(own));
    let (n, phi) = (&statement.ring.n, &BigInt::from((p - 1u8) * (q - 1u8)));
    let prove = |seed: u64, change: &dyn Fn(&mut [BigUint; 5])| {
        statement.prove(primes.each_ref(), masks(seed), |commitments| {
            change(commitments);
            statement.challenge(b"", commitments)
        })
    };
    let judge = |proof: &FactorProof, failures: &[&str], error: Option<Error>| {
        let bytes = &statement.encode(proof);
        assert_eq!(statement.verify(b"", bytes), failures);
        assert_eq!(public.verify_no_small_factor(own, b"", bytes).err(), error);
    };
    // It is 1 modulo one of the verifier's primes, and -1 modulo the other.
    let root_of_one = p * p.modinv(q).unwrap() * 2u8 % n + n - 1u8;
    for seed in 0..6 {
        let honest = prove(seed, &|_| ());
        judge(&honest, &[], None);
        for (place, name) in ["z1", "z2", "w1", "w2", "v"].into_iter().enumerate() {
            judge(&prove(seed, &|all| all[place] += n), &["reduced"], Some(Error::ProofCommitment));
            // Multiples of phi change no power.
            for sign in [1, -1] {
                let mut far = honest.clone();
                let steps: BigInt =
                    (&statement.bounds()[place] - &far.responses[place] * sign) / phi;
                far.responses[place] += steps * phi * sign;
                judge(&far, &[], None);
                far.responses[place] += phi * sign;
                judge(&far, &[name], Some(Error::ProofOutOfRange));
            }
        }
        for (place, name) in (2..).zip(["A", "B", "T"]) {
            for factor in [t, &root_of_one, &(n * 2u8 - &root_of_one)] {
                let proof = prove(seed, &|all| all[place] = &all[place] * factor % n);
                judge(&proof, &[name], Some(Error::ProofMismatch));
            }
        }
    }

    let mut zeros = statement.prove(primes.each_ref(), masks(0), |_| BigInt::from(-1));
    let verify = |proof: &FactorProof| {
        verify_with_challenge(public, own, |_| I256::MINUS_ONE, &statement.encode(proof))
    };
    assert_eq!(verify(&zeros), Ok(()));
    (zeros.commitments[0], zeros.commitments[2]) = Default::default();
    assert_eq!(verify(&zeros), Err(Error::ProofCommitment));

    let bytes = &statement.encode(&prove(0, &|_| ()));
    let verify = |bytes: &[u8]| public.verify_no_small_factor(own, b"", bytes);
    assert!((0..bytes.len()).all(|len| verify(&bytes[..len]) == Err(Error::Truncated)));
    assert_eq!(verify(&[bytes, &[0][..]].concat()), Err(Error::TrailingBytes));
    assert!(public.verify_no_small_factor(&toy(1), b"", bytes).is_err());
    let other = PublicKey::<L128>::new_insecure(&U128::MAX).unwrap();
    assert_eq!(other.verify_no_small_factor(own, b"", bytes), Err(Error::ProofMismatch));
}

#[test]
fn extreme_challenges_work() {
    let (own, key) =
        (&toy(0), &SecretKey::<L128, L64>::generate_insecure(128, &mut rng(0)).unwrap());
    let proof = &mut [0; factor_proof::encoded_len::<L128, L128>()];
    for challenge in [I256::MIN, I256::MINUS_ONE, I256::ZERO, I256::MAX] {
        prove_with_challenge(key, own.parameters(), |_| challenge, proof, &mut rng(0)).unwrap();
        assert_eq!(verify_with_challenge(key.public_key(), own, |_| challenge, proof), Ok(()));
        let other = verify_with_challenge(key.public_key(), own, |_| I256::ONE, proof);
        assert_eq!(other, Err(Error::ProofMismatch));
    }
}

#[test]
fn small_factors_are_refused() {
    let own = &toy(0);
    let sixteen = (65537..).filter(|&n| is_small_prime(n)).take(16).map(BigUint::from).product();
    for small in
        [BigUint::from(65539u32), prime_with_two_adicity(200, 1), sixteen, two_to(1023) + 1u8]
    {
        let rest = (two_to(2047) / &small + 2u8) | BigUint::from(1u8);
        for (seed, factors) in (0..).zip([[&small, &rest], [&rest, &small]]) {
            let judge = |width: usize| {
                let statement =
                    Statement { ring: ring_of(own.parameters()), width, key: &small * &rest };
                let proof =
                    statement.prove(factors, masks(seed), |all| statement.challenge(b"", all));
                let bytes = statement.encode(&proof);
                (statement.verify(b"", &bytes), bytes)
            };
            // In a wider type the response fits its field, so only its range is wrong.
            let (key, (failures, bytes)) =
                (uint::<{ U4096::LIMBS }>(&(&small * &rest)), judge(512));
            let verdict =
                PublicKey::new_insecure(&key).unwrap().verify_no_small_factor(own, b"", &bytes);
            let (narrow, is_balanced) =
                (PublicKey::<L2048>::new_insecure(&key.resize()).unwrap(), small.bits() == 1024);
            assert_eq!(narrow.verify_no_small_factor(own, b"", &judge(256).1).is_ok(), is_balanced);
            if is_balanced {
                assert_eq!((verdict, failures), (Ok(()), vec![]));
            } else {
                assert_eq!(
                    (verdict, failures),
                    (Err(Error::ProofOutOfRange), vec![["z2", "z1"][seed as usize]])
                );
            }
        }
    }
}

#[test]
fn short_and_lopsided_keys_are_refused() {
    let (own, rng) = (SecretParameters2048::decode(SECRET).unwrap(), &mut rng(0));
    let key = SecretKey::<L128, L64>::generate_insecure(128, rng).unwrap();
    let proof = &mut [0; factor_proof::encoded_len::<L128, L2048>()];
    key.prove_no_small_factor(own.parameters(), b"", proof, rng).unwrap();
    assert!(statement(key.public_key(), own.parameters()).verify(b"", proof).is_empty());
    assert_eq!(
        key.public_key().verify_no_small_factor(&own, b"", proof),
        Err(Error::ModulusTooSmall)
    );
    let wrong_length = key.prove_no_small_factor(own.parameters(), b"", &mut proof[1..], rng);
    assert_eq!(
        wrong_length,
        Err(Error::BufferLength { expected: proof.len(), actual: proof.len() - 1 })
    );

    let [p, q] =
        [600, 1500].map(|bits| *quadres::primality::random_prime::<L2048, _>(bits, rng).unwrap());
    let key = SecretKey::<{ U4096::LIMBS }, L2048>::from_primes(&p, &q, rng).unwrap();
    let proof = &mut [1; factor_proof::encoded_len::<{ U4096::LIMBS }, L128>()];
    assert_eq!(
        key.prove_no_small_factor(toy(0).parameters(), b"", proof, rng),
        Err(Error::SmallFactor)
    );
    assert!(proof.iter().all(|&byte| byte == 0));
}

/// The tests above show that the crate's challenges are these.
#[test]
fn every_bit_of_a_challenge_changes_with_every_field() {
    let challenges = |fields: &[BigUint]| {
        let [context, n, s, t, key] = fields[..5].to_vec().try_into().unwrap();
        let (ring, context) = (Ring { width: 16, n, s, t }, &padded(&context, 16));
        let bits = BigUint::from_bytes_be(&ring.challenge(context, &fields[5..]));
        let e = Statement { ring, width: 16, key }
            .challenge(context, fields[5..10].try_into().unwrap());
        [bits, BigUint::from_bytes_be(&padded(&e, 32))]
    };
    let fields = vec![BigUint::from(5u8); 5 + 128];
    let first = challenges(&fields);
    for field in 0..fields.len() {
        let mut changed = [BigUint::ZERO; 2];
        for bit in (0..128).step_by(4) {
            let mut other = fields.clone();
            other[field] ^= two_to(bit);
            (changed.iter_mut().zip(challenges(&other)).zip(&first))
                .for_each(|((all, new), old)| *all |= new ^ old);
        }
        assert_eq!(
            changed[0] == big(&U128::MAX),
            field != 4,
            "the parameters' proof, field {field}"
        );
        assert_eq!(changed[1] == big(&U256::MAX), field < 10, "the factors' proof, field {field}");
    }
}

#[test]
fn stored_files_open_and_verify() {
    for (file, kind) in [
        (SECRET, Kind::RingPedersenSecret),
        (PARAMETERS, Kind::RingPedersenParameters),
        (PARAMETERS_PROOF, Kind::RingPedersenProof),
        (FACTOR_PROOF, Kind::FactorProof),
    ] {
        let read = |version: u8| {
            Header::decode(&[&file[..5], &[version], &file[6..8]].concat())
                .map(|header| header.kind())
        };
        assert_eq!(
            [1, file[5], 3].map(read),
            [Err(Error::WrongTag), Ok(kind), Err(Error::UnknownVersion { version: 3 })]
        );
    }
    let own = SecretParameters2048::decode(SECRET).unwrap();
    let received = UnverifiedParameters2048::decode(PARAMETERS).unwrap();
    assert_eq!(&received.verify(CONTEXT, PARAMETERS_PROOF).unwrap(), own.parameters());
    let key = SecretKey2048::decode(crate::paillier::SECRET).unwrap();
    assert_eq!(key.public_key().verify_no_small_factor(&own, CONTEXT, FACTOR_PROOF), Ok(()));
    assert!(statement(key.public_key(), own.parameters()).verify(CONTEXT, FACTOR_PROOF).is_empty());

    let mut bytes = [[0; Parameters2048::ENCODED_LEN]; 2];
    own.encode(&mut bytes[0]).and(received.encode(&mut bytes[1])).unwrap();
    assert_eq!(bytes, [SECRET, PARAMETERS]);
    for len in 0..SECRET.len() {
        assert_eq!(SecretParameters2048::decode(&SECRET[..len]).unwrap_err(), Error::Truncated);
        assert_eq!(UnverifiedParameters2048::decode(&PARAMETERS[..len]), Err(Error::Truncated));
    }
    assert_eq!(UnverifiedParameters2048::decode(SECRET), Err(Error::WrongTag));
    assert_eq!(
        SecretParameters2048::decode(&[SECRET, &[0]].concat()).unwrap_err(),
        Error::TrailingBytes
    );
}

#[cfg(feature = "serde")]
#[test]
fn serde_carries_the_same_bytes() {
    let text = |bytes: &[u8]| format!("\"{:x}\"", BigUint::from_bytes_be(bytes));
    let own: SecretParameters2048 = serde_json::from_str(&text(SECRET)).unwrap();
    let received: UnverifiedParameters2048 = serde_json::from_str(&text(PARAMETERS)).unwrap();
    let written = [
        serde_json::to_string(&own),
        serde_json::to_string(own.parameters()),
        serde_json::to_string(&received),
    ];
    assert_eq!(written.map(Result::unwrap), [SECRET, PARAMETERS, PARAMETERS].map(text));
}

/// The examples of `docs/formats.md`.
#[test]
fn the_specified_challenges() {
    let [n, s, t, key] = [253u8, 4, 9, 35].map(BigUint::from);
    let (ring, twos) = (Ring { width: 16, n, s, t }, vec![BigUint::from(2u8); 128]);
    assert_eq!(
        format!("{:x}", BigUint::from_bytes_be(&ring.challenge(b"abc", &twos))),
        "43fa17d45c98c0b382dc30be2b130dad"
    );
    let e = Statement { ring, width: 16, key }.challenge(b"abc", twos[..5].try_into().unwrap());
    assert_eq!(
        format!("{e:x}"),
        "7dd440f5e1a1b90cadfbbd17c02808b7f4b470d5250f5f45f7e11260eb13d815"
    );
}
