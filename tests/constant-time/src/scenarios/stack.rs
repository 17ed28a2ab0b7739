//! For the check of the stack: the widths and the calls that the other scenarios lack. The stack does
//! not depend on the values, so primes and exponents are short, which saves time.

use super::raw_format::Raw;
use super::{at_width, limbs, public_calls};
use crate::probe::GOLDILOCKS;
use crate::probe::{Probe, Scenario, unlisted};
use quadres::crypto_bigint::{Int, Uint};
use quadres::gm::{Ciphertext, PublicKey, SecretKey};
use quadres::primality::{random_prime, random_safe_prime};
use quadres::subtle::CtOption;
use quadres::{Error, FixedBase, Modulus, Prime, Symbol, paillier};
use serde_core::{Deserialize, Serialize};
use std::fmt::{self, Write};

const NARROW: usize = limbs(256);
const WIDE: usize = limbs(4096);
const WIDEST: usize = limbs(8192);

pub fn all() -> [Scenario; 7] {
    [
        at_width::<NARROW>("stack", public_calls::play::<NARROW, { NARROW / 2 }>),
        at_width::<WIDE>("stack", public_calls::play::<WIDE, { WIDE / 2 }>),
        at_width::<WIDE>("stack", keys::<WIDE, { WIDE / 2 }>),
        at_width::<WIDE>("stack", paillier::<WIDE, { WIDE / 2 }, WIDE>),
        at_width::<WIDEST>("stack", paillier::<NARROW, { NARROW / 2 }, WIDEST>),
        at_width::<WIDE>("stack", powers_and_symbols::<WIDE>),
        at_width::<WIDEST>("stack", powers_and_symbols::<WIDEST>),
    ]
}

/// What must fit a small thread.
fn keys<const L: usize, const H: usize>(probe: &mut Probe) {
    let searching = |name| unlisted(name).on_varying_path();
    probe
        .watch(searching("small-thread/random_prime"), |rng| random_prime::<H, _>(8, rng))
        .unwrap();
    probe
        .watch(searching("small-thread/random_safe_prime"), |rng| random_safe_prime::<H, _>(8, rng))
        .unwrap();
    let key = probe.watch(searching("small-thread/generate"), |rng| {
        SecretKey::<L, H>::generate_insecure(16, rng)
    });
    let key = key.unwrap();
    let (public, [p, q]) = (key.public_key(), key.semiprime().primes().each_ref());
    let (p, q, y) = (p.modulus().as_uint(), q.modulus().as_uint(), public.y());
    probe
        .watch(searching("small-thread/from_primes"), |rng| {
            SecretKey::from_primes_insecure(p, q, y, rng)
        })
        .unwrap();

    let bytes = probe.watch(unlisted("small-thread/encode"), |_| key.encode_to_vec());
    probe
        .watch(unlisted("small-thread/decode"), |_| SecretKey::<L, H>::decode_insecure(&bytes))
        .unwrap();
    // A toy key is refused only after its primes were tested.
    let read = probe.watch(unlisted("small-thread/deserialize"), |_| {
        SecretKey::<L, H>::deserialize(Raw(&bytes))
    });
    assert_eq!(read.unwrap_err().to_string(), Error::ModulusTooSmall.to_string());
    let (mut text, shown) = (String::new(), fmt::from_fn(|formatter| key.serialize(formatter)));
    probe.watch(unlisted("small-thread/serialize"), |_| write!(text, "{shown}")).unwrap();
    let bytes = public.encode_to_vec();
    probe
        .watch(unlisted("small-thread/public-decode"), |_| PublicKey::<L>::decode_insecure(&bytes))
        .unwrap();

    let one = probe
        .watch(searching("small-thread/encrypt_bit"), |rng| public.encrypt_bit(1.into(), rng))
        .unwrap();
    let _ = probe
        .watch(unlisted("small-thread/xor"), |_| public.xor(&one, &public.not(&one)?))
        .unwrap();
    assert!(bool::from(
        probe.watch(unlisted("small-thread/decrypt_bit"), |_| key.decrypt_bit(&one)).unwrap()
    ));
    ciphertext_slices(probe, &key);
}

fn ciphertext_slices<const L: usize, const H: usize>(probe: &mut Probe, key: &SecretKey<L, H>) {
    let searching = |name| unlisted(name).on_varying_path();
    let (public, sent, plain) = (key.public_key(), &mut [Ciphertext::default(); 16], &mut [0; 2]);
    probe.watch(searching("small-thread/encrypt"), |rng| public.encrypt(b"hi", sent, rng)).unwrap();
    probe
        .watch(searching("small-thread/rerandomize_slice"), |rng| {
            public.rerandomize_slice(sent, rng)
        })
        .unwrap();
    probe
        .watch(unlisted("small-thread/xor_plain_slice"), |_| public.xor_plain_slice(sent, b"  "))
        .unwrap();
    let other = &mut [Ciphertext::default(); 16];
    public.encrypt(&[0; 2], other, &mut probe.generator()).unwrap();
    probe.watch(unlisted("small-thread/xor_slice"), |_| public.xor_slice(sent, other)).unwrap();
    probe
        .watch(unlisted("small-thread/check_ciphertexts"), |_| public.check_ciphertexts(sent))
        .unwrap();
    probe.watch(unlisted("small-thread/decrypt"), |_| key.decrypt(sent, plain)).unwrap();
    assert_eq!(plain, b"HI");
}

