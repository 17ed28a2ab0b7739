//! The Baillie–PSW test, in a form that the compiler can run.

use crate::modular::ConstModulus;
use crypto_bigint::{Limb, NonZero, Uint, Word};

/// Selfridge's non-residue in Montgomery form if an odd `n > 1` is prime, and otherwise `None`.
pub(crate) const fn const_non_residue_of_prime<const L: usize>(
    n: &ConstModulus<L>,
) -> Option<[Word; L]> {
    if !passes_miller_rabin(n) {
        return None;
    }
    let Some(size) = discriminant(&n.as_uint()) else { return None };
    let is_negative = size % 4 == 3;
    let q = n.small((size + 1) / 4, !is_negative);
    if passes_strong_lucas(n, &q) { Some(n.small(size, is_negative)) } else { None }
}

/// To the base 2.
const fn passes_miller_rabin<const L: usize>(n: &ConstModulus<L>) -> bool {
    let even = n.as_uint().wrapping_sub(&Uint::ONE);
    let (twos, minus_one) = (even.trailing_zeros_vartime(), n.small(1, true));
    let (mut power, mut position) = (n.one, even.bit_width_vartime());
    while position > 1 {
        position -= 1;
        power = n.mul(&power, &power);
        if even.bit_vartime(position) {
            power = n.add(&power, &power);
        }
        if position == twos && ConstModulus::equal(&power, &n.one)
            || position <= twos && ConstModulus::equal(&power, &minus_one)
        {
            return true;
        }
    }
    false
}

/// The size of the first of 5, -7, 9, -11, ... with the symbol -1, or `None` if the search shows that
/// `n` is composite.
const fn discriminant<const L: usize>(n: &Uint<L>) -> Option<u32> {
    // Under the generalised Riemann hypothesis, a non-square has one below 2 ln^2 n (Bach).
    let (mut size, limit): (u32, u32) = (5, Uint::<L>::BITS.saturating_pow(2));
    while size < limit {
        let divisor = NonZero::<Limb>::new_unwrap(Limb::from_u32(size));
        // (D | n) = (n | size) by reciprocity.
        match small_jacobi(n.rem_limb(divisor).0 as u32, size) {
            -1 => return Some(size),
            0 if n.cmp_vartime(&Uint::from_u32(size)).is_gt() => return None,
            // A square has none. Few other numbers get this far, so the root is seldom taken.
            _ if size == 61 && is_square(n) => return None,
            _ => size += 2,
        }
    }
    None
}

const fn is_square<const L: usize>(n: &Uint<L>) -> bool {
    let root = n.floor_sqrt_vartime();
    root.wrapping_mul(&root).cmp_vartime(n).is_eq()
}

/// Takes an odd `n`.
const fn small_jacobi(mut a: u32, mut n: u32) -> i8 {
    let mut symbol: i8 = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            symbol = -symbol;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { symbol } else { 0 }
}

/// With `P = 1` and `n + 1 = 2^s d`: whether `U_d = 0`, or `V_(d 2^r) = 0` for some `r < s`.
const fn passes_strong_lucas<const L: usize>(n: &ConstModulus<L>, q: &[Word; L]) -> bool {
    // n + 1 may overflow, so the loop runs to (n + 1) / 2. It passes every d 2^r on the way.
    let index = n.as_uint().unbounded_shr_vartime(1).wrapping_add(&Uint::ONE);
    let (twos, mut position) = (index.trailing_zeros_vartime(), index.bit_width_vartime());
    // Modulo x^2 = x - Q, the power x^k = a + b x has U_k = b and V_k = 2a + b.
    let (mut a, mut b, zero) = (n.one, [0; L], [0; L]);
    while position > 0 {
        position -= 1;
        let (trace, b_squared) = (n.add(&n.add(&a, &b), &a), n.mul(&b, &b));
        (a, b) = (n.sub(&n.mul(&a, &a), &n.mul(&b_squared, q)), n.mul(&b, &trace));
        if index.bit_vartime(position) {
            (a, b) = (n.sub(&zero, &n.mul(&b, q)), n.add(&a, &b));
        }
        if position == twos && ConstModulus::equal(&b, &zero)
            || position <= twos && ConstModulus::equal(&n.add(&n.add(&a, &b), &a), &zero)
        {
            return true;
        }
    }
    false
}
