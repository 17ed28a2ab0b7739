//! Moduli, powers, residues and symbols.

use super::{CALLER_BYTES, batch};
use crate::probe::{IS_NATIVE, Probe, listed};
use core::array;
use core::hint::black_box;
use quadres::crypto_bigint::{U64, Uint};
use quadres::subtle::{ConditionallySelectable, ConstantTimeEq};
use quadres::{Error, Modulus, Prime, Symbol, jacobi, jacobi_signed, with_wiped_stack};

/// Wider batches take their values one or two at a time, which is slow to follow.
const LANE_BITS: u32 = 4096;

/// Up to here, the products modulo a public prime have code of their own if it is short.
const NARROW_BITS: u32 = 512;

/// Full lanes, and one more.
const POWERS: usize = batch(9);

/// Full lanes, then so few that narrower ones take them.
const SYMBOLS: usize = batch(21);

/// `E` is the width of the exponents.
pub fn powers<const L: usize, const E: usize>(probe: &mut Probe) {
    let n = probe.odd::<L>();
    let modulus = &probe.watch(listed("Modulus::new"), |_| Modulus::new(&n));
    let other = Modulus::new(&probe.odd::<L>());
    let bases: [Uint<L>; POWERS] = array::from_fn(|_| probe.integer());
    let exponents: [Uint<E>; POWERS] = array::from_fn(|_| probe.integer());
    let mut out = [Uint::ZERO; POWERS];

    let power = probe.watch(listed("Modulus::pow"), |_| modulus.pow(&bases[0], &exponents[0]));
    let power = probe.reveal(power);
    let pair = probe.watch(listed("Modulus::pow_pair"), |_| {
        Modulus::pow_pair([modulus, &other], [&bases[0], &bases[1]], [&exponents[0], &exponents[1]])
    });
    assert_eq!(probe.reveal(pair)[0], power);
    let count: usize = black_box(if Uint::<L>::BITS <= LANE_BITS { POWERS } else { 1 });
    let result = probe.watch(listed("Modulus::pow_batch"), |_| {
        modulus.pow_batch(&bases[..count], &exponents[..count], &mut out[..count])
    });
    result.unwrap();
    assert_eq!(probe.reveal(out)[0], power);
    let public = U64::from_u64(0xc0de_0000_0001_0001);
    let power =
        probe.watch(listed("Modulus::pow_vartime"), |_| modulus.pow_vartime(&bases[0], &public));
    probe.reveal(power);
    probe.watch_drop("drop(Modulus)", other);
}

pub fn residues<const L: usize, const E: usize>(probe: &mut Probe) {
    let modulus = &Modulus::new(&probe.odd::<L>());
    let (x, y, exponent) = (probe.integer(), probe.integer(), probe.integer::<E>());
    // An equal modulus at another address makes the operators compare the two.
    let twin = modulus.clone();
    let (a, b) =
        probe.watch(listed("Modulus::residue"), |_| (modulus.residue(&x), twin.residue(&y)));
    for other in black_box([&a, &b].as_slice()).iter().copied() {
        let value = probe.watch(listed("Residue::operators"), |_| {
            let mut value = -(&a * other + other - other).square();
            value *= other;
            value += other;
            value -= other.clone();
            value.conditional_assign(other, a.ct_eq(other))?;
            let checked = value.try_add(other)?.try_sub(other)?.try_mul(other)?;
            Ok::<_, Error>(checked.retrieve())
        });
        probe.reveal(value.unwrap());
    }
    let equal = probe.watch(listed("Residue::ct_eq"), |_| a.ct_eq(&b));
    probe.reveal(equal);
    let power = probe.watch(listed("Residue::pow"), |_| a.pow(&exponent));
    probe.reveal(power.retrieve());
    let inverse = probe.watch(listed("Residue::invert"), |_| a.invert());
    probe.reveal(inverse.is_some());
    let (mut inverse, is_unit) =
        probe.watch(listed("Residue::invert_or_zero"), |_| a.invert_or_zero());
    probe
        .watch(listed("Residue::conditional_assign"), |_| inverse.conditional_assign(&b, is_unit))
        .unwrap();
    probe.reveal(inverse.retrieve());
    // Each is a unit, or zero where the modulus is 1.
    let (units, mut inverses) =
        ([2, 0, 4].map(|unit| modulus.residue(&Uint::from_u8(unit)).retrieve()), [x; 3]);
    let count: usize = black_box(units.len());
    let result = probe.watch(listed("Modulus::invert_batch"), |_| {
        modulus.invert_batch(&units[..count], &mut inverses[..count])
    });
    result.unwrap();
    probe.reveal(inverses);
    if const { IS_NATIVE } {
        let _ = probe.watch(listed("with_wiped_stack(Residue)"), |_| {
            with_wiped_stack::<CALLER_BYTES, _>(|| (&a * &b + &a).retrieve())
        });
    }
    if const { Uint::<L>::BITS <= NARROW_BITS } {
        let prime = Prime::new_vartime(&Uint::from_u8(43)).unwrap();
        let value = probe.watch(listed("Residue::operators(short-prime)"), |_| {
            prime.modulus().residue(&x).square().retrieve()
        });
        probe.reveal(value);
    }
    probe.publish(core::ptr::from_ref(modulus));
    probe.watch_drop("drop(Residue)", power);
}

pub fn symbols<const L: usize>(probe: &mut Probe) {
    let modulus = &Modulus::new(&probe.odd::<L>());
    let (a, n) = (probe.integer::<L>(), probe.odd());
    let symbol = probe.watch(listed("jacobi"), |_| jacobi(&a, &n));
    let _ = probe.reveal(symbol);
    let signed = probe.watch(listed("jacobi_signed"), |_| jacobi_signed(a.as_int(), &n));
    let _ = probe.reveal(signed);
    let choice = probe.watch(listed("Symbol::operators"), |_| {
        let chosen = Symbol::conditional_select(&symbol, &-signed, symbol.is_one()) * symbol;
        (chosen.is_zero() ^ chosen.is_minus_one() ^ chosen.ct_eq(&signed), chosen.to_i8())
    });
    probe.reveal(choice);

    let values: [Uint<L>; SYMBOLS] = array::from_fn(|_| probe.integer());
    let mut out = [Symbol::ZERO; SYMBOLS];
    probe
        .watch(listed("Modulus::jacobi_batch"), |_| modulus.jacobi_batch(&values, &mut out))
        .unwrap();
    let _ = probe.reveal(out);
}
