//! Paillier keys, encryption and decryption.

use super::variant::Variant;
use super::{SECURE_BITS, batch, sought_bits};
use crate::probe::{Probe, listed};
use core::array;
use core::hint::black_box;
use quadres::crypto_bigint::{I64, I1024, U64, U128, U1024, Uint};
use quadres::paillier::{Accumulator, Ciphertext, PublicKey, SecretKey};
use quadres::subtle::ConditionallySelectable;
use quadres::{Backend, Error};

/// The length of an encoded key of 8192 bits.
const MAX_ENCODED_LEN: usize = 8 + 1024;

/// Full lanes, a pair and one more.
const BATCH: usize = batch(11);

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    with_the_public_key::<L>(probe);
    let key = import::<L, H>(probe);
    let bytes = &mut [0; MAX_ENCODED_LEN][..SecretKey::<L, H>::ENCODED_LEN];
    probe.watch(listed("paillier::SecretKey::encode"), |_| key.encode(bytes)).unwrap();
    let decoded = probe.watch(listed("paillier::SecretKey::decode"), |_| match Uint::<L>::BITS {
        ..SECURE_BITS => SecretKey::<L, H>::decode_insecure(bytes),
        _ => SecretKey::decode(bytes),
    });
    probe.reveal(decoded.unwrap().primes().map(|prime| *prime));
    trusted_key(probe, &key, bytes);

    let (plaintext, randomness) = (probe.integer::<L>().shr_vartime(1), probe.odd());
    let sent =
        probe.watch(listed("paillier::SecretKey::encrypt"), |rng| key.encrypt(&plaintext, rng));
    let _ = probe.publish(sent.unwrap());
    let sent = probe.watch(listed("paillier::SecretKey::encrypt_with_randomness"), |_| {
        key.encrypt_with_randomness(&plaintext, &randomness)
    });
    let sent = probe.publish(sent.unwrap());
    let found = probe.watch(listed("paillier::SecretKey::decrypt"), |_| key.decrypt(&sent));
    assert_eq!(probe.reveal(found.unwrap()), probe.reveal(plaintext));
    let found = probe.watch(listed("paillier::SecretKey::recover_randomness"), |_| {
        key.recover_randomness(&sent)
    });
    probe.reveal(*found.unwrap());
    with_the_primes(probe, &key, &sent);
    with_a_generator(probe, &key, &sent);
    probe.watch_drop("drop(paillier::SecretKey)", key);

    let key = probe.watch(listed("paillier::SecretKey::generate"), |rng| {
        SecretKey::<L, H>::generate_insecure(sought_bits(96, Uint::<L>::BITS), rng)
    });
    let key = key.unwrap();
    probe.reveal(key.primes().map(|prime| *prime));
    probe.watch_drop("drop(generated-paillier)", key);
}

fn with_the_primes<const L: usize, const H: usize>(
    probe: &mut Probe,
    key: &SecretKey<L, H>,
    sent: &Ciphertext<L>,
) {
    // Nine fill the lanes of the check too. At a real key's width, they would take too long to follow.
    let count: usize = if Uint::<L>::BITS < SECURE_BITS { batch(9) } else { 2 };
    let (all, mut plain) = ([*sent; BATCH], [Uint::ZERO; BATCH]);
    let (all, out) = black_box((&all[..count], &mut plain[..count]));
    probe
        .watch(listed("paillier::SecretKey::decrypt_batch"), |_| key.decrypt_batch(all, out))
        .unwrap();
    probe.reveal(plain);

    // The shortest scalars for which the primes are used.
    let are_paired: bool = Uint::<H>::BITS > 512 && quadres::backend() == Backend::Avx512;
    let bits: u32 = black_box(if are_paired { 1024 } else { 192 });
    let size: U1024 = probe.integer().shr_vartime(U1024::BITS - 192);
    let scalar: I1024 = probe.secret(I1024::from_i64([-13, 6, 0, -15][probe.variant as usize]));
    let products = [
        probe.watch(listed("paillier::SecretKey::mul_unsigned"), |_| {
            key.mul_unsigned(sent, &size, bits)
        }),
        probe.watch(listed("paillier::SecretKey::mul"), |_| key.mul(sent, &scalar, bits)),
    ];
    let _ = probe.publish(products.map(Result::unwrap));

    let (size, bits): (U1024, u32) = (size.shr_vartime(188), black_box(4));
    let products = [
        probe.watch(listed("paillier::SecretKey::mul_unsigned(short)"), |_| {
            key.mul_unsigned(sent, &size, bits)
        }),
        probe.watch(listed("paillier::SecretKey::mul(short)"), |_| key.mul(sent, &scalar, bits)),
    ];
    let _ = probe.publish(products.map(Result::unwrap));
}

