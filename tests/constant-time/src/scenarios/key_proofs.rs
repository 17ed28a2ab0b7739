//! Ring-Pedersen parameters, and the proof of no small factor. They take too long for an emulated CPU.

use crate::probe::{Probe, listed};
use crate::secrecy;
use crate::shared::paillier;
use quadres::crypto_bigint::{I256, U64, U8192, Uint};
use quadres::factor_proof::hazmat::{prove_with_challenge, verify_with_challenge};
use quadres::ring_pedersen::{SecretParameters, proof_len};
use quadres::{SecretInt, factor_proof};
use std::hint::black_box;

/// Two for each variant. They are short, which changes no step.
const SAFE_PRIMES: [[u64; 2]; 4] = [
    [0xe5b3_1cb9_a6a6_35a3, 0xe3c4_7594_c965_c27b],
    [0xd58b_8229_d811_49a3, 0xdfcd_e0c0_6070_3f27],
    [0xc2af_8f09_8d6b_60c7, 0xf2ee_ab96_5ddc_bce3],
    [0xe861_f8ed_a735_facb, 0xf7af_631c_3fe0_cb73],
];

/// Wider proofs take too long to follow. The builds with the thresholds are followed in full, so they leave those out.
const MAX_FOLLOWED_BITS: u32 = 512;

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    if const { Uint::<L>::BITS <= MAX_FOLLOWED_BITS || !cfg!(feature = "thresholds") } {
        proofs::<L, H>(probe);
    }
}

fn proofs<const L: usize, const H: usize>(probe: &mut Probe) {
    // On the heap, its address would differ among the variants.
    let (own, buffer) = (&parameters::<L, H>(probe), &mut [0; proof_len::<{ U8192::LIMBS }>()]);
    let (context, proof): (&[u8], _) = (black_box(&[7; 200]), &mut buffer[..proof_len::<L>()]);
    probe.watch(listed("SecretParameters::prove"), |rng| own.prove(context, proof, rng)).unwrap();
    publish(probe, proof);

    let table = &mut [Uint::ZERO; 768][..];
    let with_table =
        probe.watch(listed("Parameters::with_table"), |_| own.parameters().with_table(&mut *table));
    let with_table = with_table.unwrap();
    let value =
        SecretInt::<{ U64::LIMBS }>::from_int(probe.integer::<{ U64::LIMBS }>().as_int()).unwrap();
    let blinding = SecretInt::<L>::from_int(probe.integer::<L>().as_int()).unwrap();
    let commitments = [
        probe.watch(listed("Parameters::commit"), |_| own.parameters().commit(&value, &blinding)),
        probe.watch(listed("Parameters::commit(table)"), |_| with_table.commit(&value, &blinding)),
    ];
    let [plain, fast] = probe.reveal(commitments);
    assert_eq!(plain, fast);

    let (key, proof) =
        (&paillier::import::<L, H>(probe), &mut buffer[..factor_proof::encoded_len::<L, L>()]);
    probe
        .watch(listed("paillier::SecretKey::prove_no_small_factor"), |rng| {
            key.prove_no_small_factor(&with_table, context, proof, rng)
        })
        .unwrap();
    probe
        .watch(listed("paillier::PublicKey::verify_no_small_factor"), |_| {
            key.public_key().verify_no_small_factor(own, context, proof)
        })
        .unwrap();
    let challenge: I256 = *probe.integer().as_int();
    probe
        .watch(listed("prove_with_challenge"), |rng| {
            prove_with_challenge(key, &with_table, |_| challenge, proof, rng)
        })
        .unwrap();
    probe
        .watch(listed("verify_with_challenge"), |_| {
            verify_with_challenge(key.public_key(), own, |_| challenge, proof)
        })
        .unwrap();
    publish(probe, proof);
}

/// A proof must have come out tainted. It is public from then on.
fn publish(probe: &Probe, proof: &mut [u8]) {
    assert!(!probe.is_tracked() || secrecy::is_tainted(proof));
    secrecy::untaint(proof);
}

fn parameters<const L: usize, const H: usize>(probe: &mut Probe) -> SecretParameters<L, H> {
    let generated = probe.watch(listed("SecretParameters::generate"), |rng| {
        SecretParameters::<L, H>::generate_insecure(64, rng)
    });
    probe.watch_drop("drop(SecretParameters)", generated.unwrap());

    let [p, q] =
        &SAFE_PRIMES[probe.variant as usize].map(|prime| probe.secret(Uint::<H>::from_u64(prime)));
    let own = probe.watch(listed("SecretParameters::from_safe_primes"), |rng| {
        SecretParameters::<L, H>::from_safe_primes_insecure(p, q, rng)
    });
    let (own, bytes) =
        (own.unwrap(), &mut [0; 8 + 3 * 1024][..SecretParameters::<L, H>::ENCODED_LEN]);
    probe.watch(listed("SecretParameters::encode"), |_| own.encode(bytes)).unwrap();
    probe
        .watch(listed("SecretParameters::decode"), |_| SecretParameters::decode_insecure(bytes))
        .unwrap()
}
