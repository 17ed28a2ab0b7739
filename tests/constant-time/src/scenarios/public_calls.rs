//! The functions of `tests/operations.txt` that take no secret, for the check of the stack. Each is
//! named as in that list. The numbers are small, but lead down the longest paths.

use super::raw_format::Raw;
use crate::probe::GOLDILOCKS;
use crate::probe::{Probe, unlisted};
use arbitrary::{Arbitrary, Unstructured};
use quadres::coin_flip::{
    Alice, AliceOutcome, Answer, Bob, BobOutcome, Challenge, Claim, Offer, Reveal,
};
use quadres::composite::*;
use quadres::crypto_bigint::Uint;
use quadres::encoding::Header;
use quadres::fuzzing::{CarryProne, Toy, bit_length, integer, operand};
use quadres::modulus_proof::hazmat::{Response, verify_responses};
use quadres::modulus_proof::{CHALLENGES, encoded_len, verify, verify_insecure};
use quadres::primality::*;
use quadres::ring_pedersen::{Parameters, SecretParameters, UnverifiedParameters, proof_len};
use quadres::vartime::{PublicInt, split_numbers_vartime};
use quadres::{Modulus, Prime, SecretPrime, factor_proof, gm, paillier};
use serde_core::{Deserialize, Serialize};
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;

/// Each call has a frame of its own, as in a user's function that makes only that one.
macro_rules! measure {
    ($probe:ident, $name:expr, $($call:expr),+ $(,)?) => {$(
        $probe.watch(unlisted($name).on_varying_path(), |_| _ = black_box($call));
    )+};
}

fn text_of(value: &impl Serialize) -> String {
    fmt::from_fn(|formatter| value.serialize(formatter)).to_string()
}

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    primes::<L>(probe);
    number_theory::<L>(probe);
    integers::<L>(probe);
    keys::<L, H>(probe);
    ring_pedersen::<L, H>(probe);
    coin_flip::<L, H>(probe);
    fuzzers_values::<L, H>(probe);
}

fn primes<const L: usize>(probe: &mut Probe) {
    let (p, rng) = (&black_box(Uint::<L>::from_u64(GOLDILOCKS)), &mut probe.generator());
    let (prime, odd) = (Prime::new_vartime(p).unwrap(), p.to_odd().unwrap());
    measure!(probe, "backend", quadres::backend());
    measure!(probe, "Prime::new_vartime", Prime::new_vartime(p));
    measure!(probe, "Prime::non_residue", prime.non_residue());
    measure!(probe, "Prime::new_const_vartime", Prime::new_const_vartime(p));
    measure!(probe, "Modulus::new_const_vartime", Modulus::new_const_vartime(&odd));
    let safe = &Uint::<L>::from_u64(0xffff_ffff_ffff_fa43);
    measure!(probe, "is_{,safe_}prime_vartime", is_prime_vartime(p), is_safe_prime_vartime(safe));
    measure!(probe, "strong_lucas_vartime", strong_lucas_vartime(p));
    for test in [BaseTest::Fermat, BaseTest::SolovayStrassen, BaseTest::MillerRabin] {
        measure!(probe, "BaseTest::passes_vartime", test.passes_vartime(p, &Uint::from_u8(3)));
        measure!(probe, "BaseTest::check_random_vartime", test.check_random_vartime(p, 1, rng));
    }
    measure!(
        probe,
        "PrimeSearch::{new,top_two_bits,three_mod_four,safe,expected_steps}",
        PrimeSearch::<L>::new(99).top_two_bits().three_mod_four().safe().expected_steps()
    );
}

