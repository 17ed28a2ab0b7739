//! Candidates for safe primes that the smallest primes cannot rule out. Of plain draws, those primes
//! would waste seventeen in eighteen.

use crate::ct::uint;
use crate::ct::word::mul_add_words;
use crate::modular::{ConstModulus, Modulus, Montgomery};
use crypto_bigint::{U64, U256, Uint, Word};

const PRIMES: [u8; 14] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// Their product, which is below 2^59.
const CIRCUMFERENCE: u64 = {
    let (mut product, mut index) = (1, 0);
    while index < PRIMES.len() {
        (product, index) = (product * PRIMES[index] as u64, index + 1);
    }
    product
};

/// A candidate moves by under 2^61. From this length on, under one in 2^128 is so near an end of its
/// range that this matters.
pub(super) const MIN_BITS: u32 = 192;

static WHEEL: Modulus<{ U64::LIMBS }> =
    ConstModulus::new(&U64::from_u64(CIRCUMFERENCE)).to_modulus(0);

/// For each prime, the number that is 1 modulo it and 0 modulo the others, in Montgomery form.
static SPOKES: [U64; PRIMES.len()] = {
    let (mut spokes, mut index) = ([U64::ZERO; PRIMES.len()], 0);
    while index < PRIMES.len() {
        let (prime, mut spoke) = (PRIMES[index] as u64, 0);
        while spoke % prime != 1 {
            spoke += CIRCUMFERENCE / prime;
        }
        spokes[index] = U64::from_u64((((spoke as u128) << 64) % CIRCUMFERENCE as u128) as u64);
        index += 1;
    }
    spokes
};

/// The next number from `start` up that is 3 modulo 4 and, modulo each of the primes, has a remainder
/// of 2 or more that `randomness` picks. Uniform inputs give a uniform candidate. It may wrap round.
#[inline(never)]
pub(super) fn turn<const L: usize>(start: &Uint<L>, randomness: &U256) -> Uint<L> {
    let mut fraction = *randomness;
    let mut distance = WHEEL.neg_integer(&WHEEL.remainder(start));
    for (prime, spoke) in PRIMES.into_iter().zip(&SPOKES) {
        // The next digit of the fraction, to the base `prime - 2`. In all they take 55 of its bits.
        let mut digit: Word = 0;
        for word in fraction.as_mut_words() {
            (*word, digit) = mul_add_words(*word, Word::from(prime - 2), digit, 0);
        }
        let part = WHEEL.mul_integer(&U64::from_word(digit.wrapping_add(2)), &Montgomery(*spoke));
        distance = uint::add_mod(&distance, &part, WHEEL.as_uint());
    }

    // The circumference is 1 modulo 4, so each whole turn adds 1 to the two low bits.
    const { assert!(CIRCUMFERENCE % 4 == 1) };
    let turns = U64::from_word(!start.as_words()[0].wrapping_add(distance.as_words()[0]));
    for position in 0..2 {
        let whole = U64::from_u64(CIRCUMFERENCE << position);
        distance =
            uint::add(&distance, &uint::select(uint::bit(&turns, position), &whole, &U64::ZERO)).0;
    }
    uint::add(start, &distance.resize()).0
}

#[test]
fn every_allowed_remainder_comes_up_evenly_and_no_other() {
    use chacha20::ChaCha8Rng;
    use crypto_bigint::{Limb, NonZero, Random};
    use rand_core::SeedableRng;

    const DRAWS: u32 = 20_000;
    let (rng, mut counts) = (&mut ChaCha8Rng::seed_from_u64(1), [[0u32; 47]; PRIMES.len()]);
    for _ in 0..DRAWS {
        let start = U256::random_from_rng(rng);
        let n = turn(&start, &U256::random_from_rng(rng));
        assert!(n.as_words()[0] % 4 == 3 && n - start < U256::from(4 * CIRCUMFERENCE));
        for (prime, counts) in PRIMES.into_iter().zip(&mut counts) {
            counts[n.rem_limb(NonZero::new(Limb::from(prime)).unwrap()).0 as usize] += 1;
        }
    }
    for (prime, counts) in PRIMES.into_iter().zip(counts) {
        let even_share = DRAWS / u32::from(prime - 2);
        let is_even = |&count: &u32| count.abs_diff(even_share) < even_share / 4;
        assert!(counts[..2] == [0, 0] && counts[2..prime.into()].iter().all(is_even), "{prime}");
    }
}
