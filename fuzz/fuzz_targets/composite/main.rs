//! Composite moduli: congruences, factoring, known factorisations, and semiprimes with secret primes.
#![no_main]

mod congruences;
mod factoring;
mod factorization;
mod semiprime;

use quadres_fuzz::dispatch;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (32, congruences::any::<1>),
        (32, congruences::any::<3>),
        (24, factorization::roots::<1>),
        (12, factorization::roots::<3>),
        (20, semiprime::any::<2, 1>),
        (4, semiprime::any::<6, 3>),
        (2, semiprime::any::<8, 4>),
        (2, semiprime::from_arbitrary::<2, 1>),
        (40, factorization::quadratic::<1>),
        (24, factorization::quadratic::<3>),
        (32, factoring::any_number::<1>),
        (8, factoring::any_number::<3>),
        (24, factoring::known_primes::<3>),
    ]
));
