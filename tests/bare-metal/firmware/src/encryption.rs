//! GM-2048. The stored key is published with this source, so it protects nothing.

use firmware::generator::HardwareGenerator;
use quadres::Error;
use quadres::gm::{Ciphertext2048, PublicKey2048, SecretKey2048};
use quadres::zeroize::Zeroizing;

static SECRET_KEY: &[u8] = include_bytes!("../data/secret-key.bin");
static PUBLIC_KEY: &[u8] = include_bytes!("../data/public-key.bin");
/// The byte `STORED_MESSAGE` under that key.
static CIPHERTEXTS: &[u8] = include_bytes!("../data/ciphertexts.bin");
const STORED_MESSAGE: u8 = 0xb4;

/// This target writes the bytes that were stored on another.
pub fn encodings() -> Result<bool, Error> {
    let key = SecretKey2048::decode(SECRET_KEY)?;
    let mut secret = Zeroizing::new([0; SecretKey2048::ENCODED_LEN]);
    key.encode(&mut *secret)?;
    let mut public = [0; PublicKey2048::ENCODED_LEN];
    key.public_key().encode(&mut public)?;
    let mut ciphertexts = [0; Ciphertext2048::encoded_len(8)];
    Ciphertext2048::encode_slice(&read_ciphertexts()?, &mut ciphertexts)?;
    Ok(*secret == SECRET_KEY && public == PUBLIC_KEY && ciphertexts == CIPHERTEXTS)
}

pub fn stored_ciphertexts() -> Result<bool, Error> {
    let mut message = [0];
    // The way to start up: the primes were tested before they were stored.
    let key: SecretKey2048 = SecretKey2048::decode_trusted(SECRET_KEY, PUBLIC_KEY)?;
    key.decrypt(&read_ciphertexts()?, &mut message)?;
    Ok(message == [STORED_MESSAGE])
}

pub fn stored_key() -> Result<bool, Error> {
    round_trip(&PublicKey2048::decode(PUBLIC_KEY)?, &SecretKey2048::decode(SECRET_KEY)?)
}

pub fn new_key() -> Result<bool, Error> {
    let key = SecretKey2048::generate(&mut HardwareGenerator)?;
    Ok(key.public_key().n().bit_width() == 2048 && round_trip(key.public_key(), &key)?)
}

fn read_ciphertexts() -> Result<[Ciphertext2048; 8], Error> {
    let mut ciphertexts = [Ciphertext2048::default(); 8];
    Ciphertext2048::decode_slice(CIPHERTEXTS, &mut ciphertexts).map(|()| ciphertexts)
}

/// A byte takes 2 KiB, so the message goes through one buffer a byte at a time.
fn round_trip(public: &PublicKey2048, secret: &SecretKey2048) -> Result<bool, Error> {
    let (message, mut received) = (*b"\0bare\xff", [0; 6]);
    let mut buffer = [Ciphertext2048::default(); 8];
    for (byte, out) in message.chunks(1).zip(received.chunks_mut(1)) {
        public.encrypt(byte, &mut buffer, &mut HardwareGenerator)?;
        secret.decrypt(&buffer, out)?;
    }
    Ok(received == message)
}
