//! Linear and quadratic congruences, and factoring by a congruence of squares.

use super::congruence::{Congruence, Solutions, non_zero};
use crate::error::{Error, ensure};
use crate::primality::is_prime_vartime;
use crate::prime::Prime;
use crypto_bigint::Uint;

/// The `x` with `a x = b mod n`, or `None` if there are none. `n` may be even. Leaks everything.
///
/// [`Congruence::below_vartime`] lists the solutions below `n`.
///
/// # Errors
///
/// [`Error::ZeroModulus`].
///
/// ```
/// use quadres::composite::solve_linear_vartime;
/// use quadres::crypto_bigint::U64;
///
/// let [a, b, n] = [6u8, 4, 10].map(U64::from);
/// let class = solve_linear_vartime(&a, &b, &n)?.unwrap();
/// assert!(class.below_vartime(&n).eq([4u8, 9].map(U64::from)));
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn solve_linear_vartime<const L: usize>(
    a: &Uint<L>,
    b: &Uint<L>,
    n: &Uint<L>,
) -> Result<Option<Congruence<L>>, Error> {
    Ok(Congruence::solving(a, b, &non_zero(n)?))
}

/// The distinct `x` below the prime `p` with `a x^2 + b x + c = 0 mod p`. `p` may be 2, and `a` may
/// be 0. Leaks everything.
///
/// For any other modulus, use
/// [`Factorization::solve_quadratic_vartime`](crate::composite::Factorization::solve_quadratic_vartime).
///
/// # Errors
///
/// [`Error::NotPrime`].
///
/// ```
/// use quadres::composite::solve_quadratic_vartime;
/// use quadres::crypto_bigint::U64;
///
/// let roots = solve_quadratic_vartime(&U64::ONE, &U64::ONE, &U64::ONE, &U64::from(13u8))?;
/// assert!(roots.eq([3u8, 9].map(U64::from)));
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn solve_quadratic_vartime<const L: usize>(
    a: &Uint<L>,
    b: &Uint<L>,
    c: &Uint<L>,
    p: &Uint<L>,
) -> Result<Solutions<L>, Error> {
    ensure(is_prime_vartime(p), Error::NotPrime)?;
    let p = non_zero(p)?;
    let [a, b, c] = [a, b, c].map(|coefficient| coefficient.rem_vartime(&p));
    // Modulo 2, x^2 is x.
    if a.is_zero_vartime() || !p.bit_vartime(0) {
        let class = Congruence::solving(&a.add_mod(&b, &p), &c.neg_mod(&p), &p);
        return Ok(class.map_or(Solutions::NONE, |class| class.below_vartime(&p)));
    }

    let twice_a = a.add_mod(&a, &p);
    let four_a_c = twice_a.mul_mod_vartime(&c.add_mod(&c, &p), &p);
    let discriminant = b.mul_mod_vartime(&b, &p).sub_mod(&four_a_c, &p);
    let Some(root) = Prime::from_tested_vartime(&p)?.sqrt(&discriminant).into_option() else {
        return Ok(Solutions::NONE);
    };
    let solve = |root: Uint<L>| {
        Congruence::solving(&twice_a, &root.sub_mod(&b, &p), &p).ok_or(Error::NotPrime)
    };
    let (first, second) = (solve(root)?.remainder, solve(root.neg_mod(&p))?.remainder);
    let (low, high) = (first.min(second), first.max(second));
    Ok(Solutions {
        next: low,
        step: high.wrapping_sub(&low),
        remaining: Uint::from_u8(if low == high { 1 } else { 2 }),
    })
}

/// Splits `n` into two proper factors, the smaller first, given two roots `x` and `y` of one square.
/// Returns `None` if `x` is `y` or `-y`, which tells nothing. Leaks everything.
///
/// The factors are prime if `n` is a semiprime.
///
/// # Errors
///
/// [`Error::ZeroModulus`], or [`Error::NotRoot`] if the squares of `x` and `y` differ.
///
/// ```
/// use quadres::composite::factor_from_roots_vartime;
/// use quadres::crypto_bigint::U64;
///
/// let [n, x, y, p, q] = [35u8, 22, 8, 5, 7].map(U64::from);
/// assert_eq!(factor_from_roots_vartime(&n, &x, &y)?, Some((p, q)));
/// assert_eq!(factor_from_roots_vartime(&n, &x, &x)?, None);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn factor_from_roots_vartime<const L: usize>(
    n: &Uint<L>,
    x: &Uint<L>,
    y: &Uint<L>,
) -> Result<Option<(Uint<L>, Uint<L>)>, Error> {
    let n = non_zero(n)?;
    let (x, y) = (x.rem_vartime(&n), y.rem_vartime(&n));
    let (difference, sum) = (x.sub_mod(&y, &n), x.add_mod(&y, &n));
    ensure(difference.mul_mod_vartime(&sum, &n).is_zero_vartime(), Error::NotRoot)?;
    if difference.is_zero_vartime() || sum.is_zero_vartime() {
        return Ok(None);
    }
    // n divides the product and neither of its terms, so it shares a proper factor with each.
    let factor = n.gcd_unsigned_vartime(&difference);
    let cofactor = n.wrapping_div_vartime(&factor);
    Ok(Some((cofactor.min(*factor), cofactor.max(*factor))))
}
