//! Whole modulus proofs, ring-Pedersen parameters, and the proof of no small factor.

use crate::inputs::{H, L};
use core::hint::black_box;
use probes::generators::noise;
use probes::measure;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{I256, U64, Uint};
use quadres::factor_proof::hazmat::{prove_with_challenge, verify_with_challenge};
use quadres::ring_pedersen::{SecretParameters, proof_len};
use quadres::{SecretInt, factor_proof, gm, modulus_proof, paillier};

/// They are short, which changes no step.
const SAFE_PRIMES: [u64; 2] = [0xe5b3_1cb9_a6a6_35a3, 0xe3c4_7594_c965_c27b];

const CONTEXT: &[u8] = &[7; 200];

#[inline(never)]
pub fn of_the_modulus([p, q]: &[Uint<H>; 2]) {
    let (rng, context) = (&mut noise(1), black_box(CONTEXT));
    let proof = &mut [0; modulus_proof::encoded_len::<L>()];
    let blum = BlumInteger::<L, H>::from_primes(p, q).unwrap();
    measure("BlumInteger::prove_modulus", || blum.prove_modulus(context, proof, rng)).unwrap();
    let minus_one: Uint<L> = p.resize::<L>().wrapping_mul(q).wrapping_sub(&Uint::ONE);
    let key = gm::SecretKey::<L, H>::from_primes_insecure(p, q, &minus_one, rng).unwrap();
    measure("SecretKey::prove_modulus", || key.prove_modulus(context, proof, rng)).unwrap();
    let key = paillier::SecretKey::<L, H>::from_primes_insecure(p, q, rng).unwrap();
    measure("paillier::SecretKey::prove_modulus", || key.prove_modulus(context, proof, rng))
        .unwrap();
    black_box(proof);
}

#[inline(never)]
pub fn of_the_key_set_up([p, q]: &[Uint<H>; 2]) {
    let (rng, context, own) = (&mut noise(2), black_box(CONTEXT), &parameters());
    let proof = &mut [0; proof_len::<L>()];
    measure("SecretParameters::prove", || own.prove(context, proof, rng)).unwrap();
    black_box(&mut *proof);

    let table = &mut [Uint::ZERO; 192][..];
    let with_table = own.parameters().with_table(table).unwrap();
    let value = SecretInt::<{ U64::LIMBS }>::from_int(black_box(U64::ONE).as_int()).unwrap();
    let blinding = SecretInt::<L>::from_int(p.resize::<L>().as_int()).unwrap();
    let plain = measure("Parameters::commit", || own.parameters().commit(&value, &blinding));
    assert_eq!(
        plain,
        measure("Parameters::commit(table)", || with_table.commit(&value, &blinding))
    );

    let key = &paillier::SecretKey::<L, H>::from_primes_insecure(p, q, rng).unwrap();
    let (public, proof) = (key.public_key(), &mut proof[..factor_proof::encoded_len::<L, L>()]);
    measure("paillier::SecretKey::prove_no_small_factor", || {
        key.prove_no_small_factor(own.parameters(), context, proof, rng)
    })
    .unwrap();
    measure("paillier::PublicKey::verify_no_small_factor", || {
        public.verify_no_small_factor(own, context, proof)
    })
    .unwrap();
    let challenge: I256 = black_box(I256::MAX);
    measure("prove_with_challenge", || {
        prove_with_challenge(key, &with_table, |_| challenge, proof, rng)
    })
    .unwrap();
    measure("verify_with_challenge", || verify_with_challenge(public, own, |_| challenge, proof))
        .unwrap();
}

#[inline(never)]
fn parameters() -> SecretParameters<L, H> {
    let (rng, [p, q]) = (&mut noise(3), &black_box(SAFE_PRIMES).map(Uint::<H>::from_u64));
    measure("SecretParameters::generate", || {
        SecretParameters::<L, H>::generate_insecure(black_box(64), rng)
    })
    .unwrap();
    let own = measure("SecretParameters::from_safe_primes", || {
        SecretParameters::<L, H>::from_safe_primes_insecure(p, q, rng)
    })
    .unwrap();
    let bytes = &mut [0; SecretParameters::<L, H>::ENCODED_LEN];
    measure("SecretParameters::encode", || own.encode(bytes)).unwrap();
    measure("SecretParameters::decode", || SecretParameters::decode_insecure(bytes)).unwrap()
}
