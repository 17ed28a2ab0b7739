//! The stack and the instructions of Paillier-3072.
#![cfg_attr(target_os = "none", no_std, no_main)]

use core::hint::black_box;
use probes::generators::noise;
use probes::{calibrate, measure, observe};
use quadres::crypto_bigint::{I256, U1536, U3072};
use quadres::paillier::SecretKey3072;

probes::main!(figures);

/// Two primes lie this far below 2^1536.
const OFFSETS: [u32; 2] = [3453, 4977];

fn figures() {
    calibrate();
    let mut stored = [0; SecretKey3072::ENCODED_LEN];
    stored[..8].copy_from_slice(b"QRES\x22\x01\x01\x80");
    for (field, offset) in stored[8..].chunks_mut(U1536::BYTES).zip(OFFSETS) {
        field.copy_from_slice(&U1536::from(offset).wrapping_neg().to_be_bytes());
    }
    let mut key = None;
    observe("key decoding", &mut || key = SecretKey3072::decode(black_box(&stored)).ok());
    operations(key.as_ref().unwrap());
}

#[inline(never)]
fn operations(key: &SecretKey3072) {
    let (public, plaintext, rng) =
        (key.public_key(), black_box(U3072::ONE), &mut noise(black_box(1)));
    let sent = measure("encryption", || public.encrypt(&plaintext, rng)).unwrap();
    let sum = measure("sum", || public.add(&sent, &sent)).unwrap();
    let product = measure("product", || public.mul(&sum, &I256::from(21), 255)).unwrap();
    assert!(measure("decryption", || key.decrypt(&product)) == Ok(U3072::from(42u8)));
}
