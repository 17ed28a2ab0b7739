//! Calls that allocate, or that take too long for an emulated CPU.

use crate::probe::{Probe, listed};
use crate::secrecy;
use crate::shared::{SECURE_BITS, gm, paillier};
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::Uint;
use quadres::modulus_proof::encoded_len;
use quadres::paillier::PublicKey;
use std::hint::black_box;

/// Wider proofs take too long to follow, and are the same few answers over and over.
const MAX_WHOLE_BITS: u32 = 1536;

pub fn vectors<const L: usize, const H: usize>(probe: &mut Probe) {
    let key = gm::import::<L, H>(probe, 4);
    let message = [probe.byte(); 4];
    let sent = probe.watch(listed("PublicKey::encrypt_to_vec"), |rng| {
        key.public_key().encrypt_to_vec(&message, rng)
    });
    let mut sent = sent.unwrap();
    let plain = probe.watch(listed("SecretKey::decrypt_to_vec"), |_| key.decrypt_to_vec(&sent));
    // Ciphertexts are public, and `free` branches on the first bytes of a block.
    secrecy::untaint(sent.as_mut_slice());
    probe.watch_drop("drop(SecretKey::decrypt_to_vec)", plain.unwrap());
    let bytes = probe.watch(listed("SecretKey::encode_to_vec"), |_| key.encode_to_vec());
    probe.watch_drop("drop(SecretKey::encode_to_vec)", bytes);
}

/// These only wrap other calls, so the narrow widths do.
pub fn paillier_vectors<const L: usize, const H: usize>(probe: &mut Probe) {
    if const { Uint::<L>::BITS < SECURE_BITS } {
        let (key, plain) = (paillier::import::<L, H>(probe), [probe.integer::<L>().shr_vartime(1)]);
        let public = PublicKey::<L>::new_insecure(&Uint::MAX).unwrap();
        let sent = probe.watch(listed("paillier::PublicKey::encrypt_to_vec"), |rng| {
            public.encrypt_to_vec(&plain, rng)
        });
        secrecy::untaint(sent.unwrap().as_mut_slice());
        let sent = key.encrypt(&plain[0], &mut probe.generator());
        let sent = [probe.publish(sent.unwrap())];
        let plain = probe
            .watch(listed("paillier::SecretKey::decrypt_to_vec"), |_| key.decrypt_to_vec(&sent));
        probe.watch_drop("drop(paillier::SecretKey::decrypt_to_vec)", plain.unwrap());
        let bytes =
            probe.watch(listed("paillier::SecretKey::encode_to_vec"), |_| key.encode_to_vec());
        probe.watch_drop("drop(paillier::SecretKey::encode_to_vec)", bytes);
    }
}

pub fn whole_proofs<const L: usize, const H: usize>(probe: &mut Probe) {
    if const { Uint::<L>::BITS <= MAX_WHOLE_BITS } {
        let [p, q] = probe.blum_primes::<H>().map(|prime| probe.secret(prime));
        let blum = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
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
