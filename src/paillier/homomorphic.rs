//! Computing on encrypted numbers.

use super::{Ciphertext, PublicKey};
use crate::ct::{Mask, Steady, declassify, uint};
use crate::error::{Error, ensure, ensure_length};
use crate::modular::{Digits, MAX_TERMS, Montgomery, SquaredModulus, ensure_bounded};
use crate::wipe::{Both, Moved, Powers, Single, SquaredPowers, in_own_frame, wiped};
use core::slice;
use crypto_bigint::{Int, Uint};

impl<const L: usize> PublicKey<L> {
    /// A ciphertext of the sum, modulo `n`. See [when to rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(70u8), &mut rng)?;
    /// let b = public.encrypt(&U128::from(10u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.add(&a, &b)?)?, U128::from(3u8)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add(&self, a: &Ciphertext<L>, b: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        let squared = SquaredModulus::new(self.prepared());
        let product = squared.mul(&self.enter(&squared, a)?, &self.enter(&squared, b)?);
        self.leave(&squared.to_plain(&product))
    }

    /// A ciphertext of `a` less `b`, modulo `n`. See [when to rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(3u8), &mut rng)?;
    /// let b = public.encrypt(&U128::from(5u8), &mut rng)?;
    /// let difference = key.decrypt(&public.sub(&a, &b)?)?;
    /// assert_eq!(public.plaintext_to_signed(&difference)?, I128::from(-2i8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sub(&self, a: &Ciphertext<L>, b: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        let squared = SquaredModulus::new(self.prepared());
        let (a, mut b) = (self.enter(&squared, a)?, [self.enter(&squared, b)?]);
        ensure_units(squared.invert_each(&mut b, &mut [Montgomery::ZERO]))?;
        self.leave(&squared.to_plain(&squared.mul(&a, &b[0])))
    }

    /// A ciphertext of the sum with a plaintext, modulo `n`. Whoever sees both ciphertexts can work
    /// the plaintext out, until you [rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], or the [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(40u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.add_plain(&a, &U128::from(2u8))?)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add_plain(
        &self,
        a: &Ciphertext<L>,
        plaintext: &Uint<L>,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<Single<Both<Powers<L>, Moved<Ciphertext<L>>>>, _>(|| {
            self.check_plaintext(plaintext)?;
            let squared = SquaredModulus::new(self.prepared());
            self.leave(&squared.mul(&self.enter(&squared, a)?, &self.generator_power(plaintext)))
        })
    }

    /// A ciphertext of the product with a secret `scalar`, modulo `n`. Its sign is secret too.
    ///
    /// The time depends on `bits`, a public bound on the length of its absolute value. See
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

    /// A ciphertext of the sum of the products that [`Self::mul`] would give, or of 0 for empty slices.
    /// The products share their squarings, and long slices fill SIMD lanes.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length, or those of [`Self::mul`].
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
            let squared = SquaredModulus::new(self.prepared());
            let (mut product, bits) = (squared.one(), bits.min(Uint::<E>::BITS));
            let (mut bases, mut sizes) = ([Digits::ZERO; MAX_TERMS], [Uint::<E>::ZERO; MAX_TERMS]);
            for (ciphertexts, scalars) in
                ciphertexts.chunks(MAX_TERMS).zip(scalars.chunks(MAX_TERMS))
            {
                let bases = &mut bases[..ciphertexts.len()];
                for (base, ciphertext) in bases.iter_mut().zip(ciphertexts) {
                    *base = squared.to_montgomery(ciphertext.0.as_flattened());
                }
                in_own_frame(|| take_signs(&squared, bases, scalars, &mut sizes))?;
                squared.multiply_powers(&mut product, bases, &sizes, bits);
            }
            Ok(Ciphertext(squared.n.join_plain(&squared.to_plain(&product))))
        })
    }

    fn enter(
        &self,
        squared: &SquaredModulus<'_, L>,
        a: &Ciphertext<L>,
    ) -> Result<Digits<L>, Error> {
        self.check_ranges(slice::from_ref(a))?;
        Ok(squared.to_montgomery(a.0.as_flattened()))
    }

    /// Takes a plain product of ciphertexts, and checks that they were units.
    fn leave(&self, plain: &Digits<L>) -> Result<Ciphertext<L>, Error> {
        self.check_unit(&Montgomery(plain.low()))?;
        Ok(Ciphertext(self.prepared().join_plain(plain)))
    }
}

fn ensure_units(are_units: Mask) -> Result<(), Error> {
    // Every sound ciphertext passes.
    ensure(declassify(are_units), Error::CiphertextNotUnit)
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
