//! Goldwasser–Micali keys, encryption and decryption.

use super::composite::reveal_primes;
use super::{CALLER_BYTES, SECURE_BITS, product};
use crate::probe::{IS_NATIVE, Probe, listed};
use quadres::crypto_bigint::Uint;
use quadres::gm::{Ciphertext, PublicKey, SecretKey, hazmat};
use quadres::subtle::{Choice, ConditionallySelectable};
use quadres::{Error, with_wiped_stack};

/// The length of an encoded key of 8192 bits.
pub const MAX_ENCODED_LEN: usize = 8 + 2048;

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    // Any y but -1 takes a product to encrypt with.
    let key = import::<L, H>(probe, 4);
    encoding(probe, &key);
    encryption(probe, &key);
    homomorphisms(probe, &key);
    probe.watch_drop("drop(SecretKey)", key);
    encryption_with_minus_one::<L, H>(probe);
}

/// The key with the variant's primes and `y = -square`.
pub fn import<const L: usize, const H: usize>(probe: &mut Probe, square: u8) -> SecretKey<L, H> {
    let [p, q] = probe.blum_primes::<H>();
    let y = product::<L, H>([p, q]).wrapping_sub(&Uint::from_u8(square));
    let (p, q, y) = (probe.secret(p), probe.secret(q), probe.publish(y));
    let key = probe.watch(listed("SecretKey::from_primes"), |rng| match Uint::<L>::BITS {
        ..SECURE_BITS => SecretKey::from_primes_insecure(&p, &q, &y, rng),
        _ => SecretKey::from_primes(&p, &q, &y, rng),
    });
    let key = key.unwrap();
    publish_y(probe, &key);
    key
}

/// `y` in both forms that a key holds it in. Publishing the whole public key would excuse its padding.
pub fn publish_y<const L: usize, const H: usize>(probe: &mut Probe, key: &SecretKey<L, H>) {
    let y = probe.publish(*key.public_key().y());
    let _ = probe.publish(key.semiprime().modulus().residue(&y));
}

fn encoding<const L: usize, const H: usize>(probe: &mut Probe, key: &SecretKey<L, H>) {
    let bytes = &mut [0; MAX_ENCODED_LEN][..SecretKey::<L, H>::ENCODED_LEN];
    probe.watch(listed("SecretKey::encode"), |_| key.encode(bytes)).unwrap();
    let decode = || match Uint::<L>::BITS {
        ..SECURE_BITS => SecretKey::<L, H>::decode_insecure(bytes),
        _ => SecretKey::decode(bytes),
    };
    let decoded = probe.watch(listed("SecretKey::decode"), |_| decode());
    reveal_primes(probe, decoded.unwrap().semiprime());
    trusted_key(probe, key, bytes);

    if const { !IS_NATIVE } {
        return;
    }
    let y = Ciphertext::from_uint(*key.public_key().y());
    let bit = probe.watch(listed("with_wiped_stack(SecretKey)"), |_| {
        with_wiped_stack::<CALLER_BYTES, _>(|| {
            core::hint::black_box(decode()?.clone()).decrypt_bit(&y)
        })
    });
    assert!(bool::from(probe.reveal(bit.unwrap())));
}

fn trusted_key<const L: usize, const H: usize>(
    probe: &mut Probe,
    key: &SecretKey<L, H>,
    bytes: &[u8],
) {
    let public: &mut [u8] = &mut [0; MAX_ENCODED_LEN][..PublicKey::<L>::ENCODED_LEN];
    key.public_key().encode(public).unwrap();
    let loaded = probe.watch(listed("SecretKey::decode_trusted"), |_| match Uint::<L>::BITS {
        ..SECURE_BITS => SecretKey::<L, H>::decode_trusted_insecure(bytes, public),
        _ => SecretKey::decode_trusted(bytes, public),
    });
    reveal_primes(probe, loaded.unwrap().semiprime());

    // An imported key's primes work out their generators for each root. Wide ones take too long to taint.
    if Uint::<L>::BITS < SECURE_BITS || !IS_NATIVE {
        let ([p, _], a) = (key.semiprime().primes(), probe.integer::<H>());
        let root = probe.watch(listed("SecretPrime::sqrt(imported)"), |_| p.sqrt(&a));
        probe.reveal(root.unwrap_or(Uint::ZERO));
    }
}

