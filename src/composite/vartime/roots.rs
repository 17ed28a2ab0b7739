//! All square roots modulo a known factorisation, without a list of them.

use super::congruence::size_hint;
use super::prime_power::LocalSquare;
use super::{Congruence, Factorization, Solutions};
use core::iter::FusedIterator;
use crypto_bigint::Uint;

/// The square roots of a public number, worked out as they are asked for. Made by
/// [`Factorization::roots_vartime`].
///
/// There can be far too many to list, so look at [`Self::remaining`] first.
///
/// ```
/// # use quadres::{composite::Factorization, crypto_bigint::U256};
/// let factors = [(U256::from(2u8), 200)];
/// let mut roots = Factorization::new_vartime(&factors)?.roots_vartime(&U256::ZERO);
/// assert_eq!(roots.remaining(), U256::ONE << 100);
/// assert_eq!(roots.next(), Some(U256::ZERO));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Roots<'a, const L: usize> {
    modulus: Factorization<'a, L>,
    square: Uint<L>,
    /// The roots fall into classes, one for each choice of signs at the prime powers.
    class: Congruence<L>,
    members: Solutions<L>,
    /// Counts the classes in Gray code, so that one sign changes at a time.
    class_index: Uint<L>,
    remaining: Uint<L>,
}

impl<'a, const L: usize> Factorization<'a, L> {
    /// One square root of `a`, not always the smallest, or `None` if `a` is no square.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [(U64::from(7u8), 2)];
    /// let root = Factorization::new_vartime(&factors)?.sqrt_vartime(&U64::from(2u8)).unwrap();
    /// assert!([10u8, 39].map(U64::from).contains(&root));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn sqrt_vartime(&self, a: &Uint<L>) -> Option<Uint<L>> {
        self.roots_vartime(a).next()
    }

    /// All square roots of `a`, each once, in no particular order.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [(U64::from(3u8), 1), (U64::from(5u8), 1)];
    /// let mut roots: Vec<_> = Factorization::new_vartime(&factors)?.roots_vartime(&U64::ONE).collect();
    /// roots.sort();
    /// assert_eq!(roots, [1u8, 4, 11, 14].map(U64::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn roots_vartime(&self, a: &Uint<L>) -> Roots<'a, L> {
        Roots::new(*self, a)
    }
}

impl<'a, const L: usize> Roots<'a, L> {
    fn new(modulus: Factorization<'a, L>, square: &Uint<L>) -> Self {
        let mut roots = Self {
            modulus,
            square: *square,
            class: Congruence::EVERYTHING,
            members: Solutions::NONE,
            class_index: Uint::ZERO,
            remaining: Uint::ZERO,
        };
        if let Some((class, signs)) = roots.first_class() {
            roots.enter(class);
            roots.remaining = roots.members.remaining.unbounded_shl_vartime(signs);
        }
        roots
    }

    /// How many are still to come.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let factors = [3u8, 5, 7].map(|prime| (U64::from(prime), 1));
    /// let roots = Factorization::new_vartime(&factors)?.roots_vartime(&U64::ONE);
    /// assert_eq!(roots.remaining(), U64::from(8u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn remaining(&self) -> Uint<L> {
        self.remaining
    }

    fn local_squares(&self) -> impl Iterator<Item = Option<LocalSquare<L>>> {
        self.modulus
            .factors
            .iter()
            .map(|(prime, exponent)| LocalSquare::new(&self.square, prime, *exponent))
    }

    /// One class of roots, and how many signs can be chosen.
    fn first_class(&self) -> Option<(Congruence<L>, u32)> {
        self.local_squares().try_fold((Congruence::EVERYTHING, 0), |(class, signs), local| {
            let local = local?;
            Some((class.intersect(&local.root()?).ok()??, signs + u32::from(local.has_two_signs())))
        })
    }

    fn next_class(&self) -> Option<Congruence<L>> {
        let sign = self.class_index.trailing_ones_vartime() as usize;
        let spacing = self
            .local_squares()
            .flatten()
            .filter(LocalSquare::has_two_signs)
            .nth(sign)?
            .spacing()?;
        let others = self.class.modulus.wrapping_div_vartime(&spacing).to_nz_vartime()?;
        let flipped = Congruence::reduced(&self.class.remainder, spacing).negated();
        Congruence::reduced(&self.class.remainder, others).intersect(&flipped).ok()?
    }

    fn enter(&mut self, class: Congruence<L>) {
        (self.class, self.members) = (class, class.below_vartime(self.modulus.product()));
    }
}

impl<const L: usize> Iterator for Roots<'_, L> {
    type Item = Uint<L>;

    fn next(&mut self) -> Option<Uint<L>> {
        if self.remaining.is_zero_vartime() {
            return None;
        }
        if self.members.remaining.is_zero_vartime() {
            self.enter(self.next_class()?);
            self.class_index = self.class_index.wrapping_add(&Uint::ONE);
        }
        self.remaining = self.remaining.wrapping_sub(&Uint::ONE);
        self.members.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(&self.remaining)
    }
}

impl<const L: usize> FusedIterator for Roots<'_, L> {}
