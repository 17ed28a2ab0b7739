//! Goldwasser–Micali at 2048 bits.

use crate::inputs::{self, COUNT, gmp};
use crate::race::{Table, Timing, by_back_end, race, seconds};
use crypto_bigint::{U1024, U2048};
use crypto_primes::Flavor;
use quadres::gm::{Ciphertext2048, SecretKey2048};
use rand_core::Rng;
use rug::Integer;
use rug::integer::Order;
use std::hint::black_box;

/// Bytes to a call.
const PIECE: usize = 8;
const BITS: usize = 8 * PIECE;

/// The time of a search varies widely, so this takes means, not medians.
const KEYS: usize = 200;

fn key_and_message() -> (SecretKey2048, [u8; COUNT / 8]) {
    let (mut rng, mut message) = (inputs::rng(0), [0; COUNT / 8]);
    rng.fill_bytes(&mut message);
    (SecretKey2048::generate(&mut rng).expect("the generator is sound"), message)
}

fn bit(message: &[u8], index: usize) -> bool {
    message[index / 8] & 0x80 >> (index % 8) != 0
}

/// The peer reuses its integers, and does not check that `r` is a unit.
fn encryption() -> Timing {
    let (key, message) = key_and_message();
    let (n, y) = (gmp(key.public_key().n()), gmp(key.public_key().y()));
    let piece = |index: usize| &message[index * PIECE % message.len()..][..PIECE];
    let (mut our_rng, mut their_rng) = (inputs::rng(1), inputs::rng(1));
    let (mut out, mut their_out) = ([Ciphertext2048::default(); BITS], vec![Integer::new(); BITS]);
    let mut ours = |index: usize| {
        key.public_key()
            .encrypt(piece(index), &mut out, &mut our_rng)
            .expect("the generator is sound")
    };
    let mut peer = |index: usize| {
        for (position, c) in their_out.iter_mut().enumerate() {
            let mut bytes = [0; U2048::BYTES];
            while {
                their_rng.fill_bytes(&mut bytes);
                c.assign_digits(U2048::from_le_slice(&bytes).as_words(), Order::Lsf);
                *c >= n
            } {}
            c.square_mut();
            *c %= &n;
            if bit(piece(index), position) {
                *c *= &y;
                *c %= &n;
            }
        }
    };
    let timing = race(&mut ours, &mut [&mut peer]).per_item(BITS);

    ours(0);
    peer(0);
    let p = gmp(key.semiprime().primes()[0].modulus().as_uint());
    assert!(
        out.iter()
            .zip(&their_out)
            .all(|(ours, theirs)| gmp(ours.as_uint()).jacobi(&p) == theirs.jacobi(&p)),
        "GMP disagrees"
    );
    timing
}

fn decryption() -> Timing {
    let ((key, message), mut ciphertexts) =
        (key_and_message(), vec![Ciphertext2048::default(); COUNT]);
    key.public_key()
        .encrypt(&message, &mut ciphertexts, &mut inputs::rng(1))
        .expect("the generator is sound");
    let p = gmp(key.semiprime().primes()[0].modulus().as_uint());
    let theirs: Vec<Integer> = ciphertexts.iter().map(|c| gmp(c.as_uint())).collect();
    let mut ours = |index: usize| {
        let (start, mut out) = (index * BITS % COUNT, [0; PIECE]);
        key.decrypt(&ciphertexts[start..][..BITS], &mut out).expect("the ciphertexts are sound");
        assert_eq!(out, message[start / 8..][..PIECE]);
    };
    let mut peer = |index: usize| {
        for position in (index * BITS % COUNT..).take(BITS) {
            assert_eq!(theirs[position].jacobi(&p) == -1, bit(&message, position));
        }
    };
    race(&mut ours, &mut [&mut peer]).per_item(BITS)
}

fn key_generation() -> Timing {
    let (mut rng, mut ours, mut peer) = (inputs::rng(2), 0.0, 0.0);
    for _ in 0..KEYS {
        let mut key = None;
        ours += seconds(|| key = SecretKey2048::generate(&mut rng).ok());
        let mut prime =
            || crypto_primes::random_prime::<U1024, _>(&mut rng, Flavor::Any, U1024::BITS);
        peer += seconds(|| _ = black_box([prime(), prime()]));
        for prime in key.expect("the generator is sound").semiprime().primes() {
            assert!(
                crypto_primes::is_prime(Flavor::Any, prime.modulus().as_uint()),
                "crypto-primes disagrees"
            );
        }
    }
    Timing { ours, peer, ratio: peer / ours }.per_item(KEYS)
}

pub fn run(table: &Table) {
    table.row(
        "GM-2048 encryption, a bit",
        "the textbook formula on GMP",
        by_back_end((4.0, 5.0), (2.0, 4.0)),
        encryption,
    );
    table.row(
        "GM-2048 decryption, a bit, validated",
        "one bare `mpz_jacobi(c, p)`",
        by_back_end((2.8, 4.0), (2.5, 3.2)),
        decryption,
    );
    table.row(
        "GM-2048 key generation, mean",
        "two crypto-primes primes",
        by_back_end((3.0, 6.0), (3.5, 5.0)),
        key_generation,
    );
}
