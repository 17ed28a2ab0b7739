//! All roots of a square or a quadratic modulo a known factorisation, without a list of them.

use super::congruence::size_hint;
use super::quadratic::{LocalQuadratic, Quadratic};
use super::{Congruence, Factorization, Solutions};
use core::iter::FusedIterator;
use crypto_bigint::Uint;

/// The roots of a public square or quadratic, worked out as they are asked for. Made by
/// [`Factorization::roots_vartime`] and [`Factorization::solve_quadratic_vartime`].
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
    polynomial: Quadratic<L>,
    /// A bit for each prime power, set if the roots fall into two classes there.
    paired: Uint<L>,
    /// The roots fall into classes, one for each choice at those prime powers. The first is found
    /// only when a root is asked for, since counting them is far cheaper.
    class: Option<Congruence<L>>,
    members: Solutions<L>,
    /// Counts the classes in Gray code, so that one choice changes at a time.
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
        let remainder = self.product.to_nz_vartime().map_or(*a, |n| a.rem_vartime(&n));
        self.solve_quadratic_vartime(
            &Uint::ONE,
            &Uint::ZERO,
            &self.product.wrapping_sub(&remainder),
        )
    }

    /// All `x` below the modulus with `a x^2 + b x + c = 0`, each once, in no particular order. Any
    /// coefficient may be zero, or share a factor with the modulus.
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U64};
    /// let (factors, [a, b, c]) = ([(U64::from(5u8), 2)], [3u8, 6, 5].map(U64::from));
    /// let n = Factorization::new_vartime(&factors)?;
    /// let mut roots: Vec<_> = n.solve_quadratic_vartime(&a, &b, &c).collect();
    /// roots.sort();
    /// assert_eq!(roots, [3u8, 20].map(U64::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn solve_quadratic_vartime(&self, a: &Uint<L>, b: &Uint<L>, c: &Uint<L>) -> Roots<'a, L> {
        let mut roots = Roots {
            modulus: *self,
            polynomial: Quadratic { a: *a, b: *b, c: *c },
            paired: Uint::ZERO,
            class: None,
            members: Solutions::NONE,
            class_index: Uint::ZERO,
            remaining: Uint::ZERO,
        };
        (roots.remaining, roots.paired) = roots.survey().unwrap_or_default();
        roots
    }
}

impl<'a, const L: usize> Roots<'a, L> {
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

    fn local(&self, index: usize) -> Option<LocalQuadratic<L>> {
        let (prime, exponent) = self.modulus.factors.get(index)?;
        LocalQuadratic::new(&self.polynomial, prime, *exponent)
    }

    /// The number of roots and the bits of `paired`, unless there is no root.
    fn survey(&self) -> Option<(Uint<L>, Uint<L>)> {
        let (mut count, mut paired) = (*self.modulus.product(), Uint::<L>::ZERO);
        // The modulus has fewer primes than bits.
        for index in 0..self.modulus.factors.len() {
            let local = self.local(index)?;
            count = count.wrapping_div_vartime(&local.spacing()?);
            if local.has_two_classes() {
                count = count.wrapping_add(&count);
                paired |= Uint::ONE.unbounded_shl_vartime(index as u32);
            }
        }
        Some((count, paired))
    }

    fn first_class(&self) -> Option<Congruence<L>> {
        (0..self.modulus.factors.len()).try_fold(Congruence::EVERYTHING, |class, index| {
            class.intersect(&self.local(index)?.root()?).ok()?
        })
    }

    fn class_after(&mut self, class: &Congruence<L>) -> Option<Congruence<L>> {
        let choice = self.class_index.trailing_ones_vartime() as usize;
        self.class_index = self.class_index.wrapping_add(&Uint::ONE);
        let mut paired = (0..Uint::<L>::BITS).filter(|&index| self.paired.bit_vartime(index));
        self.local(paired.nth(choice)? as usize)?.other_class(class)
    }
}

impl<const L: usize> Iterator for Roots<'_, L> {
    type Item = Uint<L>;

    fn next(&mut self) -> Option<Uint<L>> {
        if self.remaining.is_zero_vartime() {
            return None;
        }
        if self.members.remaining.is_zero_vartime() {
            let class = match self.class {
                None => self.first_class()?,
                Some(class) => self.class_after(&class)?,
            };
            (self.class, self.members) = (Some(class), class.below_vartime(self.modulus.product()));
        }
        self.remaining = self.remaining.wrapping_sub(&Uint::ONE);
        self.members.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(&self.remaining)
    }
}

impl<const L: usize> FusedIterator for Roots<'_, L> {}
