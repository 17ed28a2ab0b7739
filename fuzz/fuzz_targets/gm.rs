//! Goldwasser–Micali: round trips, the homomorphism, and ciphertexts from strangers.
//!
//! The reference decrypts every ciphertext for itself, so faults that cancel in a round trip show.
#![no_main]

use num_traits::{One, Zero};
use quadres::Error;
use quadres::gm::{Ciphertext, PublicKey, SecretKey, hazmat};
use quadres::subtle::Choice;
use quadres_fuzz::reference::{is_prime, jacobi, non_residue};
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, on_each_backend, uint, width};

/// A key, and its numbers for the reference.
struct Key<const L: usize, const H: usize> {
    secret: SecretKey<L, H>,
    primes: [BigUint; 2],
    n: BigUint,
    y: BigUint,
}

impl<const L: usize, const H: usize> Key<L, H> {
    fn new(secret: SecretKey<L, H>) -> Self {
        let primes = secret.semiprime().primes().each_ref().map(|p| big(p.modulus().as_uint()));
        let (n, y) = (big(secret.public_key().n()), big(secret.public_key().y()));
        assert!(n == primes.iter().product() && primes[0] != primes[1] && y < n);
        assert!(primes.iter().all(|p| jacobi(&y, p) == -1), "{y} mod {primes:?}");
        Self { secret, primes, n, y }
    }

    fn imported(input: &mut Input<'_>) -> Option<Self> {
        let [p, q] = [(); 2].map(|()| input.prime(width::<H>()));
        let n = &p * &q;
        let start = if input.one_in(3) { &n - 1u8 } else { input.operand(&n, width::<L>() - 1) };
        let y = non_residue(&start, &[&p, &q]);
        let y = if y.bits() > width::<L>() { y % &n } else { y };
        match SecretKey::from_primes_insecure(
            &uint(&p),
            &uint(&q),
            &uint(&y),
            &mut input.generator(),
        ) {
            Err(Error::RepeatedPrime) if p == q => None,
            found => {
                let key = Self::new(found.expect("the key is sound"));
                assert_eq!((&key.y, &key.primes), (&(y % n), &[p, q]));
                Some(key)
            }
        }
    }

    fn generated(input: &mut Input<'_>) -> Self {
        let bits = input.between(16, width::<L>().min(160));
        let secret = SecretKey::generate_insecure(bits as u32, &mut input.generator());
        let key = Self::new(secret.expect("the generator is sound"));
        assert!(key.n.bits() == bits && &key.y + 1u8 == key.n && key.primes.iter().all(is_prime));
        key
    }

    /// What the reference reads from the ciphertexts. A fault of range comes before any other.
    fn read(&self, ciphertexts: &[Ciphertext<L>]) -> Result<Vec<bool>, Error> {
        let values: Vec<_> =
            ciphertexts.iter().map(|ciphertext| big(ciphertext.as_uint())).collect();
        if let Some(value) = values.iter().find(|&value| value.is_zero() || *value >= self.n) {
            return Err(if value.is_zero() {
                Error::CiphertextZero
            } else {
                Error::CiphertextTooLarge
            });
        }
        let bit = |value| match self.primes.each_ref().map(|p| jacobi(value, p)) {
            [0, _] | [_, 0] => Err(Error::CiphertextNotUnit),
            [mod_p, mod_q] if mod_p != mod_q => Err(Error::CiphertextSymbol),
            [symbol, _] => Ok(symbol == -1),
        };
        values.iter().map(bit).collect()
    }

    /// Every way to decrypt agrees with the reference, and a refusal leaves zeros.
    fn check_decryption(&self, ciphertexts: &[Ciphertext<L>]) -> Result<Vec<bool>, Error> {
        let expected = self.read(ciphertexts);
        let context = (&self.primes, ciphertexts);
        let left = expected.clone().unwrap_or(vec![false; ciphertexts.len()]);
        let verdict = expected.clone().map(drop);
        assert_eq!(self.secret.public_key().check_ciphertexts(ciphertexts), verdict, "{context:?}");
        let mut alone =
            ciphertexts.iter().map(|ciphertext| self.read(&[*ciphertext]).err()).enumerate();
        let first = alone.find_map(|(place, error)| Some((place, error?)));
        assert_eq!(self.secret.public_key().find_bad_ciphertext(ciphertexts), first, "{context:?}");

        let mut bits = vec![Choice::from(1); ciphertexts.len()];
        assert_eq!(self.secret.decrypt_bits(ciphertexts, &mut bits), verdict, "{context:?}");
        assert!(bits.into_iter().map(bool::from).eq(left.iter().copied()), "{context:?}");
        if ciphertexts.len().is_multiple_of(8) {
            let mut message = vec![0xff; ciphertexts.len() / 8];
            assert_eq!(self.secret.decrypt(ciphertexts, &mut message), verdict, "{context:?}");
            assert_eq!(bits_of(&message), left, "{context:?}");
        }
        expected
    }
}

fn bits_of(message: &[u8]) -> Vec<bool> {
    message.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
}

