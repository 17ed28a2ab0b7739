//! Paillier's calls for many ciphertexts, against num-bigint.

use crate::support::*;
use num_bigint::BigUint;
use quadres::Error;
use quadres::crypto_bigint::{I256, U64, U128, U256, U1024, U2048, U3072, Uint};
use quadres::paillier::*;

type Toy = SecretKey<L128, L64>;

fn toy(p: u32, q: u32) -> Toy {
    Toy::from_primes_insecure(&small(p), &small(q), &mut rng(0)).unwrap()
}

fn toy_ciphertext(value: u32) -> Ciphertext<L128> {
    Ciphertext::from_uint(U256::from(value))
}

/// `W` is `2 * L`. The modulus need not be a real key's, so it can have any shape.
fn sums<const W: usize, const L: usize>(n: &Uint<L>) {
    let (key, rng) = (&PublicKey::new_insecure(n).unwrap(), &mut rng(0));
    let square: Uint<W> = uint(&big(n).pow(2));
    let extremes = [square.wrapping_sub(&Uint::ONE), Uint::ONE];
    let values = extremes.into_iter().chain(std::iter::repeat_with(|| operand(rng, &square)));
    let units = values.map(Ciphertext::from_uint).filter(|c| key.check_ciphertexts(&[*c]).is_ok());
    let sent: Vec<Ciphertext<L>> = units.take(70).collect();
    let product = |sent: &[Ciphertext<L>]| {
        let times = |x: BigUint, c: &Ciphertext<L>| x * big(&c.to_uint::<W>()) % big(&square);
        Ok(Ciphertext::from_uint(uint::<W>(&sent.iter().fold(1u8.into(), times))))
    };
    for count in [0, 1, 2, 3, 4, 9, 70] {
        assert_eq!(key.sum(&sent[..count]), product(&sent[..count]), "{count} of {L} limbs");
    }
    assert_eq!(key.sum(&[sent[0]; 5]), Ok(sent[0]));

    let (mut ours, mut theirs) = (Accumulator::new(key), Accumulator::new(key));
    for slice in [&sent[..1], &sent[1..1], &sent[1..30], &sent[30..32]] {
        ours.add(slice).unwrap();
    }
    theirs.add(&sent[32..]).unwrap();
    assert_eq!(ours.total(), product(&sent[..32]));
    ours.merge(&theirs).unwrap();
    assert_eq!(ours.total(), product(&sent));

    for (value, error) in [
        (Uint::ZERO, Error::CiphertextZero),
        (square, Error::CiphertextTooLarge),
        (Uint::MAX, Error::CiphertextTooLarge),
        (n.resize(), Error::CiphertextNotUnit),
    ] {
        for places in [&[0][..], &[69], &[31, 32]] {
            let mut spoilt = sent.clone();
            places.iter().for_each(|&place| spoilt[place] = Ciphertext::from_uint::<W>(value));
            assert_eq!(key.sum(&spoilt), Err(error));
            assert_eq!(key.find_bad_ciphertext(&spoilt), Some((places[0], error)));
        }
    }
}

fn sums_of_each_shape<const W: usize, const L: usize>() {
    let half_full = Uint::<L>::MAX.shr_vartime(Uint::<L>::BITS / 2);
    [Uint::MAX, Uint::MAX.shr_vartime(2), half_full, small(15)].iter().for_each(sums::<W, L>);
}

#[test]
fn sums_are_products_modulo_the_square() {
    sums_of_each_shape::<{ 2 * L128 }, L128>();
    sums_of_each_shape::<36, 18>();
    sums_of_each_shape::<{ 2 * U2048::LIMBS }, { U2048::LIMBS }>();
    sums_of_each_shape::<{ 2 * U3072::LIMBS }, { U3072::LIMBS }>();
}

#[test]
fn an_accumulator_survives_refusals_and_doubles_without_end() {
    let (key, other) = (toy(7, 11), toy(7, 5));
    let public = key.public_key();
    let mut sum = Accumulator::new(public);
    sum.add(&[public.encrypt(&U128::ONE, &mut rng(0)).unwrap()]).unwrap();
    let before = sum.total();
    assert_eq!(sum.add(&[3840, 0].map(toy_ciphertext)), Err(Error::CiphertextZero));
    assert_eq!(sum.merge(&Accumulator::new(other.public_key())), Err(Error::ModulusMismatch));
    assert_eq!(sum.total(), before);

    (0..100).for_each(|_| sum.merge(&sum.clone()).unwrap());
    assert_eq!(key.decrypt(&sum.total().unwrap()), Ok(uint(&(two_to(100) % 77u8))));

    let copy = public.clone();
    let mut spoilt = Accumulator::new(&copy);
    spoilt.add(&[toy_ciphertext(14)]).unwrap();
    sum.merge(&spoilt).unwrap();
    assert_eq!(sum.total(), Err(Error::CiphertextNotUnit));
}

