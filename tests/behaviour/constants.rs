//! Moduli and primes that the compiler prepares.

use crate::support::*;
use quadres::crypto_bigint::{Odd, U256, U384, U576, Uint};
use quadres::{Modulus, Prime};

static P224: Prime<{ U256::LIMBS }> = Prime::new_const_vartime(&U256::from_be_hex(
    "00000000ffffffffffffffffffffffffffffffff000000000000000000000001",
))
.unwrap();
static BLS12_381: Prime<{ U384::LIMBS }> = Prime::new_const_vartime(&U384::from_be_hex(
    "1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab",
))
.unwrap();
/// The widest standard field must stay within the compiler's default limit.
static P521: Prime<{ U576::LIMBS }> = Prime::new_const_vartime(&U576::MAX.shr_vartime(55)).unwrap();
const SEVEN: Modulus<L64> =
    Modulus::new_const_vartime(&Odd::<Uint<L64>>::from_be_hex("0000000000000007"));

fn assert_as_at_run_time<const L: usize>(constant: &Prime<L>) {
    let (mut rng, p) = (rng(0), constant.modulus().as_uint());
    let prime = Prime::new_vartime(p).unwrap();
    assert_eq!(constant.non_residue(), prime.non_residue(), "{p}");
    for _ in 0..6 {
        let a = operand(&mut rng, p);
        assert_eq!(constant.sqrt(&a).into_option(), prime.sqrt(&a).into_option(), "{a} mod {p}");
    }
}

#[test]
fn statics() {
    assert_as_at_run_time(&P224);
    assert_as_at_run_time(&BLS12_381);
    assert_as_at_run_time(&P521);
    assert_eq!(SEVEN.pow(&small(3), &small::<1>(3)), small(6));
}

fn moduli<const L: usize>(rounds: u32) {
    let mut rng = rng(L as u64);
    for round in 0..rounds {
        let n = if round < 2 { small(2 * round + 1) } else { shaped_odd::<L>(&mut rng) };
        let (m, a) = (Modulus::new_const_vartime(&odd(&n)), operand(&mut rng, &n));
        assert_eq!(
            big(&m.residue(&a).square().retrieve()),
            big(&a).pow(2) % big(&n),
            "{a} mod {n}"
        );
        assert_eq!(big(&quadres::Residue::one(&m).retrieve()), two_to(0) % big(&n));
    }
}

at_widths! { moduli: limbs_1 = 1, 500; limbs_3 = 3, 300; limbs_4 = 4, 200; limbs_33 = 33, 20; }

#[test]
fn the_same_numbers_are_prime() {
    // Strong pseudoprimes to the base 2, the Wieferich squares among them, and the highest words.
    let hard = [1093 * 1093, 3511 * 3511, 3215031751, u32::MAX, u32::MAX - 4];
    for n in (0..23000).chain(hard) {
        let prime = Prime::new_const_vartime(&small::<1>(n));
        assert_eq!(prime.is_some(), n > 2 && is_small_prime(n), "{n}");
        prime.filter(|_| n < 2000).inspect(assert_as_at_run_time);
    }
    for twos in 1..=110 {
        let p = uint::<L128>(&prime_with_two_adicity(128, twos));
        assert_as_at_run_time(&Prime::new_const_vartime(&p).unwrap());
    }
    // A strong pseudoprime to every base up to 37.
    assert!(
        Prime::new_const_vartime(&uint::<L128>(&318665857834031151167461u128.into())).is_none()
    );
}
