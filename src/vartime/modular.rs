//! Products, inverses and powers modulo any number from 1.

use super::PublicInt;
use crate::composite::{non_zero, solve_linear_vartime};
use crate::ct::Mask;
use crate::error::Error;
use crate::modular::Modulus;
use crypto_bigint::{NonZero, Uint};

impl<const L: usize> PublicInt<L> {
    /// The remainder from 0 to `n - 1`. It takes a negative number to the calls that want a
    /// [`Uint`]. Leaks both.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::{I64, U64}, vartime::PublicInt};
    /// assert_eq!(PublicInt::from(I64::from(-7)).reduce_vartime(&U64::from(10u8))?, U64::from(3u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn reduce_vartime(&self, n: &Uint<L>) -> Result<Uint<L>, Error> {
        let n = non_zero(n)?;
        let remainder = self.magnitude().rem_vartime(&n);
        Ok(if self.is_negative() { remainder.neg_mod(&n) } else { remainder })
    }

    /// `self * other mod n`. Leaks everything.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::{I64, U64}, vartime::PublicInt};
    /// let [a, b] = [-3, 4].map(|value| PublicInt::from(I64::from(value)));
    /// assert_eq!(a.mul_mod_vartime(&b, &U64::from(10u8))?, U64::from(8u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul_mod_vartime(&self, other: &Self, n: &Uint<L>) -> Result<Uint<L>, Error> {
        Ok(self.reduce_vartime(n)?.mul_mod_vartime(&other.reduce_vartime(n)?, &non_zero(n)?))
    }

    /// `1 / self mod n`, or `None` if they share a factor. Modulo 1 it is 0. Leaks both.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::{I64, U64}, vartime::PublicInt};
    /// let a = PublicInt::from(I64::from(-3));
    /// assert_eq!(a.invert_mod_vartime(&U64::from(10u8))?, Some(U64::from(3u8)));
    /// assert_eq!(a.invert_mod_vartime(&U64::from(12u8))?, None);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn invert_mod_vartime(&self, n: &Uint<L>) -> Result<Option<Uint<L>>, Error> {
        let value: Uint<L> = self.reduce_vartime(n)?;
        if n.bit_vartime(0) {
            let n: Modulus<L> = Modulus::from_odd(n);
            return Ok(n.inverted_where(Mask::TRUE, &n.to_montgomery(&value)).into());
        }
        let class = solve_linear_vartime(&value, &Uint::ONE, n)?;
        Ok(class.map(|class| *class.remainder()))
    }

    /// `self^exponent mod n`, with `0^0 = 1`. A negative exponent raises the inverse, so the power
    /// is `None` if there is none. Leaks everything.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::{I64, U64}, vartime::PublicInt};
    /// let [two, minus_one] = [2, -1].map(|value| PublicInt::from(I64::from(value)));
    /// assert_eq!(minus_one.pow_mod_vartime(&two, &U64::from(10u8))?, Some(U64::ONE));
    /// assert_eq!(two.pow_mod_vartime(&minus_one, &U64::from(10u8))?, None);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_mod_vartime(&self, exponent: &Self, n: &Uint<L>) -> Result<Option<Uint<L>>, Error> {
        let base = if exponent.is_negative() {
            self.invert_mod_vartime(n)?
        } else {
            Some(self.reduce_vartime(n)?)
        };
        let n = non_zero(n)?;
        Ok(base.map(|base| power(&base, exponent.magnitude(), &n)))
    }
}

/// With `n = 2^twos odd`: one power modulo each part, joined by Garner's formula.
fn power<const L: usize>(base: &Uint<L>, exponent: &Uint<L>, n: &NonZero<Uint<L>>) -> Uint<L> {
    let twos = n.trailing_zeros_vartime();
    let odd = n.unbounded_shr_vartime(twos);
    let modulo_odd = Modulus::from_odd(&odd).pow_vartime(base, exponent);
    if twos == 0 {
        return modulo_odd;
    }
    let gap = base.wrapping_pow_vartime(exponent).wrapping_sub(&modulo_odd);
    let steps = gap.wrapping_mul(&odd.invert_mod2k_vartime(twos).unwrap_or(Uint::ZERO));
    // There are under 2^twos steps, so the sum is below n.
    odd.wrapping_mul(&steps.rem2k_vartime(twos)).wrapping_add(&modulo_odd)
}