fn number_theory<const L: usize>(probe: &mut Probe) {
    // A power of 2, a square of a prime beyond trial division, and a prime that takes a search.
    let [n, p, one, four] =
        &black_box([8 * 65537 * 65537 * 1_000_003, GOLDILOCKS, 1, 4].map(Uint::<L>::from_u64));
    let [room, spare] = &mut [[(Uint::ZERO, 0); 4]; 2];
    let found = Factorization::find_vartime(n, &[], 1 << 20, room).unwrap();
    // Elliptic curves take the most stack, and at the full width only for a composite that fills it.
    let hard = black_box(p.wrapping_pow_vartime(&Uint::<1>::from_u32(Uint::<L>::BITS / 64 - 1)));
    let hard = hard.wrapping_mul(&Uint::<L>::from_u64(u64::MAX - 58));
    let enough_for_a_curve: u64 = 180_000 * (u64::from(Uint::<L>::BITS / 64).pow(2) + 12);
    measure!(
        probe,
        "Factorization::{new,find,find_with_progress,phi,is_square,sqrt,roots,solve_quadratic}_vartime",
        Factorization::new_vartime(found.factors()),
        Factorization::find_vartime(n, &[], 1 << 20, spare),
        Factorization::find_with_progress_vartime(&hard, &[], enough_for_a_curve, spare, drop)
            .err(),
        found.phi_vartime(),
        found.is_square_vartime(four),
        found.sqrt_vartime(four),
        found.roots_vartime(four),
        found.solve_quadratic_vartime(four, four, &Uint::ZERO),
    );
    measure!(probe, "Factorization::{product,factors}", (found.product(), found.factors()));

    let congruences = &[n, p].map(|modulus| Congruence::new_vartime(one, modulus).unwrap());
    let [first, _] = congruences;
    measure!(probe, "Congruence::new_vartime", Congruence::new_vartime(four, n));
    measure!(probe, "Congruence::below_vartime", first.below_vartime(p));
    measure!(probe, "Congruence::{remainder,modulus}", (first.remainder(), first.modulus()));
    measure!(
        probe,
        "{crt,solve_linear,solve_quadratic,factor_from_roots}_vartime",
        crt_vartime(congruences),
        solve_linear_vartime(four, four, n),
        solve_quadratic_vartime(one, four, &Uint::from_u8(3), p),
        factor_from_roots_vartime(&Uint::from_u8(15), one, four),
    );
    let (mut roots, mut solutions) = (found.roots_vartime(four), first.below_vartime(p));
    measure!(
        probe,
        "{Roots,Solutions}::{next,size_hint,remaining}",
        (roots.next(), roots.size_hint(), roots.remaining()),
        (solutions.next(), solutions.size_hint(), solutions.remaining()),
    );
}

fn integers<const L: usize>(probe: &mut Probe) {
    let (x, n) = (&PublicInt::<L>::new_vartime(&Uint::from_u8(5), true), &Uint::<L>::from_u8(96));
    let nested = &format!("{}1{}", "(1+2*3^".repeat(99), ")".repeat(99));
    measure!(
        probe,
        "PublicInt::{new,parse,parse_with_hints,reduce,mul_mod,invert_mod,pow_mod,kronecker}_vartime",
        PublicInt::new_vartime(n, true),
        PublicInt::<L>::parse_vartime(nested),
        PublicInt::<L>::parse_with_hints_vartime("((2^7-1)*3)^2", &mut |_| ()),
        x.reduce_vartime(n),
        x.mul_mod_vartime(x, n),
        x.invert_mod_vartime(n),
        x.pow_mod_vartime(x, n),
        x.kronecker_vartime(x),
    );
    measure!(
        probe,
        "PublicInt::{from,magnitude,is_negative}",
        (PublicInt::from(*n.as_int()), x.magnitude(), x.is_negative())
    );
    measure!(
        probe,
        "split_numbers_vartime",
        split_numbers_vartime("1, 2", |_| true).map(Iterator::count)
    );
}

