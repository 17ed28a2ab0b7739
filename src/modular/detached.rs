//! Residues that borrow nothing.

use super::{Modulus, Montgomery, Residue};
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use core::fmt;
use crypto_bigint::Uint;
use zeroize::ZeroizeOnDrop;

/// A [`Residue`] that borrows nothing, so one struct can hold it beside its [`Modulus`].
///
/// It stays in Montgomery form, so [`Residue::detach`] and [`Modulus::attach`] take no product. It
/// remembers its modulus, which makes it two integers long. It is wiped on drop.
///
/// ```
/// use quadres::crypto_bigint::{Odd, U64};
/// use quadres::{DetachedResidue, Modulus};
///
/// struct Accumulator {
///     n: Modulus<{ U64::LIMBS }>,
///     value: DetachedResidue<{ U64::LIMBS }>,
/// }
///
/// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
/// let mut state = Accumulator { value: n.residue(&U64::from(10u8)).detach(), n };
/// state.value = state.n.attach(&state.value)?.square().detach();
/// assert_eq!(state.n.attach(&state.value)?.retrieve(), U64::from(9u8));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct DetachedResidue<const L: usize> {
    value: Montgomery<L>,
    n: Uint<L>,
}

impl<const L: usize> Residue<'_, L> {
    /// The value in a form that can be stored. [`Modulus::attach`] gives it back.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// let three = n.residue(&U64::from(3u8)).detach();
    /// let moved = Box::new(n);
    /// assert_eq!(moved.attach(&three)?.retrieve(), U64::from(3u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn detach(self) -> DetachedResidue<L> {
        DetachedResidue { value: self.value, n: *self.modulus.as_uint() }
    }
}

impl<const L: usize> Modulus<L> {
    /// A detached residue, ready for arithmetic again.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusMismatch`] if it was detached from a different number.
    ///
    /// ```
    /// # use quadres::{Error, Modulus, Residue, crypto_bigint::{Odd, U64}};
    /// let [seven, nine] = [7u8, 9].map(|n| Modulus::new(&Odd::new(U64::from(n)).unwrap()));
    /// let one = Residue::one(&seven).detach();
    /// assert_eq!(nine.attach(&one).unwrap_err(), Error::ModulusMismatch);
    /// ```
    pub fn attach(&self, detached: &DetachedResidue<L>) -> Result<Residue<'_, L>, Error> {
        // Mixing moduli is a fault of the program, not a property of its secrets.
        ensure(declassify(uint::equal(self.as_uint(), &detached.n)), Error::ModulusMismatch)?;
        Ok(Residue { modulus: self, value: detached.value })
    }
}

impl<const L: usize> Drop for DetachedResidue<L> {
    fn drop(&mut self) {
        uint::wipe(&mut self.value.0);
        uint::wipe(&mut self.n);
    }
}

impl<const L: usize> ZeroizeOnDrop for DetachedResidue<L> {}

impl<const L: usize> fmt::Debug for DetachedResidue<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("DetachedResidue").finish_non_exhaustive()
    }
}
