//! A public modulus with a known factorisation.

use super::prime_power::{LocalSquare, checked_power};
use crate::error::{Error, ensure};
use crate::primality::is_prime_vartime;
use crypto_bigint::Uint;

/// A public modulus, as a borrowed list of `(prime, exponent)` in any order. The empty list is 1.
/// [`Self::find_vartime`] works out the list.
///
/// It answers for every number, units or not, and for powers of 2. Its methods leak the
/// factorisation and their operand; for secret primes, use [`Semiprime`](crate::composite::Semiprime).
///
/// ```
/// use quadres::composite::Factorization;
/// use quadres::crypto_bigint::U64;
///
/// let eight = [(U64::from(2u8), 3)];
/// let n = Factorization::new_vartime(&eight)?;
/// assert!(n.roots_vartime(&U64::from(4u8)).eq([2u8, 6].map(U64::from)));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Factorization<'a, const L: usize> {
    pub(super) factors: &'a [(Uint<L>, u32)],
    pub(super) product: Uint<L>,
}

impl<'a, const L: usize> Factorization<'a, L> {
    /// Checks the list, with the Baillie–PSW test for the primes.
    ///
    /// # Errors
    ///
    /// [`Error::NotPrime`], [`Error::RepeatedPrime`], [`Error::ZeroExponent`], or
    /// [`Error::Overflow`] if the product does not fit the type.
    ///
    /// ```
    /// # use quadres::{Error, composite::Factorization, crypto_bigint::U64};
    /// let too_large = [(U64::from(2u8), 64)];
    /// assert_eq!(Factorization::new_vartime(&too_large).unwrap_err(), Error::Overflow);
    /// ```
    pub fn new_vartime(factors: &'a [(Uint<L>, u32)]) -> Result<Self, Error> {
        let mut product = Uint::<L>::ONE;
        // The product at least doubles each time, so the width bounds this loop too.
        for (index, (prime, exponent)) in factors.iter().enumerate() {
            ensure(is_prime_vartime(prime), Error::NotPrime)?;
            ensure(*exponent > 0, Error::ZeroExponent)?;
            ensure(
                factors[..index].iter().all(|(earlier, _)| earlier != prime),
                Error::RepeatedPrime,
            )?;
            product = checked_power(prime, *exponent)
                .and_then(|power| power.checked_mul(&product).into_option())
                .ok_or(Error::Overflow)?;
        }
        Ok(Self { factors, product })
    }

    /// The modulus.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [(U64::from(2u8), 2), (U64::from(3u8), 1)];
    /// assert_eq!(Factorization::new_vartime(&factors)?.product(), &U64::from(12u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn product(&self) -> &Uint<L> {
        &self.product
    }

    /// The primes and their exponents.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [(U64::from(2u8), 2), (U64::from(3u8), 1)];
    /// assert_eq!(Factorization::new_vartime(&factors)?.factors(), factors);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn factors(&self) -> &'a [(Uint<L>, u32)] {
        self.factors
    }

    /// Euler's phi: the number of units.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [(U64::from(2u8), 2), (U64::from(3u8), 1)];
    /// assert_eq!(Factorization::new_vartime(&factors)?.phi_vartime(), U64::from(4u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn phi_vartime(&self) -> Uint<L> {
        let primes = self.factors.iter().filter_map(|(prime, _)| prime.to_nz_vartime());
        primes.fold(self.product, |count, prime| {
            count.wrapping_sub(&count.wrapping_div_vartime(&prime))
        })
    }

    /// Whether `a` has a square root. This is cheaper than finding one.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let eight = [(U64::from(2u8), 3)];
    /// assert!(!Factorization::new_vartime(&eight)?.is_square_vartime(&U64::from(5u8)));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn is_square_vartime(&self, a: &Uint<L>) -> bool {
        self.factors.iter().all(|(prime, exponent)| LocalSquare::new(a, prime, *exponent).is_some())
    }
}
