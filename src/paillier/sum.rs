//! Sums of many encrypted numbers.

use super::{Ciphertext, PublicKey};
use crate::ct::{Steady, declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::RunningProduct;
use core::fmt;

impl<const L: usize> PublicKey<L> {
    /// A ciphertext of the sum, modulo `n`, or of 0 for an empty slice. It is the same one that
    /// [`Self::add`] would give. See [when to rerandomise](super#when-to-rerandomise).
    ///
    /// It is fastest for keys of 2048, 3072 and 4096 bits. For a stream, use an [`Accumulator`].
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts). [`Self::find_bad_ciphertext`] says which it was.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut votes = [Ciphertext::default(); 4];
    /// public.encrypt_batch(&[1u8, 0, 1, 1].map(U128::from), &mut votes, &mut rng)?;
    /// assert_eq!(key.decrypt(&public.sum(&votes)?)?, U128::from(3u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sum(&self, ciphertexts: &[Ciphertext<L>]) -> Result<Ciphertext<L>, Error> {
        let mut sum = Accumulator::new(self);
        sum.add(ciphertexts)?;
        sum.total()
    }

    /// [`Self::sum`] of the ciphertexts that `next` writes, until it has none or fails.
    #[cfg(feature = "any-size")]
    pub(crate) fn sum_of_stream(
        &self,
        mut next: impl FnMut(&mut [crypto_bigint::Word]) -> Option<Result<(), Error>>,
    ) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        let (mut sum, mut verdict) = (Accumulator::new(self), Ok(()));
        let square = self.modulus().join_digits(&crypto_bigint::Uint::ZERO, self.n());
        sum.product.include_stream(self.modulus(), &mut |target| {
            verdict = next(target)?
                .and_then(|()| super::public_key::ensure_range(target, square.as_flattened()));
            verdict.ok()
        });
        verdict.and_then(|()| sum.total())
    }
}

/// The [sum](PublicKey::sum) of a stream of ciphertexts, in the room of one.
///
/// Each thread can keep its own, and [merge](Self::merge) it in the end. Another machine sends its
/// [total](Self::total), which is added like any ciphertext.
///
/// A ciphertext that shares a factor with `n` is noticed only by `total`, and spoils the accumulator for good.
/// Anyone can make one. If you cannot read the stream again, take the [`PublicKey::sum`] of each slice
/// first, and add that: a bad ciphertext is then still at hand.
///
/// ```
#[doc = include_str!("toy_key.example")]
/// let mut sum = Accumulator::new(public);
/// for amount in [20u8, 30, 5] {
///     sum.add(&[public.encrypt(&U128::from(amount), &mut rng)?])?;
/// }
/// assert_eq!(key.decrypt(&sum.total()?)?, U128::from(55u8));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Accumulator<'a, const L: usize> {
    key: &'a PublicKey<L>,
    product: RunningProduct<L>,
}

impl<'a, const L: usize> Accumulator<'a, L> {
    /// A sum of no ciphertexts.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(key.decrypt(&Accumulator::new(public).total()?)?, U128::ZERO);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn new(key: &'a PublicKey<L>) -> Self {
        Self { key, product: RunningProduct::ONE }
    }

    /// Adds the ciphertexts to the sum. Slices of a hundred or more are several times faster than single ones.
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextZero`] or [`Error::CiphertextTooLarge`]. None of the slice is then added.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut sum, good) = (Accumulator::new(public), public.encrypt(&U128::ONE, &mut rng)?);
    /// sum.add(&[good, good])?;
    /// assert!(sum.add(&[good, Ciphertext::default()]).is_err());
    /// assert_eq!(key.decrypt(&sum.total()?)?, U128::from(2u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add(&mut self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        let _steady = Steady::new();
        self.key.check_ranges(ciphertexts)?;
        self.product.include_all(self.key.modulus(), ciphertexts, |ciphertext| &ciphertext.0);
        Ok(())
    }

    /// Adds all that `other` holds.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusMismatch`] if it is under another key. Nothing is then added.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut ours, mut theirs) = (Accumulator::new(public), Accumulator::new(public));
    /// ours.add(&[public.encrypt(&U128::from(3u8), &mut rng)?])?;
    /// theirs.add(&[public.encrypt(&U128::from(4u8), &mut rng)?])?;
    /// ours.merge(&theirs)?;
    /// assert_eq!(key.decrypt(&ours.total()?)?, U128::from(7u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn merge(&mut self, other: &Accumulator<'_, L>) -> Result<(), Error> {
        let _steady = Steady::new();
        // Both keys are public.
        ensure(declassify(uint::equal(self.key.n(), other.key.n())), Error::ModulusMismatch)?;
        // Adding up the deficits instead could overflow, since a sum can be merged with its own copy.
        self.product.include(self.key.modulus(), &other.product.settled(&self.key.squared()));
        Ok(())
    }

    /// A ciphertext of the sum so far, modulo `n`. See [when to rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextNotUnit`] if any ciphertext that went in shares a factor with `n`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut sum = Accumulator::new(public);
    /// sum.add(&[Ciphertext::from_uint(U256::from(14u8))])?; // n = 77
    /// assert_eq!(sum.total(), Err(quadres::Error::CiphertextNotUnit));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn total(&self) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        self.key.leave(&self.product.settled(&self.key.squared()))
    }
}

impl<const L: usize> fmt::Debug for Accumulator<'_, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Accumulator").field("key", self.key).finish_non_exhaustive()
    }
}
