//! Products and powers against crypto-bigint's, on words that make the longest carries.

use core::hint::black_box;
use probes::generators::noise;
use quadres::Modulus;
use quadres::crypto_bigint::modular::{FixedMontyForm, FixedMontyParams};
use quadres::crypto_bigint::{Odd, Random, U64, Uint, Word};
use quadres::rand_core::TryRng;

/// Each word is zero, all ones, next to those, or random. The first few draws are all ones.
fn shaped<const L: usize>(round: usize, rng: &mut impl TryRng) -> Uint<L> {
    Uint::from_words(core::array::from_fn(|_| {
        let [kind, random]: [Word; 2] = Uint::try_random_from_rng(rng).ok().unwrap().to_words();
        let shapes: [Word; 8] =
            [Word::MAX, Word::MAX, Word::MAX - 1, 0, 1, 1 << (Word::BITS - 1), random, random];
        shapes[(kind >> 8) as usize % (round + 1).min(shapes.len())]
    }))
}

#[inline(never)]
pub fn check<const L: usize>(rounds: usize) {
    let rng = &mut noise(black_box(L as u32));
    for round in 0..rounds {
        let [a, b, n]: [Uint<L>; 3] = [(); 3].map(|()| shaped(round, rng));
        let n: Odd<Uint<L>> = Odd::new(n | Uint::ONE).unwrap();
        let (modulus, params) = (Modulus::new(&n), FixedMontyParams::new_vartime(n));
        let [x, y] = [&a, &b].map(|value| FixedMontyForm::new(value, &params));
        assert!((modulus.residue(&a) * &modulus.residue(&b)).retrieve() == (x * y).retrieve());
        let exponent: U64 = U64::try_random_from_rng(rng).ok().unwrap();
        assert!(modulus.pow(&a, &exponent) == x.pow(&exponent).retrieve());
    }
}
