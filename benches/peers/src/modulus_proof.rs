//! The modulus proof against `paillier-zk` on GMP.

use crate::inputs::{self, peer_integer};
use crate::race::{Table, by_back_end, race};
use crypto_bigint::{Uint, nlimbs};
use paillier_zk::paillier_blum_modulus::{Data, PrivateData, non_interactive};
use quadres::modulus_proof::{CHALLENGES, encoded_len};
use quadres::paillier::SecretKey;
use rand_chacha_03::ChaCha20Rng as PeerRng;
use rand_chacha_03::rand_core::SeedableRng;
use sha2::Sha256;
use std::hint::black_box;

fn proof<const L: usize, const H: usize>(table: &Table) {
    let key = SecretKey::<L, H>::generate(&mut inputs::rng(0)).expect("the generator is sound");
    let ([p, q], n, bits) =
        (&key.primes().map(peer_integer), &peer_integer(key.public_key().n()), Uint::<L>::BITS);
    let (data, secrets) = (Data { n }, PrivateData { p, q });
    let prove = |seed: usize| {
        let mut proof = vec![0; encoded_len::<L>()];
        key.prove_modulus(b"race", &mut proof, &mut inputs::rng(seed as u64))
            .expect("the key is sound");
        proof
    };
    let peer_proves = |seed: usize| {
        let rng = &mut PeerRng::seed_from_u64(seed as u64);
        non_interactive::prove::<CHALLENGES, Sha256>(&"race", data, secrets, rng)
            .expect("the key is sound")
    };
    let name = "paillier-zk";
    table.row(
        &format!("modulus proof, proving, {bits} bits"),
        name,
        by_back_end((10.0, 15.0), (3.0, 5.0)),
        || {
            race(
                &mut |seed| _ = black_box(prove(seed)),
                &mut [&mut |seed| _ = black_box(peer_proves(seed))],
            )
        },
    );
    table.row(
        &format!("modulus proof, verifying, {bits} bits"),
        name,
        by_back_end((4.0, 6.0), (1.5, 2.2)),
        || {
            let (ours, peers, rng) = (prove(0), peer_proves(0), &mut PeerRng::seed_from_u64(0));
            race(
                &mut |_| {
                    key.public_key().verify_modulus(b"race", &ours).expect("the proof is sound")
                },
                &mut [&mut |_| {
                    non_interactive::verify::<CHALLENGES, Sha256>(&"race", data, &peers, rng)
                        .expect("the proof is sound")
                }],
            )
        },
    );
}

pub fn run(table: &Table) {
    proof::<{ nlimbs(2048) }, { nlimbs(1024) }>(table);
    proof::<{ nlimbs(3072) }, { nlimbs(1536) }>(table);
}
