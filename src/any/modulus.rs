//! An odd modulus of any size.

use super::numbers::{Input, Output};
use super::widths::{MAX_BITS, MAX_LIMBS, limbs, widths};
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::{self, Montgomery};
use crate::symbol::{Symbol, jacobi_of_odd};
use crate::wipe::{Batches, Both, IfTight, Moved, Powers, Products, Single, wiped};
use core::fmt;
use crypto_bigint::{Uint, Word};
use zeroize::ZeroizeOnDrop;

pub(super) const TOO_LARGE: Error = Error::NumberTooLarge { bits: MAX_BITS };

type Fixed<const L: usize, const H: usize> = modular::Modulus<L>;

widths!(enum Fitted of Fixed);

/// An odd modulus of up to 8192 bits, as a [`crate::Modulus`] of the width that suits it.
///
/// It may be secret, but for its length in bytes, and is wiped on drop. Operands need not be reduced.
/// The [module's example](super) shows it in use.
#[derive(Clone)]
pub struct Modulus {
    fitted: Fitted,
    /// In bytes. A narrower field would leave padding.
    len: u64,
}

/// Whether the time of a power may depend on the exponent's value.
#[derive(Clone, Copy)]
pub(super) enum Exponent {
    Secret,
    Public,
}

impl Modulus {
    /// Prepares `n`, at the cost of about six products.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], [`Error::EvenModulus`] or [`Error::NumberTooLarge`].
    ///
    /// ```
    /// # use quadres::{Error, any::Modulus};
    /// assert!(Modulus::from_be_bytes(&[0xff; 1024]).is_ok());
    /// assert_eq!(Modulus::from_be_bytes(&[0xff; 1025]).unwrap_err(), Error::NumberTooLarge { bits: 8192 });
    /// ```
    pub fn from_be_bytes(n: &[u8]) -> Result<Self, Error> {
        Self::new(Input::BigEndian(n))
    }

    /// The length of the modulus without leading zeros, which is the least length of an output.
    ///
    /// ```
    /// assert_eq!(quadres::any::Modulus::from_be_bytes(&[0, 0x80, 1])?.byte_len(), 2);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn byte_len(&self) -> usize {
        self.len as usize
    }

    /// Writes the modulus.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if `out` is too short.
    ///
    /// ```
    /// let mut padded = [0xff; 3];
    /// quadres::any::Modulus::from_be_bytes(&[91])?.to_be_bytes(&mut padded)?;
    /// assert_eq!(padded, [0, 0, 91]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn to_be_bytes(&self, out: &mut [u8]) -> Result<(), Error> {
        self.write(Output::BigEndian(out))
    }

    /// Sets `out` to `base^exponent mod n`, with `0^0 = 1`. The time depends on the lengths alone.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if `out` is too short, or [`Error::NumberTooLarge`].
    ///
    /// ```
    /// let (n, mut power) = (quadres::any::Modulus::from_be_bytes(&[43])?, [0]);
    /// n.pow(&[13], &[11], &mut power)?;
    /// assert_eq!(power, [23]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow(&self, base: &[u8], exponent: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.raise(
            Input::BigEndian(base),
            Input::BigEndian(exponent),
            Exponent::Secret,
            Output::BigEndian(out),
        )
    }

    /// [`Self::pow`] for a public exponent, such as RSA's, which is faster. It leaks the exponent, but neither the base nor
    /// the modulus.
    ///
    /// # Errors
    ///
    /// Those of [`Self::pow`].
    ///
    /// ```
    /// let (n, mut power) = (quadres::any::Modulus::from_be_bytes(&[43])?, [0]);
    /// n.pow_vartime(&[13], &[1, 0, 1], &mut power)?; // 65537
    /// assert_eq!(power, [24]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_vartime(&self, base: &[u8], exponent: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.raise(
            Input::BigEndian(base),
            Input::BigEndian(exponent),
            Exponent::Public,
            Output::BigEndian(out),
        )
    }

    /// The Jacobi symbol `(value | n)`, as from [`jacobi`](crate::jacobi). It also clears its stack.
    ///
    /// # Errors
    ///
    /// [`Error::NumberTooLarge`].
    ///
    /// ```
    /// let n = quadres::any::Modulus::from_be_bytes(&443u16.to_be_bytes())?;
    /// assert_eq!(n.jacobi(&384u16.to_be_bytes())?.to_i8(), -1);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn jacobi(&self, value: &[u8]) -> Result<Symbol, Error> {
        self.symbol(Input::BigEndian(value))
    }

    pub(super) fn new(n: Input<'_>) -> Result<Self, Error> {
        let len: usize = n.public_len(MAX_BITS)?;
        ensure(len > 0, Error::ZeroModulus)?;
        widths!(for len => prepare(n, len))
    }

    pub(super) fn write(&self, out: Output<'_>) -> Result<(), Error> {
        out.ensure_room(self.byte_len())?;
        let words: &[Word] = widths!(let n = &self.fitted; n.as_uint().as_words());
        wiped::<Products<1>, _>(|| out.write(words));
        Ok(())
    }

    pub(super) fn raise(
        &self,
        base: Input<'_>,
        exponent: Input<'_>,
        kind: Exponent,
        out: Output<'_>,
    ) -> Result<(), Error> {
        out.ensure_room(self.byte_len())?;
        widths!(let n = &self.fitted; raise(n, base, exponent, kind, out))
    }

    pub(super) fn symbol(&self, value: Input<'_>) -> Result<Symbol, Error> {
        widths!(let n = &self.fitted; symbol(n, value))
    }
}

