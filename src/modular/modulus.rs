//! An odd modulus, and single operations in Montgomery form.

use crate::backend::{self, Params};
use crate::ct::division::{DIGIT_BITS, Divisor};
use crate::ct::{Mask, uint, word, words};
use crate::widths::{SAVES_MEMORY, in_line_if_narrow, is_wide};
use crate::wipe::{Products, wiped};
use core::fmt;
use crypto_bigint::{Odd, Uint, Word};
use zeroize::{Zeroize, ZeroizeOnDrop};

/// `x R mod n`, below `n`, where `R` is 2^BITS. A working value: it lives on a stack that is
/// cleared afterwards, or in a type that wipes it.
#[derive(Clone, Copy)]
pub(crate) struct Montgomery<const L: usize>(pub(crate) Uint<L>);

impl<const L: usize> Montgomery<L> {
    pub(crate) const ZERO: Self = Self(Uint::ZERO);

    #[inline]
    pub(crate) fn equals(&self, other: &Self) -> Mask {
        uint::equal(&self.0, &other.0)
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> Mask {
        uint::is_zero(&self.0)
    }

    /// Overwrites `self` where `mask` is true.
    #[inline]
    pub(crate) fn assign(&mut self, mask: Mask, value: &Self) {
        uint::assign(mask, &mut self.0, &value.0);
    }
}

/// An odd modulus of up to `L` limbs, prepared for Montgomery arithmetic.
///
/// The modulus may be secret, and so may its bit length: a small modulus costs what the widest one
/// does. Operands are secret too, and need not be reduced. It is wiped on drop.
///
/// ```
/// use quadres::Modulus;
/// use quadres::crypto_bigint::{Odd, U256};
///
/// let n = Modulus::new(&Odd::new(U256::from(561u32)).unwrap());
/// assert_eq!(n.pow(&U256::from(37u8), &U256::from(35u8)), U256::from(265u32));
/// ```
#[derive(Clone)]
pub struct Modulus<const L: usize> {
    pub(super) params: Params<L>,
    pub(super) one: Montgomery<L>,
    /// `R^2 mod n`.
    pub(super) radix_squared: Uint<L>,
}

impl<const L: usize> Modulus<L> {
    /// Fills a slot until a real modulus takes it.
    pub(crate) const EMPTY: Self = Self {
        params: Params { n: Uint::ZERO, neg_inverse: 0, public_spare_bits: 0 },
        one: Montgomery::ZERO,
        radix_squared: Uint::ZERO,
    };

    /// Prepares `n`, at the cost of about six products.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
    /// assert_eq!(n.residue(&U64::from(100u8)).retrieve(), U64::from(9u8));
    /// ```
    #[must_use]
    pub fn new(n: &Odd<Uint<L>>) -> Self {
        wiped::<Products<L>, _>(|| Self::from_odd(n.as_ref()))
    }

    /// The modulus as an integer. A copy of it is the caller's to wipe.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
    /// assert_eq!(n.as_uint(), &U64::from(91u8));
    /// ```
    #[must_use]
    pub fn as_uint(&self) -> &Uint<L> {
        &self.params.n
    }

    /// [`Self::new`] for an `n` that the caller knows to be odd.
    pub(crate) fn from_odd(n: &Uint<L>) -> Self {
        let mut modulus = Self::EMPTY;
        modulus.set_odd(n);
        modulus
    }

