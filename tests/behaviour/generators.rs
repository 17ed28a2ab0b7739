//! Failing, stuck and biased random generators.

use crate::support::*;
use chacha20::ChaCha8Rng;
use quadres::composite::{BlumInteger, Semiprime};
use quadres::gm::{Ciphertext, PublicKey, SecretKey2048};
use quadres::primality::{BaseTest, PrimeSearch, random_prime};
use quadres::rand_core::{Rng, TryCryptoRng, TryRng, utils};
use quadres::{Error, SecretPrime};

#[derive(Clone, Copy)]
enum Fault {
    Fails,
    /// Repeats these eight bytes.
    Stuck(u64),
    /// Sets the last sixteen bytes of a long request.
    HighBitsSet,
    /// Goes round a cycle of so many bytes, whatever the lengths of the requests.
    Cycles(usize),
    /// Gives each request the start of the next of so many buffers.
    TakesTurns(usize),
    /// Fills at most so many bytes of a request.
    FillsOnly(usize),
    /// The same, and zeroes the rest.
    PadsAfter(usize),
}

/// Sound for `good_calls` calls, and faulty from then on.
struct Faulty {
    fault: Fault,
    good_calls: u32,
    sound: ChaCha8Rng,
    /// The requests and the bytes served since the fault began.
    calls: usize,
    bytes: usize,
}

fn faulty(fault: Fault, good_calls: u32) -> Faulty {
    Faulty { fault, good_calls, sound: rng(0), calls: 0, bytes: 0 }
}

impl TryRng for Faulty {
    type Error = std::fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Self::Error> {
        let filled = match (self.good_calls, self.fault) {
            (0, Fault::FillsOnly(limit)) => limit.min(out.len()),
            _ => out.len(),
        };
        self.sound.fill_bytes(&mut out[..filled]);
        match (self.good_calls, self.fault) {
            (1.., _) => {
                self.good_calls -= 1;
                return Ok(());
            }
            (_, Fault::FillsOnly(_)) => {}
            (_, Fault::PadsAfter(limit)) => out.iter_mut().skip(limit).for_each(|byte| *byte = 0),
            (_, Fault::Cycles(period)) => {
                let mut cycle = vec![0; period];
                rng(1).fill_bytes(&mut cycle);
                for (offset, byte) in out.iter_mut().enumerate() {
                    *byte = cycle[(self.bytes + offset) % period];
                }
            }
            (_, Fault::TakesTurns(buffers)) => {
                rng(1 + (self.calls % buffers) as u64).fill_bytes(out)
            }
            (_, Fault::Fails) => return Err(std::fmt::Error),
            (_, Fault::Stuck(word)) => out
                .iter_mut()
                .zip(word.to_le_bytes().iter().cycle())
                .for_each(|(byte, new)| *byte = *new),
            (_, Fault::HighBitsSet) => {
                out.iter_mut().skip(16).rev().take(16).for_each(|byte| *byte = 0xff)
            }
        }
        self.calls += 1;
        self.bytes += out.len();
        Ok(())
    }
}

impl TryCryptoRng for Faulty {}

const FAULTS: [(Fault, Error); 5] = [
    (Fault::Fails, Error::GeneratorFailed),
    (Fault::Stuck(0), Error::GeneratorStuck),
    (Fault::Stuck(u64::MAX), Error::GeneratorStuck),
    (Fault::Stuck(0x4242_4242_4242_4242), Error::GeneratorStuck),
    (Fault::Stuck(0x0123_4567_89ab_cdef), Error::GeneratorStuck),
];

fn check_encryption<const L: usize>(public: &PublicKey<L>) {
    let sound = public.encrypt_bit(1.into(), &mut rng(0)).unwrap();
    for (fault, error) in FAULTS {
        assert_eq!(public.encrypt_bit(1.into(), &mut faulty(fault, 0)), Err(error));
        assert_eq!(public.rerandomize(&sound, &mut faulty(fault, 0)), Err(error));
        for good_calls in [0, 1, 9, 15] {
            let mut out = [sound; 16];
            assert_eq!(public.encrypt(b"hi", &mut out, &mut faulty(fault, good_calls)), Err(error));
            assert_eq!(out, [Ciphertext::default(); 16]);
        }
    }
}

#[test]
fn key_sized() {
    check_encryption(KEY.public_key());
    let [p, q] = big_primes();
    for (fault, error) in FAULTS {
        for good_calls in [0, 30] {
            assert_eq!(SecretKey2048::generate(&mut faulty(fault, good_calls)).unwrap_err(), error);
        }
        let imported = SecretKey2048::from_primes(
            &uint(&p),
            &uint(&q),
            &uint(&pseudo_square(&p, &q)),
            &mut faulty(fault, 0),
        );
        assert_eq!(imported.unwrap_err(), error);
    }
}

/// Encrypts `bytes` of plaintext, which draws at least 2 KiB for each.
fn encrypt_with(bytes: usize, rng: &mut Faulty) -> Result<(), Error> {
    let mut out = vec![Ciphertext::default(); 8 * bytes];
    let result = KEY.public_key().encrypt(&vec![0x5a; bytes], &mut out, rng);
    assert_eq!(result.is_err(), out.iter().all(|c| *c == Ciphertext::default()));
    result
}

