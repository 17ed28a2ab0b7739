//! The modulus proof, against a prover and a verifier on num-bigint that follow `docs/formats.md`.
//!
//! Each forgery is shown to fail exactly the checks that it is named for, so no other check hides them.
//! Three checks have no forgery of their own:
//!
//! - An even `n` has the small factor 2.
//! - A root of zero gives `y = 0`, which is no unit.
//! - A perfect power shares a factor with its totient, so most challenges have no `n`-th root.

use crate::support::*;
use num_bigint::BigUint;
use num_integer::Integer;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{U2048, Uint};
use quadres::modulus_proof::hazmat::{Response, respond, verify_responses};
use quadres::modulus_proof::{encoded_len, verify, verify_insecure};
use quadres::{Error, gm, paillier};
use shake::{ExtendableOutput, Shake256, Update, XofReader};

const GOLDEN: &[u8] = include_bytes!("../golden/v1/modulus-proof-2048.bin");
const CONTEXT: &[u8] = b"version 1";

/// Toy primes that are 3 modulo 4. Their products leave room for `x + n` in 128 bits.
const P: u64 = 1_099_511_627_791;
const Q: u64 = 1_099_511_627_803;
const R: u64 = 1_099_511_627_831;

#[derive(Clone)]
struct Proof {
    width: usize,
    w: BigUint,
    /// `x`, `a`, `b` and `z`.
    responses: Vec<(BigUint, u8, u8, BigUint)>,
}

fn padded(x: &BigUint, width: usize) -> Vec<u8> {
    let bytes = x.to_bytes_be();
    [vec![0; width - bytes.len()], bytes].concat()
}

fn challenges(width: usize, context: &[u8], n: &BigUint, w: &BigUint) -> Vec<BigUint> {
    let mut hash = Shake256::default();
    for field in
        [b"quadres modulus proof, version 1", context, &padded(n, width), &padded(w, width)]
    {
        hash.update(&(field.len() as u64).to_be_bytes());
        hash.update(field);
    }
    let mut bytes = vec![0; 128 * 2 * width];
    hash.finalize_xof().read(&mut bytes);
    bytes.chunks(2 * width).map(|bytes| BigUint::from_bytes_be(bytes) % n).collect()
}

fn adjusted(n: &BigUint, w: &BigUint, y: &BigUint, a: u8, b: u8) -> BigUint {
    (n - 1u8).pow(a.into()) * w.pow(b.into()) * y % n
}

impl Proof {
    fn decode(bytes: &[u8]) -> Self {
        let width = usize::from(u16::from_be_bytes([bytes[6], bytes[7]]));
        let (w, rest) = bytes[8..].split_at(width);
        let integer = BigUint::from_bytes_be;
        let response =
            |r: &[u8]| (integer(&r[..width]), r[width], r[width + 1], integer(&r[width + 2..]));
        Self { width, w: integer(w), responses: rest.chunks(2 * width + 2).map(response).collect() }
    }

    fn encode(&self) -> Vec<u8> {
        let mut bytes =
            [b"QRES\x31\x01", &(self.width as u16).to_be_bytes()[..], &padded(&self.w, self.width)]
                .concat();
        for (x, a, b, z) in &self.responses {
            bytes.extend([padded(x, self.width), vec![*a, *b], padded(z, self.width)].concat());
        }
        bytes
    }

