//! The type, its conversions and its arithmetic.

use crate::ct::int::{self, Checked};
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::wipe::{Both, Products, wiped};
use core::fmt;
use crypto_bigint::{Int, Uint};
use subtle::Choice;
use zeroize::ZeroizeOnDrop;

/// A secret signed integer of `L` limbs, one bit of which is the sign.
///
/// Nothing wraps round or is cut off: a result that does not fit is [`Error::Overflow`], and whether it fits is
/// public. A result has the width of `self`, so [`resize`](Self::resize) first to make room. Every operation
/// runs in constant time and clears the stack that it used, and the value is wiped on drop.
///
/// ```
/// use quadres::SecretInt;
/// use quadres::crypto_bigint::{U64, U256, U1024};
///
/// // The response of a proof: a mask, plus a challenge times a secret.
/// type Wide = SecretInt<{ U1024::LIMBS }>;
/// let (secret, challenge) = (Wide::from_uint(&U256::MAX)?, Wide::from_uint(&U64::MAX)?);
/// let bound = Wide::from_uint(&U64::ONE)?.shl(512)?;
/// let mask = Wide::random_within(&bound, &mut quadres::SysRng)?;
/// let response = mask.add(&secret.mul(&challenge)?)?;
/// assert!(bool::from(response.is_within(&bound)));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct SecretInt<const L: usize>(pub(super) Uint<L>);

impl<const L: usize> SecretInt<L> {
    /// Runs an operation that also has integers of `W` limbs.
    #[inline(always)]
    fn checked<const W: usize>(operation: impl FnOnce() -> Checked<L>) -> Result<Self, Error> {
        wiped::<Both<Products<L>, Products<W>>, _>(|| {
            let (value, fits) = operation();
            // The caller is told, and the result is refused.
            ensure(declassify(fits), Error::Overflow)?;
            Ok(Self(*value.as_uint()))
        })
    }

    /// An unsigned integer of any width. It never comes out negative.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`] unless it is below the sign bit.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert!(SecretInt::<{ U128::LIMBS }>::from_uint(&U64::MAX).is_ok());
    /// assert!(SecretInt::<{ U64::LIMBS }>::from_uint(&U64::MAX).is_err());
    /// ```
    pub fn from_uint<const W: usize>(value: &Uint<W>) -> Result<Self, Error> {
        Self::checked::<W>(|| int::of_uint(value))
    }

    /// A signed integer of any width.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(SecretInt::from_int(&I64::MINUS_ONE)?.as_int(), &I64::MINUS_ONE);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_int<const W: usize>(value: &Int<W>) -> Result<Self, Error> {
        Self::checked::<W>(|| int::resize(value))
    }

    /// The same number at another width.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// let large = int(i64::MAX);
    /// assert!(large.mul(&large).is_err());
    /// assert!(large.resize::<{ U128::LIMBS }>()?.mul(&large).is_ok());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn resize<const W: usize>(&self) -> Result<SecretInt<W>, Error> {
        SecretInt::from_int(self.as_int())
    }

    /// The number, for calls that take a signed exponent or scalar. A copy is the caller's to wipe.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(int(-5).as_int(), &I64::from(-5));
    /// ```
    #[must_use]
    pub fn as_int(&self) -> &Int<L> {
        self.0.as_int()
    }

    /// Reads big-endian bytes in two's complement, of any length. **A first byte from `0x80` up means a
    /// negative number**, so read an unsigned one as a `Uint`.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(SecretInt::from_be_bytes(&[0xff, 0x00])?.as_int(), &I64::from(-256));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn from_be_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::checked::<1>(|| int::of_bytes(bytes))
    }

    /// Fills `out`, of any length, as [`Self::from_be_bytes`] reads it.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`] if it is too short for this number. `out` is then untouched.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// let mut bytes = [0; 3];
    /// int(-256).to_be_bytes(&mut bytes)?;
    /// assert_eq!(bytes, [0xff, 0xff, 0x00]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn to_be_bytes(&self, out: &mut [u8]) -> Result<(), Error> {
        wiped::<Products<L>, _>(|| {
            // The caller is told, and nothing is written.
            ensure(declassify(int::fits_bytes(self.as_int(), out.len())), Error::Overflow)?;
            int::write_bytes(self.as_int(), out);
            Ok(())
        })
    }

    /// The sum.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(int(2).add(&int(-5))?.as_int(), &I64::from(-3));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        Self::checked::<1>(|| int::add(self.as_int(), other.as_int()))
    }

    /// The difference.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(int(2).sub(&int(5))?.as_int(), &I64::from(-3));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        Self::checked::<1>(|| int::sub(self.as_int(), other.as_int()))
    }

    /// The product with an integer of any width.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(int(-2).mul(&int(5))?.as_int(), &I64::from(-10));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul<const W: usize>(&self, other: &SecretInt<W>) -> Result<Self, Error> {
        Self::checked::<W>(|| int::mul(self.as_int(), other.as_int()))
    }

    /// The product with `2^bits`. `bits` is public.
    ///
    /// # Errors
    ///
    /// [`Error::Overflow`].
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!(int(-3).shl(4)?.as_int(), &I64::from(-48));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn shl(&self, bits: u32) -> Result<Self, Error> {
        Self::checked::<1>(|| int::shift_left(self.as_int(), bits))
    }

    /// Whether it is from `-bound` to `bound`, both included.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!([-6, -5, 5].map(|x| bool::from(int(x).is_within(&int(5)))), [false, true, true]);
    /// ```
    #[must_use]
    pub fn is_within(&self, bound: &Self) -> Choice {
        wiped::<Products<L>, _>(|| int::is_within(self.as_int(), bound.as_int()).into())
    }

    /// Whether it is from 0 to below `bound`.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// assert_eq!([-1, 0, 5].map(|x| bool::from(int(x).is_reduced(&int(5)))), [false, true, false]);
    /// ```
    #[must_use]
    pub fn is_reduced(&self, bound: &Self) -> Choice {
        wiped::<Products<L>, _>(|| {
            (!int::is_negative(bound.as_int()) & uint::less(&self.0, &bound.0)).into()
        })
    }
}

impl<const L: usize> Drop for SecretInt<L> {
    fn drop(&mut self) {
        uint::wipe(&mut self.0);
    }
}

impl<const L: usize> ZeroizeOnDrop for SecretInt<L> {}

impl<const L: usize> fmt::Debug for SecretInt<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretInt").finish_non_exhaustive()
    }
}
