//! The prover of the modulus proof.

use super::{gm, paillier};
use crate::probe::{Probe, listed};
use crate::secrecy;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::Uint;
use quadres::modulus_proof::encoded_len;
use quadres::modulus_proof::hazmat::{Response, respond};
use std::array;
use std::hint::black_box;

/// Wider proofs take too long to follow, and are the same few answers over and over.
const MAX_WHOLE_BITS: u32 = 1536;

/// Full lanes, and one more.
const CHALLENGES: usize = 5;

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    let [p, q] = probe.variant.blum_primes::<H>();
    let n = p.resize::<L>().wrapping_mul(&q).to_odd().unwrap();
    let w = (2..).map(Uint::from_u32).find(|w| quadres::jacobi(w, &n).to_i8() == -1).unwrap();
    let blum = BlumInteger::<L, H>::from_primes(&probe.secret(p), &probe.secret(q)).unwrap();
    let challenges: [Uint<L>; CHALLENGES] =
        array::from_fn(|_| probe.integer::<L>().shr_vartime(1) | Uint::ONE);
    let mut responses = [Response::default(); CHALLENGES];
    let (challenges, out) = black_box((&challenges[..], &mut responses[..]));
    probe.watch(listed("respond"), |_| respond(&blum, &w, challenges, out)).unwrap();
    probe.reveal(responses.map(|response| [response.x, response.z]));

    if const { Uint::<L>::BITS <= MAX_WHOLE_BITS } {
        let proof = &mut [0; encoded_len::<48>()][..encoded_len::<L>()];
        let (gm, paillier) = (gm::import::<L, H>(probe, 1), paillier::import::<L, H>(probe));
        let context: &[u8] = black_box(&[7; 200]);
        probe
            .watch(listed("BlumInteger::prove_modulus"), |rng| {
                blum.prove_modulus(context, proof, rng)
            })
            .unwrap();
        assert!(!secrecy::is_tracked() || secrecy::is_tainted(proof));
        probe
            .watch(listed("SecretKey::prove_modulus"), |rng| gm.prove_modulus(context, proof, rng))
            .unwrap();
        probe
            .watch(listed("paillier::SecretKey::prove_modulus"), |rng| {
                paillier.prove_modulus(context, proof, rng)
            })
            .unwrap();
    }
}
