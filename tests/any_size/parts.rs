//! The calls of the module `any` on bytes, in parts that `run` weighs. It adds `main`.
#![allow(dead_code, reason = "a program takes some of the parts")]

use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::any::{Modulus, RsaPrivateKey, random_safe_prime};
use quadres::{Error, SysRng};
use std::hint::black_box;

fn nothing() -> Result<(), Error> {
    black_box(Ok(()))
}

fn modulus() -> Result<(), Error> {
    let (n, mut out) = (Modulus::from_be_bytes(black_box(&[43]))?, [0]);
    n.pow_vartime(&[13], &[11], &mut out)?;
    n.pow(&[13], &[11], &mut out)?;
    assert_eq!((out, n.jacobi(&out)?.to_i8()), ([23], 1));
    Ok(())
}

fn rsa() -> Result<(), Error> {
    let (key, mut out) = (RsaPrivateKey::from_primes(black_box(&[61]), &[53], &[17])?, [0; 2]);
    key.rsa_private(&2790u16.to_be_bytes(), &mut out)?;
    assert_eq!(out, [0, 65]);
    Ok(())
}

fn paillier() -> Result<(), Error> {
    let key = SecretKey::from_primes_insecure(black_box(&[7]), &[11], &mut SysRng)?;
    let public = PublicKey::from_be_bytes_insecure(black_box(&[77]))?;
    let (mut a, mut b, mut plaintext) = ([0; 2], [0; 2], [0]);
    public.encrypt(&[7], &mut a, &mut SysRng)?;
    public.add(&a, &a, &mut b)?;
    public.mul_unsigned(&b, &[3], &mut a)?;
    public.sum([&a[..]], &mut b)?;
    key.decrypt(&b, &mut plaintext)?;
    assert_eq!((plaintext, key.public_key()), ([42], public));
    assert!(SecretKey::decode(&a).is_err() && PublicKey::decode(&a).is_err());
    Ok(())
}

fn safe_prime() -> Result<(), Error> {
    random_safe_prime(black_box(16), &mut [0; 2], &mut SysRng)
}
