//! The modulus `n^2`, and single operations on two digits in base `n`.

use crate::backend::{self, Wide};
use crate::ct::words::{self, ANY_WIDTH};
use crate::ct::{Mask, uint};
use crate::modular::workbench::LaneValue;
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::{Uint, Word};

/// `[a, b]` for `a - b n` modulo `n^2`, with both below `n`. It is in Montgomery form, with the radix
/// of `n`, unless it is called plain.
#[derive(Clone, Copy)]
pub(crate) struct Digits<const L: usize>(pub(super) Wide<L>);

impl<const L: usize> Digits<L> {
    pub(crate) const ZERO: Self = Self([[0; L]; 2]);
    pub(crate) const PLAIN_ONE: Self = Self([Uint::<L>::ONE.to_words(), [0; L]]);

    pub(crate) fn new(low: &Uint<L>, high: &Uint<L>) -> Self {
        Self([low.to_words(), high.to_words()])
    }

    /// `a`, which is the value modulo `n`.
    pub(crate) fn low(&self) -> Uint<L> {
        Uint::from_words(self.0[0])
    }

    /// `b`.
    pub(crate) fn high(&self) -> Uint<L> {
        Uint::from_words(self.0[1])
    }

    pub(crate) fn equals(&self, other: &Self) -> Mask {
        words::equal::<ANY_WIDTH>(self.0.as_flattened(), other.0.as_flattened())
    }

    /// Overwrites `self` where `mask` is true.
    pub(crate) fn assign(&mut self, mask: Mask, value: &Self) {
        for (digit, new) in self.0.iter_mut().zip(&value.0) {
            words::assign::<L>(mask, digit, new);
        }
    }
}

impl<const L: usize> LaneValue for Digits<L> {
    const EMPTY: Self = Self::ZERO;

    fn words(&self) -> &[Word] {
        self.0.as_flattened()
    }

    fn words_mut(&mut self) -> &mut [Word] {
        self.0.as_flattened_mut()
    }
}

/// The high digits of `R` and `R^2`: all that a [`SquaredModulus`] knows beyond `n`.
#[derive(Clone)]
pub(crate) struct HighDigits<const L: usize>([Uint<L>; 2]);

impl<const L: usize> HighDigits<L> {
    pub(crate) const EMPTY: Self = Self([Uint::ZERO; 2]);
}

/// They are wiped like the [`Modulus`] beside them.
impl<const L: usize> Drop for HighDigits<L> {
    fn drop(&mut self) {
        self.0.iter_mut().for_each(uint::wipe);
    }
}

/// Takes about sixteen products to make, unless its [`HighDigits`] were kept.
pub(crate) struct SquaredModulus<'a, const L: usize> {
    pub(crate) n: &'a Modulus<L>,
    pub(super) one: Digits<L>,
    /// `R^2`, plain.
    pub(super) radix_squared: Digits<L>,
}

impl<'a, const L: usize> SquaredModulus<'a, L> {
    /// Takes `n >= 3`.
    #[inline(never)]
    pub(crate) fn new(n: &'a Modulus<L>) -> Self {
        let guess = Digits::new(&n.radix_squared, &Uint::ZERO);
        let mut squared = Self { n, one: guess, radix_squared: guess };
        // The guess is right modulo n, so over R^2 it is 1 - e n. That makes R^2 its product with 1 + e n.
        let error = squared.to_plain(&squared.to_plain(&guess)).high();
        let correction = n.mul_integer(&error, &n.to_montgomery(&n.radix_squared));
        squared.radix_squared.0[1] = n.neg_integer(&correction).to_words();
        squared.one = squared.to_plain(&squared.radix_squared);
        squared
    }

    pub(crate) fn with(n: &'a Modulus<L>, HighDigits([one, square]): &HighDigits<L>) -> Self {
        Self {
            n,
            one: Digits::new(&n.one.0, one),
            radix_squared: Digits::new(&n.radix_squared, square),
        }
    }

    pub(crate) fn high_digits(&self) -> HighDigits<L> {
        HighDigits([self.one.high(), self.radix_squared.high()])
    }

    pub(crate) fn one(&self) -> Digits<L> {
        self.one
    }

    /// If one operand is plain, so is the product.
    #[inline(never)]
    pub(crate) fn mul(&self, x: &Digits<L>, y: &Digits<L>) -> Digits<L> {
        let mut product = *x;
        backend::mul_squared(&mut product.0, &y.0, &self.n.params);
        product
    }

