//! Every back end that this CPU has, against num-bigint.

use crate::backend::{self, Backend, MAX_ENGINE_LANES, POWER, with_backend};
use crate::ct::declassify;
use crate::modular::{SquaredModulus, checked_powers, pass_fermat, pow_each_squared, square_each};
use crate::reference::{big, jacobi, of_words};
use crate::{FixedBase, Modulus, Prime, Symbol};
use chacha20::ChaCha8Rng;
use crypto_bigint::{Uint, Word};
use num_bigint::BigUint;
use num_integer::Integer;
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

const BACK_ENDS: [Backend; 4] = [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon];

/// An emulator is a hundred times slower, so there only AVX-512 is checked, on fewer inputs.
fn on_each_back_end(seeds: u64, check: fn(u64)) {
    let is_emulated = std::env::var_os("QUADRES_EMULATED").is_some();
    let back_ends: &[Backend] = if is_emulated { &[Backend::Avx512] } else { &BACK_ENDS };
    let mut runs = 0;
    for seed in 0..if is_emulated { seeds.div_ceil(4) } else { seeds } {
        for &backend in back_ends {
            // The runner shows this if the test fails.
            std::println!("{backend}, seed {seed}");
            runs += with_backend(backend, || check(seed)).iter().count();
        }
    }
    assert!(runs > 0, "no back end ran");
}

fn power<const L: usize, const E: usize>(n: &Modulus<L>, base: &Uint<L>, e: &Uint<E>) -> BigUint {
    big(base).modpow(&big(e), &big(n.as_uint()))
}

/// Each kernel, on the inputs that `seed` gives.
fn kernels<const L: usize>(seed: u64) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let [n, other] = &[(); 2].map(|()| Modulus::from_odd(&(shaped::<L>(rng) | Uint::ONE)));
    let modulus = &big(n.as_uint());
    // A full batch of each size, and what is left over goes through the narrower kernels.
    let mut x: Vec<Uint<L>> = (0..16 + seed % 7).map(|_| shaped(rng)).collect();
    x[0] = n.predecessor();
    let e: Vec<Uint<1>> = (0..8 + seed % 7).map(|_| shaped(rng)).collect();

    let mut symbols = vec![Symbol::ZERO; x.len()];
    n.jacobi_batch(&x, &mut symbols).unwrap();
    for (x, symbol) in x.iter().zip(symbols) {
        assert_eq!(symbol.to_i8(), jacobi(&big(x), modulus));
    }

    let expected: Vec<BigUint> = x.iter().zip(&e).map(|(x, e)| power(n, x, e)).collect();
    let mut powers = vec![Uint::ZERO; e.len()];
    n.pow_batch(&x[..e.len()], &e, &mut powers).unwrap();
    assert_eq!(powers.iter().map(big).collect::<Vec<_>>(), expected);
    let pair = Modulus::pow_pair([n, other], [&x[0], &x[1]], [&e[0], &e[1]]);
    assert_eq!(pair.each_ref().map(big), [expected[0].clone(), power(other, &x[1], &e[1])]);
    assert_eq!(big(&n.pow(&x[1], &e[1])), expected[1]);
    assert_eq!(big(&n.pow_vartime(&x[2], &e[2])), expected[2]);
    let product = (n.residue(&x[3]).square() * n.residue(&x[4])).retrieve();
    assert_eq!(big(&product), big(&x[3]).pow(2) * big(&x[4]) % modulus);
    for terms in [0..2, 0..e.len()] {
        let product = n.pow_product(&x[terms.clone()], &e[terms.clone()]).unwrap();
        assert_eq!(big(&product), expected[terms].iter().product::<BigUint>() % modulus);
    }
    let table = vec![Uint::ZERO; if L > 32 { 64 } else { [64, 1024][seed as usize % 2] }];
    let (fixed, long) = (FixedBase::new(n, &x[5], 128, table).unwrap(), shaped::<2>(rng));
    assert_eq!(big(&fixed.pow(&long).unwrap()), power(n, &x[5], &long));

    // Engines differ in their radix, so squares are compared after scaling by the square of 1.
    let roots: Vec<Uint<L>> = x[..8].iter().map(|value| n.remainder(value)).collect();
    let (mut squares, mut scales) = (roots.clone(), [n.remainder(&Uint::<1>::ONE); 8]);
    square_each(n, &mut squares);
    square_each(n, &mut scales);
    for ((root, square), scale) in roots.iter().zip(squares).zip(scales) {
        assert_eq!(big(&square), big(root).pow(2) * big(&scale) % modulus);
        assert_eq!(big(&scale).gcd(modulus).bits(), 1);
    }
}