    /// The best that the owner of these primes can do: each root is right wherever it exists.
    fn attempt(width: usize, primes: &[BigUint], w: Option<BigUint>) -> Self {
        let (n, one): (BigUint, _) = (primes.iter().product(), BigUint::from(1u8));
        let w = w
            .or_else(|| (2u8..).map(BigUint::from).find(|w| reference_jacobi(w, &n) == -1))
            .unwrap();
        let phi: BigUint = primes.iter().map(|p| p - 1u8).product();
        let odd_part = &phi >> phi.trailing_zeros().unwrap();
        let fourth = BigUint::from(4u8).modinv(&odd_part).unwrap();
        let nth = n.modinv(&phi).unwrap_or(one);
        let respond = |y: BigUint| {
            let is_square = |&(a, b): &(u8, u8)| {
                primes.iter().all(|p| reference_jacobi(&adjusted(&n, &w, &y, a, b), p) >= 0)
            };
            let (a, b) =
                [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().find(is_square).unwrap_or((0, 0));
            (
                adjusted(&n, &w, &y, a, b).modpow(&fourth, &n).max(1u8.into()),
                a,
                b,
                y.modpow(&nth, &n),
            )
        };
        Self {
            width,
            responses: challenges(width, CONTEXT, &n, &w).into_iter().map(respond).collect(),
            w,
        }
    }

    /// Every check but that of size which the proof fails.
    fn faults(&self, n: &BigUint, context: &[u8]) -> Vec<&'static str> {
        let (w, one) = (&self.w, BigUint::from(1u8));
        let ys = challenges(self.width, context, n, w);
        let pairs = || ys.iter().zip(&self.responses);
        let checks = [
            ("small factor", (2..1u32 << 16).all(|d| n % d != BigUint::ZERO)),
            ("prime", !reference_is_prime(n)),
            ("w range", w < n),
            ("w symbol", reference_jacobi(w, n) == -1),
            ("count", self.responses.len() == 128),
            ("unit", ys.iter().all(|y| y.gcd(n) == one)),
            ("bits", pairs().all(|(_, (_, a, b, _))| *a < 2 && *b < 2)),
            (
                "range",
                pairs().all(|(_, (x, _, _, z))| [x, z].iter().all(|root| (&one..n).contains(root))),
            ),
            (
                "fourth root",
                pairs().all(|(y, (x, a, b, _))| x.pow(4) % n == adjusted(n, w, y, *a, *b)),
            ),
            ("nth root", pairs().all(|(y, (.., z))| z.modpow(n, n) == *y)),
        ];
        checks.into_iter().filter(|(_, holds)| !holds).map(|(name, _)| name).collect()
    }
}

fn toy_attempt(primes: &[u64], w: Option<BigUint>) -> (BigUint, Proof) {
    let primes: Vec<BigUint> = primes.iter().map(|&p| p.into()).collect();
    assert!(primes.iter().all(reference_is_prime));
    (primes.iter().product(), Proof::attempt(16, &primes, w))
}

#[track_caller]
fn assert_refused((n, proof): &(BigUint, Proof), faults: &[&str], error: Error) {
    assert_eq!(proof.faults(n, CONTEXT), faults);
    assert_eq!(verify_insecure(&uint::<L128>(n), CONTEXT, &proof.encode()), Err(error));
}

fn altered(change: impl FnOnce(&BigUint, &mut Proof)) -> (BigUint, Proof) {
    let (n, mut proof) = toy_attempt(&[P, Q], None);
    change(&n, &mut proof);
    (n, proof)
}

fn blum(p: u64, q: u64) -> BlumInteger<L128, L64> {
    BlumInteger::from_primes(&p.into(), &q.into()).unwrap()
}

#[test]
fn each_side_agrees_with_the_reference() {
    let (n, proof) = toy_attempt(&[P, Q], None);
    assert_eq!(verify_insecure(&uint::<L128>(&n), CONTEXT, &proof.encode()), Ok(()));
    assert_eq!(verify(&uint::<L128>(&n), CONTEXT, &proof.encode()), Err(Error::ModulusTooSmall));
    for (seed, primes) in [[P, Q], [Q, P], [R, P], [u64::MAX - 188, R]].into_iter().enumerate() {
        let mut bytes = [0; encoded_len::<L128>()];
        blum(primes[0], primes[1])
            .prove_modulus(CONTEXT, &mut bytes, &mut rng(seed as u64))
            .unwrap();
        let (n, expected) = toy_attempt(&primes, Some(Proof::decode(&bytes).w));
        assert!(expected.faults(&n, CONTEXT).is_empty() && expected.encode() == bytes);
    }
}

#[test]
fn version_one_verifies() {
    let key = paillier::SecretKey2048::decode(crate::paillier::SECRET).unwrap();
    assert_eq!(verify(key.public_key().n(), CONTEXT, GOLDEN), Ok(()));
    assert_eq!(key.public_key().verify_modulus(b"version 2", GOLDEN), Err(Error::ProofMismatch));
}

#[test]
fn generated_keys_of_both_schemes_are_proved() {
    let mut proof = vec![0; encoded_len::<L2048>()];
    KEY.prove_modulus(b"", &mut proof, &mut rng(0)).unwrap();
    assert_eq!(KEY.public_key().verify_modulus(b"", &proof), Ok(()));

    let key = paillier::SecretKey::<L128, L64>::generate_insecure(127, &mut rng(0)).unwrap();
    let proof = &mut proof[..encoded_len::<L128>()];
    key.prove_modulus(&[7; 1000], proof, &mut rng(0)).unwrap();
    assert_eq!(key.public_key().verify_modulus(&[7; 1000], proof), Ok(()));
}

#[test]
fn a_prime_modulus() {
    assert_refused(&toy_attempt(&[P], None), &["prime"], Error::PrimeModulus);
}

