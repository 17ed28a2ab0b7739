//! Montgomery arithmetic and powers, single and in batches.
#![no_main]

use num_integer::Integer;
use num_traits::One;
use quadres::crypto_bigint::Uint;
use quadres::subtle::ConstantTimeEq;
use quadres::{Error, FixedBase, Modulus, Residue};
use quadres_fuzz::reference::negative;
use quadres_fuzz::{BigUint, Input, agreed, big, dispatch, odd, uint, width};

/// A chain of operations, so that results are operands too.
fn arithmetic<const L: usize>(input: &mut Input<'_>) {
    let n = input.modulus(width::<L>());
    let start = input.operand(&n, width::<L>());
    let steps: Vec<_> =
        (0..=input.below(4)).map(|_| (input.below(6), input.operand(&n, width::<L>()))).collect();

    let mut expected = vec![&start % &n];
    for (operation, operand) in &steps {
        let value = &expected[expected.len() - 1];
        let next = match operation {
            0 => value + operand,
            1 => value + negative(operand, &n),
            2 => negative(value, &n),
            3 => value * value,
            4 => operand * operand,
            _ => value * operand,
        };
        expected.push(next % &n);
    }

    let found = agreed(|| {
        let modulus = Modulus::<L>::new(&odd(&n));
        let mut value = modulus.residue(&uint(&start));
        let mut found = vec![big(&value.retrieve())];
        for (operation, operand) in &steps {
            let operand = modulus.residue(&uint(operand));
            value = match operation {
                0 => value + operand,
                1 => value - operand,
                2 => -value,
                3 => value.square(),
                4 => operand.square(),
                _ => value * operand,
            };
            // Equality needs a full reduction, which `retrieve` would make up for.
            assert!(bool::from(value.ct_eq(&modulus.residue(&value.retrieve()))));
            found.push(big(&value.retrieve()));
        }
        found
    });
    assert_eq!(found, expected, "modulo {n}: {start}, then {steps:?}");
}

fn inverse<const L: usize>(input: &mut Input<'_>) {
    let n = input.modulus(width::<L>());
    let a = input.operand(&n, width::<L>());
    let found = agreed(|| {
        let modulus = Modulus::<L>::new(&odd(&n));
        modulus.residue(&uint(&a)).invert().into_option().map(|inverse| big(&inverse.retrieve()))
    });
    assert_eq!(found.is_some(), a.gcd(&n).is_one(), "1 / {a} mod {n}");
    assert!(found.is_none_or(|x| x < n && &x * &a % &n == BigUint::one() % &n), "1 / {a} mod {n}");

    let mut values: Vec<BigUint> =
        (0..input.below(4)).map(|_| input.operand(&n, width::<L>())).collect();
    values.push(a);
    let batch: Vec<Uint<L>> = values.iter().map(uint).collect();
    let found = agreed(|| {
        let mut out: Vec<Uint<L>> = vec![Uint::MAX; batch.len()];
        (Modulus::<L>::new(&odd(&n)).invert_batch(&batch, &mut out), out)
    });
    let inverse = |value: &BigUint| {
        if value.is_multiple_of(&n) {
            Some(Uint::ZERO)
        } else {
            value.modinv(&n).as_ref().map(uint)
        }
    };
    let expected = match values.iter().map(inverse).collect() {
        Some(inverses) => (Ok(()), inverses),
        None => (Err(Error::NotUnit), vec![Uint::ZERO; batch.len()]),
    };
    assert_eq!(found, expected, "1 / {values:?} mod {n}");
}

/// A base and an exponent of `E` limbs, with their power.
fn power_case<const L: usize, const E: usize>(
    input: &mut Input<'_>,
    n: &BigUint,
) -> (Uint<L>, Uint<E>, Uint<L>) {
    let (base, exponent) = (input.operand(n, width::<L>()), input.integer(width::<E>()));
    (uint(&base), uint(&exponent), uint(&base.modpow(&exponent, n)))
}

