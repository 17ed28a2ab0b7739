//! The proof of ring-Pedersen parameters against its powers on GMP, and that of no small factor against `paillier-zk`.
//! The rows are compiled once for each copy of the crate.

use super::library::factor_proof::encoded_len;
use super::library::paillier::SecretKey3072;
use super::library::ring_pedersen::{
    Parameters3072, SecretParameters3072, UnverifiedParameters3072, proof_len,
};
use super::library::{FixedBase, Modulus};
use crate::inputs::{self, COUNT, gmp, peer_integer};
use crate::race::{Table, Target, race};
use crypto_bigint::{U256, U1536, U3072};
use fast_paillier::utils::CrtExp;
use paillier_zk::multiexp::MultiexpTable;
use paillier_zk::no_small_factor::{Aux, Data, PrivateData, SecurityParams, non_interactive};
use rand_chacha_03::ChaCha20Rng as PeerRng;
use rand_chacha_03::rand_core::SeedableRng;
use sha2::Sha256;
use std::hint::black_box;
use std::sync::Arc;

const L: usize = U3072::LIMBS;
const ROUNDS: usize = 128;
const TABLE_ENTRIES: usize = 2304;
const SECURITY: SecurityParams = SecurityParams { l: 256, epsilon: 512 };

/// A search would take seconds.
const SAFE_PRIMES: [&str; 2] = [
    "ce6c97c20076682a6d4e0a33c3f5975b6a7af0ac8cec573856618fc2f7a15c67c80e278921640dc190aabd4ac5af0add\
     f3957fe39226809b53a0fd1e959293873a9021a154832bca99bd216504f371471401a05f323a6f717b8c3fcb56eb0b15\
     a5740fffe9f9220bac9589bb63c89576a3aa651393790993597e070d799576e803ac260f1e7a098b0ad90463fefdd547\
     895e7c83c5e79c51dc596fa9a5d2321b11d9b503894523ac88a0a513d4291a7007f9c5f270125346e07489b221dd2f57",
    "e7d5d80f314b8bafb41eaf626c14ffd44493fef51ad6c5cb92e41bcebf09f9aa2771a51b4c2e96a554ee914c65934a58\
     224b4508b0f680b8773a96f70462f8790235980dd6c6ff09216dbb2c9762ad5d5abc663437ce1f05f359ebae162f6810\
     d7cf468fb68243e853051df161d6d984ebb958979af858df03acab1d02283ae66e6548922c20722095a478c3583c6252\
     89e6934fe674609d4670ca857e0226cf657f0278bc49e692ab97e41b0e55e17b3b502ce2520b7f96be72f016f6dd8783",
];

fn row<A, B>(
    table: &Table,
    [work, peer]: [&str; 2],
    target: Target,
    mut ours: impl FnMut(usize) -> A,
    mut theirs: impl FnMut(usize) -> B,
) {
    table.row(&format!("{work}, 3072 bits"), peer, target, || {
        race(
            &mut |index| _ = black_box(ours(index)),
            &mut [&mut |index| _ = black_box(theirs(index))],
        )
    });
}

fn parameters(table: &Table, own: &SecretParameters3072) {
    let (ring, mut stored) = (own.parameters(), [0; Parameters3072::ENCODED_LEN]);
    ring.encode(&mut stored).expect("the length fits");
    let (n, t) = (ring.modulus().as_uint(), gmp(ring.t()));
    let exponents: Vec<rug::Integer> =
        inputs::below(&n.to_odd().expect("it is odd"), 1).iter().map(gmp).collect();
    let n = gmp(n);
    let powers = |index: usize| -> Vec<_> {
        let exponents = &exponents[index * ROUNDS % COUNT..][..ROUNDS];
        exponents
            .iter()
            .map(|exponent| t.pow_mod_ref(exponent, &n).map(rug::Integer::from))
            .collect()
    };
    let prove = |seed: usize| {
        let mut proof = vec![0; proof_len::<L>()];
        own.prove(b"race", &mut proof, &mut inputs::rng(seed as u64))
            .map(|()| proof)
            .expect("they are sound")
    };
    let (proof, received) =
        (prove(0), UnverifiedParameters3072::decode(&stored).expect("they are sound"));
    let verify = |_| received.verify(b"race", &proof).expect("the proof is sound");
    let (peer, target) = ("128 powers on GMP", Some((10.0, 16.0)));
    row(table, ["ring-Pedersen proof, proving", peer], target, prove, powers);
    row(table, ["ring-Pedersen proof, verifying", peer], target, verify, powers);
}

