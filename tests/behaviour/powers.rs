//! Products of powers, bounded and signed exponents, fixed bases, and a modulus for each power.

use crate::support::*;
use num_bigint::BigUint;
use quadres::crypto_bigint::{Int, Uint};
use quadres::rand_core::Rng;
use quadres::{Error, FixedBase, Modulus};

/// Every length up to `longest`, so that each mix of full lanes and shared squarings runs.
fn products<const L: usize>(longest: u32) {
    let mut rng = rng(L as u64);
    for length in 0..=longest {
        let n = shaped_odd::<L>(&mut rng);
        let (mut bases, mut expected) = (vec![], BigUint::from(1u8) % big(&n));
        let exponents: Vec<Uint<3>> = (0..length).map(|_| shaped(&mut rng)).collect();
        for exponent in &exponents {
            // One zero would hide all the other powers.
            let is_last = bases.len() + 1 == exponents.len() && length % 4 == 1;
            let base = if is_last { operand(&mut rng, &n) } else { uniform(&mut rng) };
            expected = expected * big(&base).modpow(&big(exponent), &big(&n)) % big(&n);
            bases.push(base);
        }
        assert_eq!(modulus(&n).pow_product(&bases, &exponents), Ok(uint(&expected)), "{length}");
    }
}

at_widths! { products: limbs_1 = 1, 40; limbs_4 = 4, 40; limbs_9 = 9, 20; limbs_33 = 33, 17; }

fn own_moduli<const L: usize>(longest: u32) {
    let mut rng = rng(L as u64);
    for length in 0..=longest as usize {
        let moduli: Vec<Modulus<L>> = (0..length).map(|_| modulus(&shaped_odd(&mut rng))).collect();
        let bases: Vec<Uint<L>> = moduli.iter().map(|n| operand(&mut rng, n.as_uint())).collect();
        let exponents: Vec<Uint<2>> = (0..length).map(|_| shaped(&mut rng)).collect();
        let mut out = vec![Uint::MAX; length];
        Modulus::pow_each(&moduli, &bases, &exponents, &mut out).unwrap();
        for i in 0..length {
            let expected = big(&bases[i]).modpow(&big(&exponents[i]), &big(moduli[i].as_uint()));
            assert_eq!(big(&out[i]), expected, "{i} of {length}");
        }
    }
}

at_widths! { own_moduli: limbs_1 = 1, 9; limbs_4 = 4, 20; limbs_9 = 9, 20; }

fn signed_power<const L: usize>(base: &Uint<L>, e: &Int<3>, n: &Uint<L>) -> Option<Uint<L>> {
    let power = big(base).modpow(&big(&e.abs()), &big(n));
    if e.is_negative().into() { power.modinv(&big(n)) } else { Some(power) }.as_ref().map(uint)
}

fn bounds_signs_and_tables<const L: usize>(rounds: u32) {
    let mut rng = rng(L as u64);
    for round in 0..rounds as usize {
        let n = shaped_odd::<L>(&mut rng);
        let (base, m, signed) =
            (operand(&mut rng, &n), modulus(&n), *shaped::<3>(&mut rng).as_int());
        let (size, expected) = (signed.abs(), signed_power(&base, &signed, &n));
        let power = uint(&big(&base).modpow(&big(&size), &big(&n)));
        let bits = size.bit_width() + [0, 0, 1, rng.next_u32() % 300][round % 4];
        assert_eq!(m.pow_bounded(&base, &size, bits), Ok(power), "{base}^{size} mod {n}");
        assert_eq!(m.pow_signed(&base, &signed, bits).unwrap().into_option(), expected);

        let entries = [2, 3, 4, 9, 16, 32, 50, 64, 128, 256, 300, 512, 1024][round % 13];
        let fixed = FixedBase::new(&m, &base, bits, vec![Uint::MAX; entries]).unwrap();
        assert_eq!(fixed.pow(&size), Ok(power), "{entries} entries, {bits} bits");
        assert_eq!(fixed.pow_signed(&signed).unwrap().into_option(), expected);

        if let Some(bits) = size.bit_width().checked_sub(1) {
            let refusal = Error::ExponentAboveBound { bits };
            assert_eq!(m.pow_bounded(&base, &size, bits), Err(refusal));
            assert_eq!(m.pow_signed(&base, &signed, bits).unwrap_err(), refusal);
            let fixed = FixedBase::new(&m, &base, bits, vec![Uint::MAX; 2]).unwrap();
            assert_eq!(fixed.pow(&size), Err(refusal));
            assert_eq!(fixed.pow_signed(&signed).unwrap_err(), refusal);
        }
    }
}

