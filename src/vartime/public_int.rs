//! A public integer, as a sign and a magnitude.

use crypto_bigint::{Int, Uint};

/// A public integer of either sign, whose magnitude may fill all `L` limbs. Its methods leak it.
///
/// ```
/// use quadres::crypto_bigint::{I64, U64};
/// use quadres::vartime::PublicInt;
///
/// let a = PublicInt::from(I64::from(-486));
/// assert_eq!(a.invert_mod_vartime(&U64::from(217u8))?, Some(U64::from(121u8)));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct PublicInt<const L: usize> {
    magnitude: Uint<L>,
    /// False for zero.
    is_negative: bool,
}

impl<const L: usize> PublicInt<L> {
    /// `magnitude` or its negative. Zero has no sign. Leaks both arguments.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, vartime::PublicInt};
    /// assert_eq!(PublicInt::new_vartime(&U64::ZERO, true), PublicInt::from(U64::ZERO));
    /// ```
    pub fn new_vartime(magnitude: &Uint<L>, is_negative: bool) -> Self {
        Self { magnitude: *magnitude, is_negative: is_negative && !magnitude.is_zero_vartime() }
    }

    /// The absolute value.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, vartime::PublicInt};
    /// assert_eq!(PublicInt::new_vartime(&U64::MAX, true).magnitude(), &U64::MAX);
    /// ```
    #[must_use]
    pub fn magnitude(&self) -> &Uint<L> {
        &self.magnitude
    }

    /// Whether it is below zero.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::I64, vartime::PublicInt};
    /// assert!(PublicInt::from(I64::MINUS_ONE).is_negative());
    /// ```
    #[must_use]
    pub fn is_negative(&self) -> bool {
        self.is_negative
    }
}

impl<const L: usize> From<Uint<L>> for PublicInt<L> {
    fn from(magnitude: Uint<L>) -> Self {
        Self { magnitude, is_negative: false }
    }
}

impl<const L: usize> From<Int<L>> for PublicInt<L> {
    fn from(value: Int<L>) -> Self {
        let (magnitude, is_negative) = value.abs_sign();
        Self { magnitude, is_negative: is_negative.into() }
    }
}