/// The secure constructors stop early at a short modulus, so they get the largest too.
fn keys<const L: usize, const H: usize>(probe: &mut Probe) {
    let rng = &mut probe.generator();
    let is_secure = Uint::<L>::BITS >= 2048;
    let bits = if is_secure { 2048 } else { 80 };
    let secret = gm::SecretKey::<L, H>::generate_insecure(bits, rng).unwrap();
    let (key, proof) = (secret.public_key(), &mut vec![0; encoded_len::<L>()]);
    let (n, y, wide) = (key.n(), key.y(), &Uint::<L>::MAX.wrapping_sub(&Uint::from_u8(2)));
    let bytes = &mut key.encode_to_vec();
    measure!(
        probe,
        "PublicKey::{new,new_insecure,n,y,encode,encode_to_vec,decode,decode_insecure,serialize,deserialize}",
        gm::PublicKey::new(wide, y),
        gm::PublicKey::new_insecure(key.n(), key.y()),
        (key.encode(bytes), key.encode_to_vec(), text_of(key)),
        gm::PublicKey::<L>::decode(bytes),
        gm::PublicKey::<L>::decode_insecure(bytes),
        gm::PublicKey::<L>::deserialize(Raw(bytes)),
    );
    measure!(
        probe,
        "Header::{decode,kind,bits}",
        Header::decode(bytes).map(|h| (h.kind(), h.bits()))
    );
    measure!(
        probe,
        "*::{eq,hash}",
        key == black_box(key),
        RandomState::new().hash_one(gm::Ciphertext::from_uint(*y))
    );

    let sent = &mut [gm::Ciphertext::from_uint(*y)];
    let bytes = &mut gm::Ciphertext::encode_slice_to_vec(sent);
    measure!(
        probe,
        "Ciphertext::{encoded_len,decoded_count,serialize,deserialize}",
        (gm::Ciphertext::<L>::encoded_len(1), gm::Ciphertext::<L>::decoded_count(bytes)),
        (text_of(&sent[0]), gm::Ciphertext::<L>::deserialize(Raw(bytes))),
    );
    measure!(
        probe,
        "Ciphertext::{encode,decode}_slice{,_to_vec}",
        (gm::Ciphertext::encode_slice(sent, bytes), gm::Ciphertext::encode_slice_to_vec(sent)),
        (
            gm::Ciphertext::decode_slice(bytes, sent),
            gm::Ciphertext::<L>::decode_slice_to_vec(bytes)
        ),
    );

    let other = &paillier::PublicKey::new_insecure(n).unwrap();
    let bytes = &mut vec![0; paillier::PublicKey::<L>::ENCODED_LEN];
    measure!(
        probe,
        "paillier::PublicKey::{new,new_insecure,n,encode,encode_to_vec,decode,decode_insecure,serialize,deserialize}",
        paillier::PublicKey::new(wide),
        paillier::PublicKey::new_insecure(other.n()),
        (other.encode(bytes), other.encode_to_vec(), text_of(other)),
        paillier::PublicKey::<L>::decode(bytes),
        paillier::PublicKey::<L>::decode_insecure(bytes),
        paillier::PublicKey::<L>::deserialize(Raw(bytes)),
    );
    let sent = &mut [paillier::Ciphertext::<L>::default()];
    let bytes = &mut vec![0; paillier::Ciphertext::<L>::encoded_len(1)];
    measure!(probe, "*::default", paillier::Ciphertext::<L>::default());
    measure!(
        probe,
        "paillier::Ciphertext::{encoded_len,decoded_count,encode_slice,decode_slice,encode_slice_to_vec,decode_slice_to_vec,serialize,deserialize}",
        (paillier::Ciphertext::encode_slice(sent, bytes), text_of(&sent[0])),
        (
            paillier::Ciphertext::<L>::decoded_count(bytes),
            paillier::Ciphertext::decode_slice(bytes, sent)
        ),
        (
            paillier::Ciphertext::encode_slice_to_vec(sent),
            paillier::Ciphertext::<L>::decode_slice_to_vec(bytes)
        ),
        paillier::Ciphertext::<L>::deserialize(Raw(bytes)),
    );

    measure!(probe, "SecretKey::prove_modulus", secret.prove_modulus(b"", proof, rng).unwrap());
    measure!(probe, "encoded_len", encoded_len::<L>());
    measure!(probe, "PublicKey::verify_modulus", key.verify_modulus(b"", proof).unwrap());
    measure!(
        probe,
        "paillier::PublicKey::verify_modulus",
        other.verify_modulus(b"", proof).unwrap()
    );
    measure!(probe, "verify{,_insecure}", verify(wide, b"", proof), verify_insecure(n, b"", proof));
    let odd = n.to_odd().unwrap();
    let w = (2..).map(Uint::from_u32).find(|w| quadres::jacobi(w, &odd).to_i8() == -1).unwrap();
    let challenges = &[Uint::ONE; CHALLENGES];
    let responses = &[Response { x: Uint::ONE, a: false, b: false, z: Uint::ONE }; CHALLENGES];
    assert_eq!(verify_responses(n, &w, challenges, responses).is_ok(), is_secure);
    measure!(probe, "verify_responses", verify_responses(n, &w, challenges, responses));
}

