//! Generators that fail part of the way, and inputs that are refused.

use super::rare;
use crate::generator::Generator;
use crate::probe::Probe;
use crate::shared::protocols::SEARCH_BITS;
use crate::shared::{SECURE_BITS, gm, paillier};
use quadres::composite::{BlumInteger, Semiprime};
use quadres::crypto_bigint::{Odd, U64, Uint};
use quadres::modulus_proof::hazmat::{Response, respond};
use quadres::primality::{PrimeSearch, is_safe_prime, random_prime};
use quadres::{Error, Modulus, SecretInt, SecretPrime};
use std::hint::black_box;

/// The length of what is generated.
const BITS: u32 = 48;

/// Runs `call` with a generator that stops at each of its first draws, and at its last.
fn with_faults<const L: usize, R>(
    probe: &mut Probe,
    name: &'static str,
    mut call: impl FnMut(&mut Generator) -> Result<R, Error>,
) {
    let sound: Generator = probe.generator();
    // An early stop may come after all that the call needs, but the first and the last never do.
    let mut stops: Vec<(Generator, bool)> =
        (0..3).map(|draw| (sound.stopping_at(draw), draw == 0)).collect();
    stops.extend((1..4).map(|draw| (sound.stopping_at(draw).with_zeros_at(0), false)));
    // A whole search in a wide type takes too long to follow.
    if Uint::<L>::BITS < SECURE_BITS {
        let mut used: Generator = sound;
        assert!(call(&mut used).is_ok(), "{name}");
        stops.push((sound.stopping_at(used.draws() - 1), true));
    }
    for (mut rng, must_fail) in stops {
        let is_refused: bool = probe.watch(rare(name), |_| call(&mut rng).is_err());
        assert!(is_refused || !must_fail, "{name}");
    }
}

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    searches::<L, H>(probe);
    goldwasser_micali::<L, H>(probe);
    paillier::<L, H>(probe);
    proof::<L, H>(probe);
    residues::<H>(probe);
    integers::<L>(probe);
}

fn searches<const L: usize, const H: usize>(probe: &mut Probe) {
    let search = PrimeSearch::<H>::new(BITS);
    for search in [search, search.safe(), PrimeSearch::new(Uint::<H>::BITS.min(SEARCH_BITS)).safe()]
    {
        with_faults::<L, _>(probe, "PrimeSearch::step(fault)", |rng| search.step(rng));
    }
    with_faults::<L, _>(probe, "PrimeSearch::run(fault)", |rng| search.run(rng));
    with_faults::<L, _>(probe, "random_prime(fault)", |rng| random_prime::<H, _>(BITS, rng));
    with_faults::<L, _>(probe, "Semiprime::generate(fault)", |rng| {
        Semiprime::<L, H>::generate(BITS, rng)
    });
    with_faults::<L, _>(probe, "SecretPrime::generate(fault)", |rng| {
        SecretPrime::<H>::generate(BITS, rng)
    });

    let short = PrimeSearch::<H>::new(black_box(1));
    for search in
        [short, short.safe(), short.top_two_bits().three_mod_four(), short.top_two_bits().safe()]
    {
        assert!(probe.watch(rare("PrimeSearch::run(length)"), |rng| search.run(rng)).is_err());
        assert!(probe.watch(rare("PrimeSearch::step(length)"), |rng| search.step(rng)).is_err());
    }
    // The number is even, or its half is.
    for (number, is_safe) in [(6, false), (13, false), (2, false), (5, true)] {
        let number: Uint<H> = probe.secret(Uint::from_u32(number));
        assert_eq!(probe.watch(rare("is_safe_prime(even)"), |_| is_safe_prime(&number)), is_safe);
    }
}

fn goldwasser_micali<const L: usize, const H: usize>(probe: &mut Probe) {
    use quadres::gm::{Ciphertext, SecretKey};
    with_faults::<L, _>(probe, "SecretKey::generate(fault)", |rng| {
        SecretKey::<L, H>::generate_insecure(BITS, rng)
    });
    let (key, message) = (gm::import::<L, H>(probe, 4), [probe.byte(); 2]);
    let (public, one) = (key.public_key(), Ciphertext::from_uint(Uint::ONE));
    let sent = &mut [one; 16][..black_box(16)];
    with_faults::<L, _>(probe, "PublicKey::encrypt(fault)", |rng| {
        public.encrypt(&message, sent, rng)
    });
    with_faults::<L, _>(probe, "PublicKey::encrypt_to_vec(fault)", |rng| {
        public
            .encrypt_to_vec(&message, rng)
            .map(|mut sent| crate::secrecy::untaint(sent.as_mut_slice()))
    });
    with_faults::<L, _>(probe, "PublicKey::rerandomize(fault)", |rng| {
        public.rerandomize(&one, rng)
    });
    for count in black_box([3, 9]) {
        let refused = probe.watch(rare("PublicKey::encrypt(length)"), |rng| {
            public.encrypt(&message, &mut sent[..count], rng)
        });
        assert!(refused.is_err());
        let refused = probe.watch(rare("SecretKey::decrypt_to_vec(length)"), |_| {
            key.decrypt_to_vec(&sent[..count])
        });
        assert!(refused.is_err());
    }
}

