//! Damaged keys: a result made by the Chinese remainder theorem is right or withheld.

use super::roots::ascends;
use super::{BlumInteger, Semiprime};
use crate::ct::declassify;
use crate::error::Error;
use crate::prime::SecretPrime;
use crypto_bigint::Uint;

const SQUARE: Uint<2> = Uint::from_u32(16 * 16 * 16 * 16 * 81);

fn sound() -> Semiprime<2, 1> {
    BlumInteger::from_primes(&Uint::from_u32(10007), &Uint::from_u32(10039)).unwrap().0
}

fn assert_roots_and_powers_withheld(n: &Semiprime<2, 1>) {
    assert_eq!(n.pow(&SQUARE, &Uint::<1>::from_u32(12345)), Err(Error::FaultDetected));
    assert_eq!(n.rsa_private(&SQUARE, &Uint::<1>::from_u32(65537)), Err(Error::FaultDetected));
    assert_eq!(n.sqrt(&SQUARE).unwrap_err(), Error::FaultDetected);
    assert_eq!(n.roots(&SQUARE).unwrap_err(), Error::FaultDetected);
    assert_eq!(BlumInteger(n.clone()).principal_root(&SQUARE).unwrap_err(), Error::FaultDetected);
    assert_eq!(
        BlumInteger(n.clone()).principal_fourth_root(&SQUARE).unwrap_err(),
        Error::FaultDetected
    );
}

#[test]
fn a_faulty_recombination_is_withheld() {
    let mut n = sound();
    n.q_inverse.0 ^= Uint::ONE;
    assert_eq!(n.combine(&[Uint::ONE, Uint::ZERO]), Err(Error::FaultDetected));
    // This square's roots are above both primes, so the coefficient matters to them.
    let square = n.modulus().remainder(&Uint::<2>::from_u64(54321 * 54321));
    assert_eq!(n.roots(&square).unwrap_err(), Error::FaultDetected);
    assert_eq!(n.pow(&square, &Uint::<1>::from_u32(12345)), Err(Error::FaultDetected));
    assert_eq!(n.rsa_private(&square, &Uint::<1>::from_u32(65537)), Err(Error::FaultDetected));
    // A half whose base is zero has a check of its own.
    assert_eq!(n.pow(&Uint::from_u32(5 * 10007), &Uint::<1>::ONE), Err(Error::FaultDetected));
}

#[test]
fn a_faulty_half_is_withheld() {
    for half in 0..2 {
        let mut n = sound();
        let damaged =
            crate::Modulus::from_odd(&(*n.moduli()[half].as_uint() ^ Uint::from_u32(1 << 10)));
        n.primes[half] = SecretPrime::from_blum(damaged);
        assert_roots_and_powers_withheld(&n);
    }
}

#[test]
fn a_prime_that_is_swapped_for_another_is_noticed() {
    let mut n = sound();
    let other = BlumInteger::<2, 1>::from_primes(&Uint::from_u32(9967), &Uint::from_u32(10039));
    let other = other.unwrap().0;
    (n.primes, n.q_inverse) = (other.primes.clone(), other.q_inverse);
    assert_eq!(n.pow(&SQUARE, &Uint::<1>::from_u32(12345)), Err(Error::FaultDetected));
}

#[test]
fn a_lost_swap_or_sign_shows_in_the_order_of_the_roots() {
    let passes = |roots: [u8; 4]| declassify(ascends(&roots.map(Uint::<1>::from_u8)));
    assert!(passes([1, 2, 3, 4]));
    for roots in [[2, 1, 3, 4], [1, 3, 2, 4], [1, 2, 4, 3], [1, 1, 4, 4]] {
        assert!(!passes(roots), "{roots:?}");
    }
}

#[test]
fn a_prime_whose_constants_are_wiped_is_noticed() {
    for half in 0..2 {
        let mut n = sound();
        n.primes[half] = SecretPrime::from_blum(n.moduli()[half].without_constants());
        assert_eq!(n.combine(&[Uint::ONE, Uint::from_u8(2)]), Err(Error::FaultDetected));
        assert_eq!(n.pow(&SQUARE, &Uint::<1>::from_u32(12345)), Err(Error::FaultDetected));
        assert!(n.rsa_private(&SQUARE, &Uint::<1>::from_u32(65537)).is_err());
        assert_eq!(n.roots(&SQUARE).unwrap_err(), Error::FaultDetected);
    }
}
