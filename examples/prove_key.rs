//! Proves that a Paillier key is well formed, stores the proof, verifies it, and sees forgeries refused.
//!
//!     cargo run --release --example prove_key
//!
//! The proof does not show that the primes are large: see the `modulus_proof` module.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom", "modulus-proof"] }

use quadres::crypto_bigint::U2048;
use quadres::paillier::{PublicKey2048, SecretKey2048};
use quadres::{SysRng, modulus_proof};
use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::time::Instant;

/// Names the protocol, the run and the prover, so that the proof is of no use anywhere else.
const CONTEXT: &[u8] = b"prove_key example, run 1, Alice";

/// The public key, and then its proof.
fn announce(key: &SecretKey2048) -> Result<Vec<u8>, quadres::Error> {
    let mut message =
        vec![0; PublicKey2048::ENCODED_LEN + modulus_proof::encoded_len::<{ U2048::LIMBS }>()];
    let (public, proof) = message.split_at_mut(PublicKey2048::ENCODED_LEN);
    key.public_key().encode(public)?;
    key.prove_modulus(CONTEXT, proof, &mut SysRng)?;
    Ok(message)
}

/// What the receiver does before it encrypts anything under a stranger's key.
fn accept(message: &[u8], context: &[u8]) -> Result<PublicKey2048, quadres::Error> {
    let (public, proof) =
        message.split_at_checked(PublicKey2048::ENCODED_LEN).ok_or(quadres::Error::Truncated)?;
    let key = PublicKey2048::decode(public)?;
    key.verify_modulus(context, proof).map(|()| key)
}

fn through_a_file(message: &[u8]) -> std::io::Result<Vec<u8>> {
    let path = std::env::temp_dir().join(format!("quadres-proof-{}.bin", std::process::id()));
    File::create_new(&path)?.write_all(message)?;
    let read = fs::read(&path);
    fs::remove_file(&path).and(read)
}

fn main() -> Result<(), Box<dyn Error>> {
    let key = SecretKey2048::generate(&mut SysRng)?;
    let start = Instant::now();
    let message = announce(&key)?;
    println!(
        "proved a 2048-bit key in {:.0?}; with the key, that is {} bytes",
        start.elapsed(),
        message.len()
    );

    let (stored, start) = (through_a_file(&message)?, Instant::now());
    accept(&stored, CONTEXT)?;
    println!("read it back from a file and verified it in {:.0?}", start.elapsed());

    let (mut other_key, mut damaged) = (stored.clone(), stored.clone());
    let stranger = SecretKey2048::generate(&mut SysRng)?;
    stranger.public_key().encode(&mut other_key[..PublicKey2048::ENCODED_LEN])?;
    damaged[stored.len() - 1] ^= 1;
    for (forgery, message, context) in [
        ("replayed by Mallory", &stored, &b"prove_key example, run 1, Mallory"[..]),
        ("attached to another key", &other_key, CONTEXT),
        ("with its last bit flipped", &damaged, CONTEXT),
    ] {
        let refusal = accept(message, context).err().ok_or("a forgery was accepted")?;
        println!("refused the proof {forgery}: {refusal}");
    }
    Ok(())
}