    /// [`Self::from_odd`] in place, which takes less stack.
    #[inline(never)]
    pub(crate) fn set_odd(&mut self, n: &Uint<L>) {
        debug_assert!(n.as_words()[0] & 1 == 1);
        self.params.n = *n;
        self.params.neg_inverse = word::invert_word(n.as_words()[0], Word::BITS).wrapping_neg();

        // Long division by a multiple of n takes R a quarter of the way to R^2, or at some widths half. From there
        // squarings are faster.
        let multiple: Divisor<L> = Divisor::multiple_of(n);
        let mut power: Uint<L> = multiple.reduce(&uint::sub(&Uint::ZERO, &multiple.value).0);
        let squarings: u32 = if const { L.is_multiple_of(2) } { 2 } else { 1 };
        multiple.append(&mut power, (Uint::<L>::BITS / DIGIT_BITS) as usize >> squarings, |_| 0);
        backend::square(&mut power, squarings, &self.params);

        // That is R^2 only partly reduced. Dividing by R reduces a value fully.
        self.one = Montgomery(self.divide_by_radix(&power));
        self.radix_squared = self.mul_integer(&power, &self.one);
    }

    /// [`Self::from_odd`] for a public `n`, whose products may then depend on its length. Not for
    /// use with [`Self::fold_wide`].
    pub(crate) fn from_odd_vartime(n: &Uint<L>) -> Self {
        let mut modulus = Self::from_odd(n);
        modulus.params.public_spare_bits = n.leading_zeros_vartime().into();
        modulus
    }

    /// `x / R mod n`, below `n`.
    fn divide_by_radix(&self, x: &Uint<L>) -> Uint<L> {
        in_line_if_narrow::<L, _>(|| {
            let mut folded = Uint::ZERO;
            self.fold_wide(&mut folded, &mut [x.to_words(), [0; L]]);
            self.reduce_once(&folded)
        })
    }

    /// Sets `folded` to some integer that is `wide / R` modulo `n`, and uses `wide` as scratch. That
    /// has the Jacobi symbol of `wide`, since `R` is a square.
    #[inline(always)]
    pub(crate) fn fold_wide(&self, folded: &mut Uint<L>, wide: &mut [[Word; L]; 2]) {
        backend::reduce(folded, wide, &self.params);
    }

    /// Takes `x < 2n`, returns `x < n`.
    #[inline]
    fn reduce_once(&self, x: &Uint<L>) -> Uint<L> {
        let reduced = uint::reduce_once(x, Mask::FALSE, self.as_uint());
        debug_assert!(reduced < self.params.n);
        reduced
    }

    /// `a b / R mod n`, below `n`. Takes `b < n` and any `a`.
    #[inline]
    fn product(&self, a: &Uint<L>, b: &Uint<L>) -> Uint<L> {
        debug_assert!(b < self.as_uint());
        if const { !is_wide(L) && !SAVES_MEMORY } {
            return backend::narrow_product(a, b, &self.params);
        }
        in_line_if_narrow::<L, _>(|| {
            let mut product = *a;
            backend::mul(&mut product, b, &self.params);
            self.reduce_once(&product)
        })
    }

    /// The plain product of a plain integer, which need not be reduced, and `b`.
    #[inline]
    pub(crate) fn mul_integer(&self, a: &Uint<L>, b: &Montgomery<L>) -> Uint<L> {
        self.product(a, &b.0)
    }

    /// Converts an integer of any width.
    pub(crate) fn to_montgomery<const W: usize>(&self, x: &Uint<W>) -> Montgomery<L> {
        let mut sum = Montgomery::ZERO;
        for (index, words) in x.as_words().chunks(L).rev().enumerate() {
            let mut chunk = Uint::<L>::ZERO;
            for (target, &word) in chunk.as_mut_words().iter_mut().zip(words) {
                *target = word;
            }
            sum = self.shift_in((index > 0).then_some(&sum), &chunk);
        }
        sum
    }

    /// `high R + low`: one step of converting a long integer from its top.
    #[inline(always)]
    pub(crate) fn shift_in(&self, high: Option<&Montgomery<L>>, low: &Uint<L>) -> Montgomery<L> {
        let low = Montgomery(self.product(low, &self.radix_squared));
        match high {
            None => low,
            Some(high) => self.add(&Montgomery(self.product(&high.0, &self.radix_squared)), &low),
        }
    }

    pub(crate) fn to_integer(&self, x: &Montgomery<L>) -> Uint<L> {
        self.divide_by_radix(&x.0)
    }