fn power<const L: usize, const E: usize>(input: &mut Input<'_>) {
    let (n, method) = (input.modulus(width::<L>()), input.below(4));
    let (base, exponent, expected) = power_case::<L, E>(input, &n);
    let found = agreed(|| {
        let modulus = Modulus::<L>::new(&odd(&n));
        match method {
            0 => modulus.pow(&base, &exponent),
            1 => modulus.pow_vartime(&base, &exponent),
            2 => modulus.residue(&base).pow_vartime(&exponent).retrieve(),
            _ => modulus.residue(&base).pow(&exponent).retrieve(),
        }
    });
    assert_eq!(found, expected, "{base} ^ {exponent} mod {n:x}");
}

/// Up to one full run of AVX-512 lanes and a pair, or two of AVX2 lanes and two single values.
fn batch<const L: usize>(input: &mut Input<'_>) {
    let n = input.modulus(width::<L>());
    let count = input.pick(&[4, 4, 4, 5, 5, 0, 1, 2, 3, 7, 8, 10]);
    let (bases, exponents, expected): (Vec<_>, Vec<_>, Vec<_>) =
        (0..count).map(|_| power_case::<L, 1>(input, &n)).collect();
    let found = agreed(|| {
        let (modulus, mut out) = (Modulus::<L>::new(&odd(&n)), vec![Uint::MAX; count + 1]);
        let too_long = Error::BufferLength { expected: count, actual: count + 1 };
        assert_eq!(modulus.pow_batch(&bases, &exponents, &mut out), Err(too_long));
        out.pop();
        modulus.pow_batch(&bases, &exponents, &mut out).map(|()| out)
    });
    assert_eq!(found, Ok(expected), "{bases:?} ^ {exponents:?} mod {n:x}");
}

fn pair<const L: usize>(input: &mut Input<'_>) {
    let moduli = [(); 2].map(|()| input.modulus(width::<L>()));
    let [a, b] = moduli.each_ref().map(|n| power_case::<L, 1>(input, n));
    let found = agreed(|| {
        let moduli = moduli.each_ref().map(|n| Modulus::<L>::new(&odd(n)));
        Modulus::pow_pair(moduli.each_ref(), [&a.0, &b.0], [&a.1, &b.1])
    });
    assert_eq!(found, [a.2, b.2], "{a:?} and {b:?} modulo {moduli:x?}");
}

fn own_moduli<const L: usize>(input: &mut Input<'_>) {
    let moduli: Vec<BigUint> = (0..input.below(11)).map(|_| input.modulus(width::<L>())).collect();
    let (bases, exponents, expected): (Vec<_>, Vec<_>, Vec<_>) =
        moduli.iter().map(|n| power_case::<L, 1>(input, n)).collect();
    let found = agreed(|| {
        let moduli: Vec<Modulus<L>> = moduli.iter().map(|n| Modulus::new(&odd(n))).collect();
        let mut out = vec![Uint::MAX; moduli.len()];
        Modulus::pow_each(&moduli, &bases, &exponents, &mut out).map(|()| out)
    });
    assert_eq!(found, Ok(expected), "{bases:?} ^ {exponents:?} mod {moduli:x?}");
}

fn product<const L: usize>(input: &mut Input<'_>) {
    let (n, count) = (input.modulus(width::<L>()), input.pick(&[2, 2, 0, 1, 3, 5, 7, 9, 17]));
    let (bases, exponents, powers): (Vec<_>, Vec<_>, Vec<_>) =
        (0..count).map(|_| power_case::<L, 1>(input, &n)).collect();
    let expected = powers.iter().fold(BigUint::one() % &n, |all, power| all * big(power) % &n);
    let found = agreed(|| Modulus::<L>::new(&odd(&n)).pow_product(&bases, &exponents));
    assert_eq!(found, Ok(uint(&expected)), "{bases:?} ^ {exponents:?} mod {n:x}");
}