#[inline(never)]
fn prepare<const L: usize, const H: usize>(n: Input<'_>, len: usize) -> Result<Modulus, Error>
where
    Fitted: From<Fixed<L, H>>,
{
    wiped::<Both<Products<L>, Moved<Modulus>>, _>(|| {
        let n: Uint<L> = n.integer();
        // The caller is told, and the modulus is refused.
        ensure(declassify(uint::bit(&n, 0)), Error::EvenModulus)?;
        Ok(Modulus { fitted: modular::Modulus::from_odd(&n).into(), len: len as u64 })
    })
}

#[inline(never)]
fn raise<const L: usize>(
    n: &modular::Modulus<L>,
    base: Input<'_>,
    exponent: Input<'_>,
    kind: Exponent,
    out: Output<'_>,
) -> Result<(), Error> {
    wiped::<Both<Powers<L>, Moved<Uint<MAX_LIMBS>>>, _>(|| {
        exponent.ensure_within(MAX_BITS, TOO_LARGE)?;
        let (base, value): (Montgomery<L>, Uint<MAX_LIMBS>) = (enter(n, base)?, exponent.integer());
        let power: Montgomery<L> = match kind {
            Exponent::Secret => n.bounded_power(&base, &value, exponent.bits()),
            Exponent::Public => n.power_vartime(&base, &value),
        };
        out.write(n.to_integer(&power).as_words());
        Ok(())
    })
}

#[inline(never)]
fn symbol<const L: usize>(n: &modular::Modulus<L>, value: Input<'_>) -> Result<Symbol, Error> {
    wiped::<Both<Single<Batches<L>>, IfTight<Products<L>>>, _>(|| {
        // The radix is a square, so Montgomery form keeps the symbol.
        let value: Uint<L> =
            if value.len() <= Uint::<L>::BYTES { value.integer() } else { enter(n, value)?.0 };
        Ok(jacobi_of_odd(&value, n.as_uint()))
    })
}

/// Converts a number of any length up to the limit.
#[inline(never)]
fn enter<const L: usize>(
    n: &modular::Modulus<L>,
    value: Input<'_>,
) -> Result<Montgomery<L>, Error> {
    value.ensure_within(MAX_BITS, TOO_LARGE)?;
    let pieces: usize = value.bits().div_ceil(Uint::<L>::BITS) as usize;
    let (mut sum, mut piece) = (Montgomery::ZERO, Uint::<L>::ZERO);
    for index in (0..pieces).rev() {
        value.read(index * L, piece.as_mut_words());
        sum = n.shift_in((index + 1 < pieces).then_some(&sum), &piece);
    }
    Ok(sum)
}

impl ZeroizeOnDrop for Modulus {}

impl fmt::Debug for Modulus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Modulus").field("byte_len", &self.len).finish_non_exhaustive()
    }
}
