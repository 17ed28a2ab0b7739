//! More of the operations that have M in `tests/operations.txt`: Paillier's, and the modulus proof.

use crate::inputs::{Public, Secrets};
use crate::{BITS, H, L};
use probes::measure;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{I64, Uint};
use quadres::modulus_proof::hazmat::{Response, respond};
use quadres::paillier::{Ciphertext, PublicKey, SecretKey};
use quadres::subtle::ConditionallySelectable;

/// Short, which changes only the number of steps.
const MODULUS: u64 = 4_294_967_291 * 4_294_967_279;

pub fn public_key(secrets @ Secrets { a, b, odd, .. }: &Secrets, _: &Public) {
    let (key, rng) = (PublicKey::new_insecure(&MODULUS.into()).unwrap(), &mut secrets.noise());
    let (plain, out) = ([a.shr_vartime(BITS - 62)], &mut [Ciphertext::default()]);
    measure("paillier::PublicKey::encrypt_batch", || key.encrypt_batch(&plain, out, rng)).unwrap();
    let with_randomness = || key.encrypt_batch_with_randomness(&plain, &[odd.get()], out);
    measure("paillier::PublicKey::encrypt_batch_with_randomness", with_randomness).unwrap();
    let x = measure("paillier::PublicKey::encrypt", || key.encrypt(&plain[0], rng)).unwrap();
    let with_randomness = || key.encrypt_with_randomness(&plain[0], odd);
    let _ = measure("paillier::PublicKey::encrypt_with_randomness", with_randomness).unwrap();
    let y = measure("paillier::PublicKey::rerandomize", || key.rerandomize(&x, rng)).unwrap();
    measure("paillier::PublicKey::draw_randomness", || key.draw_randomness(rng)).unwrap();

    let (scalar, bit): (I64, u8) = (*b.resize().as_int(), b.as_words()[0] as u8 & 1);
    let _ = measure("paillier::PublicKey::add", || key.add(&x, &y)).unwrap();
    let _ = measure("paillier::PublicKey::sub", || key.sub(&x, &y)).unwrap();
    let _ = measure("paillier::PublicKey::add_plain", || key.add_plain(&x, &plain[0])).unwrap();
    let _ = measure("paillier::PublicKey::mul", || key.mul(&x, &scalar, 64)).unwrap();
    let _ = measure("paillier::PublicKey::dot", || key.dot(&[x, y], &[scalar; 2], 64)).unwrap();
    measure("paillier::PublicKey::check_ciphertexts", || key.check_ciphertexts(&[x, y])).unwrap();
    let select = || Ciphertext::conditional_select(&x, &y, bit.into());
    let _ = measure("paillier::Ciphertext::conditional_select", select);
    let signed =
        measure("paillier::PublicKey::plaintext_to_signed", || key.plaintext_to_signed(&plain[0]));
    let negative = signed.unwrap().wrapping_neg();
    measure("paillier::PublicKey::plaintext_from_signed", || key.plaintext_from_signed(&negative))
        .unwrap();
}

pub fn secret_key(secrets @ Secrets { a, odd, .. }: &Secrets, _: &Public) {
    let ([p, q], rng) = (secrets.factors(), &mut secrets.noise());
    let import = || SecretKey::<L, H>::from_primes_insecure(&p, &q, rng);
    let key = measure("paillier::SecretKey::from_primes", import).unwrap();
    let mut bytes = [0; SecretKey::<L, H>::ENCODED_LEN];
    measure("paillier::SecretKey::encode", || key.encode(&mut bytes)).unwrap();
    measure("paillier::SecretKey::decode", || SecretKey::<L, H>::decode_insecure(&bytes)).unwrap();
    let generate = || SecretKey::<L, H>::generate_insecure(BITS, &mut secrets.finds_factors());
    measure("paillier::SecretKey::generate", generate).unwrap();

    let plain = a.shr_vartime(1);
    let sent = measure("paillier::SecretKey::encrypt", || key.encrypt(&plain, rng)).unwrap();
    let with_randomness = || key.encrypt_with_randomness(&plain, odd);
    let _ = measure("paillier::SecretKey::encrypt_with_randomness", with_randomness).unwrap();
    assert!(measure("paillier::SecretKey::decrypt", || key.decrypt(&sent)) == Ok(plain));
    measure("paillier::SecretKey::recover_randomness", || key.recover_randomness(&sent)).unwrap();
}

pub fn modulus_proof(secrets: &Secrets, _: &Public) {
    let [p, q] = secrets.factors();
    let blum = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
    let n = blum.semiprime().modulus().as_uint().to_odd().unwrap();
    let w = (2..).map(Uint::from_u32).find(|w| quadres::jacobi(w, &n).to_i8() == -1).unwrap();
    let (challenges, out) = ([secrets.a.shr_vartime(1) | Uint::ONE], &mut [Response::default()]);
    measure("respond", || respond(&blum, &w, &challenges, out)).unwrap();
}
