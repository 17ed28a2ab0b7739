//! Batches that fill the lanes. Those of the microcontrollers' sweep are too short for that.

use crate::generators::noise;
use crate::platform::measure;
use crate::width::BITS;
use quadres::crypto_bigint::{I64, U128, Uint, nlimbs};
use quadres::paillier::{Ciphertext, PublicKey};
use quadres::rand_core::Rng;
use quadres::{FixedBase, Modulus, Symbol};
use std::hint::black_box;

const L: usize = nlimbs(BITS);
const COUNT: usize = 9;

pub fn run() {
    let mut bytes: Vec<u8> = vec![0; Uint::<L>::BYTES];
    noise(3).fill_bytes(&mut bytes);
    for secret in [Uint::from_le_slice(&bytes), Uint::ZERO, Uint::MAX] {
        black_box(with_secret as fn(_))(secret);
    }
}

fn with_secret(secret: Uint<L>) {
    let n = Modulus::new(&(secret | Uint::ONE).to_odd().unwrap());
    let (values, exponents): ([Uint<L>; COUNT], [U128; COUNT]) =
        ([secret.shr_vartime(3); _], [secret.resize(); _]);
    let symbols = &mut [Symbol::ZERO; COUNT];
    measure("Modulus::jacobi_batch(lanes)", || n.jacobi_batch(&values, symbols)).unwrap();
    measure("Modulus::pow_product(lanes)", || n.pow_product(&values, &exponents)).unwrap();
    let table = &mut [Uint::<L>::ZERO; 128][..];
    let fixed =
        measure("FixedBase::new(lanes)", || FixedBase::new(&n, &secret, 128, table)).unwrap();
    measure("FixedBase::pow(lanes)", || fixed.pow(&exponents[0])).unwrap();

    // The key is short, which changes only the number of steps.
    let key = PublicKey::<L>::new_insecure(&(4_294_967_291u64 * 4_294_967_279).into()).unwrap();
    let (plain, sent) =
        ([secret.shr_vartime(BITS - 62); COUNT], &mut [Ciphertext::default(); COUNT]);
    let rng = &mut noise(u32::from(secret.as_words()[0] as u16) | 1);
    measure("paillier::PublicKey::encrypt_batch(lanes)", || key.encrypt_batch(&plain, sent, rng))
        .unwrap();
    let scalars: [I64; COUNT] = [*secret.resize().as_int(); _];
    let _ = measure("paillier::PublicKey::dot(lanes)", || key.dot(sent, &scalars, 64)).unwrap();
}
