//! Finding the factors of a number.

use num_traits::{One, Zero};
use quadres::Error;
use quadres::composite::Factorization;
use quadres::crypto_bigint::Uint;
use quadres_fuzz::reference::is_prime;
use quadres_fuzz::{BigUint, Input, big, uint, width};

/// Checks any factors that are found, and returns whether there were.
fn is_factored<const L: usize>(n: &BigUint, hints: &[BigUint], budget: u64) -> bool {
    let mut room = vec![(Uint::<L>::ZERO, 0); width::<L>() as usize / 4 + 1];
    let narrow: Vec<_> = hints.iter().map(uint).collect();
    let factors = match Factorization::find_vartime(&uint(n), &narrow, budget, &mut room) {
        Ok(found) => found.factors(),
        Err(Error::ZeroModulus) if n.is_zero() => return true,
        Err(Error::FactorsNotFound { bits }) if (65..=n.bits()).contains(&bits.into()) => {
            return false;
        }
        Err(cause) => panic!("{n} with {hints:?}: {cause}"),
    };
    assert!(factors.is_sorted_by(|(p, _), (q, _)| p < q), "{n} with {hints:?}");
    assert!(factors.iter().all(|(p, k)| *k > 0 && is_prime(&big(p))), "{n} with {hints:?}");
    assert_eq!(factors.iter().map(|(p, k)| big(p).pow(*k)).product::<BigUint>(), *n);
    true
}

pub fn any_number<const L: usize>(input: &mut Input<'_>) {
    let n = input.prime_suspect(width::<L>());
    let hints: Vec<_> = (0..input.below(3)).map(|_| input.integer(width::<L>())).collect();
    // Elliptic curves start only after about 2^21.
    let budget: u64 = if input.one_in(16) { 1 << 22 } else { 1 << input.below(18) };
    let is_factored = is_factored::<L>(&n, &hints, budget);
    assert!(is_factored || !is_prime(&n), "{n}");
}

/// Prime powers that are all among the hints need no budget.
pub fn known_primes<const L: usize>(input: &mut Input<'_>) {
    let count = input.between(1, 3);
    let powers = (0..count).map(|_| {
        let bits = input.pick(&[12, 14, 20, width::<L>() / count]);
        let prime = input.prime(bits);
        prime.pow(input.length(width::<L>() / count / prime.bits()) as u32)
    });
    let hints: Vec<_> = powers.collect();
    let n = hints.iter().fold(BigUint::one(), |product, power| product * power);
    assert!(is_factored::<L>(&n, &hints, 0), "{hints:?}");
}