#[test]
fn a_cycle_of_any_length_is_caught_in_four_rounds() {
    for period in (1..=530).chain([1000, 1021, 1023, 1024]) {
        let refused = encrypt_with(2, &mut faulty(Fault::Cycles(period), 0));
        assert_eq!(refused, Err(Error::GeneratorStuck), "{period}");
    }
    for period in [3, 48, 61, 64] {
        let refused = KEY.public_key().encrypt_bit(0.into(), &mut faulty(Fault::Cycles(period), 0));
        assert_eq!(refused, Err(Error::GeneratorStuck), "{period}");
    }
    assert_eq!(encrypt_with(2, &mut faulty(Fault::Cycles(1 << 14), 0)), Ok(()));
}

#[test]
fn a_cycle_is_caught_however_late_it_begins() {
    // The call makes at least 128 draws, so it goes round each of these four times or more.
    for (period, good_calls) in [(3, 127), (61, 127), (257, 123), (1021, 112), (4099, 63)] {
        let refused = encrypt_with(16, &mut faulty(Fault::Cycles(period), good_calls));
        assert_eq!(refused, Err(Error::GeneratorStuck), "{period}");
    }
}

#[test]
fn requests_that_repeat_in_turn_are_caught_in_five_rounds() {
    for buffers in 1..=25 {
        let mut rng = faulty(Fault::TakesTurns(buffers), 0);
        assert_eq!(encrypt_with(16, &mut rng), Err(Error::GeneratorStuck), "{buffers}");
        assert!(rng.calls <= 5 * buffers, "{buffers}");
    }
}

#[test]
fn a_fill_that_stops_short_is_caught() {
    for limit in [0, 1, 16, 32, 239, 240] {
        for fault in [Fault::FillsOnly(limit), Fault::PadsAfter(limit)] {
            let refused = KEY.public_key().encrypt_bit(0.into(), &mut faulty(fault, 0));
            assert_eq!(refused, Err(Error::GeneratorStuck), "{limit}");
            for good_calls in [0, 10] {
                let refused = encrypt_with(2, &mut faulty(fault, good_calls));
                assert_eq!(refused, Err(Error::GeneratorStuck), "{limit}");
            }
        }
    }
}

#[test]
fn a_search_for_primes_stops_early_on_a_cycle() {
    for fault in [Fault::Cycles(3), Fault::Cycles(48), Fault::Cycles(1024), Fault::FillsOnly(32)] {
        let mut rng = faulty(fault, 0);
        assert_eq!(SecretKey2048::generate(&mut rng).unwrap_err(), Error::GeneratorStuck);
        assert!(rng.calls <= 40, "{} draws", rng.calls);
    }
}

#[test]
fn a_search_for_safe_primes_refuses_a_faulty_generator() {
    let search = PrimeSearch::<{ 2 * L128 }>::new(256).safe();
    for (fault, error) in FAULTS.into_iter().chain([(Fault::Cycles(48), Error::GeneratorStuck)]) {
        assert_eq!(search.run(&mut faulty(fault, 3)), Err(error));
        // One step may draw too little to go round a cycle four times.
        if !matches!(fault, Fault::Cycles(_)) {
            assert_eq!(search.step(&mut faulty(fault, 0)), Err(error));
        }
    }
    // All candidates are then 15.
    let search = PrimeSearch::<{ 2 * L128 }>::new(4).safe();
    assert_eq!(search.run(&mut faulty(Fault::HighBitsSet, 0)), Err(Error::GeneratorBiased));
    assert_eq!(search.step(&mut faulty(Fault::HighBitsSet, 0)), Err(Error::GeneratorBiased));
}

#[test]
fn a_search_gives_up_on_a_biased_generator() {
    let refused = KEY.public_key().encrypt_bit(0.into(), &mut faulty(Fault::HighBitsSet, 0));
    assert_eq!(refused, Err(Error::GeneratorBiased));
    // All candidates then share their top bits, so no two primes are far apart.
    let refused = BlumInteger::<{ 4 * L128 }, { 2 * L128 }>::generate(
        512,
        &mut faulty(Fault::HighBitsSet, 0),
    );
    assert_eq!(refused.unwrap_err(), Error::GeneratorBiased);
    // All candidates are then 15.
    assert_eq!(
        random_prime::<{ 2 * L128 }, _>(4, &mut faulty(Fault::HighBitsSet, 0)).unwrap_err(),
        Error::GeneratorBiased
    );
}

mod small {
    use super::*;

    #[test]
    fn every_user_of_randomness() {
        check_encryption(toy_key(7, 13, 5).public_key());
        check_encryption(&PublicKey::<1>::new_insecure(&small(91), &small(5)).unwrap());
        for (fault, error) in FAULTS {
            let rng = || faulty(fault, 0);
            assert_eq!(random_prime::<1, _>(20, &mut rng()).unwrap_err(), error);
            assert_eq!(SecretPrime::<1>::generate(20, &mut rng()).unwrap_err(), error);
            assert_eq!(SecretPrime::<1>::new(&small(17), &mut rng()).unwrap_err(), error);
            assert_eq!(Semiprime::<2, 1>::generate(20, &mut rng()).unwrap_err(), error);
            assert_eq!(ToyKey::generate_insecure(20, &mut rng()).unwrap_err(), error);
            assert_eq!(
                BaseTest::MillerRabin.check_random_vartime(&small::<1>(101), 1, &mut rng()),
                Err(error)
            );
        }
    }
}
