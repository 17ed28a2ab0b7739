//! Steps whose faults the tests after them would hide.

use super::small_primes::{LIMIT, has_factor_below};
use super::{Secrecy, find_discriminant};
use crate::modular::Modulus;
use crate::symbol::jacobi_of_odd;
use crypto_bigint::Uint;

#[test]
fn trial_division_knows_every_prime_below_its_limit() {
    // A prime just past the table must pass.
    for n in (3..2 * LIMIT).step_by(2) {
        let least = (3..=n).find(|&divisor| n.is_multiple_of(divisor)).unwrap();
        let value = Uint::<2>::from_u32(n);
        assert_eq!(has_factor_below(value.as_words(), LIMIT), least < LIMIT, "{n}");
        assert!(!has_factor_below(value.as_words(), least), "{n}");
    }
}

#[test]
fn the_discriminant_is_selfridges() {
    for n in (3..1500u32).step_by(2) {
        let value = Uint::<1>::from_u32(n);
        let signed = |size: u32| if size % 4 == 1 { size % n } else { n - size % n };
        let symbol = |size| jacobi_of_odd(&Uint::from_u32(signed(size)), &value).to_i8();
        let stops = |&size: &u32| symbol(size) == -1 || symbol(size) == 0 && size < n;
        let expected = (5..1000).step_by(2).find(stops).filter(|&size| symbol(size) == -1);

        let modulus = Modulus::from_odd(&value);
        for secrecy in [Secrecy::Public, Secrecy::Secret] {
            let found = find_discriminant(&value, secrecy);
            let found = found.map(|discriminant| modulus.to_integer(&discriminant.value(&modulus)));
            assert_eq!(found, expected.map(|size| Uint::from_u32(signed(size))), "{n}");
        }
    }
}
