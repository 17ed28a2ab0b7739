//! What protocols are built from: other kinds of power, conversions, batches of roots, and one step
//! of a search for a safe prime. Their exponents are short, which changes only the number of steps.

use super::batch;
use crate::probe::{FILLS_LANES, Probe, listed};
use core::array;
use core::hint::black_box;
use quadres::crypto_bigint::{U64, U128, Uint};
use quadres::primality::PrimeSearch;
use quadres::subtle::CtOption;
use quadres::{FixedBase, Modulus, Prime, Residue};

/// The least length at which a search uses every kind of trial division.
pub const SEARCH_BITS: u32 = 192;

/// Full lanes, and one more.
const SOME: usize = batch(9);

/// Two bases in every lane, and then three that share one.
const MANY: usize = batch(19);

pub fn play<const L: usize>(probe: &mut Probe) {
    powers::<L>(probe);
    tables::<L>(probe);
    conversions::<L>(probe);
    roots::<L>(probe);
    safe_step::<L>(probe);
}

pub fn safe_step<const L: usize>(probe: &mut Probe) {
    let search = PrimeSearch::<L>::new(SEARCH_BITS.min(Uint::<L>::BITS)).safe();
    probe.watch(listed("PrimeSearch::step(long)"), |rng| search.step(rng)).unwrap();
}

pub fn powers<const L: usize>(probe: &mut Probe) {
    let moduli: [Modulus<L>; SOME] = array::from_fn(|_| Modulus::new(&probe.odd()));
    let bases: [Uint<L>; MANY] = array::from_fn(|_| probe.integer());
    let exponents: [U64; MANY] = array::from_fn(|_| probe.integer());
    let (n, short) = (&moduli[0], exponents[0].shr_vartime(20));

    let power =
        probe.watch(listed("Modulus::pow_bounded"), |_| n.pow_bounded(&bases[0], &short, 44));
    probe.reveal(power.unwrap());
    let signed = exponents[1].as_int();
    let power = probe.watch(listed("Modulus::pow_signed"), |_| n.pow_signed(&bases[0], signed, 64));
    probe.reveal(power.unwrap().unwrap_or(Uint::ZERO));
    let (x, e) = (n.residue(&bases[0]), U64::from_u32(65537));
    let power = probe.watch(listed("Residue::pow_vartime"), |_| x.pow_vartime(&e));
    probe.reveal(power.retrieve());

    let (mut out, count): (_, usize) = ([Uint::ZERO; SOME], black_box(SOME));
    let each = probe.watch(listed("Modulus::pow_each"), |_| {
        Modulus::pow_each(&moduli[..count], &bases[..count], &exponents[..count], &mut out[..count])
    });
    each.unwrap();
    probe.reveal(out);
    let (bases, exponents) = black_box((&bases[..], &exponents[..]));
    let product = probe.watch(listed("Modulus::pow_product"), |_| n.pow_product(bases, exponents));
    probe.reveal(product.unwrap());
}

pub fn tables<const L: usize>(probe: &mut Probe) {
    let (n, base) = (Modulus::<L>::new(&probe.odd()), probe.integer());
    let exponent: U128 = probe.integer();
    let table = [Uint::ZERO; 16];
    let fixed = probe.watch(listed("FixedBase::new"), |_| FixedBase::new(&n, &base, 128, table));
    let fixed = fixed.unwrap();
    let power = probe.watch(listed("FixedBase::pow"), |_| fixed.pow(&exponent));
    let power = probe.reveal(power.unwrap());
    let signed =
        probe.watch(listed("FixedBase::pow_signed"), |_| fixed.pow_signed(exponent.as_int()));
    probe.reveal(signed.unwrap().unwrap_or(Uint::ZERO));

    if const { FILLS_LANES } {
        // Fifteen combs fill all lanes but one.
        let table = &mut [Uint::ZERO; 15 * 64][..];
        let long =
            probe.watch(listed("FixedBase::new(lanes)"), |_| FixedBase::new(&n, &base, 180, table));
        let long = long.unwrap();
        let in_lanes = probe.watch(listed("FixedBase::pow(lanes)"), |_| long.pow(&exponent));
        assert_eq!(probe.reveal(in_lanes.unwrap()), power);
    }
    // So short an exponent is faster with no table.
    let sparse = FixedBase::new(&n, &base, 512, [Uint::ZERO; 16]).unwrap();
    let plain = probe.watch(listed("FixedBase::pow(short)"), |_| sparse.pow(&exponent));
    assert_eq!(probe.reveal(plain.unwrap()), power);
    probe.watch_drop("drop(FixedBase)", fixed);
}

pub fn conversions<const L: usize>(probe: &mut Probe) {
    let (n, wide) = (&Modulus::<L>::new(&probe.odd()), probe.integer::<35>());
    let bytes = wide.to_le_bytes();
    let bytes: &[u8] = black_box(&bytes[1..]);
    let (value, stored) = probe.watch(listed("Residue::conversions"), |_| {
        let sum = n.residue_of_be_bytes(bytes) + n.residue_of_le_bytes(bytes);
        let stored = (sum + Residue::zero(n) + Residue::one(n) + n.residue_of_wide(&wide)).detach();
        (n.attach(&stored).map(|back| back.retrieve()), stored)
    });
    probe.reveal(value.unwrap());
    probe.watch_drop("drop(DetachedResidue)", stored);
}

pub fn roots<const L: usize>(probe: &mut Probe) {
    let values: [Uint<L>; SOME] = array::from_fn(|_| probe.integer());
    let mut roots = [CtOption::new(Uint::ZERO, 0.into()); SOME];
    let [_, five_mod_eight, one_mod_eight] = probe.public_primes::<L>();
    for (batch, ratio, p) in [
        ("Prime::sqrt_batch(5-mod-8)", "Prime::sqrt_ratio(5-mod-8)", five_mod_eight),
        (
            "Prime::sqrt_batch(3-mod-4)",
            "Prime::sqrt_ratio(3-mod-4)",
            Uint::from_u64(u64::MAX - 188),
        ),
        ("Prime::sqrt_batch(1-mod-8)", "Prime::sqrt_ratio(1-mod-8)", one_mod_eight),
    ] {
        let prime = Prime::<L>::new_vartime(&p).unwrap();
        let (values, out) = black_box((&values[..], &mut roots[..]));
        probe.watch(listed(batch), |_| prime.sqrt_batch(values, out)).unwrap();
        probe.reveal(roots.map(|root| root.unwrap_or(Uint::ZERO)));
        let (root, _) = probe.watch(listed(ratio), |_| prime.sqrt_ratio(&values[0], &values[1]));
        probe.reveal(root);
    }
}
