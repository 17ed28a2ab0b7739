//! RSA's private operation. The rows are compiled once for each copy of the crate.
//!
//! The peers check their results with the public exponent too. Their blinding is off, since we have none.

use super::library::SecretPrime;
use super::library::composite::Semiprime;
use crate::aws_lc::PrivateKey;
use crate::inputs::{self, COUNT};
use crate::race::{Table, Timing, race};
use crypto_bigint::{U64, Uint, nlimbs};
use openssl::bn::BigNumRef;
use openssl::rsa::{Padding, Rsa};
use std::hint::black_box;

unsafe extern "C" {
    fn RSA_blinding_off(key: *mut openssl_sys::RSA);
}

fn private<const L: usize, const H: usize>() -> Timing {
    let key = Rsa::generate(Uint::<L>::BITS).expect("OpenSSL makes a key");
    // SAFETY: the key is live, and nothing else uses it.
    unsafe { RSA_blinding_off(foreign_types::ForeignType::as_ptr(&key)) };
    let aws_key = PrivateKey::from_der(&key.private_key_to_der().expect("there is memory"));
    let prime = |p: Option<&BigNumRef>| {
        let p = Uint::<H>::from_be_slice(&p.expect("the key has its primes").to_vec());
        SecretPrime::new(&p, &mut inputs::rng(0)).expect("it is prime")
    };
    let n = Semiprime::<L, H>::from_primes(prime(key.p()), prime(key.q())).expect("they differ");
    let values = inputs::below(&n.modulus().as_uint().to_odd().expect("it is odd"), 0);
    let ours = |index: usize| {
        n.rsa_private(&values[index % COUNT], &U64::from(65537u32)).expect("the key is sound")
    };
    let openssl = |index: usize| {
        let (value, mut out) = (values[index % COUNT].to_be_bytes(), Uint::<L>::ZERO.to_be_bytes());
        key.private_encrypt(&value, out.as_mut(), Padding::NONE).expect("the key is sound");
        Uint::<L>::from_be_slice(&out)
    };
    let aws = |index: usize| aws_key.private(&values[index % COUNT]);
    assert!(
        (0..4).all(|index| [openssl(index), aws(index)] == [ours(index); 2]),
        "a peer disagrees"
    );
    race(
        &mut |index| _ = black_box(ours(index)),
        &mut [&mut |index| _ = black_box(openssl(index)), &mut |index| _ = black_box(aws(index))],
    )
}

pub fn run(table: &Table) {
    let (peer, target) = ("the faster of OpenSSL and aws-lc", Some((1.2, 1.5)));
    table.row(
        "`rsa_private`, 2048 bits",
        peer,
        target,
        private::<{ nlimbs(2048) }, { nlimbs(1024) }>,
    );
    table.row(
        "`rsa_private`, 3072 bits",
        peer,
        target,
        private::<{ nlimbs(3072) }, { nlimbs(1536) }>,
    );
    table.row(
        "`rsa_private`, 4096 bits",
        peer,
        target,
        private::<{ nlimbs(4096) }, { nlimbs(2048) }>,
    );
}
