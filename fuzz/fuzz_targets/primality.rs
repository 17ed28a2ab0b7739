//! Each primality test on its own, Baillie–PSW, and random primes.
#![no_main]

use num_integer::Integer;
use num_traits::One;
use quadres::Error;
use quadres::primality::{
    BaseTest, PrimeSearch, is_prime, is_prime_vartime, is_safe_prime, is_safe_prime_vartime,
    random_prime, strong_lucas_vartime,
};
use quadres_fuzz::reference::{self, jacobi};
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, on_each_backend, uint, width};

const BASE_TESTS: [BaseTest; 3] =
    [BaseTest::Fermat, BaseTest::SolovayStrassen, BaseTest::MillerRabin];

/// Every test passes 2, and fails 1 and the other even numbers.
fn if_odd(n: &BigUint, test: impl FnOnce() -> bool) -> bool {
    if n.is_odd() && !n.is_one() { test() } else { *n == BigUint::from(2u8) }
}

fn passes(test: BaseTest, n: &BigUint, base: &BigUint) -> bool {
    base.is_multiple_of(n)
        || match (test, jacobi(base, n)) {
            (BaseTest::Fermat, _) => base.modpow(&(n - 1u8), n).is_one(),
            (BaseTest::MillerRabin, _) => reference::passes_miller_rabin(n, base),
            (_, 1) => base.modpow(&(n >> 1u8), n).is_one(),
            (_, -1) => base.modpow(&(n >> 1u8), n) + 1u8 == *n,
            _ => false,
        }
}

fn with_base<const L: usize>(input: &mut Input<'_>) {
    let n = input.prime_suspect(width::<L>());
    let base = match input.below(3) {
        0 => BigUint::from(input.between(2, 17)),
        _ => input.operand(&(&n | BigUint::one()), width::<L>()),
    };
    let found = agreed(|| BASE_TESTS.map(|test| test.passes_vartime::<L>(&uint(&n), &uint(&base))));
    let expected = BASE_TESTS.map(|test| if_odd(&n, || passes(test, &n, &base)));
    assert_eq!(found, expected, "{n} to base {base}");
}

/// Baillie–PSW would hide a fault in this half.
fn lucas<const L: usize>(input: &mut Input<'_>) {
    let n = input.prime_suspect(width::<L>());
    let found = agreed(|| strong_lucas_vartime::<L>(&uint(&n)));
    assert_eq!(found, if_odd(&n, || reference::passes_strong_lucas(&n)), "{n}");
}

fn verdict<const L: usize>(input: &mut Input<'_>) {
    let n = input.prime_suspect(width::<L>());
    let found = agreed(|| [is_prime::<L>(&uint(&n)), is_prime_vartime::<L>(&uint(&n))]);
    assert_eq!(found, [reference::is_prime(&n); 2], "{n}");
}

fn with_random_bases<const L: usize>(input: &mut Input<'_>) {
    let (n, generator) = (input.prime_suspect(width::<L>()), input.generator());
    let (test, is_prime) = (input.pick(&BASE_TESTS), reference::is_prime(&n));
    // Only with Miller–Rabin and many rounds is a composite sure to fail.
    let (test, rounds) = if is_prime { (test, 3) } else { (BaseTest::MillerRabin, 32) };
    let found =
        agreed(|| test.check_random_vartime::<L, _>(&uint(&n), rounds, &mut generator.clone()));
    assert_eq!(found, if is_prime { Ok(()) } else { Err(Error::NotPrime) }, "{n}");
}

fn generated<const L: usize>(input: &mut Input<'_>) {
    let (bits, generator) = (input.length(width::<L>() + 1), input.generator());
    let bits = if input.one_in(8) { bits } else { bits - 1 };
    on_each_backend(|| {
        let prime = random_prime::<L, _>(bits as u32, &mut generator.clone()).map(|p| big(&p));
        if (2..=width::<L>()).contains(&bits) {
            let p = prime.expect("the generator is sound");
            assert!(
                p.bits() == bits && p.is_odd() && reference::is_prime(&p),
                "{p}, for {bits} bits"
            );
        } else {
            assert_eq!(prime, Err(Error::BitLength { min: 2, max: width::<L>() as u32 }));
        }
    });
}

fn safe_verdict<const L: usize>(input: &mut Input<'_>) {
    let n = input.prime_suspect(width::<L>() - 1);
    let n = if input.one_in(2) { n } else { n * 2u8 + 1u8 };
    let found = agreed(|| [is_safe_prime::<L>(&uint(&n)), is_safe_prime_vartime::<L>(&uint(&n))]);
    assert_eq!(found, [reference::is_prime(&n) && reference::is_prime(&(&n >> 1u8)); 2], "{n}");
}

/// Long safe primes take too long to find, so their search gets a few steps.
fn searched<const L: usize>(input: &mut Input<'_>) {
    let (bits, generator) = (input.length(width::<L>()), input.generator());
    let [top, blum, safe] = [(); 3].map(|()| input.one_in(2));
    let mut search = PrimeSearch::<L>::new(bits as u32);
    search = if top { search.top_two_bits() } else { search };
    search = if blum { search.three_mod_four() } else { search };
    search = if safe { search.safe() } else { search };
    on_each_backend(|| {
        let rng = &mut generator.clone();
        let found = match bits {
            ..=64 => Some(search.run(rng)),
            _ => (0..4).find_map(|_| search.step(rng).transpose()),
        };
        match found.map(|found| found.map(|p| big(&p))) {
            Some(Ok(p)) => {
                let has_form = (!top || p.bit(bits - 2)) && (!(blum || safe) || p.bit(1));
                let is_prime =
                    reference::is_prime(&p) && (!safe || reference::is_prime(&(&p >> 1u8)));
                assert!(p.bits() == bits && has_form && is_prime, "{p} for {search:?}");
            }
            Some(Err(error)) => assert!(bits < 6 && matches!(error, Error::BitLength { .. })),
            None => {}
        }
    });
}

fn for_protocols<const L: usize>(input: &mut Input<'_>) {
    if input.one_in(3) { searched::<L>(input) } else { safe_verdict::<L>(input) }
}

fn any<const L: usize>(input: &mut Input<'_>) {
    match input.below(32) {
        0..11 => with_base::<L>(input),
        11..21 => lucas::<L>(input),
        21..29 => verdict::<L>(input),
        29..31 => with_random_bases::<L>(input),
        _ => generated::<L>(input),
    }
}

// From 4 limbs, candidates with a modulus each share SIMD lanes.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (48, any::<1>),
        (12, any::<2>),
        (4, any::<5>),
        (4, for_protocols::<1>),
        (1, for_protocols::<5>)
    ]
));
