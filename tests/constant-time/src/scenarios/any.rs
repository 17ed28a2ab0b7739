//! The module `any`. Its inputs have a leading zero, which is as secret as their other bytes.

use super::{at_width, limbs};
use crate::generator::Generator;
use crate::probe::{Probe, Scenario, listed, unlisted};
use crate::secrecy;
use crate::shared::SECURE_BITS;
use quadres::Error;
use quadres::any::paillier::{PublicKey, SecretKey};
use quadres::any::{Modulus, RsaPrivateKey, random_safe_prime};
use quadres::crypto_bigint::{BoxedUint, U64, Uint};
use std::hint::black_box;

/// Room for a ciphertext of the widest key, and a leading zero. On the heap, its address would differ among the variants.
const ROOM: usize = 2049;

const E: &[u8] = &[1, 0, 1];

pub fn all() -> Vec<Scenario> {
    macro_rules! at_bits {
        ($($bits:literal)*; $($key:literal in $width:literal)*) => { vec![
            $(at_width::<{ limbs($bits) }>("any_modulus", modulus::<{ limbs($bits) }>),)*
            $(at_width::<{ limbs($width) }>("any_keys", keys::<{ limbs($key / 2) }>),)*
            at_width::<{ limbs(1024) }>("stack", public_calls),
            at_width::<{ limbs(SECURE_BITS) }>("any_boxed", boxed::<{ limbs(SECURE_BITS / 2) }>),
        ] };
    }
    at_bits!(
        1024 1280 1536 1792 2048 2560 3072 3584 4096 5120 6144 7168 8192;
        1024 in 1024 1152 in 1280 1536 in 1536 2048 in 2048 4096 in 4096 8192 in 8192
    )
}

/// Secret bytes, at the end of their room.
struct Number([u8; ROOM], usize);

impl Number {
    fn new<const L: usize>(probe: &mut Probe, mut value: Uint<L>) -> Self {
        // The probe keeps a copy on the heap, and `free` branches on the first bytes of a block.
        secrecy::untaint(&mut value);
        let (value, mut room) = (probe.secret(value), [0; ROOM]);
        secrecy::taint(&mut room);
        room.iter_mut()
            .rev()
            .zip(value.to_le_bytes().iter())
            .for_each(|(byte, digit)| *byte = *digit);
        Self(room, Uint::<L>::BYTES)
    }

    fn bytes(&self) -> &[u8] {
        black_box(&self.0[ROOM - self.1 - 1..])
    }

    fn without_the_zero(&self) -> &[u8] {
        &self.bytes()[1..]
    }
}

/// Its time is spent on short exponents, which take as much stack.
fn modulus<const L: usize>(probe: &mut Probe) {
    let top: Uint<L> = Uint::ONE.shl_vartime(Uint::<L>::BITS - 8);
    let (n, x, e) =
        (probe.odd::<L>().get() | top, probe.integer::<L>(), probe.integer::<{ U64::LIMBS }>());
    let (n, x, e) = (Number::new(probe, n), Number::new(probe, x), Number::new(probe, e));
    let n = probe
        .watch(listed("any::Modulus::from_be_bytes"), |_| Modulus::from_be_bytes(n.bytes()))
        .unwrap();
    let (mut room, len) = ([0; ROOM], n.byte_len() + 3);
    probe.watch(listed("any::Modulus::to_be_bytes"), |_| n.to_be_bytes(&mut room[..len])).unwrap();
    probe
        .watch(listed("any::Modulus::pow"), |_| n.pow(x.bytes(), e.bytes(), &mut room[..len]))
        .unwrap();
    room = probe.reveal(room);
    probe
        .watch(listed("any::Modulus::pow_vartime"), |_| {
            n.pow_vartime(x.without_the_zero(), E, &mut room[..len])
        })
        .unwrap();
    probe.reveal(room);
    for (name, x) in [
        ("any::Modulus::jacobi", x.without_the_zero()),
        ("any::Modulus::jacobi(longer)", x.bytes()),
    ] {
        let symbol = probe.watch(listed(name), |_| n.jacobi(x));
        let _ = probe.reveal(symbol.unwrap());
    }
    probe.watch_drop("drop(any::Modulus)", n);
    if Uint::<L>::BITS == 1024 {
        probe
            .watch(listed("any::random_safe_prime"), |rng| {
                random_safe_prime(16, &mut room[..2], rng)
            })
            .unwrap();
    }
    with_a_public_key::<L>(probe, &e);
}

/// Its modulus is all ones, so 2 is one of its ciphertexts.
fn public_key(len: usize) -> PublicKey {
    PublicKey::from_be_bytes_insecure(&[0xff; ROOM][..len]).unwrap()
}

/// For the check of the stack. The calls that are not measured here are a part of `decode`.
fn public_calls(probe: &mut Probe) {
    let name = "any::paillier::PublicKey::{from_be_bytes,from_be_bytes_insecure,decode,decode_insecure,modulus}";
    let stored: Vec<u8> = [&b"QRES\x21\x01\x00\x80"[..], &[0xff; 128]].concat();
    probe
        .watch(unlisted(name), |_| PublicKey::decode_insecure(&stored).map(|key| key.modulus()))
        .unwrap();
}