fn with_a_generator<const L: usize, const H: usize>(
    probe: &mut Probe,
    key: &SecretKey<L, H>,
    sent: &Ciphertext<L>,
) {
    // The ciphertext 1 holds 0, so this is n + 1.
    let one: Ciphertext<L> = key.public_key().sum(&[]).unwrap();
    let generator = probe.publish(key.public_key().add_plain(&one, &Uint::ONE).unwrap());
    let found = probe.watch(listed("paillier::SecretKey::decrypt_with_generator"), |_| {
        key.decrypt_with_generator(&generator, sent)
    });
    probe.reveal(found.unwrap());
}

fn sums<const L: usize>(probe: &mut Probe, key: &PublicKey<L>, sent: &[Ciphertext<L>]) {
    let sum = probe.watch(listed("paillier::PublicKey::sum"), |_| key.sum(sent));
    let in_parts = probe.watch(listed("paillier::Accumulator::add"), |_| {
        let (mut ours, mut theirs) = (Accumulator::new(key), Accumulator::new(key));
        ours.add(&sent[..1]).and(theirs.add(&sent[1..])).and(ours.merge(&theirs))?;
        ours.total()
    });
    assert!(probe.publish(sum.unwrap()) == probe.publish(in_parts.unwrap()));
    let bad = probe.watch(listed("paillier::PublicKey::find_bad_ciphertext"), |_| {
        key.find_bad_ciphertext(&sent[..2])
    });
    assert!(bad.is_none());
}

fn trusted_key<const L: usize, const H: usize>(
    probe: &mut Probe,
    key: &SecretKey<L, H>,
    bytes: &[u8],
) {
    let public = &mut [0; MAX_ENCODED_LEN][..PublicKey::<L>::ENCODED_LEN];
    key.public_key().encode(public).unwrap();
    let load = |public: &[u8]| match Uint::<L>::BITS {
        ..SECURE_BITS => SecretKey::<L, H>::decode_trusted_insecure(bytes, public),
        _ => SecretKey::decode_trusted(bytes, public),
    };
    let loaded = probe.watch(listed("paillier::SecretKey::decode_trusted"), |_| load(public));
    probe.reveal(loaded.unwrap().primes().map(|prime| *prime));

    public[public.len() - 1] ^= 2;
    let damaged = listed("paillier::SecretKey::decode_trusted(damaged)").on_varying_path();
    assert_eq!(probe.watch(damaged, |_| load(public)).err(), Some(Error::KeyMismatch));
}

pub fn import<const L: usize, const H: usize>(probe: &mut Probe) -> SecretKey<L, H> {
    let [p, q] = probe.blum_primes::<H>().map(|prime| probe.secret(prime));
    let key =
        probe.watch(listed("paillier::SecretKey::from_primes"), |rng| match Uint::<L>::BITS {
            ..SECURE_BITS => SecretKey::from_primes_insecure(&p, &q, rng),
            _ => SecretKey::from_primes(&p, &q, rng),
        });
    key.unwrap()
}

