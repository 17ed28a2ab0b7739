//! Congruence classes, and the Chinese remainder theorem for any moduli.

use crate::error::Error;
use core::iter::FusedIterator;
use crypto_bigint::{NonZero, U64, Uint};

pub(crate) fn non_zero<const L: usize>(modulus: &Uint<L>) -> Result<NonZero<Uint<L>>, Error> {
    modulus.to_nz_vartime().ok_or(Error::ZeroModulus)
}

/// The public statement `x = remainder mod modulus`, for any modulus from 1.
///
/// ```
/// use quadres::composite::Congruence;
/// use quadres::crypto_bigint::U64;
///
/// let class = Congruence::new_vartime(&U64::from(9u8), &U64::from(6u8))?;
/// assert_eq!((class.remainder(), class.modulus()), (&U64::from(3u8), &U64::from(6u8)));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Congruence<const L: usize> {
    pub(super) remainder: Uint<L>,
    pub(super) modulus: NonZero<Uint<L>>,
}

impl<const L: usize> Congruence<L> {
    /// The class of all integers.
    pub(super) const EVERYTHING: Self = Self { remainder: Uint::ZERO, modulus: NonZero::ONE };

    /// Reduces `remainder`. Leaks both arguments.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`].
    ///
    /// ```
    /// # use quadres::{Error, composite::Congruence, crypto_bigint::U64};
    /// assert_eq!(Congruence::new_vartime(&U64::ONE, &U64::ZERO), Err(Error::ZeroModulus));
    /// ```
    pub fn new_vartime(remainder: &Uint<L>, modulus: &Uint<L>) -> Result<Self, Error> {
        Ok(Self::reduced(remainder, non_zero(modulus)?))
    }

    pub(super) fn reduced(remainder: &Uint<L>, modulus: NonZero<Uint<L>>) -> Self {
        Self { remainder: remainder.rem_vartime(&modulus), modulus }
    }

    /// The least member of the class.
    ///
    /// ```
    /// # use quadres::{composite::Congruence, crypto_bigint::U64};
    /// assert_eq!(Congruence::new_vartime(&U64::from(9u8), &U64::from(4u8))?.remainder(), &U64::ONE);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn remainder(&self) -> &Uint<L> {
        &self.remainder
    }

    /// The distance between members.
    ///
    /// ```
    /// # use quadres::{composite::Congruence, crypto_bigint::U64};
    /// assert_eq!(Congruence::new_vartime(&U64::ZERO, &U64::MAX)?.modulus(), &U64::MAX);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Uint<L> {
        &self.modulus
    }

    /// The members below `limit`, in ascending order. Leaks the class and the limit.
    ///
    /// ```
    /// # use quadres::{composite::Congruence, crypto_bigint::U64};
    /// let class = Congruence::new_vartime(&U64::from(3u8), &U64::from(6u8))?;
    /// assert!(class.below_vartime(&U64::from(21u8)).eq([3u8, 9, 15].map(U64::from)));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn below_vartime(&self, limit: &Uint<L>) -> Solutions<L> {
        if *limit <= self.remainder {
            return Solutions::NONE;
        }
        let span = limit.wrapping_sub(&self.remainder).wrapping_sub(&Uint::ONE);
        let remaining = span.wrapping_div_vartime(&self.modulus).wrapping_add(&Uint::ONE);
        Solutions { next: self.remainder, step: *self.modulus, remaining }
    }

    /// The `x` with `a x = b mod n`.
    pub(super) fn solving(a: &Uint<L>, b: &Uint<L>, n: &NonZero<Uint<L>>) -> Option<Self> {
        // crypto-bigint's inversion panics on a single 32-bit limb, and in a wide type it is as slow
        // for a short modulus as for a long one.
        if const { L < U64::LIMBS }
            || (const { L > U64::LIMBS } && n.bit_width_vartime() <= U64::BITS)
        {
            let [a, b] = [a, b].map(|value| value.rem_vartime(n).resize::<{ U64::LIMBS }>());
            let class = Congruence::solving(&a, &b, &n.resize().to_nz_vartime()?)?;
            let modulus = class.modulus.resize::<L>().to_nz_vartime()?;
            return Some(Self { remainder: class.remainder.resize(), modulus });
        }
        let divisor = n.gcd_unsigned_vartime(a);
        let (b, inexact) = b.div_rem_vartime(&divisor);
        if !inexact.is_zero_vartime() {
            return None;
        }
        let modulus = n.wrapping_div_vartime(&divisor).to_nz_vartime()?;
        let inverse = a.wrapping_div_vartime(&divisor).rem_vartime(&modulus).invert_mod(&modulus);
        // What is left of a is a unit. Modulo 1, any inverse will do.
        Some(Self {
            remainder: b.mul_mod_vartime(&inverse.unwrap_or(Uint::ZERO), &modulus),
            modulus,
        })
    }

    /// The integers in both classes.
    pub(super) fn intersect(&self, other: &Self) -> Result<Option<Self>, Error> {
        let gap =
            other.remainder.sub_mod(&self.remainder.rem_vartime(&other.modulus), &other.modulus);
        let Some(steps) = Self::solving(&self.modulus, &gap, &other.modulus) else {
            return Ok(None);
        };
        let modulus =
            self.modulus.checked_mul(steps.modulus()).into_option().ok_or(Error::Overflow)?;
        let remainder = self.modulus.wrapping_mul(&steps.remainder).wrapping_add(&self.remainder);
        Ok(Some(Self { remainder, modulus: non_zero(&modulus)? }))
    }
}

