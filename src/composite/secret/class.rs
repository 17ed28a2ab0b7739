//! The four classes of units modulo a semiprime.

use super::Semiprime;
use crate::ct::words;
use crate::modular::Modulus;
use crate::symbol::{Symbol, jacobi_of_odd};
use crate::wipe::{Batches, Single, wiped};
use core::fmt;
use crypto_bigint::Uint;
use subtle::Choice;
use zeroize::{Zeroize, ZeroizeOnDrop};

/// Whether a number is a square modulo `p` and modulo `q`. Made by [`Semiprime::class`].
///
/// A quarter of the units are squares modulo both, a quarter modulo only `p`, a quarter modulo only
/// `q`, and a quarter modulo neither. Those last are the pseudo-squares: their Jacobi symbol is 1,
/// and telling them from the squares is believed to need the factors. So a class is secret, and is
/// wiped on drop.
///
/// ```
#[doc = include_str!("semiprime.example")]
/// let class = n.class(&U128::from(3052u32)); // -1 modulo 43 * 71
/// assert!(bool::from(class.is_pseudo_square() & !class.is_square() & class.is_unit()));
/// assert_eq!(class.symbols().map(|symbol| symbol.to_i8()), [-1, -1]);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Class([Symbol; 2]);

impl Class {
    /// The Legendre symbols modulo `p` and modulo `q`.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// let symbols = n.class(&U128::from(2u8)).symbols(); // n = 43 * 71
    /// assert_eq!(symbols.map(|symbol| symbol.to_i8()), [-1, 1]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn symbols(&self) -> [Symbol; 2] {
        self.0
    }

    /// Whether neither prime divides the number.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert!(!bool::from(n.class(&U128::from(86u8)).is_unit())); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn is_unit(&self) -> Choice {
        (self.0[0].unit() & self.0[1].unit()).into()
    }

    /// Whether the number is a unit and a square modulo both primes.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert!(bool::from(n.class(&U128::from(228u8)).is_square())); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn is_square(&self) -> Choice {
        (self.0[0].positive() & self.0[1].positive()).into()
    }

    /// Whether the number is a non-square modulo both primes.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert!(bool::from(n.class(&U128::from(7u8)).is_pseudo_square())); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn is_pseudo_square(&self) -> Choice {
        (self.0[0].negative() & self.0[1].negative()).into()
    }
}

impl Drop for Class {
    fn drop(&mut self) {
        self.0.zeroize();
    }
}

impl ZeroizeOnDrop for Class {}

impl fmt::Debug for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Class").finish_non_exhaustive()
    }
}

/// Sets `folded` to a half-width integer with the same Legendre symbol modulo `prime` as `a`.
pub(crate) fn fold<const L: usize, const H: usize>(
    folded: &mut Uint<H>,
    prime: &Modulus<H>,
    a: &Uint<L>,
) {
    let mut halves = [[0; H]; 2];
    words::copy(halves.as_flattened_mut(), a.as_words());
    prime.fold_wide(folded, &mut halves);
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// The class of `a`.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert!(bool::from(n.class(&U128::from(4u8)).is_square()));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn class(&self, a: &Uint<L>) -> Class {
        wiped::<Single<Batches<H>>, _>(|| Class(self.symbols(a)))
    }

    pub(crate) fn symbols(&self, a: &Uint<L>) -> [Symbol; 2] {
        self.each_half(|_, prime| {
            let mut folded = Uint::ZERO;
            fold(&mut folded, prime, a);
            jacobi_of_odd(&folded, prime.as_uint())
        })
    }
}