    /// `x mod n`, for an integer of any width.
    pub(crate) fn remainder<const W: usize>(&self, x: &Uint<W>) -> Uint<L> {
        self.to_integer(&self.to_montgomery(x))
    }

    /// `(x - remainder) / n` modulo `R`, from the low words of an `x` that has this remainder.
    pub(crate) fn exact_quotient(&self, x: &Uint<L>, remainder: &Uint<L>) -> Uint<L> {
        let (mut quotient, Params { n, neg_inverse, .. }) =
            (uint::sub(remainder, x).0, &self.params);
        words::negated_quotient::<L>(quotient.as_mut_words(), n.as_words(), *neg_inverse);
        quotient
    }

    pub(crate) fn one(&self) -> Montgomery<L> {
        self.one
    }

    #[inline]
    pub(crate) fn mul(&self, a: &Montgomery<L>, b: &Montgomery<L>) -> Montgomery<L> {
        Montgomery(self.product(&a.0, &b.0))
    }

    #[inline]
    pub(crate) fn square(&self, a: &Montgomery<L>) -> Montgomery<L> {
        in_line_if_narrow::<L, _>(|| {
            let mut square = a.0;
            backend::square(&mut square, 1, &self.params);
            Montgomery(self.reduce_once(&square))
        })
    }

    /// `a^(2^times)`.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    pub(crate) fn square_repeatedly(&self, a: &Montgomery<L>, times: u32) -> Montgomery<L> {
        if times < 4 { self.square_few_times(a, times) } else { self.square_many_times(a, times) }
    }

    #[inline(always)]
    pub(crate) fn square_few_times(&self, a: &Montgomery<L>, times: u32) -> Montgomery<L> {
        (0..times).fold(*a, |power, _| self.square(&power))
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn square_many_times(&self, a: &Montgomery<L>, times: u32) -> Montgomery<L> {
        // One product at the end is cheaper than a full reduction after each square.
        let mut power = a.0;
        backend::square(&mut power, times, &self.params);
        Montgomery(self.mul_integer(&power, &self.one))
    }

    #[inline]
    pub(crate) fn add(&self, a: &Montgomery<L>, b: &Montgomery<L>) -> Montgomery<L> {
        Montgomery(uint::add_mod(&a.0, &b.0, self.as_uint()))
    }

    #[inline]
    pub(crate) fn sub(&self, a: &Montgomery<L>, b: &Montgomery<L>) -> Montgomery<L> {
        Montgomery(uint::sub_mod(&a.0, &b.0, self.as_uint()))
    }

    #[inline]
    pub(crate) fn neg(&self, a: &Montgomery<L>) -> Montgomery<L> {
        self.sub(&Montgomery::ZERO, a)
    }

    /// `-a mod n`, for a plain integer below `n`.
    #[inline]
    pub(crate) fn neg_integer(&self, a: &Uint<L>) -> Uint<L> {
        uint::sub_mod(&Uint::ZERO, a, self.as_uint())
    }

    /// A fault: every value then converts to zero.
    #[cfg(test)]
    pub(crate) fn without_constants(&self) -> Self {
        Self { params: self.params.clone(), one: self.one, radix_squared: Uint::ZERO }
    }

    /// `n - 1`.
    pub(crate) fn predecessor(&self) -> Uint<L> {
        let mut even = self.params.n;
        even.as_mut_words()[0] ^= 1;
        even
    }
}

impl<const L: usize> Drop for Modulus<L> {
    // One copy of the loops saves flash.
    #[inline(never)]
    fn drop(&mut self) {
        uint::wipe(&mut self.params.n);
        self.params.neg_inverse.zeroize();
        uint::wipe(&mut self.one.0);
        uint::wipe(&mut self.radix_squared);
    }
}

impl<const L: usize> ZeroizeOnDrop for Modulus<L> {}

impl<const L: usize> fmt::Debug for Modulus<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Modulus").finish_non_exhaustive()
    }
}
