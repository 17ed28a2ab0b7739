//! The module `any`, at the sweep's width.

use crate::inputs::{H, L};
use core::hint::black_box;
use probes::generators::noise;
use probes::measure;
use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::any::{Modulus, RsaPrivateKey, random_safe_prime};
use quadres::crypto_bigint::Uint;

const LEN: usize = Uint::<L>::BYTES;

pub fn play(primes: &[Uint<H>; 2]) {
    let [p, q] = &primes.map(|prime| prime.to_be_bytes());
    let (rng, out) = (&mut noise(4), &mut [0; LEN]);
    let (x, e): (&[u8], &[u8]) = black_box((&[7; 20], &[1, 0, 1]));
    measure("any::random_safe_prime", || random_safe_prime(16, &mut out[..2], rng)).unwrap();

    let rsa =
        measure("any::RsaPrivateKey::from_primes", || RsaPrivateKey::from_primes(p, q, e)).unwrap();
    measure("any::RsaPrivateKey::rsa_private", || rsa.rsa_private(x, out)).unwrap();
    let (n, stored) = (measure("any::RsaPrivateKey::modulus", || rsa.modulus()), &mut [0; LEN]);
    measure("any::Modulus::to_be_bytes", || n.to_be_bytes(stored)).unwrap();
    let n = measure("any::Modulus::from_be_bytes", || Modulus::from_be_bytes(stored)).unwrap();
    measure("any::Modulus::pow", || n.pow(p, x, out)).unwrap();
    measure("any::Modulus::pow_vartime", || n.pow_vartime(p, e, out)).unwrap();
    let _ = measure("any::Modulus::jacobi", || n.jacobi(p)).unwrap();
    let _ = measure("any::Modulus::jacobi(longer)", || n.jacobi(black_box(&[7; LEN + 1]))).unwrap();

    let public = PublicKey::from_be_bytes_insecure(stored).unwrap();
    let [sent, result] = &mut [[0; 2 * LEN]; 2];
    measure("any::paillier::PublicKey::encrypt", || public.encrypt(x, sent, rng)).unwrap();
    measure("any::paillier::PublicKey::add", || public.add(sent, sent, result)).unwrap();
    measure("any::paillier::PublicKey::sum", || public.sum([&sent[..]; 3], result)).unwrap();
    measure("any::paillier::PublicKey::mul_unsigned", || public.mul_unsigned(sent, x, result))
        .unwrap();

    measure("any::paillier::SecretKey::from_primes", || SecretKey::from_primes_insecure(p, q, rng))
        .unwrap();
    let stored: Vec<u8> = [&b"QRES\x22\x01"[..], &(LEN as u16).to_be_bytes(), p, q].concat();
    let key = measure("any::paillier::SecretKey::decode", || SecretKey::decode_insecure(&stored))
        .unwrap();
    measure("any::paillier::SecretKey::decrypt", || key.decrypt(result, out)).unwrap();
    black_box(out);
}