#[test]
fn a_small_factor() {
    assert_refused(&toy_attempt(&[65519, P], None), &["small factor"], Error::SmallFactor);
    let (_, proof) = toy_attempt(&[P, Q], None);
    for factor in odd_primes_below(1 << 16).step_by(97).chain([65521]) {
        let n = uint::<L128>(&(BigUint::from(P) * factor));
        assert_eq!(
            verify_insecure(&n, CONTEXT, &proof.encode()),
            Err(Error::SmallFactor),
            "{factor}"
        );
    }
    let even = uint::<L128>(&(BigUint::from(P) * 2u8));
    assert_eq!(verify_insecure(&even, CONTEXT, &proof.encode()), Err(Error::EvenModulus));
}

#[test]
fn a_prime_of_seventeen_bits_is_not_noticed() {
    let (n, proof) = toy_attempt(&[65539, P], None);
    assert_eq!(verify_insecure(&uint::<L128>(&n), CONTEXT, &proof.encode()), Ok(()));
}

#[test]
fn a_prime_power() {
    let cube = toy_attempt(&[P, P, P], None);
    assert!(cube.1.faults(&cube.0, CONTEXT).contains(&"nth root"));
    assert_eq!(
        verify_insecure(&uint::<L128>(&cube.0), CONTEXT, &cube.1.encode()),
        Err(Error::PerfectPower)
    );
}

#[test]
fn three_primes_or_one_that_is_not_three_modulo_four() {
    assert_refused(&toy_attempt(&[P, Q, R], None), &["fourth root"], Error::ProofMismatch);
    assert_refused(&toy_attempt(&[P, 1_000_033], None), &["fourth root"], Error::ProofMismatch);
}

#[test]
fn a_modulus_that_shares_a_factor_with_its_totient() {
    // The second prime is twice the first, plus 1.
    assert_refused(
        &toy_attempt(&[1_000_151, 2_000_303], None),
        &["nth root"],
        Error::ProofMismatch,
    );
}

#[test]
fn a_w_that_is_no_unit() {
    // With w = 0, x = 0 would answer everything. A multiple of one prime also keeps x in range.
    let (n, mut proof) = toy_attempt(&[P, Q, R], Some(BigUint::ZERO));
    proof.responses.iter_mut().for_each(|(x, _, b, _)| (*x, *b) = (BigUint::ZERO, 1));
    assert_refused(&(n, proof), &["w symbol", "range"], Error::ProofCommitment);
    let forged = toy_attempt(&[P, Q, R], Some(BigUint::from(P) * Q));
    assert_refused(&forged, &["w symbol"], Error::ProofCommitment);
}

#[test]
fn a_w_out_of_range() {
    let (n, proof) = toy_attempt(&[P, Q], None);
    assert_refused(&toy_attempt(&[P, Q], Some(proof.w + n)), &["w range"], Error::ProofCommitment);
}

#[test]
fn a_short_or_long_proof() {
    assert_refused(
        &altered(|_, proof| proof.responses.truncate(127)),
        &["count"],
        Error::Truncated,
    );
    assert_refused(&altered(|_, proof| proof.responses.clear()), &["count"], Error::Truncated);
    assert_refused(
        &altered(|_, proof| proof.responses.extend_from_within(..1)),
        &["count"],
        Error::TrailingBytes,
    );
}

#[test]
fn a_challenge_that_is_no_unit() {
    let n = BigUint::from(65539u32) * P;
    let has_one =
        |w: &BigUint| challenges(16, CONTEXT, &n, w).iter().any(|y| y % 65539u32 == BigUint::ZERO);
    let w = (2u32..).map(BigUint::from).find(|w| reference_jacobi(w, &n) == -1 && has_one(w));
    assert_refused(&toy_attempt(&[65539, P], w), &["unit"], Error::ProofChallenge);
}

#[test]
fn each_response_is_checked() {
    for index in [0, 1, 7, 8, 66, 127] {
        let with = |change: fn(&BigUint, &mut (BigUint, u8, u8, BigUint))| {
            altered(|n, proof| change(n, &mut proof.responses[index]))
        };
        assert_refused(&with(|n, response| response.0 += n), &["range"], Error::ProofOutOfRange);
        assert_refused(&with(|n, response| response.3 += n), &["range"], Error::ProofOutOfRange);
        assert_refused(&with(|_, response| response.1 += 2), &["bits"], Error::ProofOutOfRange);
        assert_refused(
            &with(|_, response| response.0 += 1u8),
            &["fourth root"],
            Error::ProofMismatch,
        );
        assert_refused(
            &with(|n, response| response.3 = n - &response.3),
            &["nth root"],
            Error::ProofMismatch,
        );
        let times_w = altered(|n, Proof { w, responses, .. }| {
            let (x, _, b, _) = &mut responses[index];
            (*x, *b) = (&*x * &*w % n, *b + 4);
        });
        assert_refused(&times_w, &["bits"], Error::ProofOutOfRange);
    }
}