/// The modulus is public, so it is the same in every variant. It is short, which changes only the
/// number of steps.
fn with_the_public_key<const L: usize>(probe: &mut Probe) {
    let n: Uint<L> = super::product(Variant::Ones.blum_primes::<{ U64::LIMBS }>());
    let key = &PublicKey::new_insecure(&n).unwrap();
    let plaintexts: [Uint<L>; BATCH] =
        array::from_fn(|_| probe.integer::<{ U128::LIMBS }>().shr_vartime(2).resize());
    let (plaintext, unit) = (&plaintexts[0], probe.odd());

    let mut sent = [Ciphertext::default(); BATCH];
    let (inputs, out) = black_box((&plaintexts[..], &mut sent[..]));
    probe
        .watch(listed("paillier::PublicKey::encrypt_batch"), |rng| {
            key.encrypt_batch(inputs, out, rng)
        })
        .unwrap();
    // The ciphertexts stay tainted: which of them goes where may be secret.
    let ([a, b, ..], bit) = (&sent, probe.bit());
    let _ = probe.publish(sent);
    let generator: Ciphertext<L> = key.add_plain(&key.sum(&[]).unwrap(), &Uint::ONE).unwrap();
    let results: [Result<Ciphertext<L>, Error>; 7] = [
        probe.watch(listed("paillier::PublicKey::encrypt_with_generator"), |rng| {
            key.encrypt_with_generator(&generator, plaintext, rng)
        }),
        probe.watch(listed("paillier::PublicKey::encrypt"), |rng| key.encrypt(plaintext, rng)),
        probe.watch(listed("paillier::PublicKey::encrypt_with_randomness"), |_| {
            key.encrypt_with_randomness(plaintext, &unit)
        }),
        probe.watch(listed("paillier::PublicKey::rerandomize"), |rng| key.rerandomize(a, rng)),
        probe.watch(listed("paillier::PublicKey::add"), |_| key.add(a, b)),
        probe.watch(listed("paillier::PublicKey::sub"), |_| key.sub(a, b)),
        probe.watch(listed("paillier::PublicKey::add_plain"), |_| key.add_plain(a, plaintext)),
    ];
    for result in results {
        let _ = probe.publish(result.unwrap());
    }
    let _ = probe.watch(listed("paillier::Ciphertext::conditional_select"), |_| {
        Ciphertext::conditional_select(a, b, bit)
    });
    let all: &[Ciphertext<L>] = black_box(&sent);
    probe
        .watch(listed("paillier::PublicKey::check_ciphertexts"), |_| key.check_ciphertexts(all))
        .unwrap();
    sums(probe, key, all);

    let drawn =
        probe.watch(listed("paillier::PublicKey::draw_randomness"), |rng| key.draw_randomness(rng));
    probe.reveal(*drawn.unwrap());
    let signed = probe.watch(listed("paillier::PublicKey::plaintext_to_signed"), |_| {
        key.plaintext_to_signed(plaintext)
    });
    let signed = signed.unwrap().wrapping_neg();
    let back = probe.watch(listed("paillier::PublicKey::plaintext_from_signed"), |_| {
        key.plaintext_from_signed(&signed)
    });
    probe.reveal(back.unwrap());
    kernels::<L>(probe);
}

/// Every kernel modulo a square, in very few steps, since an emulator follows these.
pub fn kernels<const L: usize>(probe: &mut Probe) {
    let key = &PublicKey::<L>::new_insecure(&Uint::from_u8(35)).unwrap();
    let number: u8 = [23, 9, 1, 34][probe.variant as usize];
    let numbers: [Uint<L>; BATCH] = probe.secret([Uint::from_u8(number); _]);
    let mut sent = [Ciphertext::default(); BATCH];
    let (inputs, out) = black_box((&numbers[..], &mut sent[..]));
    let result = probe.watch(listed("paillier::PublicKey::encrypt_batch_with_randomness"), |_| {
        key.encrypt_batch_with_randomness(inputs, inputs, out)
    });
    result.unwrap();
    let _ = probe.publish(sent);

    let scalar: i64 = [-13, 6, 0, -15][probe.variant as usize];
    let scalars: [I64; BATCH] = probe.secret([I64::from_i64(scalar); _]);
    let (all, each, bits) = black_box((&sent[..], &scalars[..], 4));
    let product =
        probe.watch(listed("paillier::PublicKey::mul"), |_| key.mul(&all[0], &each[0], bits));
    let sum = probe.watch(listed("paillier::PublicKey::dot"), |_| key.dot(all, each, bits));
    let _ = probe.publish([product.unwrap(), sum.unwrap()]);

    // The kernels are those above, so two terms do.
    let sizes: [U64; 2] = probe.secret([U64::from_u64(scalar.unsigned_abs()); _]);
    let (all, each) = black_box((&sent[..2], &sizes[..]));
    let product = probe.watch(listed("paillier::PublicKey::mul_unsigned"), |_| {
        key.mul_unsigned(&all[0], &each[0], bits)
    });
    let sum = probe
        .watch(listed("paillier::PublicKey::dot_unsigned"), |_| key.dot_unsigned(all, each, bits));
    let _ = probe.publish([product.unwrap(), sum.unwrap()]);
}