fn with_a_public_key<const L: usize>(probe: &mut Probe, secret: &Number) {
    let key: PublicKey = public_key(Uint::<L>::BYTES);
    let (mut room, len) = ([0; ROOM], key.ciphertext_len());
    probe
        .watch(listed("any::paillier::PublicKey::mul_unsigned"), |_| {
            key.mul_unsigned(black_box(&[2]), secret.bytes(), &mut room[..len])
        })
        .unwrap();
    let (sent, mut total) = (&room[..len], [0; ROOM]);
    probe
        .watch(listed("any::paillier::PublicKey::add"), |_| key.add(sent, sent, &mut total[..len]))
        .unwrap();
    probe
        .watch(listed("any::paillier::PublicKey::sum"), |_| key.sum([sent; 3], &mut total[..len]))
        .unwrap();
    probe.reveal(total);
}

fn keys<const H: usize>(probe: &mut Probe) {
    let [p, q] = probe.blum_primes::<H>().map(|prime| Number::new(probe, prime));
    let x: Uint<H> = probe.integer();
    let (x, mut room, len) = (Number::new(probe, x), [0; ROOM], 2 * Uint::<H>::BYTES);

    let rsa = probe.watch(listed("any::RsaPrivateKey::from_primes"), |_| {
        RsaPrivateKey::from_primes(p.bytes(), q.bytes(), E)
    });
    let rsa = rsa.unwrap();
    probe
        .watch(listed("any::RsaPrivateKey::rsa_private"), |_| {
            rsa.rsa_private(x.bytes(), &mut room[..len])
        })
        .unwrap();
    room = probe.reveal(room);
    assert_eq!(
        probe.watch(listed("any::RsaPrivateKey::modulus"), |_| rsa.modulus()).byte_len(),
        len
    );
    probe.publish(65537u32);
    probe.watch_drop("drop(any::RsaPrivateKey)", rsa);

    let key = probe.watch(listed("any::paillier::SecretKey::from_primes"), |rng| {
        SecretKey::from_primes_insecure(p.bytes(), q.bytes(), rng)
    });
    probe.watch_drop("drop(any::paillier::SecretKey)", key.unwrap());
    let (mut stored, header) = ([0; ROOM], [&b"QRES\x22\x01"[..], &(len as u16).to_be_bytes()]);
    let fields = header.into_iter().chain([p.without_the_zero(), q.without_the_zero()]);
    stored.iter_mut().zip(fields.flatten()).for_each(|(byte, field)| *byte = *field);
    let key = probe.watch(listed("any::paillier::SecretKey::decode"), |_| {
        SecretKey::decode_insecure(&stored[..8 + len])
    });
    let key = key.unwrap();

    // The modulus is the exponent of an encryption, so it must be public, and the same in each variant.
    let public: PublicKey = public_key(len);
    probe
        .watch(listed("any::paillier::PublicKey::encrypt"), |rng| {
            public.encrypt(x.bytes(), &mut room[..2 * len], rng)
        })
        .unwrap();
    probe.publish(room);
    let mut plain = [0; ROOM];
    probe
        .watch(listed("any::paillier::SecretKey::decrypt"), |_| {
            key.decrypt(black_box(&[0, 2]), &mut plain[..len])
        })
        .unwrap();
    probe.reveal(plain);
}

/// They differ from the calls on bytes only in how numbers go in and out.
fn boxed<const H: usize>(probe: &mut Probe) {
    let [p, q] = probe.blum_primes::<H>().map(|prime| BoxedUint::from(probe.secret(prime)));
    let (x, two) = (BoxedUint::from(probe.integer::<{ U64::LIMBS }>()), BoxedUint::from(2u8));
    let n: BoxedUint = probe.public_blum_integer::<{ limbs(SECURE_BITS) }, H>().into();
    let public = PublicKey::from_boxed(&n).unwrap();
    let mut watch = |call: &dyn Fn(&mut Generator) -> Result<BoxedUint, Error>| {
        probe.watch(listed("any::boxed"), call).unwrap()
    };
    let product: BoxedUint = watch(&|_| public.mul_unsigned_boxed(&two, &x));
    let results: [BoxedUint; 6] = [
        watch(&|_| Modulus::from_boxed(&p)?.pow_boxed(&q, &x)),
        watch(&|_| Modulus::from_boxed(&p).and_then(|n| n.jacobi_boxed(&q).and(n.to_boxed()))),
        watch(&|_| {
            RsaPrivateKey::from_boxed_primes(&p, &q, &65537u32.into())?.rsa_private_boxed(&x)
        }),
        watch(&|rng| SecretKey::from_boxed_primes(&p, &q, rng)?.decrypt_boxed(&two)),
        watch(&|_| public.sum_boxed([&product])),
        watch(&|rng| public.encrypt_boxed(&x, rng)),
    ];
    for mut result in results.into_iter().chain([product, p, q, x]) {
        assert!(!probe.is_tracked() || secrecy::is_tainted(result.as_mut_words()));
        secrecy::untaint(result.as_mut_words());
    }
}
