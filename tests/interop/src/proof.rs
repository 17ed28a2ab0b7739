//! The modulus proof of `paillier-zk`, with explicit challenges.

use crate::{ours, theirs};
use paillier_zk::paillier_blum_modulus::{Data, PrivateData, Proof, ProofPoint, interactive};
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{U1024, U2048};
use quadres::modulus_proof::CHALLENGES;
use quadres::modulus_proof::hazmat::{Response, respond, verify_responses};
use quadres::{Error, SysRng};
use rand_core::OsRng;

pub fn exchange() {
    let blum =
        BlumInteger::<{ U2048::LIMBS }, { U1024::LIMBS }>::generate(2048, &mut SysRng).unwrap();
    let [p, q] =
        &blum.semiprime().primes().each_ref().map(|prime| theirs(prime.modulus().as_uint()));
    let n: &U2048 = blum.semiprime().modulus().as_uint();
    let data = Data { n: &theirs(n) };
    let commitment = interactive::commit(data, &mut OsRng);
    let challenge = interactive::challenge::<CHALLENGES, _>(data, &mut OsRng);
    let (w, ys): (U2048, _) = (ours(&commitment.w), challenge.ys.each_ref().map(ours));

    let mut responses = [Response::default(); CHALLENGES];
    respond(&blum, &w, &ys, &mut responses).unwrap();
    let mut proof = Proof {
        points: responses.map(|Response { x, a, b, z }| ProofPoint {
            x: theirs(&x),
            a,
            b,
            z: theirs(&z),
        }),
    };
    interactive::verify(data, &commitment, &challenge, &proof, &mut OsRng).unwrap();
    proof.points[0].a ^= true;
    assert!(interactive::verify(data, &commitment, &challenge, &proof, &mut OsRng).is_err());

    let proof = interactive::prove(data, PrivateData { p, q }, &commitment, &challenge).unwrap();
    let mut received =
        proof.points.map(|ProofPoint { x, a, b, z }| Response { x: ours(&x), a, b, z: ours(&z) });
    assert_eq!(verify_responses(n, &w, &ys, &received), Ok(()));
    received[CHALLENGES - 1].b ^= true;
    assert_eq!(verify_responses(n, &w, &ys, &received), Err(Error::ProofMismatch));
}
