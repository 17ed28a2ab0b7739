//! The tests that take no base.

use crate::ct::declassify;
use crate::modular::Modulus;
use crate::primality::lucas::passes_strong_lucas;
use crate::primality::{COMMON_LIMIT, Secrecy, has_factor_below, passes_baillie_psw};
use crypto_bigint::Uint;

/// Settles 0, 1, 2 and the even numbers, which the tests are not defined for, and hands every other
/// number to `test`. Leaks the number.
pub(super) fn if_odd_vartime<const L: usize>(
    n: &Uint<L>,
    test: impl FnOnce(&Modulus<L>) -> bool,
) -> bool {
    if n.bit_vartime(0) && *n != Uint::ONE {
        test(&Modulus::from_odd(n))
    } else {
        *n == Uint::from_u8(2)
    }
}

/// Whether a public `n` is prime, by trial division and the Baillie–PSW test. Leaks `n`.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::is_prime_vartime;
///
/// assert!(is_prime_vartime(&U256::from(2u8)));
/// assert!(!is_prime_vartime(&U256::ONE));
/// ```
#[must_use]
pub fn is_prime_vartime<const L: usize>(n: &Uint<L>) -> bool {
    if_odd_vartime(n, |modulus| {
        let is_large = *n > Uint::from_u32(COMMON_LIMIT);
        !(is_large && has_factor_below(n.as_words(), COMMON_LIMIT))
            && passes_baillie_psw(modulus, Secrecy::Public)
    })
}

/// The strong Lucas test with Selfridge's parameters. `false` proves that `n` is not prime. Leaks
/// `n`.
///
/// ```
/// use quadres::crypto_bigint::U64;
/// use quadres::primality::strong_lucas_vartime;
///
/// assert!(!strong_lucas_vartime(&U64::from(2047u32)));
/// assert!(strong_lucas_vartime(&U64::from(5459u32))); // 53 * 103, the least pseudoprime
/// ```
#[must_use]
pub fn strong_lucas_vartime<const L: usize>(n: &Uint<L>) -> bool {
    // The number is public.
    if_odd_vartime(n, |n| declassify(passes_strong_lucas(n, Secrecy::Public)))
}

/// Whether a public `n` and `(n - 1) / 2` are both prime, by [`is_prime_vartime`]. Leaks `n`.
///
/// ```
/// use quadres::crypto_bigint::U64;
/// use quadres::primality::is_safe_prime_vartime;
///
/// assert!(is_safe_prime_vartime(&U64::from(107u8)));
/// assert!(!is_safe_prime_vartime(&U64::from(103u8)));
/// ```
#[must_use]
pub fn is_safe_prime_vartime<const L: usize>(n: &Uint<L>) -> bool {
    is_prime_vartime(&n.unbounded_shr_vartime(1)) && is_prime_vartime(n)
}
