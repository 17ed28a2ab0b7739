//! Unusual public lengths and primes, for which the compiler makes further versions of a loop.

use super::rare;
use crate::probe::{GOLDILOCKS, Probe};
use crate::shared::protocols::SEARCH_BITS;
use crate::shared::{gm, paillier};
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{U64, U256, Uint};
use quadres::gm::{Ciphertext, PublicKey};
use quadres::primality::PrimeSearch;
use quadres::subtle::CtOption;
use quadres::{FixedBase, Modulus, Prime};
use std::array;
use std::hint::black_box;

/// Those of P-224 and of the Stark curve, whose 2-adicities are 96 and 192.
const PRIMES_OF_MANY_TWOS: [U256; 2] = [
    U256::from_be_hex("00000000ffffffffffffffffffffffffffffffff000000000000000000000001"),
    U256::from_be_hex("0800000000000011000000000000000000000000000000000000000000000001"),
];

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    batches::<H>(probe);
    tables::<H>(probe);
    roots::<H>(probe);
    searches::<H>(probe);
    toy_key::<L>(probe);
    with_minus_one::<L, H>(probe);
}

/// No values, and each number of them that leaves lanes empty.
fn batches<const L: usize>(probe: &mut Probe) {
    let moduli: [Modulus<L>; 16] = array::from_fn(|_| Modulus::new(&probe.odd()));
    let bases: [Uint<L>; 16] = array::from_fn(|_| probe.integer());
    let exponents: [U64; 16] = array::from_fn(|_| probe.integer());
    let mut out = [Uint::ZERO; 16];
    for count in black_box(0..bases.len()) {
        let (bases, exponents) = (&bases[..count], &exponents[..count]);
        let product = probe.watch(rare("Modulus::pow_product(count)"), |_| {
            moduli[0].pow_product(bases, exponents)
        });
        assert!(product.is_ok());
        if count < 8 {
            let each = probe.watch(rare("Modulus::pow_each(count)"), |_| {
                Modulus::pow_each(&moduli[..count], bases, exponents, &mut out[..count])
            });
            each.unwrap();
        }
    }
}

/// One for each width of a window. Wide moduli share one copy of that code.
pub fn public_exponents<const L: usize>(probe: &mut Probe) {
    if const { Uint::<L>::BITS <= 576 } {
        let (n, base) = (Modulus::<L>::new(&probe.odd()), probe.integer());
        for bits in [0, 1, 17, 64, 200, 600, 700] {
            let exponent: Uint<11> = black_box(Uint::MAX.unbounded_shr_vartime(11 * 64 - bits));
            let _ = probe
                .watch(rare("Modulus::pow_vartime(length)"), |_| n.pow_vartime(&base, &exponent));
        }
        spare_bits::<L>(probe);
    }
}

/// Under a public prime with two bits to spare, a power's products skip their subtraction.
fn spare_bits<const L: usize>(probe: &mut Probe) {
    let prime = Prime::<L>::new_vartime(&Uint::from_u8(43)).unwrap();
    let (base, exponent): (Uint<L>, Uint<1>) = (probe.integer(), probe.integer());
    let _ =
        probe.watch(rare("Modulus::pow(spare-bits)"), |_| prime.modulus().pow(&base, &exponent));
}

/// One tooth and several, and from one column to four.
fn tables<const L: usize>(probe: &mut Probe) {
    let (n, base) = (Modulus::<L>::new(&probe.odd()), probe.integer());
    let exponent: Uint<2> = probe.secret(Uint::ONE);
    for (entries, bits) in [(2, 1), (2, 2), (4, 6), (8, 12), (64, 10), (64, 30), (256, 100)] {
        let table = &mut [Uint::ZERO; 256][..black_box(entries)];
        let fixed =
            probe.watch(rare("FixedBase::new(shape)"), |_| FixedBase::new(&n, &base, bits, table));
        let fixed = fixed.unwrap();
        assert!(probe.watch(rare("FixedBase::pow(shape)"), |_| fixed.pow(&exponent)).is_ok());
    }
}