#[test]
fn the_first_bad_ciphertext_is_found_in_any_place() {
    let key = toy(7, 11);
    for len in 0..20 {
        let mut sent = vec![toy_ciphertext(3840); len];
        assert_eq!(key.public_key().find_bad_ciphertext(&sent), None);
        for place in (0..len).rev() {
            let (value, error) =
                [(22, Error::CiphertextNotUnit), (0, Error::CiphertextZero)][place % 2];
            sent[place] = toy_ciphertext(value);
            assert_eq!(key.public_key().find_bad_ciphertext(&sent), Some((place, error)));
        }
    }
}

fn with_the_primes<const L: usize, const H: usize>(key: &SecretKey<L, H>, counts: &[usize]) {
    let (public, rng) = (key.public_key(), &mut rng(0));
    for &count in counts {
        let plain: Vec<Uint<L>> =
            (0..count).map(|_| uint(&(big(&operand(rng, public.n())) % big(public.n())))).collect();
        assert_eq!(
            *key.decrypt_to_vec(&public.encrypt_to_vec(&plain, rng).unwrap()).unwrap(),
            plain
        );
    }
    let sent = &public.encrypt(&Uint::ONE, rng).unwrap();
    for bits in [0, 1, 2, 18, 19, 191, 192, 193, u32::MAX] {
        let keep = |scalar: U1024| scalar.unbounded_shr_vartime(U1024::BITS.saturating_sub(bits));
        for scalar in [U1024::ZERO, U1024::MAX, uniform(rng)].map(keep) {
            let product = public.mul_unsigned(sent, &scalar, bits);
            assert_eq!(key.decrypt(&product.unwrap()), Ok(uint(&(big(&scalar) % big(public.n())))));
            assert_eq!(key.mul_unsigned(sent, &scalar, bits), product);
            for signed in [*scalar.as_int(), scalar.as_int().wrapping_neg()] {
                assert_eq!(key.mul(sent, &signed, bits), public.mul(sent, &signed, bits));
            }
        }
    }
}

#[test]
fn the_secret_key_decrypts_batches_and_multiplies() {
    let every_count = &Vec::from_iter((0..20).chain([33, 100]));
    for key in [toy(3, 5), toy(11, 7), Toy::generate_insecure(128, &mut rng(0)).unwrap()] {
        with_the_primes(&key, every_count);
    }
    let largest = uint(&prime_with_two_adicity(64, 1));
    with_the_primes(&Toy::from_primes_insecure(&small(5), &largest, &mut rng(0)).unwrap(), &[5]);
    let odd_width = SecretKey::<18, 9>::generate_insecure(Uint::<18>::BITS, &mut rng(0));
    with_the_primes(&odd_width.unwrap(), &[1, 2, 3, 19]);
    with_the_primes(&SecretKey2048::decode(crate::paillier::SECRET).unwrap(), &[11]);
}

#[test]
fn refusals_leave_no_plaintext() {
    let (key, good) = (toy(7, 11), toy_ciphertext(3840));
    let mut out = [U128::MAX; 20];
    for (value, error) in [
        (0, Error::CiphertextZero),
        (5929, Error::CiphertextTooLarge),
        (22, Error::CiphertextNotUnit),
    ] {
        let (mut sent, bad) = ([good; 20], toy_ciphertext(value));
        sent[19] = bad;
        assert_eq!(key.decrypt_batch(&sent, &mut out), Err(error));
        assert_eq!(key.decrypt_batch(&[bad], &mut out[..1]), Err(error));
        assert_eq!(key.decrypt_to_vec(&sent).err(), Some(error));
        let products = [key.mul_unsigned(&bad, &U256::ZERO, 256), key.mul(&bad, &I256::ZERO, 256)];
        assert_eq!(products, [Err(error); 2]);
    }
    let length = Err(Error::BufferLength { expected: 1, actual: 20 });
    assert_eq!((key.decrypt_batch(&[good], &mut out), out), (length, [U128::MAX; 20]));
    let products = [key.mul_unsigned(&good, &U256::MAX, 255), key.mul(&good, &I256::MIN, 255)];
    assert_eq!(products, [Err(Error::ExponentAboveBound { bits: 255 }); 2]);
    assert_eq!(key.mul_unsigned(&good, &U64::ONE, u32::MAX), Ok(good));
}

#[test]
fn vectors_hold_the_stored_bytes() {
    use crate::paillier::{CIPHERTEXTS, PUBLIC, SECRET};
    let key = SecretKey2048::decode(SECRET).unwrap();
    assert_eq!([&key.encode_to_vec()[..], &key.public_key().encode_to_vec()], [SECRET, PUBLIC]);
    let sent = Ciphertext2048::decode_slice_to_vec(CIPHERTEXTS).unwrap();
    assert_eq!(Ciphertext::encode_slice_to_vec(&sent), CIPHERTEXTS);
    assert_eq!(Ciphertext2048::decode_slice_to_vec(&CIPHERTEXTS[..100]), Err(Error::Truncated));
}