/// The chains of products whose length is the modulus's, or its 2-adicity.
fn long_chains<const L: usize>(seed: u64) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let prime = Prime::new_vartime(&Uint::<L>::from_u64(0xffff_ffff_0000_0001)).unwrap();
    let (values, p): ([Uint<L>; 7], _) =
        (core::array::from_fn(|_| shaped(rng)), &big(prime.modulus().as_uint()));
    let mut roots = [subtle::CtOption::new(Uint::ZERO, 0.into()); 7];
    prime.sqrt_batch(&values, &mut roots).unwrap();
    for (value, root) in values.iter().map(big).zip(roots) {
        let square = (jacobi(&value, p) >= 0).then(|| value % p);
        assert_eq!(root.into_option().map(|root| big(&root).pow(2) % p), square);
    }

    // 2^251 - 1 is a pseudoprime, and 2^BITS - 1 takes the most doublings.
    let mut candidates = [Uint::<L>::MAX; MAX_ENGINE_LANES].map(|n| Modulus::from_odd(&n));
    let lanes = backend::engine_lanes::<L, POWER>(MAX_ENGINE_LANES);
    let odd = shaped::<L>(rng) | Uint::from_u8(3);
    for n in [*prime.modulus().as_uint(), odd, Uint::MAX >> (Uint::<L>::BITS - 251), Uint::MAX] {
        let n = Modulus::from_odd(&n);
        let expected = power(&n, &Uint::from_u8(2), &n.predecessor()).bits() == 1;
        candidates[lanes - 1] = n;
        assert_eq!(
            declassify(pass_fermat(&candidates, lanes, Uint::<L>::BITS)[lanes - 1]),
            expected
        );
    }

    let (other, exponents) = (Modulus::from_odd(&odd), [values[0], values[1]]);
    let moduli = [prime.modulus(), &other];
    let bases = moduli.map(|n| n.to_montgomery(&values[2]));
    for (half, checked) in checked_powers(moduli, &bases, &exponents, L).iter().enumerate() {
        let (n, exponent) = (moduli[half], &exponents[half]);
        assert_eq!(big(&n.to_integer(&checked.power)), power(n, &values[2], exponent));
        assert!(declassify(checked.confirms(n, &checked.power, &bases[half], exponent, L)));
    }
}

#[test]
fn long_chains_are_right() {
    on_each_back_end(4, long_chains::<{ crypto_bigint::U256::LIMBS }>);
    on_each_back_end(2, long_chains::<9>);
    on_each_back_end(1, long_chains::<19>);
}

/// Powers modulo a square, and their product. Eleven values reach every engine.
fn squared_powers<const L: usize>(seed: u64) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let moduli = [if seed == 0 { Uint::MAX } else { shaped(rng) }, shaped::<L>(rng)];
    let moduli = moduli.map(|n| Modulus::from_odd(&(n | Uint::from_u8(3))));
    let squared = moduli.each_ref().map(SquaredModulus::new);
    let squares = moduli.each_ref().map(|n| big(n.as_uint()).pow(2));
    let plain = |half: usize, value| {
        of_words(moduli[half].join_plain(&squared[half].to_plain(&value)).as_flattened())
    };

    let inputs = [[(); 2]; 11].map(|halves| halves.map(|()| shaped::<L>(rng).to_words()));
    let exponents: [Uint<1>; 11] = core::array::from_fn(|_| shaped(rng));
    let mut values: [_; 11] =
        core::array::from_fn(|i| squared[i % 2].to_montgomery(inputs[i].as_flattened()));
    pow_each_squared(&mut values, Uint::<1>::BITS, |index| {
        (&squared[index % 2], &exponents[index])
    });
    for (index, (input, exponent)) in inputs.iter().zip(&exponents).enumerate() {
        let expected = of_words(input.as_flattened()).modpow(&big(exponent), &squares[index % 2]);
        assert_eq!(plain(index % 2, values[index]), expected);
    }

    let bases: [_; 11] = core::array::from_fn(|index| values[index / 2 * 2]);
    let (mut product, short) = (squared[0].one(), exponents.map(|e| e >> (Word::BITS - 8)));
    squared[0].multiply_powers(&mut product, &bases, &short, 8);
    let powers = bases.iter().zip(&short).map(|(&x, e)| plain(0, x).modpow(&big(e), &squares[0]));
    assert_eq!(plain(0, product), powers.product::<BigUint>() % &squares[0]);
}

#[test]
fn powers_modulo_a_square_are_right() {
    on_each_back_end(8, squared_powers::<1>);
    on_each_back_end(3, squared_powers::<9>);
    // Here a spread value has only four spare bits.
    on_each_back_end(3, squared_powers::<12>);
    on_each_back_end(1, squared_powers::<36>);
}

macro_rules! at_widths {
    ($($name:ident = $limbs:literal, $seeds:literal;)*) => {$(
        #[test]
        fn $name() {
            on_each_back_end($seeds, kernels::<$limbs>);
        }
    )*};
}

at_widths! {
    limbs_1 = 1, 21; limbs_4 = 4, 21; limbs_7 = 7, 14; limbs_8 = 8, 14; limbs_9 = 9, 14;
    limbs_13 = 13, 14; limbs_16 = 16, 14; limbs_19 = 19, 7; limbs_27 = 27, 7; limbs_32 = 32, 7; limbs_64 = 64, 3;
    limbs_128 = 128, 2;
}

/// Says which back ends the tests covered. `QUADRES_EXPECT_BACKEND` makes one a must.
#[test]
fn report_which_ran() {
    for backend in BACK_ENDS {
        let ran = with_backend(backend, crate::backend) == Some(backend);
        let status = if ran { "tested" } else { "NOT tested: this CPU or build lacks it" };
        // Written directly, since the test runner hides what passing tests print.
        writeln!(std::io::stderr(), "back end {backend}: {status}").unwrap();
        let is_required = std::env::var("QUADRES_EXPECT_BACKEND") == Ok(format!("{backend}"));
        assert!(ran || !(is_required || backend == Backend::Portable));
    }
}