/// With the proofs themselves, which other scenarios take only at narrower widths.
fn ring_pedersen<const L: usize, const H: usize>(probe: &mut Probe) {
    let rng = &mut probe.generator();
    let own = &SecretParameters::<L, H>::generate_insecure(80, rng).unwrap();
    let (ring, wide) = (own.parameters(), &Uint::<L>::MAX.wrapping_sub(&Uint::from_u8(2)));
    let (bytes, proof) =
        (&mut vec![0; Parameters::<L>::ENCODED_LEN], &mut vec![0; proof_len::<L>()]);
    measure!(probe, "proof_len", proof_len::<L>());
    measure!(probe, "Parameters::{encode,serialize}", (ring.encode(bytes), text_of(ring)));
    measure!(probe, "SecretParameters::prove", own.prove(b"", proof, rng).unwrap());
    let received = &UnverifiedParameters::<L>::decode_insecure(bytes).unwrap();
    measure!(
        probe,
        "UnverifiedParameters::{new,new_insecure,decode,decode_insecure,encode,verify,assume_verified,serialize,deserialize}",
        UnverifiedParameters::new(wide, ring.s(), ring.t()),
        UnverifiedParameters::new_insecure(ring.modulus().as_uint(), ring.s(), ring.t()),
        UnverifiedParameters::<L>::decode(bytes),
        UnverifiedParameters::<L>::decode_insecure(bytes),
        (received.encode(bytes), received.assume_verified(), text_of(received)),
        received.verify(b"", proof).unwrap(),
        UnverifiedParameters::<L>::deserialize(Raw(bytes)),
    );
    let key = paillier::SecretKey::<L, H>::generate_insecure(80, rng).unwrap();
    let proof = &mut vec![0; factor_proof::encoded_len::<L, L>()];
    measure!(
        probe,
        "paillier::SecretKey::prove_no_small_factor",
        key.prove_no_small_factor(ring, b"", proof, rng).unwrap()
    );
    measure!(
        probe,
        "paillier::PublicKey::verify_no_small_factor",
        key.public_key().verify_no_small_factor(own, b"", proof).unwrap()
    );
}

fn coin_flip<const L: usize, const H: usize>(probe: &mut Probe) {
    macro_rules! message {
        ($Type:ident, $value:ident) => {
            let bytes = &mut vec![0; $Type::<L>::ENCODED_LEN];
            measure!(
                probe,
                concat!(stringify!($Type), "::{encode,decode,serialize,deserialize}"),
                ($value.encode(bytes), text_of(&$value)),
                ($Type::<L>::decode(bytes), $Type::<L>::deserialize(Raw(bytes))),
            );
        };
    }
    let n = BlumInteger::<L, H>::from_primes(&Uint::from_u8(43), &Uint::from_u8(71)).unwrap();
    let rng = &mut probe.generator();
    // Bob concedes half of the games.
    for _ in 0..64 {
        let (alice, offer) = Alice::offer_insecure(n.clone());
        let (bob, challenge) = Bob::challenge_insecure(&offer, &Uint::from_u8(192)).unwrap();
        let (alice, answer) = alice.answer(&challenge, rng).unwrap();
        let (BobOutcome::Conceded(bob), claim) = bob.claim_vartime(&answer).unwrap() else {
            continue;
        };
        let Ok(AliceOutcome::Won(reveal)) = alice.settle(&claim) else { panic!("Bob conceded") };
        message!(Offer, offer);
        message!(Challenge, challenge);
        message!(Answer, answer);
        message!(Claim, claim);
        message!(Reveal, reveal);
        measure!(probe, "BobConceded::verify", bob.verify(&reveal).unwrap());
        return;
    }
}

fn fuzzers_values<const L: usize, const H: usize>(probe: &mut Probe) {
    let input = || Unstructured::new(&[3; 64]);
    measure!(
        probe,
        "*::{arbitrary,size_hint}",
        (Modulus::<L>::arbitrary(&mut input()), Modulus::<L>::size_hint(0)),
        Prime::<L>::arbitrary(&mut input()),
        SecretPrime::<L>::arbitrary(&mut input()),
        BlumInteger::<L, H>::arbitrary(&mut input()),
        gm::SecretKey::<L, H>::arbitrary(&mut input()),
        gm::PublicKey::<L>::arbitrary(&mut input()),
        paillier::SecretKey::<L, H>::arbitrary(&mut input()),
        paillier::PublicKey::<L>::arbitrary(&mut input()),
        CarryProne::<L>::arbitrary(&mut input()),
        // A least size takes another search.
        Toy::<paillier::SecretKey<L, H>, 200>::arbitrary(&mut input()),
    );
    for byte in 0..12 {
        let bytes = &[byte; 32];
        measure!(
            probe,
            "{bit_length,integer,operand}",
            bit_length(&mut Unstructured::new(bytes), Uint::<L>::BITS),
            integer::<L>(&mut Unstructured::new(bytes), Uint::<L>::BITS),
            operand(&mut Unstructured::new(bytes), &Uint::<L>::MAX, Uint::<L>::BITS),
        );
    }
}