/// The tables of such a prime lack some roots of unity, and its odd part starts in a higher limb.
fn roots<const L: usize>(probe: &mut Probe) {
    let values: [Uint<L>; 4] = array::from_fn(|_| probe.integer());
    for p in PRIMES_OF_MANY_TWOS.iter().filter(|_| Uint::<L>::BITS >= U256::BITS) {
        let prime = Prime::<L>::new_vartime(&p.resize()).unwrap();
        let _ = probe.watch(rare("Prime::sqrt(many-twos)"), |_| prime.sqrt(&values[0]));
        let _ = probe.watch(rare("Prime::sqrt_ratio(many-twos)"), |_| {
            prime.sqrt_ratio(&values[0], &values[1])
        });
        batch_of_roots(probe, "Prime::sqrt_batch(many-twos)", &prime, &values);
    }
}

fn batch_of_roots<const L: usize>(
    probe: &mut Probe,
    name: &'static str,
    prime: &Prime<L>,
    values: &[Uint<L>],
) {
    let mut out = vec![CtOption::new(Uint::ZERO, 0.into()); values.len()];
    let (values, out) = black_box((values, &mut out[..]));
    probe.watch(rare(name), |_| prime.sqrt_batch(values, out)).unwrap();
    crate::secrecy::untaint(out);
}

/// Each length has its own small primes, and the find may be in any lane.
fn searches<const L: usize>(probe: &mut Probe) {
    for bits in (6..40).chain([64, 128, 130, SEARCH_BITS]).filter(|&bits| bits <= Uint::<L>::BITS) {
        let search = PrimeSearch::<L>::new(bits);
        for search in [search, search.safe()] {
            assert!(probe.watch(rare("PrimeSearch::step(length)"), |rng| search.step(rng)).is_ok());
        }
    }
}

/// It tests each draw for being a unit, and so rejects many.
pub fn toy_key<const L: usize>(probe: &mut Probe) {
    let key = PublicKey::<L>::new_insecure(&Uint::from_u8(77), &Uint::from_u8(76)).unwrap();
    let (message, mut sent) = ([probe.byte()], [Ciphertext::default(); 8]);
    for length in black_box([0, 1]) {
        let result = probe.watch(rare("PublicKey::encrypt(toy)"), |rng| {
            key.encrypt(&message[..length], &mut sent[..8 * length], rng)
        });
        result.unwrap();
    }
}

fn with_minus_one<const L: usize, const H: usize>(probe: &mut Probe) {
    if Uint::<L>::BITS <= 512 {
        let (key, bit) = (gm::import::<L, H>(probe, 1), probe.bit());
        let zero = Ciphertext::from_uint(Uint::ONE);
        let flipped = probe.watch(rare("PublicKey::xor_plain(minus-one)"), |_| {
            key.public_key().xor_plain(&zero, bit)
        });
        assert!(flipped.is_ok());
    }
}

/// A root and a candidate in each of eight lanes, in few enough steps for an emulator.
pub fn full_lanes<const L: usize>(probe: &mut Probe) {
    let prime = Prime::<L>::new_vartime(&Uint::from_u64(GOLDILOCKS)).unwrap();
    let values: [Uint<L>; 8] = array::from_fn(|_| probe.integer());
    batch_of_roots(probe, "Prime::sqrt_batch(full-lanes)", &prime, &values);
    let search = PrimeSearch::<L>::new(64).safe();
    assert!(probe.watch(rare("PrimeSearch::step(full-lanes)"), |rng| search.step(rng)).is_ok());
}

/// Both halves of a key at once, which AVX-512 takes in one kernel. An emulator needs minutes for it.
#[cfg_attr(not(feature = "2048"), allow(dead_code))]
pub fn pairs<const L: usize, const H: usize>(probe: &mut Probe) {
    let key = paillier::import::<L, H>(probe);
    // The ciphertext 1 is valid under every key.
    let toy = quadres::paillier::PublicKey::<L>::new_insecure(&Uint::from_u8(35)).unwrap();
    let one = toy.encrypt_with_randomness(&Uint::ZERO, &Uint::ONE).unwrap();
    assert!(probe.watch(rare("paillier::SecretKey::decrypt(pair)"), |_| key.decrypt(&one)).is_ok());
    let n = BlumInteger::<L, H>::from_primes(key.primes()[0], key.primes()[1]).unwrap();
    let (base, exponent) = (probe.integer(), probe.integer::<L>());
    assert!(
        probe.watch(rare("Semiprime::pow(pair)"), |_| n.semiprime().pow(&base, &exponent)).is_ok()
    );
}
