//! Paillier-3072 on a thread with Rust's default stack. `.ci/outside` builds this with no optimisation.
//! The primes are short, which saves time and takes as much stack.

use quadres::SysRng;
use quadres::crypto_bigint::{I64, I256, U3072};
use quadres::paillier::{Ciphertext, SecretKey3072};

const DEFAULT_STACK: usize = 2 << 20;

fn every_operation() -> Result<(), quadres::Error> {
    let generated = SecretKey3072::generate_insecure(32, &mut SysRng)?;
    let mut bytes = [0; SecretKey3072::ENCODED_LEN];
    generated.encode(&mut bytes)?;
    let key = SecretKey3072::decode_insecure(&bytes)?;
    let (public, mut sent) = (key.public_key(), [Ciphertext::default(); 11]);
    public.encrypt_batch(&[U3072::ONE; 11], &mut sent, &mut SysRng)?;
    let sum = public.rerandomize(&public.dot(&sent, &[I64::from(2); 11], 2)?, &mut SysRng)?;
    let rest = public.sub(&public.add_plain(&sum, &U3072::ONE)?, &sent[0])?;
    let (plaintext, randomness) = (key.decrypt(&rest)?, key.recover_randomness(&rest)?);
    assert_eq!(plaintext, U3072::from(22u8));
    assert_eq!(key.encrypt_with_randomness(&plaintext, &randomness)?, rest);
    let mut plain = [U3072::ZERO; 11];
    key.decrypt_batch(&sent, &mut plain)?;
    let product = key.mul(&public.sum(&sent)?, &I256::from(2), 256)?;
    assert_eq!((plain, key.decrypt(&product)?), ([U3072::ONE; 11], plaintext));
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let thread = std::thread::Builder::new().stack_size(DEFAULT_STACK).spawn(every_operation)?;
    thread.join().map_err(|_| "an operation gave a wrong answer")??;
    println!("Paillier-3072 fits a thread of 2 MiB with no optimisation");
    Ok(())
}