fn encryption<const L: usize, const H: usize>(probe: &mut Probe, key: &SecretKey<L, H>) {
    let public = key.public_key();
    let (message, mut plain, mut sent) = ([probe.byte()], [0], [Ciphertext::default(); 8]);
    probe
        .watch(listed("PublicKey::encrypt"), |rng| public.encrypt(&message, &mut sent, rng))
        .unwrap();
    let _ = probe.publish(sent);
    probe.watch(listed("SecretKey::decrypt"), |_| key.decrypt(&sent, &mut plain)).unwrap();
    assert_eq!(probe.reveal(plain), probe.reveal(message));

    // Too few to fill the lanes.
    let (bits, mut plain) = ([probe.bit(); 3], [Choice::from(0); 3]);
    let few = &mut sent[..3];
    probe
        .watch(listed("PublicKey::encrypt_bits"), |rng| public.encrypt_bits(&bits, few, rng))
        .unwrap();
    probe.watch(listed("SecretKey::decrypt_bits"), |_| key.decrypt_bits(few, &mut plain)).unwrap();
    assert_eq!(probe.reveal(plain).map(bool::from), probe.reveal(bits).map(bool::from));
    let _ = probe.publish(sent);

    let one = probe.watch(listed("PublicKey::encrypt_bit"), |rng| public.encrypt_bit(bits[0], rng));
    let one = one.unwrap();
    let _ = probe.publish(one);
    let bit = probe.watch(listed("SecretKey::decrypt_bit"), |_| key.decrypt_bit(&one)).unwrap();
    assert_eq!(bool::from(probe.reveal(bit)), bool::from(probe.reveal(bits[0])));

    let r = probe.odd::<L>();
    let known = probe.watch(listed("encrypt_bit_with_randomness"), |_| {
        hazmat::encrypt_bit_with_randomness(public, bits[0], &r)
    });
    let _ = probe.publish(known.unwrap());

    sent[7] = Ciphertext::from_uint(key.semiprime().primes()[0].modulus().as_uint().resize());
    let refused =
        probe.watch(listed("SecretKey::decrypt(refused)"), |_| key.decrypt(&sent, &mut [0]));
    assert_eq!(refused, Err(Error::CiphertextNotUnit));
}

/// The ciphertexts stay tainted: which of them goes where may be secret.
fn homomorphisms<const L: usize, const H: usize>(probe: &mut Probe, key: &SecretKey<L, H>) {
    let public: &PublicKey<L> = key.public_key();
    let (message, bit) = ([probe.byte()], probe.bit());
    let mut sent = [Ciphertext::default(); 8];
    public.encrypt(&message, &mut sent, &mut probe.generator()).unwrap();
    let (mut target, [a, b, ..]) = (sent, sent);
    let _ = probe.publish(sent);

    let _ = probe.watch(listed("Ciphertext::conditional_select"), |_| {
        Ciphertext::conditional_select(&a, &b, bit)
    });
    let _ = probe.watch(listed("PublicKey::xor"), |_| public.xor(&a, &b)).unwrap();
    let result = probe.watch(listed("PublicKey::xor_plain"), |_| public.xor_plain(&a, bit));
    let _ = probe.publish(result.unwrap());
    let result = probe.watch(listed("PublicKey::not"), |_| public.not(&a));
    let _ = probe.publish(result.unwrap());
    let result = probe.watch(listed("PublicKey::rerandomize"), |rng| public.rerandomize(&a, rng));
    let _ = probe.publish(result.unwrap());

    let slice = &mut target;
    probe.watch(listed("PublicKey::xor_slice"), |_| public.xor_slice(slice, &sent)).unwrap();
    probe
        .watch(listed("PublicKey::xor_plain_slice"), |_| public.xor_plain_slice(slice, &message))
        .unwrap();
    probe.watch(listed("PublicKey::not_slice"), |_| public.not_slice(slice)).unwrap();
    probe
        .watch(listed("PublicKey::rerandomize_slice"), |rng| public.rerandomize_slice(slice, rng))
        .unwrap();
    probe
        .watch(listed("PublicKey::check_ciphertexts"), |_| public.check_ciphertexts(slice))
        .unwrap();
    let bad = probe.watch(listed("PublicKey::find_bad_ciphertext"), |_| {
        public.find_bad_ciphertext(&slice[..2])
    });
    assert!(bad.is_none());
    let mut plain = [0];
    key.decrypt(slice, &mut plain).unwrap();
    assert_eq!(probe.reveal(plain), [!probe.reveal(message[0])]);
}

fn encryption_with_minus_one<const L: usize, const H: usize>(probe: &mut Probe) {
    let key = import::<L, H>(probe, 1);
    let (message, mut sent) = ([probe.byte()], [Ciphertext::default(); 8]);
    let result = probe.watch(listed("PublicKey::encrypt(minus-one)"), |rng| {
        key.public_key().encrypt(&message, &mut sent, rng)
    });
    result.unwrap();
    let _ = probe.publish(sent);
}
