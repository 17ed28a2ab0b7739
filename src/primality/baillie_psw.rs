//! The Baillie–PSW test.

use super::Secrecy;
use super::lucas::passes_strong_lucas;
use super::miller_rabin::passes_miller_rabin;
use crate::ct::{declassify, uint};
use crate::modular::Modulus;
use crate::wipe::{Both, Powers, Products, wiped};
use crypto_bigint::Uint;

/// Miller–Rabin to base 2, then the strong Lucas test, on an odd `n > 1`. Stops early only on a
/// composite.
pub(crate) fn passes_baillie_psw<const L: usize>(n: &Modulus<L>, secrecy: Secrecy) -> bool {
    let two = n.add(&n.one(), &n.one());
    // A composite is refused or thrown away. All primes take the same path.
    declassify(passes_miller_rabin(n, &two, secrecy)) && declassify(passes_strong_lucas(n, secrecy))
}

/// Whether a secret `n` is prime, by the Baillie–PSW test.
///
/// The verdict is public. An odd prime shows nothing else, neither its length nor its 2-adicity;
/// any other number may show which step settled it. One exception: the Lucas test needs a small
/// non-residue, and a prime with none up to 317 (one random prime in 2^65) shows where its first is.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::is_prime;
///
/// assert!(is_prime(&U256::from(65537u32)));
/// assert!(!is_prime(&U256::from(561u32)));
/// ```
#[must_use]
pub fn is_prime<const L: usize>(n: &Uint<L>) -> bool {
    wiped::<Both<Powers<L>, Products<L>>, _>(|| is_secret_prime(n))
}

#[inline(always)]
fn is_secret_prime<const L: usize>(n: &Uint<L>) -> bool {
    // The verdict is public, and all odd primes take the same path.
    if declassify(uint::bit(n, 0) & !uint::equal(n, &Uint::ONE)) {
        passes_baillie_psw(&Modulus::from_odd(n), Secrecy::Secret)
    } else {
        declassify(uint::equal(n, &Uint::from_u8(2)))
    }
}

/// Whether a secret `n` and `(n - 1) / 2` are both prime, by [`is_prime`].
///
/// A safe prime other than 5 shows nothing but the verdict. Any other number, even a prime, may show
/// which step refused it, and so for one its remainder modulo 4.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::is_safe_prime;
///
/// assert!(is_safe_prime(&U256::from(107u8)));
/// assert!(!is_safe_prime(&U256::from(103u8)));
/// ```
#[must_use]
pub fn is_safe_prime<const L: usize>(n: &Uint<L>) -> bool {
    wiped::<Both<Powers<L>, Products<L>>, _>(|| is_secret_safe_prime(n))
}

/// [`is_safe_prime`], which leaves the stack to its caller.
#[inline(always)]
pub(crate) fn is_secret_safe_prime<const L: usize>(n: &Uint<L>) -> bool {
    // The half of a safe prime is an odd prime too, so they all take the same path.
    [1, 0].into_iter().all(|shift| is_secret_prime(&uint::shift_right(n, shift)))
}