    #[inline(never)]
    pub(crate) fn add(&self, x: &Digits<L>, y: &Digits<L>) -> Digits<L> {
        let n = self.n.as_uint();
        let low = uint::add_mod(&x.low(), &y.low(), n);
        let mut sum = Digits::new(&low, &uint::add_mod(&x.high(), &y.high(), n));
        backend::decrement_where(uint::less(&low, &x.low()), &mut sum.0[1], n.as_words());
        sum
    }

    /// Converts an integer of any number of times `L` limbs.
    #[inline(never)]
    pub(crate) fn to_montgomery(&self, integer: &[Word]) -> Digits<L> {
        let mut sum = Digits::ZERO;
        for (index, piece) in integer.as_chunks::<L>().0.iter().rev().enumerate() {
            let piece = self.mul(&Digits([*piece, [0; L]]), &self.radix_squared);
            sum = match index {
                0 => piece,
                _ => self.add(&self.mul(&sum, &self.radix_squared), &piece),
            };
        }
        sum
    }

    /// Converts an integer below `n^2`, with fewer products.
    pub(crate) fn enter(&self, integer: &Wide<L>) -> Digits<L> {
        self.mul(&self.n.split_plain(integer), &self.radix_squared)
    }

    /// `x / R`.
    pub(crate) fn to_plain(&self, x: &Digits<L>) -> Digits<L> {
        self.mul(x, &Digits::PLAIN_ONE)
    }

    /// Replaces each value by its inverse, with one inverse modulo `n` for them all. Returns whether
    /// they are all units. `products` is scratch of the same length.
    pub(crate) fn invert_each(
        &self,
        values: &mut [Digits<L>],
        products: &mut [Montgomery<L>],
    ) -> Mask {
        let (n, mut product) = (self.n, self.n.one());
        for (before, value) in products.iter_mut().zip(&*values) {
            (*before, product) = (product, n.mul(&product, &Montgomery(value.low())));
        }
        let (mut inverse, exists) = n.inverse(&product);
        for (before, value) in products.iter().zip(values).rev() {
            let guess = Digits::new(&n.mul(&inverse, before).0, &Uint::ZERO);
            inverse = n.mul(&inverse, &Montgomery(value.low()));
            // Newton's step: times 2 less the product, which differs from 1 in its high digit alone.
            let (one, near_one) = (Montgomery(self.one.high()), self.mul(value, &guess).high());
            let high = n.sub(&n.add(&one, &one), &Montgomery(near_one));
            *value = self.mul(&guess, &Digits::new(&self.one.low(), &high.0));
        }
        exists
    }
}

impl<const L: usize> Modulus<L> {
    /// `low + high n`.
    #[inline(never)]
    pub(crate) fn join_digits(&self, low: &Uint<L>, high: &Uint<L>) -> Wide<L> {
        let mut sum = [low.to_words(), [0; L]];
        words::mul_add_wide::<L>(
            sum.as_flattened_mut(),
            self.as_uint().as_words(),
            high.as_words(),
        );
        sum
    }

    /// The integer below `n^2` that plain digits stand for.
    pub(crate) fn join_plain(&self, plain: &Digits<L>) -> Wide<L> {
        self.join_digits(&plain.low(), &self.neg_integer(&plain.high()))
    }

    /// The plain digits of an integer below `n^2`.
    #[inline(never)]
    pub(crate) fn split_plain(&self, integer: &Wide<L>) -> Digits<L> {
        let low = self.remainder_of_wide(integer);
        // The division is exact, and its quotient is below n, so the low half settles it.
        let high = self.exact_quotient(&Uint::from_words(integer[0]), &low);
        Digits::new(&low, &self.neg_integer(&high))
    }

    /// [`Self::to_montgomery`] for twice the width.
    #[cfg(feature = "modulus-proof")]
    pub(crate) fn reduce_double(&self, [low, high]: &Wide<L>) -> Montgomery<L> {
        let high = self.to_montgomery(&Uint::from_words(*high));
        self.shift_in(Some(&high), &Uint::from_words(*low))
    }

    /// Takes an integer below `n^2`.
    pub(crate) fn remainder_of_wide(&self, integer: &Wide<L>) -> Uint<L> {
        self.mul_integer(&self.radix_squared, &self.wide_over_radix(integer))
    }

    /// `integer / R` modulo `n`, for an integer below `n^2`.
    #[inline(never)]
    pub(crate) fn wide_over_radix(&self, integer: &Wide<L>) -> Montgomery<L> {
        let mut folded = Uint::ZERO;
        self.fold_wide(&mut folded, &mut { *integer });
        Montgomery(uint::reduce_once(&folded, Mask::FALSE, self.as_uint()))
    }
}
