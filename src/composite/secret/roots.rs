//! Square roots modulo a semiprime.

use super::Semiprime;
use super::semiprime::release;
use crate::ct::{Mask, uint};
use crate::error::Error;
use crate::wipe::{Batches, Both, Joined, Powers, wiped};
use crypto_bigint::Uint;
use subtle::CtOption;

pub(crate) type RootDepth<const H: usize> = Both<Both<Powers<H>, Joined<H>>, Batches<H>>;

pub(super) fn ascends<const L: usize>([first, second, third, fourth]: &[Uint<L>; 4]) -> Mask {
    uint::less(first, second) & uint::less(second, third) & uint::less(third, fourth)
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// The smallest square root of `a`, or none if `a` is no square.
    ///
    /// Releasing a root of a square that someone else chose
    /// [gives away the factors](crate::composite#square-roots-give-away-the-factors) half of the time.
    ///
    /// # Errors
    ///
    /// [`Error::FaultDetected`] if the root and the Legendre symbols disagree.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(n.sqrt(&U128::from(228u8))?.unwrap(), U128::from(192u8)); // n = 43 * 71
    /// assert!(bool::from(n.sqrt(&U128::from(2u8))?.is_none()));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sqrt(&self, a: &Uint<L>) -> Result<CtOption<Uint<L>>, Error> {
        wiped::<RootDepth<H>, _>(|| {
            let ([smallest, ..], is_square) = self.sorted_roots(a)?;
            Ok(CtOption::new(smallest, is_square.into()))
        })
    }

    /// The four square roots of `a` in ascending order, or none if `a` is no square. A non-unit has
    /// fewer, and they repeat.
    ///
    /// The first two [give away the factors](crate::composite#square-roots-give-away-the-factors).
    ///
    /// # Errors
    ///
    /// As for [`Self::sqrt`].
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// let roots = n.roots(&U128::from(228u8))?.unwrap(); // n = 43 * 71
    /// assert_eq!(roots, [192u32, 1399, 1654, 2861].map(U128::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn roots(&self, a: &Uint<L>) -> Result<CtOption<[Uint<L>; 4]>, Error> {
        wiped::<RootDepth<H>, _>(|| {
            let (roots, is_square) = self.sorted_roots(a)?;
            Ok(CtOption::new(roots, is_square.into()))
        })
    }

    /// The roots, or zeros, and whether `a` is a square.
    pub(crate) fn sorted_roots(&self, a: &Uint<L>) -> Result<([Uint<L>; 4], Mask), Error> {
        let halves = self.halves(a);
        let [mod_p, mod_q] = self.each_half(|half, _| self.primes()[half].root(&halves[half]));
        let first = self.recombine(&[mod_p, mod_q]);
        let second = self.recombine(&[mod_p, self.moduli()[1].neg(&mod_q)]);

        let [symbol_p, symbol_q] = self.symbols(a);
        let is_square = !(symbol_p.negative() | symbol_q.negative());
        let mut roots = [first, second, first, second];
        for root in &mut roots[..2] {
            *root = self.check_root(root, 1, a, is_square)?;
        }
        let [first, second, third, fourth] = &mut roots;
        (*third, *fourth) = (self.modulus().neg_integer(second), self.modulus().neg_integer(first));
        uint::order(first, fourth);
        uint::order(second, third);
        uint::order(first, second);
        uint::order(third, fourth);
        // A lost sign or swap would give a true root, but not the usual one, and the two together
        // factor n. The roots of a unit are distinct, so either fault shows in their order.
        let is_sound = ascends(&roots) | !(symbol_p.positive() & symbol_q.positive());
        release((roots, is_square), is_sound)
    }

    /// Whether `a` is a square, unit or not.
    pub(crate) fn is_square(&self, a: &Uint<L>) -> Mask {
        let [mod_p, mod_q] = self.symbols(a);
        !(mod_p.negative() | mod_q.negative())
    }

    /// Checks modulo `n` that `squarings` squarings take `root` to `a` exactly if `a` is a square.
    /// Returns zero for a non-square: what was computed may be a root modulo one prime only.
    pub(super) fn check_root(
        &self,
        root: &Uint<L>,
        squarings: u32,
        a: &Uint<L>,
        is_square: Mask,
    ) -> Result<Uint<L>, Error> {
        let n = self.modulus();
        let is_root =
            n.square_few_times(&n.to_montgomery(root), squarings).equals(&n.to_montgomery(a));
        let is_sound = !(is_root ^ is_square) & uint::less(root, n.as_uint());
        release(uint::select(is_square, root, &Uint::ZERO), is_sound)
    }
}
