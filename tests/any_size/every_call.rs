//! Uses every call of the module `any` that needs no heap, so that `.ci/outside` can weigh it.

use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::any::{Modulus, RsaPrivateKey, random_safe_prime};
use quadres::{Error, SysRng};
use std::hint::black_box;

fn main() -> Result<(), Error> {
    let [p, q, e]: [&[u8]; 3] = black_box([&[61], &[53], &[17]]);
    let (mut short, mut long, mut other) = ([0; 2], [0; 4], [0; 4]);

    random_safe_prime(black_box(16), &mut short, &mut SysRng)?;
    let prime = Modulus::from_be_bytes(&short)?;
    prime.pow(p, q, &mut short)?;
    assert_ne!(prime.clone().jacobi(&short)?.to_i8(), 0);

    let rsa = RsaPrivateKey::from_primes(p, q, e)?;
    rsa.clone().rsa_private(&[42], &mut long)?;
    rsa.modulus().pow_vartime(&long, e, &mut short)?;
    assert_eq!(short, [0, 42]);

    let key = SecretKey::from_primes_insecure(p, q, &mut SysRng)?;
    key.public_key().modulus().to_be_bytes(&mut short)?;
    let public = PublicKey::from_be_bytes_insecure(&short)?;
    public.clone().encrypt(&[7], &mut long, &mut SysRng)?;
    public.add(&long, &long, &mut other)?;
    public.mul_unsigned(&other, &[3], &mut long)?;
    public.sum([&long[..]], &mut other)?;
    key.clone().decrypt(&other, &mut short)?;
    assert_eq!(short, [0, 42]);
    assert!(SecretKey::decode(e).is_err() && PublicKey::decode(e).is_err());
    Ok(())
}
