//! Makes a 2048-bit key, then encrypts and decrypts the arguments, or a default message.
//!
//!     cargo run --release --example goldwasser_micali -- "any message"
//!     cargo run --release --example goldwasser_micali -- - < file
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom"] }

use quadres::SysRng;
use quadres::gm::{Ciphertext2048, SecretKey2048};
use std::error::Error;
use std::ffi::OsString;
use std::io::{self, Read};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const DEFAULT_MESSAGE: &str = "Squares are zeros, pseudo-squares are ones.";

/// Bytes of plaintext at a time. Their ciphertexts take 128 KiB, however long the message is.
const PIECE: usize = 64;

fn round_trip(mut message: impl Read) -> Result<(), Box<dyn Error>> {
    println!("back end:    {}", quadres::backend());
    let start = Instant::now();
    let key = SecretKey2048::generate(&mut SysRng)?;
    println!(
        "key:         {} bits, made in {:.1?}",
        key.public_key().n().bit_width(),
        start.elapsed()
    );

    let mut buffer = vec![Ciphertext2048::default(); 8 * PIECE];
    let (mut piece, mut decrypted) = (Vec::with_capacity(PIECE), [0; PIECE]);
    let (mut bytes, mut encrypting, mut decrypting) = (0, Duration::ZERO, Duration::ZERO);
    let mut beginning = None;
    while message.by_ref().take(PIECE as u64).read_to_end(&mut piece)? > 0 {
        let (ciphertexts, decrypted) =
            (&mut buffer[..8 * piece.len()], &mut decrypted[..piece.len()]);
        let start = Instant::now();
        key.public_key().encrypt(&piece, ciphertexts, &mut SysRng)?;
        encrypting += start.elapsed();

        let start = Instant::now();
        key.decrypt(ciphertexts, decrypted)?;
        decrypting += start.elapsed();

        if *decrypted != *piece {
            return Err("the decrypted message differs from the original".into());
        }
        beginning.get_or_insert_with(|| String::from_utf8_lossy(decrypted).into_owned());
        bytes += piece.len();
        piece.clear();
    }

    println!("message:     {bytes} bytes");
    println!(
        "ciphertext:  {} bytes, encrypted in {encrypting:.1?}",
        8 * bytes * size_of::<Ciphertext2048>()
    );
    let more = if bytes > PIECE { "..." } else { "" };
    println!("decrypted:   {:?}{more}, in {decrypting:.1?}", beginning.unwrap_or_default());
    println!("round trip:  ok");
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let result = match &arguments[..] {
        [] => round_trip(DEFAULT_MESSAGE.as_bytes()),
        [dash] if dash == "-" => round_trip(io::stdin().lock()),
        words => round_trip(words.join(" ".as_ref()).as_encoded_bytes()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("error: {cause}");
            ExitCode::FAILURE
        }
    }
}
