//! Products of encrypted numbers with secret scalars.

use super::public_key::ensure_units;
use super::{Ciphertext, PublicKey};
use crate::ct::{Steady, uint};
use crate::error::{Error, ensure_length};
use crate::modular::{Digits, MAX_TERMS, Montgomery, SquaredModulus, ensure_bounded};
use crate::wipe::{Both, Exponents, Moved, SquaredPowers, in_own_frame, wiped};
use core::slice;
use crypto_bigint::{Int, Uint};

impl<const L: usize> PublicKey<L> {
    /// A ciphertext of the product with a secret `scalar`, modulo `n`.
    ///
    /// The time depends on `bits`, a public bound on the scalar's length. See
    /// [when to rerandomise](super#when-to-rerandomise): a scalar of 0 always gives the ciphertext 1.
    ///
    /// # Errors
    ///
    /// [`Error::ExponentAboveBound`] if the scalar is longer, or the
    /// [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(6u8), &mut rng)?;
    /// let product = public.mul_unsigned(&a, &U256::MAX, 256)?;
    /// assert_eq!(key.decrypt(&product)?, U128::from(48u8)); // 6 (2^256 - 1) mod 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul_unsigned<const E: usize>(
        &self,
        a: &Ciphertext<L>,
        scalar: &Uint<E>,
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        self.dot_unsigned(slice::from_ref(a), slice::from_ref(scalar), bits)
    }

    /// [`Self::mul_unsigned`] for a scalar whose sign is secret too. `bits` bounds its absolute value.
    ///
    /// **Do not pass a `Uint` through `as_int()`.** That makes it negative if its top bit is set, as
    /// in half of all curve scalars, and the product is then wrong with no error.
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul_unsigned`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(6u8), &mut rng)?;
    /// let product = key.decrypt(&public.mul(&a, &I64::from(-5), 8)?)?;
    /// assert_eq!(public.plaintext_to_signed(&product)?, I128::from(-30i8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul<const E: usize>(
        &self,
        a: &Ciphertext<L>,
        scalar: &Int<E>,
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        self.dot(slice::from_ref(a), slice::from_ref(scalar), bits)
    }

    /// A ciphertext of the sum of the products that [`Self::mul_unsigned`] would give, or of 0 for
    /// empty slices. The products share their squarings, and long slices fill SIMD lanes.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length, or those of [`Self::mul_unsigned`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut amounts = [Ciphertext::default(); 2];
    /// public.encrypt_batch(&[10u8, 4].map(U128::from), &mut amounts, &mut rng)?;
    /// let sum = public.dot_unsigned(&amounts, &[3u8, 5].map(U64::from), 8)?;
    /// assert_eq!(key.decrypt(&sum)?, U128::from(50u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn dot_unsigned<const E: usize>(
        &self,
        ciphertexts: &[Ciphertext<L>],
        scalars: &[Uint<E>],
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        ensure_length(scalars.len(), ciphertexts.len())?;
        self.check_ranges(ciphertexts)?;
        wiped::<Both<SquaredPowers<L>, Exponents<E>>, _>(|| {
            scalars.iter().try_for_each(|scalar| ensure_bounded(scalar, bits))?;
            // The result cannot tell: any base gives 1 with a scalar of 0.
            in_own_frame(|| self.check_units(ciphertexts))?;
            self.multiply_chunks(ciphertexts, scalars, |squared, product, bases, scalars| {
                squared.multiply_powers(product, bases, scalars, bits.min(Uint::<E>::BITS));
                Ok(())
            })
        })
    }

    /// [`Self::dot_unsigned`] for scalars whose signs are secret too.
    ///
    /// **Do not pass a `Uint` through `as_int()`**, which makes it negative if its top bit is set.
    ///
    /// # Errors
    ///
    /// Those of [`Self::dot_unsigned`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut amounts = [Ciphertext::default(); 2];
    /// public.encrypt_batch(&[10u8, 4].map(U128::from), &mut amounts, &mut rng)?;
    /// let sum = public.dot(&amounts, &[5, -2].map(I64::from), 8)?;
    /// assert_eq!(key.decrypt(&sum)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn dot<const E: usize>(
        &self,
        ciphertexts: &[Ciphertext<L>],
        scalars: &[Int<E>],
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        ensure_length(scalars.len(), ciphertexts.len())?;
        self.check_ranges(ciphertexts)?;
        wiped::<Both<SquaredPowers<L>, Moved<[Uint<E>; MAX_TERMS]>>, _>(|| {
            scalars
                .iter()
                .try_for_each(|scalar| ensure_bounded(&uint::size_and_sign(scalar).0, bits))?;
            let mut sizes = [Uint::<E>::ZERO; MAX_TERMS];
            self.multiply_chunks(ciphertexts, scalars, |squared, product, bases, scalars| {
                in_own_frame(|| take_signs(squared, bases, scalars, &mut sizes))?;
                squared.multiply_powers(product, bases, &sizes, bits.min(Uint::<E>::BITS));
                Ok(())
            })
        })
    }

    /// Starts with a plain 1, and lets `multiply` take in up to [`MAX_TERMS`] bases and scalars at a time.
    #[inline(always)]
    fn multiply_chunks<S>(
        &self,
        ciphertexts: &[Ciphertext<L>],
        scalars: &[S],
        mut multiply: impl FnMut(
            &SquaredModulus<'_, L>,
            &mut Digits<L>,
            &mut [Digits<L>],
            &[S],
        ) -> Result<(), Error>,
    ) -> Result<Ciphertext<L>, Error> {
        let squared = self.squared();
        let (mut product, mut bases) = (Digits::PLAIN_ONE, [Digits::ZERO; MAX_TERMS]);
        for (ciphertexts, scalars) in ciphertexts.chunks(MAX_TERMS).zip(scalars.chunks(MAX_TERMS)) {
            let bases = &mut bases[..ciphertexts.len()];
            for (base, ciphertext) in bases.iter_mut().zip(ciphertexts) {
                *base = squared.enter(&ciphertext.0);
            }
            multiply(&squared, &mut product, bases, scalars)?;
        }
        Ok(Ciphertext(squared.n.join_plain(&product)))
    }
}

/// Inverts each of up to [`MAX_TERMS`] bases whose scalar is negative, and sets `sizes` to the
/// absolute values.
fn take_signs<const L: usize, const E: usize>(
    squared: &SquaredModulus<'_, L>,
    bases: &mut [Digits<L>],
    scalars: &[Int<E>],
    sizes: &mut [Uint<E>],
) -> Result<(), Error> {
    let (mut inverses, len) = ([Digits::ZERO; MAX_TERMS], bases.len().min(MAX_TERMS));
    inverses.iter_mut().zip(&*bases).for_each(|(inverse, base)| *inverse = *base);
    ensure_units(
        squared.invert_each(&mut inverses[..len], &mut [Montgomery::ZERO; MAX_TERMS][..len]),
    )?;
    for ((base, inverse), (size, scalar)) in
        bases.iter_mut().zip(&inverses).zip(sizes.iter_mut().zip(scalars))
    {
        let is_negative;
        (*size, is_negative) = uint::size_and_sign(scalar);
        base.assign(is_negative, inverse);
    }
    Ok(())
}
