//! Secret signed integers, and products of powers with them as exponents.

use super::batch;
use crate::probe::{Probe, listed};
use core::array;
use core::hint::black_box;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{I64, U64, Uint};
use quadres::{Error, Modulus, SecretInt};

/// Every lane, and three more.
const TERMS: usize = batch(19);

/// Of under half the width, with a sign that differs among the variants.
fn short<const L: usize>(probe: &mut Probe) -> SecretInt<L> {
    let size: Uint<L> = probe.integer::<L>().shr_vartime(Uint::<L>::BITS / 2 + 2);
    let signed = [*size.as_int(), size.as_int().wrapping_neg()][probe.variant as usize % 2];
    probe.watch(listed("SecretInt::from_int"), |_| SecretInt::from_int(&signed)).unwrap()
}

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    let (a, b, half) =
        (&short::<L>(probe), &short::<L>(probe), &(probe.integer::<H>() | Uint::ONE));
    let bound = &probe.watch(listed("SecretInt::from_uint"), |_| SecretInt::<L>::from_uint(half));
    let (bound, bits) = (bound.as_ref().unwrap(), black_box(Uint::<L>::BITS / 2 - 3));
    let bytes = &mut [0; 1030][..Uint::<L>::BYTES + black_box(3)];
    probe.watch(listed("SecretInt::to_be_bytes"), |_| a.to_be_bytes(bytes)).unwrap();
    let results: [Result<SecretInt<L>, Error>; 8] = [
        probe.watch(listed("SecretInt::from_be_bytes"), |_| SecretInt::from_be_bytes(bytes)),
        probe.watch(listed("SecretInt::from_be_bytes(short)"), |_| {
            SecretInt::from_be_bytes(&bytes[4..])
        }),
        probe.watch(listed("SecretInt::add"), |_| a.add(b)),
        probe.watch(listed("SecretInt::sub"), |_| a.sub(b)),
        probe.watch(listed("SecretInt::mul"), |_| a.mul(b)),
        probe.watch(listed("SecretInt::shl"), |_| a.shl(bits)),
        probe.watch(listed("SecretInt::random_within"), |rng| SecretInt::random_within(bound, rng)),
        probe.watch(listed("SecretInt::random_below"), |rng| SecretInt::random_below(bound, rng)),
    ];
    for result in &results {
        probe.reveal(*result.as_ref().unwrap().as_int());
    }
    let narrow = probe.watch(listed("SecretInt::resize"), |_| a.resize::<H>()).unwrap();
    let verdicts = [
        probe.watch(listed("SecretInt::is_within"), |_| a.is_within(bound)),
        probe.watch(listed("SecretInt::is_reduced"), |_| a.is_reduced(bound)),
    ];
    probe.reveal(verdicts);
    probe.watch_drop("drop(SecretInt)", narrow);

    let [p, q] = probe.blum_primes::<H>().map(|prime| probe.secret(prime));
    let n = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
    let (n, base) = (n.semiprime(), probe.integer());
    let remainders = [
        probe.watch(listed("SecretInt::reduce"), |_| a.reduce(n.modulus())),
        probe.watch(listed("SecretInt::reduce_mod_phi"), |_| a.reduce_mod_phi(n)),
        probe.watch(listed("Modulus::random_unit"), |rng| n.modulus().random_unit(rng)).unwrap(),
    ];
    probe.reveal(remainders.each_ref().map(|each| **each));
    let exponent: I64 = *probe.integer::<{ U64::LIMBS }>().as_int();
    let power = probe.watch(listed("Semiprime::pow_signed"), |_| n.pow_signed(&base, &exponent));
    probe.reveal(power.unwrap().unwrap_or(Uint::ZERO));
    products::<H>(probe);
}

/// The exponents are short, which changes only the number of steps.
fn products<const L: usize>(probe: &mut Probe) {
    let (n, bases): (Modulus<L>, [Uint<L>; TERMS]) =
        (Modulus::new(&probe.odd()), array::from_fn(|_| probe.integer()));
    let exponent: I64 = probe.secret(I64::from_i64([-13, 6, 0, -15][probe.variant as usize]));
    let exponents: [&I64; TERMS] = [&exponent; _];
    let (bases, exponents, bits) = black_box((&bases[..], &exponents[..], 4));
    let product = probe.watch(listed("Modulus::pow_product_signed"), |_| {
        n.pow_product_signed(bases, exponents, bits)
    });
    probe.reveal(product.unwrap().unwrap_or(Uint::ZERO));
}