/// The one congruence that says what all of `congruences` do, or `None` if they contradict each
/// other. The moduli need not be coprime. Leaks everything.
///
/// # Errors
///
/// [`Error::Overflow`] if the least common multiple of the moduli outgrows the type before a
/// contradiction shows.
///
/// ```
/// use quadres::composite::{Congruence, crt_vartime};
/// use quadres::crypto_bigint::U64;
///
/// let class = |remainder: u8, modulus: u8| Congruence::new_vartime(&U64::from(remainder), &modulus.into());
/// assert_eq!(crt_vartime(&[class(2, 5)?, class(1, 7)?])?, Some(class(22, 35)?));
/// assert_eq!(crt_vartime(&[class(1, 4)?, class(2, 6)?])?, None);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn crt_vartime<const L: usize>(
    congruences: &[Congruence<L>],
) -> Result<Option<Congruence<L>>, Error> {
    let mut all = Congruence::EVERYTHING;
    for congruence in congruences {
        match all.intersect(congruence)? {
            Some(narrower) => all = narrower,
            None => return Ok(None),
        }
    }
    Ok(Some(all))
}

/// Public solutions, in ascending order and evenly spaced. There may be too many to list.
///
/// ```
/// use quadres::composite::solve_linear_vartime;
/// use quadres::crypto_bigint::U64;
///
/// let [a, b, n] = [6u8, 18, 36].map(U64::from);
/// let mut solutions = solve_linear_vartime(&a, &b, &n)?.unwrap().below_vartime(&n);
/// assert_eq!(solutions.next(), Some(U64::from(3u8)));
/// assert_eq!(solutions.remaining(), U64::from(5u8));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Solutions<const L: usize> {
    pub(super) next: Uint<L>,
    pub(super) step: Uint<L>,
    pub(super) remaining: Uint<L>,
}

impl<const L: usize> Solutions<L> {
    pub(super) const NONE: Self =
        Self { next: Uint::ZERO, step: Uint::ZERO, remaining: Uint::ZERO };

    /// How many are still to come.
    ///
    /// ```
    /// # use quadres::{composite::Congruence, crypto_bigint::U256};
    /// let everything = Congruence::new_vartime(&U256::ZERO, &U256::ONE)?;
    /// assert_eq!(everything.below_vartime(&U256::MAX).remaining(), U256::MAX);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn remaining(&self) -> Uint<L> {
        self.remaining
    }
}

/// [`Iterator::size_hint`] for so many items.
pub(super) fn size_hint<const L: usize>(count: &Uint<L>) -> (usize, Option<usize>) {
    let fits = count.bit_width_vartime() <= usize::BITS.min(crypto_bigint::Word::BITS);
    let count = fits.then_some(count.as_words()[0] as usize);
    (count.unwrap_or(u32::MAX as usize), count)
}

impl<const L: usize> Iterator for Solutions<L> {
    type Item = Uint<L>;

    fn next(&mut self) -> Option<Uint<L>> {
        if self.remaining.is_zero_vartime() {
            return None;
        }
        let solution = self.next;
        self.next = solution.wrapping_add(&self.step);
        self.remaining = self.remaining.wrapping_sub(&Uint::ONE);
        Some(solution)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(&self.remaining)
    }
}

impl<const L: usize> FusedIterator for Solutions<L> {}