#[test]
fn another_context_or_key() {
    let (n, proof) = toy_attempt(&[P, Q], None);
    for context in [&b""[..], b"version 1\0", b"Version 1"] {
        assert_eq!(
            verify_insecure(&uint::<L128>(&n), context, &proof.encode()),
            Err(Error::ProofMismatch)
        );
    }
    let other = uint::<L128>(&(BigUint::from(P) * R));
    let refusal = verify_insecure(&other, CONTEXT, &proof.encode()).unwrap_err();
    assert!(matches!(
        refusal,
        Error::ProofCommitment | Error::ProofOutOfRange | Error::ProofMismatch
    ));
    let wide = verify_insecure(&uint::<L2048>(&n), CONTEXT, &proof.encode());
    assert_eq!(wide, Err(Error::WrongWidth { expected: 2048, actual: 128 }));
}

#[test]
fn the_prover_says_why_a_key_cannot_be_proved() {
    let (proof, rng) = (&mut [0xaa; encoded_len::<L128>()], &mut rng(0));
    let short = Err(Error::BufferLength { expected: proof.len(), actual: 9 });
    assert_eq!((blum(P, Q).prove_modulus(b"", &mut proof[..9], rng), *proof), (short, [0xaa; _]));
    assert_eq!(
        (blum(65519, Q).prove_modulus(b"", proof, rng), *proof),
        (Err(Error::SmallFactor), [0; _])
    );
    assert_eq!(
        blum(1_000_151, 2_000_303).prove_modulus(b"", proof, rng),
        Err(Error::NotCoprimeToPhi)
    );
    let key =
        paillier::SecretKey::<L128, L64>::from_primes_insecure(&P.into(), &small(1_000_033), rng);
    assert_eq!(key.unwrap().prove_modulus(b"", proof, rng), Err(Error::NotBlum));

    // A true proof of the modulus does not vouch for another y.
    let n = BigUint::from(P) * Q;
    let key = gm::SecretKey::from_primes_insecure(&P.into(), &Q.into(), &uint(&(&n - 4u8)), rng);
    let key: ToyKey = key.unwrap();
    assert_eq!(key.prove_modulus(b"", proof, rng), Err(Error::NotMinusOne));
    blum(P, Q).prove_modulus(b"", proof, rng).unwrap();
    assert_eq!(key.public_key().verify_modulus(b"", proof), Err(Error::NotMinusOne));
}

#[test]
fn explicit_challenges() {
    let key = paillier::SecretKey2048::decode(crate::paillier::SECRET).unwrap();
    let ([p, q], n, golden) = (key.primes(), key.public_key().n(), Proof::decode(GOLDEN));
    let (factors, w) = (BlumInteger::from_primes(p, q).unwrap(), uint(&golden.w));
    let mut ys: Vec<U2048> =
        challenges(256, CONTEXT, &big(n), &golden.w).iter().map(uint).collect();
    let response = |(x, a, b, z): &(BigUint, u8, u8, BigUint)| Response {
        x: uint(x),
        a: *a == 1,
        b: *b == 1,
        z: uint(z),
    };
    let responses: Vec<_> = golden.responses.iter().map(response).collect();
    let mut out = [Response::default(); 7];
    respond(&factors, &w, &ys[..7], &mut out).unwrap();
    assert_eq!(out, responses[..7]);
    assert_eq!(verify_responses(n, &w, &ys, &responses), Ok(()));
    let few = verify_responses(n, &w, &ys[..127], &responses[..127]);
    assert_eq!(few, Err(Error::BufferLength { expected: 128, actual: 127 }));
    assert_eq!(respond(&factors, &Uint::ONE, &ys[..7], &mut out), Err(Error::ProofCommitment));

    for bad in [Uint::ZERO, p.resize(), n.wrapping_add(&Uint::ONE)] {
        ys[6] = bad;
        assert_eq!(verify_responses(n, &w, &ys, &responses), Err(Error::ProofChallenge));
        let refusal = respond(&factors, &w, &ys[..7], &mut out);
        assert_eq!((refusal, out), (Err(Error::ProofChallenge), [Response::default(); 7]));
    }
}
