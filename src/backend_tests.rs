//! Every back end that this CPU has, against the portable one.

use crate::backend::{self, Backend, MAX_ENGINE_LANES, with_backend};
use crate::ct::declassify;
use crate::modular::{
    Double, SquaredModulus, checked_powers, pass_fermat, pow_each_squared, square_each,
};
use crate::{FixedBase, Modulus, Prime, Symbol};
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
    numbers.push(n.pow_product(&values[..2], &exponents[..2]).unwrap());
    numbers.push(n.pow_product(&values[1..=exponents.len()], &exponents).unwrap());
    let table = vec![Uint::ZERO; if L > 32 { 64 } else { [64, 1024][seed as usize % 2] }];
    let fixed = FixedBase::new(&n, &values[5], 128, table).unwrap();
    numbers.push(fixed.pow(&shaped::<2>(rng)).unwrap());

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

/// An emulator is a hundred times slower, so there only AVX-512 is compared, on fewer inputs.
fn compare<T: PartialEq>(seeds: u64, results: fn(u64) -> T) {
    let is_emulated = std::env::var_os("QUADRES_EMULATED").is_some();
    for seed in 0..if is_emulated { seeds.div_ceil(4) } else { seeds } {
        let expected = with_backend(Backend::Portable, || results(seed)).unwrap();
        for backend in
            [Backend::Avx2, Backend::Avx512, Backend::Neon].into_iter().skip(is_emulated.into())
        {
            let found = with_backend(backend, || results(seed));
            assert!(found.is_none_or(|found| found == expected), "{backend}, seed {seed}");
        }
    }
}

/// The same for the chains of products whose length is the modulus's, or its 2-adicity.
fn long_chains<const L: usize>(seed: u64) -> Vec<Option<Uint<L>>> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let prime = Prime::new_vartime(&Uint::<L>::from_u64(0xffff_ffff_0000_0001)).unwrap();
    let values: [Uint<L>; 7] = core::array::from_fn(|_| shaped(rng));
    let mut roots = [subtle::CtOption::new(Uint::ZERO, 0.into()); 7];
    prime.sqrt_batch(&values, &mut roots).unwrap();
    let mut numbers: Vec<_> = roots.map(|root| root.into_option()).into();

    // 2^251 - 1 is a pseudoprime, and 2^BITS - 1 takes the most doublings.
    let mut candidates = [Uint::<L>::MAX; MAX_ENGINE_LANES].map(|n| Modulus::from_odd(&n));
    let lanes = backend::engine_lanes::<L>(MAX_ENGINE_LANES);
    let odd = shaped::<L>(rng) | Uint::from_u8(3);
    for n in [*prime.modulus().as_uint(), odd, Uint::MAX >> (Uint::<L>::BITS - 251), Uint::MAX] {
        candidates[lanes - 1] = Modulus::from_odd(&n);
        let passes = declassify(pass_fermat(&candidates, lanes, Uint::<L>::BITS)[lanes - 1]);
        numbers.push(passes.then_some(n));
    }

    let (other, exponents) = (Modulus::from_odd(&odd), [values[0], values[1]]);
    let moduli = [prime.modulus(), &other];
    let bases = moduli.map(|n| n.to_montgomery(&values[2]));
    for (half, checked) in checked_powers(moduli, &bases, &exponents, L).iter().enumerate() {
        let holds =
            checked.confirms(moduli[half], &checked.power, &bases[half], &exponents[half], L);
        numbers.extend([Some(checked.power.0), declassify(holds).then_some(Uint::ONE)]);
    }
    numbers
}

#[test]
fn long_chains_agree() {
    compare(4, long_chains::<{ crypto_bigint::U256::LIMBS }>);
    compare(2, long_chains::<9>);
    compare(1, long_chains::<19>);
}

/// Powers modulo a square, and their product. Eleven values reach every engine.
fn squared_powers<const L: usize>(seed: u64) -> Vec<Double<L>> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let moduli = [if seed == 0 { Uint::MAX } else { shaped(rng) }, shaped::<L>(rng)];
    let moduli = moduli.map(|n| Modulus::from_odd(&(n | Uint::from_u8(3))));
    let squared = moduli.each_ref().map(SquaredModulus::new);
    let mut values: [_; 11] = core::array::from_fn(|index| {
        squared[index % 2]
            .to_montgomery([(); 2].map(|()| shaped::<L>(rng).to_words()).as_flattened())
    });
    let exponents: [Uint<1>; 11] = core::array::from_fn(|_| shaped(rng));
    pow_each_squared(&mut values, |index| (&squared[index % 2], &exponents[index]));

    let (first, mut product) = (&squared[0], squared[0].one());
    let bases: [_; 11] = core::array::from_fn(|index| values[index / 2 * 2]);
    first.multiply_powers(&mut product, &bases, &exponents.map(|e| e >> (Word::BITS - 8)), 8);
    let results = values.iter().zip(squared.iter().cycle()).chain([(&product, first)]);
    results.map(|(value, squared)| squared.n.join_plain(&squared.to_plain(value))).collect()
}

#[test]
fn powers_modulo_a_square_agree() {
    compare(8, squared_powers::<1>);
    compare(3, squared_powers::<9>);
    // Here a spread value has only four spare bits.
    compare(3, squared_powers::<12>);
    compare(1, squared_powers::<36>);
}

macro_rules! at_widths {
    ($($name:ident = $limbs:literal, $seeds:literal;)*) => {$(
        #[test]
        fn $name() {
            compare($seeds, results::<$limbs>);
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
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon] {
        let ran = with_backend(backend, crate::backend) == Some(backend);
        let status = if ran { "tested" } else { "NOT tested: this CPU or build lacks it" };
        // Written directly, since the test runner hides what passing tests print.
        writeln!(std::io::stderr(), "back end {backend}: {status}").unwrap();
        let is_required = std::env::var("QUADRES_EXPECT_BACKEND") == Ok(format!("{backend}"));
        assert!(ran || !(is_required || backend == Backend::Portable));
    }
}