fn homomorphism<const L: usize, const H: usize>(input: &mut Input<'_>, key: &Key<L, H>) {
    let (public, len, generator) =
        (key.secret.public_key(), input.pick(&[1, 1, 2, 0]), input.generator());
    let mut message = || (0..len).map(|_| input.byte()).collect::<Vec<_>>();
    let (start, steps) = (message(), [(); 3].map(|()| message()));
    let operations = steps.map(|operand| (input.below(5), operand));
    on_each_backend(|| {
        let (rng, mut plain) = (&mut generator.clone(), start.clone());
        let mut bits = public.encrypt_to_vec(&plain, rng).expect("the generator is sound");
        for (operation, operand) in &operations {
            let (done, mask) = match operation {
                0 => {
                    let other =
                        public.encrypt_to_vec(operand, rng).expect("the generator is sound");
                    (public.xor_slice(&mut bits, &other), operand.clone())
                }
                1 => (public.xor_plain_slice(&mut bits, operand), operand.clone()),
                2 => (public.not_slice(&mut bits), vec![0xff; len]),
                3 => (public.rerandomize_slice(&mut bits, rng), vec![0; len]),
                _ => continue,
            };
            assert_eq!(done, Ok(()));
            plain.iter_mut().zip(mask).for_each(|(byte, mask)| *byte ^= mask);
        }
        assert_eq!(key.check_decryption(&bits), Ok(bits_of(&plain)), "{:?}", key.primes);
    });
}

/// Any number of bits, so that lanes are left over, with a generator that may fail part-way.
fn odd_lengths<const L: usize, const H: usize>(input: &mut Input<'_>, key: &Key<L, H>) {
    let plain: Vec<_> = (0..input.below(12)).map(|_| input.one_in(2)).collect();
    let bits: Vec<_> = plain.iter().map(|&bit| Choice::from(u8::from(bit))).collect();
    let requests = if input.one_in(3) { input.below(24) } else { usize::MAX };
    let generator = input.generator().failing_after(requests);
    on_each_backend(|| {
        let mut out = vec![Ciphertext::from_uint(uint(&key.y)); bits.len()];
        match key.secret.public_key().encrypt_bits(&bits, &mut out, &mut generator.clone()) {
            Ok(()) if requests > bits.len() || bits.is_empty() => {
                assert_eq!(key.check_decryption(&out), Ok(plain.clone()))
            }
            Err(Error::GeneratorFailed) if requests != usize::MAX => {
                assert!(out.iter().all(|ciphertext| *ciphertext == Ciphertext::default()));
            }
            other => panic!("{other:?} for {} bits and {requests} requests", bits.len()),
        }
    });
}

/// The operations without randomness give exactly the textbook's numbers.
fn textbook<const L: usize, const H: usize>(input: &mut Input<'_>, key: &Key<L, H>) {
    let (public, Key { n, y, .. }) = (key.secret.public_key(), key);
    let ([r, other], bit) = ([(); 2].map(|()| input.operand(n, width::<L>())), input.byte() & 1);
    let found = agreed(|| hazmat::encrypt_bit_with_randomness(public, bit.into(), &uint(&r)));
    if jacobi(&r, n) == 0 {
        return assert_eq!(found, Err(Error::NotUnit), "{r} mod {n}");
    }
    let ciphertext = |value: &BigUint| Ciphertext::from_uint(uint(value));
    let c = y.pow(bit.into()) * &r * &r % n;
    assert_eq!(found, Ok(ciphertext(&c)), "{r} mod {n}");

    let (c, operand) = (&c, ciphertext(&other));
    let results = agreed(|| {
        [
            public.xor(&ciphertext(c), &operand),
            public.not(&operand),
            public.xor_plain(&operand, bit.into()),
        ]
    });
    let expected =
        [c.clone(), y.clone(), y.pow(bit.into())].map(|factor| match key.read(&[operand]) {
            Err(error @ (Error::CiphertextZero | Error::CiphertextTooLarge)) => Err(error),
            _ => Ok(ciphertext(&(factor * &other % n))),
        });
    assert_eq!(results, expected, "{c} and {other} mod {n}");
}

/// Sound ciphertexts of any shape, with up to two others among them.
fn from_strangers<const L: usize, const H: usize>(input: &mut Input<'_>, key: &Key<L, H>) {
    let count = input.pick(&[1, 2, 3, 5, 8, 8, 9, 16, 17]);
    let sound = |_| {
        let value = input.operand(&key.n, width::<L>()) % &key.n;
        if jacobi(&value, &key.n) == 1 {
            value
        } else {
            input.pick(&[&key.y, &BigUint::one()]).clone()
        }
    };
    let mut values: Vec<_> = (0..count).map(sound).collect();
    for _ in 0..input.below(3) {
        let (value, prime) = (input.operand(&key.n, width::<L>()), &key.primes[input.below(2)]);
        values[input.below(count)] = if input.one_in(3) { value / prime * prime } else { value };
    }
    let ciphertexts: Vec<_> = values.iter().map(uint).map(Ciphertext::from_uint).collect();
    on_each_backend(|| drop(key.check_decryption(&ciphertexts)));
}

fn any<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let check = match input.below(8) {
        0..3 => homomorphism::<L, H>,
        3 => odd_lengths,
        4 => textbook,
        _ => from_strangers,
    };
    let key = match input.below(32) {
        0 => Some(Key::generated(input)),
        1 => {
            let (secret, public): (_, PublicKey<L>) = input.arbitrary();
            assert_eq!(jacobi(&big(public.y()), &big(public.n())), 1);
            Some(Key::new(secret))
        }
        _ => Key::imported(input),
    };
    if let Some(key) = key {
        check(input, &key);
    }
}

/// A key of full strength, whose encryption skips the test for units.
fn secure(input: &mut Input<'_>) {
    thread_local! {
        static KEY: Key<32, 16> = Key::new(
            SecretKey::generate(&mut quadres_fuzz::Generator::new(0)).expect("the generator is sound"),
        );
    }
    let check = input.pick(&[homomorphism, odd_lengths, textbook, from_strangers]);
    KEY.with(|key| check(input, key));
}

// From 4 limbs, encryption squares in SIMD lanes.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[(36, any::<2, 1>), (20, any::<4, 2>), (7, any::<6, 3>), (1, secure)]
));
