//! RSA's private operation, for a key of any size.

use super::modulus::{Modulus, TOO_LARGE};
use super::numbers::{Input, Output};
use super::primes::prime_len;
use super::widths::{MAX_BITS, MAX_LIMBS, limbs, widths};
use crate::composite::Semiprime;
use crate::error::Error;
use crate::halt::OrHalt;
use crate::keys::ImportDepth;
use crate::prime::SecretPrime;
use crate::wipe::{Both, Moved, Products, wiped};
use core::fmt;
use crypto_bigint::{U256, Uint, Word};
use zeroize::ZeroizeOnDrop;

widths!(enum Fitted of Semiprime);

/// An RSA private key of up to 8192 bits: two primes, as a [`Semiprime`] of the width that suits them, and the public exponent.
///
/// It is the bare function. Signatures and encryption need a padding scheme on top of it. It sets no least size; use 2048
/// bits or more for security. It is wiped on drop.
///
/// ```
/// let key = quadres::any::RsaPrivateKey::from_primes(&[61], &[53], &[17])?;
/// let (mut signature, mut message) = ([0; 2], [0; 2]);
/// key.rsa_private(&[0, 42], &mut signature)?;
/// key.modulus().pow_vartime(&signature, &[17], &mut message)?;
/// assert_eq!(message, [0, 42]);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct RsaPrivateKey {
    fitted: Fitted,
    /// FIPS 186-5 keeps it below 2^256.
    e: U256,
    /// Of the modulus, in bytes.
    len: u32,
    prime_bits: u32,
}

impl RsaPrivateKey {
    /// A key from its two primes, in either order, and its public exponent. The other fields of a key file are not needed.
    ///
    /// Each prime must pass [`is_prime`](crate::primality::is_prime). A key of three or more primes is not supported: compare
    /// [`Self::modulus`] with the file's to refuse one.
    ///
    /// # Errors
    ///
    /// [`Error::NumberTooLarge`] for a prime of over 4096 bits or an exponent of over 256, [`Error::EvenModulus`],
    /// [`Error::NotPrime`], [`Error::RepeatedPrime`], or [`Error::ExponentNotInvertible`]. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, any::RsaPrivateKey};
    /// let refused = RsaPrivateKey::from_primes(&[61], &[53], &[3]); // 3 divides 61 - 1
    /// assert_eq!(refused.unwrap_err(), Error::ExponentNotInvertible);
    /// ```
    pub fn from_primes(p: &[u8], q: &[u8], e: &[u8]) -> Result<Self, Error> {
        Self::new([p, q].map(Input::BigEndian), Input::BigEndian(e))
    }

    /// The length of the modulus, which is the least length of an output.
    ///
    /// ```
    /// assert_eq!(quadres::any::RsaPrivateKey::from_primes(&[61], &[53], &[17])?.byte_len(), 2);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn byte_len(&self) -> usize {
        self.len as usize
    }

    /// The modulus, for the public operation. Each call prepares it anew.
    ///
    /// ```
    /// let mut n = [0; 2];
    /// quadres::any::RsaPrivateKey::from_primes(&[61], &[53], &[17])?.modulus().to_be_bytes(&mut n)?;
    /// assert_eq!(u16::from_be_bytes(n), 61 * 53);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> Modulus {
        let words: &[Word] =
            widths!(let factors = &self.fitted; factors.modulus().as_uint().as_words());
        wiped::<Moved<Modulus>, _>(|| Modulus::new(Input::Words(words)).ok().or_halt())
    }

    /// Sets `out` to the `x` below `n` with `x^e = value mod n`, as [`Semiprime::rsa_private`] does, with its check against faults.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if `out` is too short, [`Error::NumberTooLarge`], [`Error::NotReduced`] unless `value < n`, or
    /// [`Error::FaultDetected`].
    ///
    /// ```
    /// let (key, mut message) = (quadres::any::RsaPrivateKey::from_primes(&[61], &[53], &[17])?, [0; 2]);
    /// key.rsa_private(&2790u16.to_be_bytes(), &mut message)?;
    /// assert_eq!(message, [0, 65]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rsa_private(&self, value: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.undo_power(Input::BigEndian(value), Output::BigEndian(out))
    }

    pub(super) fn new(primes: [Input<'_>; 2], e: Input<'_>) -> Result<Self, Error> {
        let len: usize = prime_len(primes)?;
        e.ensure_within(U256::BITS, Error::NumberTooLarge { bits: U256::BITS })?;
        widths!(for 2 * len => import(primes, 8 * len as u32, &e.integer()))
    }

    pub(super) fn undo_power(&self, value: Input<'_>, out: Output<'_>) -> Result<(), Error> {
        out.ensure_room(self.byte_len())?;
        widths!(let factors = &self.fitted; undo_power(factors, self, value, out))
    }
}

#[inline(never)]
fn import<const L: usize, const H: usize>(
    primes: [Input<'_>; 2],
    prime_bits: u32,
    e: &U256,
) -> Result<RsaPrivateKey, Error>
where
    Fitted: From<Semiprime<L, H>>,
{
    wiped::<Both<ImportDepth<H>, Moved<RsaPrivateKey>>, _>(|| {
        let (primes, mut factors) =
            ([&primes[0].integer(), &primes[1].integer()], Semiprime::<L, H>::EMPTY);
        primes.into_iter().try_for_each(|prime| SecretPrime::test(prime).map(drop))?;
        factors.set_primes(primes, |prime| Ok(SecretPrime::with_selfridge_non_residue(prime)))?;
        // One trial refuses a wrong exponent now.
        private_power(&factors, &Uint::ONE, e, prime_bits)?;
        let len = Input::Words(factors.modulus().as_uint().as_words()).public_len(MAX_BITS)? as u32;
        Ok(RsaPrivateKey { fitted: factors.into(), e: *e, len, prime_bits })
    })
}

#[inline(never)]
fn undo_power<const L: usize, const H: usize>(
    factors: &Semiprime<L, H>,
    key: &RsaPrivateKey,
    value: Input<'_>,
    out: Output<'_>,
) -> Result<(), Error> {
    wiped::<Products<L>, _>(|| {
        value.ensure_within(MAX_BITS, TOO_LARGE)?;
        value.ensure_within(Uint::<L>::BITS, Error::NotReduced)?;
        out.write(private_power(factors, &value.integer(), &key.e, key.prime_bits)?.as_words());
        Ok(())
    })
}

/// One copy for both of its callers.
#[inline(never)]
fn private_power<const L: usize, const H: usize>(
    factors: &Semiprime<L, H>,
    value: &Uint<L>,
    e: &U256,
    prime_bits: u32,
) -> Result<Uint<L>, Error> {
    factors.rsa_private_bounded(value, e, prime_bits)
}

impl ZeroizeOnDrop for RsaPrivateKey {}

impl fmt::Debug for RsaPrivateKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("RsaPrivateKey").field("byte_len", &self.len).finish_non_exhaustive()
    }
}
