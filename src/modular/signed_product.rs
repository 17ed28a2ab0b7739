//! Products of powers whose exponents have secret signs.

use super::pow::ensure_bounded;
use super::product::MAX_TERMS;
use super::{Modulus, Montgomery};
use crate::ct::{Mask, int, uint};
use crate::error::{Error, ensure_length};
use crate::wipe::{Both, Moved, PowerBatches, wiped};
use crypto_bigint::{Int, Uint};
use subtle::CtOption;

type Terms<const L: usize> = [Uint<L>; MAX_TERMS];

impl<const L: usize> Modulus<L> {
    /// [`Self::pow_product`] for exponents whose signs are secret too, as in [`Self::pow_signed`]. `bits` bounds their
    /// absolute values. It is none if a base with a negative exponent shares a factor with `n`.
    ///
    /// The exponents are borrowed one by one, so those of [`SecretInt`](crate::SecretInt)s need no copies.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length, or [`Error::ExponentAboveBound`].
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{I64, Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(101u8)).unwrap());
    /// let product = n.pow_product_signed(&[6u8, 3].map(U64::from), &[&I64::from(2), &I64::from(-2)], 8)?;
    /// assert_eq!(product.unwrap(), U64::from(4u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_product_signed<const E: usize>(
        &self,
        bases: &[Uint<L>],
        exponents: &[&Int<E>],
        bits: u32,
    ) -> Result<CtOption<Uint<L>>, Error> {
        ensure_length(exponents.len(), bases.len())?;
        wiped::<Both<PowerBatches<L>, Moved<(Terms<L>, Terms<E>)>>, _>(|| {
            exponents
                .iter()
                .try_for_each(|exponent| ensure_bounded(&uint::size_and_sign(exponent).0, bits))?;
            let (mut product, mut exists) = (self.one(), Mask::TRUE);
            let (mut chosen, mut sizes): (Terms<L>, Terms<E>) = ([Uint::ZERO; _], [Uint::ZERO; _]);
            for (bases, exponents) in bases.chunks(MAX_TERMS).zip(exponents.chunks(MAX_TERMS)) {
                let chosen = &mut chosen[..bases.len()];
                exists &= self.take_signs(bases, exponents, chosen, &mut sizes);
                self.multiply_powers(&mut product, chosen, &sizes, bits.min(Uint::<E>::BITS));
            }
            Ok(CtOption::new(self.to_integer(&product), exists.into()))
        })
    }

    /// Sets each of `chosen` to its base, or for a negative exponent to the inverse, and `sizes` to the absolute values.
    /// One inverse serves them all. Returns whether it exists.
    #[inline(never)]
    fn take_signs<const E: usize>(
        &self,
        bases: &[Uint<L>],
        exponents: &[&Int<E>],
        chosen: &mut [Uint<L>],
        sizes: &mut [Uint<E>],
    ) -> Mask {
        let mut product = self.one();
        for ((base, exponent), (before, size)) in
            bases.iter().zip(exponents).zip(chosen.iter_mut().zip(sizes))
        {
            let is_negative;
            (*before, (*size, is_negative)) = (product.0, uint::size_and_sign(exponent));
            product.assign(is_negative, &self.mul(&product, &self.to_montgomery(base)));
        }
        let (mut inverse, exists) = self.inverse(&product);
        for ((base, exponent), chosen) in bases.iter().zip(exponents).zip(chosen).rev() {
            let is_negative: Mask = int::is_negative(exponent);
            *chosen = uint::select(
                is_negative,
                &self.to_integer(&self.mul(&inverse, &Montgomery(*chosen))),
                base,
            );
            inverse.assign(is_negative, &self.mul(&inverse, &self.to_montgomery(base)));
        }
        exists
    }
}
