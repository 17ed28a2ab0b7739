//! Powers modulo a semiprime, by halves.

use super::Semiprime;
use super::exponents::{inverse_exponent, reduce_exponent};
use super::semiprime::release;
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::{Modulus, checked_powers, pow_each_bounded};
use crate::wipe::{Both, Exponents, PowerBatches, Products, in_own_frame, wiped};
use core::hint::black_box;
use crypto_bigint::{Int, Uint};
use subtle::CtOption;

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// `base^exponent mod n` by the Chinese remainder theorem, for any base, with `0^0 = 1`.
    ///
    /// Each half comes with its own check, which costs about a tenth more. With an exponent of `L`
    /// limbs it is about three times as fast as [`Modulus::pow`], and with a shorter one gains less.
    ///
    /// # Errors
    ///
    /// [`Error::FaultDetected`] if a check fails.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(n.pow(&U128::from(192u8), &U64::from(2u8))?, U128::from(228u8)); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow<const E: usize>(
        &self,
        base: &Uint<L>,
        exponent: &Uint<E>,
    ) -> Result<Uint<L>, Error> {
        wiped::<Both<PowerBatches<H>, Products<H>>, _>(|| self.checked_power(base, exponent))
    }

    /// [`Self::pow`] for an exponent whose sign is secret too, as in [`Modulus::pow_signed`]. A negative power of a base
    /// that shares a factor with `n` is none.
    ///
    /// # Errors
    ///
    /// [`Error::FaultDetected`] if a check fails.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// # use quadres::crypto_bigint::I64;
    /// let half = n.pow_signed(&U128::from(2u8), &I64::MINUS_ONE)?;
    /// assert_eq!(half.unwrap(), U128::from(1527u32)); // n = 3053
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_signed<const E: usize>(
        &self,
        base: &Uint<L>,
        exponent: &Int<E>,
    ) -> Result<CtOption<Uint<L>>, Error> {
        wiped::<Both<Both<PowerBatches<H>, Products<L>>, Exponents<E>>, _>(|| {
            let (n, (size, is_negative)) = (self.modulus(), uint::size_and_sign(exponent));
            let power: Uint<L> = in_own_frame(|| self.checked_power(base, &size))?;
            // The inverse is taken without the primes, so a fault in it says nothing of them.
            Ok(in_own_frame(|| n.inverted_where(is_negative, &n.to_montgomery(&power))))
        })
    }

    /// [`Self::pow`], which leaves the stack to its caller.
    #[inline(always)]
    pub(crate) fn checked_power<const E: usize>(
        &self,
        base: &Uint<L>,
        exponent: &Uint<E>,
    ) -> Result<Uint<L>, Error> {
        // The barriers keep the compiler from sharing work between the powers and their check.
        let bases = || self.halves(black_box(base));
        let exponents = || self.each_half(|_, p| reduce_exponent(p, black_box(exponent)));
        // A short exponent is its own remainder.
        let len: usize = E.min(H);
        let powers = checked_powers(self.moduli(), &bases(), &exponents(), len);
        in_own_frame(|| {
            let result = self.recombine(&[powers[0].power, powers[1].power]);
            let (claimed, bases, exponents) = (self.halves(&result), bases(), exponents());
            let [p_holds, q_holds] = self.each_half(|half, p| {
                powers[half].confirms(p, &claimed[half], &bases[half], &exponents[half], len)
            });
            let is_reduced = uint::less(&result, self.modulus().as_uint());
            release(result, p_holds & q_holds & self.is_intact() & is_reduced)
        })
    }

    /// RSA's private operation: the `x` below `n` with `x^e = value mod n`. The result is raised to
    /// `e` again before it is returned. Only `e` leaks, and the private exponent is never needed.
    ///
    /// This is the bare function. Signatures and encryption need a padding scheme on top of it.
    ///
    /// # Errors
    ///
    /// [`Error::NotReduced`] unless `value < n`, [`Error::ExponentNotInvertible`] unless `e` is
    /// coprime to `p - 1` and `q - 1`, or [`Error::FaultDetected`] if the check fails.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// let (e, message) = (U64::from(65537u32), U128::from(1234u32));
    /// let signature = n.rsa_private(&message, &e)?;
    /// assert_eq!(n.modulus().pow_vartime(&signature, &e), message);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rsa_private<const E: usize>(
        &self,
        value: &Uint<L>,
        e: &Uint<E>,
    ) -> Result<Uint<L>, Error> {
        self.rsa_private_bounded(value, e, Uint::<H>::BITS)
    }

    /// [`Self::rsa_private`] for primes that are publicly below `2^prime_bits`.
    #[inline(always)]
    pub(crate) fn rsa_private_bounded<const E: usize>(
        &self,
        value: &Uint<L>,
        e: &Uint<E>,
        prime_bits: u32,
    ) -> Result<Uint<L>, Error> {
        ensure(e.bit_vartime(0), Error::ExponentNotInvertible)?;
        wiped::<Both<PowerBatches<H>, Both<Products<H>, Products<E>>>, _>(|| {
            let n = self.modulus();
            // The caller is told, and the value is refused.
            ensure(declassify(uint::less(value, n.as_uint())), Error::NotReduced)?;
            let result = in_own_frame(|| {
                let e = Modulus::from_odd(e);
                let inverses = self.each_half(|_, p| inverse_exponent(p, &e));
                // The caller is told, and the exponent is refused.
                ensure(declassify(inverses[0].1 & inverses[1].1), Error::ExponentNotInvertible)?;
                let (mut halves, moduli) = (self.halves(value), self.moduli());
                pow_each_bounded(&mut halves, prime_bits, |half| {
                    (moduli[half % 2], &inverses[half % 2].0)
                });
                Ok(self.recombine(&halves))
            })?;
            let power = n.to_integer(&n.power_vartime(&n.to_montgomery(&result), e));
            release(
                result,
                uint::equal(&power, black_box(value)) & uint::less(&result, n.as_uint()),
            )
        })
    }
}
