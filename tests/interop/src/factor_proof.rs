//! The proof of no small factor of `paillier-zk`, with explicit challenges.

use crate::{ours, theirs};
use fast_paillier::backend::Integer;
use paillier_zk::no_small_factor::{
    Aux, Commitment, Data, PrivateData, Proof, SecurityParams, interactive,
};
use quadres::crypto_bigint::{I256, U2048, U8192};
use quadres::factor_proof::encoded_len;
use quadres::factor_proof::hazmat::{prove_with_challenge, verify_with_challenge};
use quadres::paillier::SecretKey2048;
use quadres::ring_pedersen::SecretParameters2048;
use quadres::{Error, SecretInt, SysRng};
use rand_core::OsRng;

const PARAMETERS: &[u8] = include_bytes!("../../golden/v2/ring-pedersen-secret-2048.bin");
const HEADER: &[u8] = b"QRES\x33\x02\x01\x00";
const RESPONSE_LENS: [usize; 5] = [225, 225, 353, 353, 609];
const SECURITY: SecurityParams = SecurityParams { l: 256, epsilon: 512 };

fn read_signed(bytes: &[u8]) -> Integer {
    Integer::from_bytes_msf(bytes) - (Integer::from(bytes[0] >> 7) << (8 * bytes.len()))
}

fn write_signed(x: &Integer, len: usize) -> Vec<u8> {
    let bytes = ours::<{ U8192::LIMBS }>(&(x + (Integer::one() << (8 * len)))).to_be_bytes();
    bytes[bytes.len() - len..].to_vec()
}

pub fn exchange() {
    let (key, own) = (
        SecretKey2048::generate(&mut SysRng).unwrap(),
        SecretParameters2048::decode(PARAMETERS).unwrap(),
    );
    let (ring, public) = (own.parameters(), key.public_key());
    let [rsa_modulo, s, t] = [ring.modulus().as_uint(), ring.s(), ring.t()].map(theirs);
    let (aux, [p, q]) =
        (Aux { s, t, rsa_modulo, multiexp: None, crt: None }, &key.primes().map(theirs));
    let data = Data { n: &theirs(public.n()), n_root: &theirs(&public.n().floor_sqrt_vartime()) };

    let drawn: Integer = interactive::challenge(&SECURITY, &mut OsRng);
    for challenge in [&-&drawn, &drawn] {
        let e: I256 = *SecretInt::from_be_bytes(&write_signed(challenge, 32)).unwrap().as_int();
        let sent = &mut [0; encoded_len::<{ U2048::LIMBS }, { U2048::LIMBS }>()];
        prove_with_challenge(&key, ring, |_| e, sent, &mut SysRng).unwrap();
        let mut rest: &[u8] = sent.strip_prefix(HEADER).unwrap();
        let [big_p, big_q, a, b, t] =
            [256; 5].map(|len| Integer::from_bytes_msf(rest.split_off(..len).unwrap()));
        let [z1, z2, w1, w2, v] =
            RESPONSE_LENS.map(|len| read_signed(rest.split_off(..len).unwrap()));
        let (commitment, mut proof) =
            (Commitment { p: big_p, q: big_q, a, b, t }, Proof { z1, z2, w1, w2, v });
        interactive::verify(&aux, data, &commitment, &SECURITY, challenge, &proof).unwrap();
        proof.v += 1u8;
        assert!(
            interactive::verify(&aux, data, &commitment, &SECURITY, challenge, &proof).is_err()
        );

        let (sent, kept) =
            interactive::commit(&aux, data, PrivateData { p, q }, &SECURITY, OsRng).unwrap();
        let Proof { z1, z2, w1, w2, v } =
            interactive::prove(PrivateData { p, q }, &kept, challenge).unwrap();
        let commitments = [sent.p, sent.q, sent.a, sent.b, sent.t].map(|x| (x, 256));
        let fields =
            commitments.into_iter().chain([z1, z2, w1, w2, v].into_iter().zip(RESPONSE_LENS));
        let mut received: Vec<u8> =
            [HEADER.to_vec(), fields.flat_map(|(x, len)| write_signed(&x, len)).collect()].concat();
        assert_eq!(verify_with_challenge(public, &own, |_| e, &received), Ok(()));
        *received.last_mut().unwrap() ^= 1;
        assert_eq!(
            verify_with_challenge(public, &own, |_| e, &received),
            Err(Error::ProofMismatch)
        );
    }
}