fn factors(table: &Table, own: &SecretParameters3072, primes: &[U1536; 2]) {
    let (key, ring) = (
        SecretKey3072::generate(&mut inputs::rng(0)).expect("the generator is sound"),
        own.parameters(),
    );
    let [rsa_modulo, s, t] = [ring.modulus().as_uint(), ring.s(), ring.t()].map(peer_integer);
    let multiexp =
        MultiexpTable::build(&s, &t, 1536 + 770, 3072 + 770, rsa_modulo.clone()).map(Arc::new);
    let prover = Aux { s, t, rsa_modulo, multiexp, crt: None };
    let verifier = Aux {
        crt: CrtExp::build_n(&peer_integer(&primes[0]), &peer_integer(&primes[1])),
        ..prover.clone()
    };
    assert!(verifier.multiexp.is_some() && verifier.crt.is_some());
    let ([p, q], n) = (&key.primes().map(peer_integer), key.public_key().n());
    let data = Data { n: &peer_integer(n), n_root: &peer_integer(&n.floor_sqrt_vartime()) };
    let peer_proves = |seed: usize| {
        let rng = &mut PeerRng::seed_from_u64(seed as u64);
        non_interactive::prove::<Sha256>(
            &"race",
            &prover,
            data,
            PrivateData { p, q },
            &SECURITY,
            rng,
        )
        .expect("the key is sound")
    };

    let with_table = ring.with_table(vec![U3072::ZERO; TABLE_ENTRIES]).expect("it is long enough");
    let proof = &mut [0; encoded_len::<L, L>()];
    let mut prove = |seed: usize| {
        key.prove_no_small_factor(&with_table, b"race", proof, &mut inputs::rng(seed as u64))
    };
    prove(0).expect("the key is sound");
    row(
        table,
        ["proof of no small factor, proving", "paillier-zk"],
        Some((3.0, 4.0)),
        prove,
        peer_proves,
    );
    let peers = peer_proves(0);
    row(
        table,
        ["proof of no small factor, verifying", "paillier-zk"],
        Some((2.0, 3.0)),
        |_| {
            key.public_key()
                .verify_no_small_factor(own, b"race", proof)
                .expect("the proof is sound")
        },
        |_| {
            non_interactive::verify::<Sha256>(&"race", &verifier, data, &SECURITY, &peers)
                .expect("the proof is sound")
        },
    );
}

fn short_exponent(table: &Table, n: &Modulus<L>, base: &U3072) {
    let long =
        FixedBase::new(n, base, 3840, vec![U3072::ZERO; 256]).expect("the table is long enough");
    let exponents: Vec<U256> = inputs::below(&inputs::modulus(0), 1);
    assert_eq!(long.pow(&exponents[0]), Ok(n.pow(base, &exponents[0])));
    let names = ["`FixedBase::pow`, 256 bits on a table for 3840", "our `pow`"];
    row(
        table,
        names,
        None,
        |index| long.pow(&exponents[index % COUNT]),
        |index| n.pow(base, &exponents[index % COUNT]),
    );
}

pub fn run(table: &Table) {
    let primes @ [p, q] = &SAFE_PRIMES.map(U1536::from_be_hex);
    let own = SecretParameters3072::from_safe_primes(p, q, &mut inputs::rng(0))
        .expect("they are safe primes");
    parameters(table, &own);
    factors(table, &own, primes);
    short_exponent(table, own.parameters().modulus(), own.parameters().t());
}