fn paillier<const L: usize, const H: usize>(probe: &mut Probe) {
    use quadres::paillier::{Ciphertext, PublicKey, SecretKey};
    with_faults::<L, _>(probe, "paillier::SecretKey::generate(fault)", |rng| {
        SecretKey::<L, H>::generate_insecure(BITS, rng)
    });
    let public = PublicKey::<L>::new_insecure(&Uint::from_u8(35)).unwrap();
    let plaintexts: [Uint<L>; 9] = probe.secret([Uint::from_u8(23); _]);
    let mut sent = [Ciphertext::default(); 9];
    for count in black_box([1, 9]) {
        with_faults::<L, _>(probe, "paillier::PublicKey::encrypt_batch(fault)", |rng| {
            public.encrypt_batch(&plaintexts[..count], &mut sent[..count], rng)
        });
    }
    let one = public.encrypt(&Uint::<L>::ONE, &mut probe.generator()).unwrap();
    with_faults::<L, _>(probe, "paillier::PublicKey::rerandomize(fault)", |rng| {
        public.rerandomize(&one, rng)
    });

    let generator = public.add_plain(&public.sum(&[]).unwrap(), &Uint::ONE).unwrap();
    with_faults::<L, _>(probe, "paillier::PublicKey::encrypt_with_generator(fault)", |rng| {
        public.encrypt_with_generator(&generator, &plaintexts[0], rng)
    });

    let spoilt = [one, one, one, one, one, Ciphertext::default(), one];
    let bad = probe.watch(rare("paillier::PublicKey::find_bad_ciphertext(found)"), |_| {
        public.find_bad_ciphertext(black_box(&spoilt))
    });
    assert_eq!(bad, Some((5, Error::CiphertextZero)));

    if Uint::<L>::BITS < SECURE_BITS {
        let key = paillier::import::<L, H>(probe);
        let invalid = Ciphertext::default();
        let refused =
            probe.watch(rare("paillier::SecretKey::decrypt(refused)"), |_| key.decrypt(&invalid));
        assert!(refused.is_err());
        // The ciphertext 1 is valid under every key.
        let (valid, out) = (public.sum(&[]).unwrap(), &mut [Uint::ZERO]);
        for sent in black_box([&[][..], &[valid], &[invalid]]) {
            let result = probe.watch(rare("paillier::SecretKey::decrypt_batch(short)"), |_| {
                key.decrypt_batch(sent, &mut out[..sent.len()])
            });
            assert_eq!(result.is_err(), sent.contains(&invalid));
        }
        let refused = probe.watch(rare("paillier::SecretKey::decrypt_to_vec(refused)"), |_| {
            key.decrypt_to_vec(black_box(&[invalid; 9]))
        });
        assert!(refused.is_err());

        // More than a digit has bits, so that making up for the radix takes doublings too.
        let many = &[one; 1000][..black_box(Uint::<L>::BITS as usize + 1).min(1000)];
        assert!(probe.watch(rare("paillier::PublicKey::sum(long)"), |_| public.sum(many)).is_ok());
    }
    let scalar = probe.secret(U64::ONE);
    for bits in black_box([1, 30]) {
        assert!(
            probe
                .watch(rare("paillier::PublicKey::mul_unsigned(window)"), |_| public
                    .mul_unsigned(&one, &scalar, bits))
                .is_ok()
        );
    }
}

/// Inputs that are much longer than the type, and shifts by whole words.
fn integers<const L: usize>(probe: &mut Probe) {
    let (wide, bytes): (Uint<70>, [u8; 1100]) = (probe.secret(Uint::ONE), probe.secret([0; _]));
    let one = probe
        .watch(rare("SecretInt::from_uint(long)"), |_| SecretInt::<L>::from_uint(&wide))
        .unwrap();
    let zero = probe.watch(rare("SecretInt::from_be_bytes(long)"), |_| {
        SecretInt::<L>::from_be_bytes(black_box(&bytes))
    });
    assert!(zero.is_ok());
    for bits in black_box([64, 65, u32::MAX]) {
        let shifted = probe.watch(rare("SecretInt::shl(words)"), |_| one.shl(bits));
        assert_eq!(shifted.is_ok(), bits < Uint::<L>::BITS);
    }
}

fn proof<const L: usize, const H: usize>(probe: &mut Probe) {
    let [p, q] = probe.blum_primes::<H>().map(|prime| probe.secret(prime));
    let n = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
    let (challenges, mut out) = ([Uint::ZERO; 9], [Response::default(); 9]);
    for count in black_box([0, 1, 9]) {
        let refused = probe.watch(rare("respond(refused)"), |_| {
            respond(&n, &Uint::ONE, &challenges[..count], &mut out[..count])
        });
        assert!(refused.is_err());
    }
}

fn residues<const L: usize>(probe: &mut Probe) {
    let n = Modulus::<L>::new(&probe.odd());
    let other = Modulus::<L>::new(&Odd::new(Uint::from_u8(77)).unwrap());
    let (mut a, b) = (n.residue(&probe.integer()), other.residue(&Uint::ONE));
    let bit = probe.bit();
    let are_refused = probe.watch(rare("Residue::operators(other-modulus)"), |_| {
        [a.try_add(&b).is_err(), a.try_sub(&b).is_err(), a.try_mul(&b).is_err()]
    });
    assert_eq!(are_refused, [true; 3]);
    let assigned = probe.watch(rare("Residue::conditional_assign(other-modulus)"), |_| {
        a.conditional_assign(&b, bit)
    });
    assert!(assigned.is_err());
}
