//! Every back end that this CPU has, against the portable one.

use crate::backend::{Backend, with_backend};
use crate::modular::square_each;
use crate::{Modulus, Symbol};
use chacha20::ChaCha8Rng;
use crypto_bigint::{Uint, Word};
use rand_core::{Rng, SeedableRng};
use std::io::Write;
use std::vec::Vec;
use std::{format, vec};

/// Runs of ones and zeros that start anywhere, so that they fill digits of every size.
fn shaped<const L: usize>(rng: &mut ChaCha8Rng) -> Uint<L> {
    let run = |rng: &mut ChaCha8Rng| Uint::<L>::MAX >> (rng.next_u32() % Uint::<L>::BITS);
    let uniform = Uint::from_words(core::array::from_fn(|_| rng.next_u64() as Word));
    match rng.next_u32() % 6 {
        0 => Uint::MAX.wrapping_sub(&Uint::from_u32(rng.next_u32() % 4)),
        1 => run(rng) ^ run(rng) ^ run(rng),
        2 => !(run(rng) ^ run(rng)),
        3 => uniform & run(rng),
        _ => uniform,
    }
}

/// What each kernel makes of the inputs that `seed` gives.
fn results<const L: usize>(seed: u64) -> (Vec<Uint<L>>, Vec<Symbol>) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let [n, other] = [(); 2].map(|()| Modulus::from_odd(&(shaped::<L>(rng) | Uint::ONE)));
    // A full batch of each size, and what is left over goes through the narrower kernels.
    let mut values: Vec<Uint<L>> = (0..16 + seed % 7).map(|_| shaped(rng)).collect();
    values[0] = n.predecessor();
    let exponents: Vec<Uint<1>> = (0..8 + seed % 7).map(|_| shaped(rng)).collect();

    let mut symbols = vec![Symbol::ZERO; values.len()];
    n.jacobi_batch(&values, &mut symbols).unwrap();
    let mut numbers = vec![Uint::ZERO; exponents.len()];
    n.pow_batch(&values[..exponents.len()], &exponents, &mut numbers).unwrap();
    numbers.extend(Modulus::pow_pair(
        [&n, &other],
        [&values[0], &values[1]],
        [&exponents[0], &exponents[1]],
    ));
    numbers.extend([n.pow(&values[1], &exponents[2]), n.pow_vartime(&values[2], &exponents[3])]);
    numbers.push((n.residue(&values[3]).square() * n.residue(&values[4])).retrieve());

    // Engines differ in their radix, so squares are compared after scaling by the square of 1.
    let roots: Vec<Uint<L>> = values[..8].iter().map(|value| n.remainder(value)).collect();
    let (mut squares, mut scales) = (roots.clone(), [n.remainder(&Uint::<1>::ONE); 8]);
    square_each(&n, &mut squares);
    square_each(&n, &mut scales);
    for ((root, square), scale) in roots.iter().zip(squares).zip(scales) {
        assert_eq!(square, (n.residue(root).square() * n.residue(&scale)).retrieve());
    }
    (numbers, symbols)
}

fn compare<const L: usize>(seeds: u64) {
    for seed in 0..seeds {
        let expected = with_backend(Backend::Portable, || results::<L>(seed)).unwrap();
        for backend in [Backend::Avx2, Backend::Avx512] {
            let found = with_backend(backend, || results::<L>(seed));
            assert!(
                found.is_none_or(|found| found == expected),
                "{backend}, {L} limbs, seed {seed}"
            );
        }
    }
}

macro_rules! at_widths {
    ($($name:ident = $limbs:literal, $seeds:literal;)*) => {$(
        #[test]
        fn $name() {
            compare::<$limbs>($seeds);
        }
    )*};
}

at_widths! {
    limbs_1 = 1, 21; limbs_4 = 4, 21; limbs_7 = 7, 14; limbs_8 = 8, 14; limbs_9 = 9, 14;
    limbs_13 = 13, 14; limbs_16 = 16, 14; limbs_19 = 19, 7; limbs_27 = 27, 7; limbs_32 = 32, 7; limbs_64 = 64, 3;
    limbs_128 = 128, 2;
}

/// Says which back ends the comparisons covered. `QUADRES_EXPECT_BACKEND` makes one a must.
#[test]
fn report_which_ran() {
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512] {
        let ran = with_backend(backend, crate::backend) == Some(backend);
        let status = if ran { "tested" } else { "NOT tested: this CPU or build lacks it" };
        // Written directly, since the test runner hides what passing tests print.
        writeln!(std::io::stderr(), "back end {backend}: {status}").unwrap();
        let is_required = std::env::var("QUADRES_EXPECT_BACKEND") == Ok(format!("{backend}"));
        assert!(ran || !(is_required || backend == Backend::Portable));
    }
}