/// With a table and without. The exponent's top bit is its sign where there is one.
fn bounded_and_signed<const L: usize>(input: &mut Input<'_>) {
    let n = input.modulus(width::<L>());
    let (base, exponent, power) = power_case::<L, 2>(input, &n);
    let (signed, entries) = (exponent.as_int(), input.pick(&[2, 3, 16, 40, 64, 256, 1024]));
    let tight = input.pick(&[exponent.bit_width(), signed.abs().bit_width()]);
    let bits = (tight + input.pick(&[1, 1, 1, 0, 2, 70])).saturating_sub(1);
    let within = |size: &Uint<2>| match size.bit_width() <= bits {
        true => Ok(()),
        false => Err(Error::ExponentAboveBound { bits }),
    };
    let size_power = big(&base).modpow(&big(&signed.abs()), &n);
    let signed_power =
        if signed.is_negative().into() { size_power.modinv(&n) } else { Some(size_power) };
    let expected = (
        within(&exponent).map(|()| power),
        within(&signed.abs()).map(|()| signed_power.as_ref().map(uint)),
    );
    let found = agreed(|| {
        let modulus = Modulus::<L>::new(&odd(&n));
        let fixed = FixedBase::new(&modulus, &base, bits, vec![Uint::MAX; entries]);
        let fixed = fixed.expect("the table is long enough");
        [
            (modulus.pow_bounded(&base, &exponent, bits), modulus.pow_signed(&base, signed, bits)),
            (fixed.pow(&exponent), fixed.pow_signed(signed)),
        ]
        .map(|(power, signed)| (power, signed.map(Option::from)))
    });
    assert_eq!(
        found, [expected; 2],
        "{base} ^ {exponent} mod {n:x}, {bits} bits, {entries} entries"
    );
}

/// Long inputs, and a residue that moves to a modulus prepared as the compiler would.
fn conversions<const L: usize>(input: &mut Input<'_>) {
    let (n, wide) = (input.modulus(width::<L>()), input.integer(width::<33>()));
    let found = agreed(|| {
        let (modulus, twin) = (Modulus::<L>::new(&odd(&n)), Modulus::new_const_vartime(&odd(&n)));
        let stored = modulus.residue_of_wide(&uint::<33>(&wide)).detach();
        [
            twin.attach(&stored).expect("the moduli are equal") * Residue::one(&twin),
            twin.residue_of_be_bytes(&wide.to_bytes_be()) + Residue::zero(&twin),
            modulus.residue_of_le_bytes(&wide.to_bytes_le()),
        ]
        .map(|residue| residue.retrieve())
    });
    assert_eq!(found, [uint(&(&wide % &n)); 3], "{wide} mod {n}");
}

fn for_protocols<const L: usize>(input: &mut Input<'_>) {
    input.pick(&[own_moduli::<L>, product::<L>, bounded_and_signed::<L>, conversions::<L>])(input);
}

fn any<const L: usize>(input: &mut Input<'_>) {
    match input.below(16) {
        0..11 => arithmetic::<L>(input),
        11 | 12 => power::<L, 1>(input),
        13 | 14 => batch::<L>(input),
        _ => pair::<L>(input),
    }
}

// 13 and 55 limbs are the most that AVX2 lanes hold in 29- and 28-bit digits, so their columns come
// nearest to overflow; 64 has 27-bit digits. 13 and 55 end in a partial strip of every kernel.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (16, any::<1>),
        (24, any::<3>),
        (48, any::<4>),
        (24, any::<7>),
        (48, any::<13>),
        (24, any::<16>),
        (6, any::<55>),
        (4, any::<64>),
        (1, power::<128, 1>),
        (4, pair::<8>),
        (4, power::<9, 1>),
        (4, inverse::<1>),
        (4, inverse::<3>),
        // Longer exponents have wider windows.
        (8, power::<3, 3>),
        (4, power::<4, 11>),
        (1, power::<13, 11>),
        (4, for_protocols::<1>),
        (8, for_protocols::<4>),
        (2, for_protocols::<13>),
    ]
));
