//! More of the operations that have M in `tests/operations.txt`: those that protocols are built from.

use crate::inputs::{Public, Secrets};
use crate::{H, L};
use probes::generators::opening;
use probes::measure;
use quadres::crypto_bigint::{U128, U256, Uint};
use quadres::primality::{PrimeSearch, is_safe_prime, random_safe_prime};
use quadres::subtle::CtOption;
use quadres::{FixedBase, Modulus, Prime, Residue};

/// From 192 bits, a candidate takes its remainders modulo the smallest primes from a second draw.
const SAFE_BITS: u32 = if Uint::<H>::BITS < 192 { 64 } else { 192 };

/// Safe primes of 64 and of 192 bits, with the second draws that leave the long ones as they are.
const SAFE_PRIMES: [(u64, U256, U256); 2] = [
    (
        0xfce42c8218072f23,
        U256::from_be_hex("0000000000000000c2ce6f447ed4d57b1e2feb89414c343c1027c4d1c386e5d7"),
        U256::from_be_hex("a19ddc4f34635426d28e6f25912b9ce97829dec75f6f9da56cb72c605e582721"),
    ),
    (
        0xe4b06ce60741cacf,
        U256::from_be_hex("0000000000000000f5bf992dc9e9c616612e7696a6cecc1b78e51061731260e7"),
        U256::from_be_hex("e3516201ea0082f92c73306069fee51790868ea74128d4f54e80924f7f62d22e"),
    ),
];

pub fn more_powers(Secrets { a, b, odd, .. }: &Secrets, _: &Public) {
    let (n, exponent): (_, U128) = (Modulus::new(odd), b.resize());
    let short = exponent.shr_vartime(30);
    measure("Modulus::pow_bounded", || n.pow_bounded(a, &short, 98)).unwrap();
    measure("Modulus::pow_signed", || n.pow_signed(a, exponent.as_int(), 128)).unwrap();
    let (bases, exponents, mut out) = ([*a, *b], [exponent; 2], [Uint::ZERO; 2]);
    measure("Modulus::pow_each", || Modulus::pow_each(&[&n; 2], &bases, &exponents, &mut out))
        .unwrap();
    measure("Modulus::pow_product", || n.pow_product(&bases, &exponents)).unwrap();
    let x = n.residue(a);
    drop(measure("Residue::pow_vartime", || x.pow_vartime(&U128::MAX)));

    let table = &mut [Uint::<L>::ZERO; 8][..];
    let fixed = measure("FixedBase::new", || FixedBase::new(&n, a, 128, table)).unwrap();
    measure("FixedBase::pow", || fixed.pow(&exponent)).unwrap();
    measure("FixedBase::pow_signed", || fixed.pow_signed(exponent.as_int())).unwrap();
}

pub fn conversions(Secrets { a, b, odd, .. }: &Secrets, _: &Public) {
    let (n, bytes) = (Modulus::<H>::new(&odd.resize()), b.to_le_bytes());
    measure("Residue::conversions", || {
        let sum = n.residue_of_be_bytes(&bytes[1..]) + n.residue_of_le_bytes(&bytes[1..]);
        let stored = (sum + Residue::zero(&n) + Residue::one(&n) + n.residue_of_wide(a)).detach();
        n.attach(&stored).map(|back| back.retrieve())
    })
    .unwrap();
}

pub fn more_roots(Secrets { a, b, .. }: &Secrets, public: &Public) {
    let (p, values) = (Prime::new_vartime(&public.primes[2]).unwrap(), [a.resize(), b.resize()]);
    let mut roots = [CtOption::new(Uint::ZERO, 0.into()); 2];
    measure("Prime::sqrt_batch", || p.sqrt_batch(&values, &mut roots)).unwrap();
    let _ = measure("Prime::sqrt_ratio", || p.sqrt_ratio(&values[0], &values[1]));
}

pub fn safe_primes(secrets: &Secrets, _: &Public) {
    let (short, long, remainders) = SAFE_PRIMES[secrets.a.as_words()[0] as usize & 1];
    let p: Uint<H> = if SAFE_BITS == 64 { Uint::from_u64(short) } else { long.resize() };
    assert!(measure("is_safe_prime", || is_safe_prime(&p)));

    // A short prime is the top of its draw.
    let (first, second) =
        (p.shl_vartime(Uint::<H>::BITS - SAFE_BITS).to_le_bytes(), remainders.to_le_bytes());
    let draws: [&[u8]; 2] = [&first, &second];
    let rng = || opening(&draws[..if SAFE_BITS == 64 { 1 } else { 2 }]);
    let search = PrimeSearch::<H>::new(SAFE_BITS).safe().top_two_bits();
    let found = measure("random_safe_prime", || random_safe_prime::<H, _>(SAFE_BITS, &mut rng()));
    assert!(*found.unwrap() == p);
    assert!(*measure("PrimeSearch::run", || search.run(&mut rng())).unwrap() == p);
    assert!(*measure("PrimeSearch::step", || search.step(&mut rng())).unwrap().unwrap() == p);
}