at_widths! { bounds_signs_and_tables:
    limbs_1 = 1, 520; limbs_4 = 4, 156; limbs_9 = 9, 52; limbs_33 = 33, 13;
}

#[test]
fn key_sized_exponents() {
    let mut rng = rng(0);
    let n = uniform::<L1024>(&mut rng) | Uint::ONE;
    let [g, h, x, y] = [(); 4].map(|()| uniform::<L1024>(&mut rng));
    let power = |base, exponent| big(base).modpow(&big(exponent), &big(&n));
    let product = modulus(&n).pow_product(&[g, h], &[x, y]).unwrap();
    assert_eq!(big(&product), power(&g, &x) * power(&h, &y) % big(&n));
    let fixed = FixedBase::new(&modulus(&n), &g, 1024, vec![Uint::ZERO; 512]).unwrap();
    assert_eq!(big(&fixed.pow(&x).unwrap()), power(&g, &x));
}

mod small {
    use super::*;

    #[test]
    fn slices_of_unequal_length_are_refused() {
        let (n, x, mut out) = (&modulus(&small::<1>(7)), [small::<1>(2); 2], [small(9); 2]);
        let refusal = |expected, actual| Error::BufferLength { expected, actual };
        assert_eq!(n.pow_product(&x, &x[..1]), Err(refusal(2, 1)));
        assert_eq!(n.pow_product(&[], &x), Err(refusal(0, 2)));
        assert_eq!(Modulus::pow_each(&[n], &x, &x, &mut out), Err(refusal(2, 1)));
        assert_eq!(Modulus::pow_each(&[n; 2], &x, &x[..1], &mut out), Err(refusal(2, 1)));
        assert_eq!(Modulus::pow_each(&[n; 2], &x, &x, &mut out[..1]), Err(refusal(2, 1)));
        assert_eq!(Modulus::pow_each(&[n; 0], &[], &x[..0], &mut out), Err(refusal(0, 2)));
        assert_eq!(out, [small(9); 2]);
    }

    #[test]
    fn extreme_bounds() {
        let (n, two) = (modulus(&small::<1>(101)), small::<1>(2));
        assert_eq!(n.pow_bounded(&two, &two, u32::MAX), Ok(small(4)));
        assert_eq!(n.pow_bounded(&small(0), &small::<1>(0), 0), Ok(small(1)));
        let lowest = n.pow_signed(&two, &Int::<3>::MIN, u32::MAX).unwrap().into_option();
        assert_eq!(lowest, signed_power(&two, &Int::MIN, n.as_uint()));
        for actual in [0, 1] {
            let refused = FixedBase::new(&n, &two, 8, vec![two; actual]);
            assert_eq!(refused.unwrap_err(), Error::BufferLength { expected: 2, actual });
        }
        let refused = FixedBase::new(&n, &two, u32::MAX, vec![two; 2]);
        assert_eq!(refused.unwrap_err(), Error::BitLength { min: 0, max: 1 << 24 });
    }

    #[test]
    fn a_table_is_wiped_and_never_printed() {
        let mut table = [Uint::MAX; 16];
        let fixed =
            FixedBase::new(&modulus(&small::<1>(101)), &small(2), 8, &mut table[..]).unwrap();
        assert_eq!(format!("{fixed:?}"), "FixedBase { bits: 8, .. }");
        drop(fixed);
        assert_eq!(table, [Uint::ZERO; 16]);
    }
}
