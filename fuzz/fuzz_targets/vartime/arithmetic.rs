//! Products, inverses, powers and Kronecker symbols of signed numbers.

use crate::big_signed;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use quadres::Error;
use quadres::vartime::PublicInt;
use quadres_fuzz::reference::{jacobi, split_twos};
use quadres_fuzz::{Input, agreed, big, uint, width};

/// The product of the symbols for the sign of `n`, its factors 2 and its odd part.
fn kronecker(a: &BigInt, n: &BigInt) -> i8 {
    if n.is_zero() {
        return a.abs().is_one().into();
    }
    let (twos, odd) = split_twos(n.magnitude());
    let at_two = [0i8, 1, 0, -1, 0, -1, 0, 1][a.mod_floor(&8.into()).to_usize().unwrap()];
    let at_sign = if a.is_negative() && n.is_negative() { -1 } else { 1 };
    at_sign * at_two.pow(twos as u32) * jacobi(a.mod_floor(&odd.clone().into()).magnitude(), &odd)
}

pub fn any<const L: usize>(input: &mut Input<'_>) {
    let twos = input.length(width::<L>()) - 1;
    let n = input.integer(width::<L>()) >> twos << if input.one_in(4) { 0 } else { twos };
    let near = n.clone().max(One::one());
    let [a, b] = [(); 2].map(|()| {
        PublicInt::<L>::new_vartime(&uint(&input.operand(&near, width::<L>())), input.one_in(2))
    });
    let signed_n = PublicInt::new_vartime(&uint(&n), input.one_in(2));
    let (x, y, m) = (big_signed(&a), big_signed(&b), BigInt::from(n.clone()));
    let symbol = agreed(|| a.kronecker_vartime(&signed_n).to_i8());
    assert_eq!(symbol, kronecker(&x, &big_signed(&signed_n)), "({x} | {signed_n:?})");

    let n = uint(&n);
    let found = agreed(|| {
        let (remainder, product) = (a.reduce_vartime(&n), a.mul_mod_vartime(&b, &n));
        [
            remainder.map(Some),
            product.map(Some),
            a.invert_mod_vartime(&n),
            a.pow_mod_vartime(&b, &n),
        ]
    });
    if m.is_zero() {
        return assert_eq!(found, [Err(Error::ZeroModulus); 4]);
    }
    let remainder = x.mod_floor(&m);
    let inverse = remainder.modinv(&m);
    let base = if y.is_negative() { inverse.as_ref() } else { Some(&remainder) };
    let power = base.map(|base| base.modpow(&y.abs(), &m));
    assert_eq!(
        found.map(|result| result.unwrap().map(|value| BigInt::from(big(&value)))),
        [Some(remainder), Some((&x * &y).mod_floor(&m)), inverse, power],
        "{x} and {y} mod {m}"
    );
}