fn powers_and_symbols<const L: usize>(probe: &mut Probe) {
    let (n, x, e) = (&Modulus::<L>::new(&probe.odd()), &probe.integer(), &probe.integer::<1>());
    let (values, out, symbols) = (&[*x; 16], &mut [Uint::ZERO; 8], &mut [Symbol::ZERO; 16]);
    probe.watch(unlisted("pow_batch"), |_| n.pow_batch(&values[..8], &[*e; 8], out)).unwrap();
    let _ = probe.watch(unlisted("pow_pair"), |_| Modulus::pow_pair([n, n], [x, x], [e, e]));
    probe
        .watch(unlisted("pow_each"), |_| Modulus::pow_each(&[n; 8], &values[..8], &[*e; 8], out))
        .unwrap();
    probe.watch(unlisted("pow_product"), |_| n.pow_product(values, &[*e; 16])).unwrap();
    let fixed = FixedBase::new(n, x, 128, vec![Uint::ZERO; 1024]).unwrap();
    probe.watch(unlisted("FixedBase::pow"), |_| fixed.pow(e)).unwrap();
    let prime = Prime::<L>::new_vartime(&Uint::from_u64(GOLDILOCKS)).unwrap();
    let roots = &mut [CtOption::new(Uint::ZERO, 0.into()); 8];
    probe.watch(unlisted("sqrt_batch"), |_| prime.sqrt_batch(&values[..8], roots)).unwrap();
    probe.watch(unlisted("jacobi_batch"), |_| n.jacobi_batch(values, symbols)).unwrap();
}

/// `E` is the width of the scalars.
fn paillier<const L: usize, const H: usize, const E: usize>(probe: &mut Probe) {
    let searching = |name| unlisted(name).on_varying_path();
    let key = probe.watch(searching("paillier/generate"), |rng| {
        paillier::SecretKey::<L, H>::generate_insecure(64, rng)
    });
    let (key, sent) = (key.unwrap(), &mut [paillier::Ciphertext::default(); 16]);
    let public = key.public_key();
    probe
        .watch(searching("paillier/encrypt_batch"), |rng| {
            public.encrypt_batch(&[Uint::ONE; 16], sent, rng)
        })
        .unwrap();
    let _ = probe
        .watch(searching("paillier/rerandomize"), |rng| public.rerandomize(&sent[0], rng))
        .unwrap();
    let (signed, unsigned) = (&[Int::<E>::ONE; 16], &[Uint::<E>::ONE; 16]);
    let _ = probe
        .watch(unlisted("paillier/dot_unsigned"), |_| public.dot_unsigned(sent, unsigned, 1))
        .unwrap();
    let _ = probe.watch(unlisted("paillier/mul"), |_| public.mul(&sent[0], &signed[0], 1)).unwrap();
    let sum = probe.watch(unlisted("paillier/dot"), |_| public.dot(sent, signed, 1)).unwrap();
    probe.watch(unlisted("paillier/decrypt"), |_| key.decrypt(&sum)).unwrap();
    let generator = &sent[0];
    let _ = probe
        .watch(searching("paillier/encrypt_with_generator"), |rng| {
            public.encrypt_with_generator(generator, &Uint::ONE, rng)
        })
        .unwrap();
    let _ = probe.watch(unlisted("paillier/sum"), |_| public.sum(sent)).unwrap();
    let plain = &mut [Uint::ZERO; 16];
    probe.watch(unlisted("paillier/decrypt_batch"), |_| key.decrypt_batch(sent, plain)).unwrap();
    let _ =
        probe.watch(unlisted("paillier/mul(secret)"), |_| key.mul(&sum, &signed[0], 1024)).unwrap();
    let randomness = probe
        .watch(unlisted("paillier/recover_randomness"), |_| key.recover_randomness(&sum))
        .unwrap();
    let _ = probe
        .watch(unlisted("paillier/encrypt"), |_| {
            key.encrypt_with_randomness(&Uint::ONE, &randomness)
        })
        .unwrap();

    let proof = &mut vec![0; quadres::modulus_proof::encoded_len::<L>()];
    probe
        .watch(searching("paillier/prove_modulus"), |rng| key.prove_modulus(b"", proof, rng))
        .unwrap();
}
