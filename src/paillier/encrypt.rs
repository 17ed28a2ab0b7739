//! Encryption with the public key.

use super::{Ciphertext, PublicKey};
use crate::backend::MAX_ENGINE_LANES;
use crate::error::{Error, ensure_length};
use crate::modular::Digits;
use crate::random::with_source;
use crate::wipe::{Batches, Single, SquaredPowers, in_own_frame, wiped};
use core::slice;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

impl<const L: usize> PublicKey<L> {
    /// Encrypts a number below `n`, with fresh randomness.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = public.encrypt(&U128::from(42u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&ciphertext)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt<R: TryCryptoRng + ?Sized>(
        &self,
        plaintext: &Uint<L>,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        let mut out = Ciphertext::default();
        self.encrypt_batch(slice::from_ref(plaintext), slice::from_mut(&mut out), rng).map(|()| out)
    }

    /// [`Self::encrypt`] for each of `plaintexts`, several at a time in SIMD lanes.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length, or [`Error::PlaintextOutOfRange`];
    /// `out` is then untouched. After a `Generator` error it holds placeholders.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut votes = [Ciphertext::default(); 3];
    /// public.encrypt_batch(&[1u8, 0, 1].map(U128::from), &mut votes, &mut rng)?;
    /// assert_eq!(key.decrypt(&votes[2])?, U128::ONE);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_batch<R: TryCryptoRng + ?Sized>(
        &self,
        plaintexts: &[Uint<L>],
        out: &mut [Ciphertext<L>],
        rng: &mut R,
    ) -> Result<(), Error> {
        ensure_length(out.len(), plaintexts.len())?;
        wiped::<SquaredPowers<L>, _>(|| {
            plaintexts.iter().try_for_each(|plaintext| self.check_plaintext(plaintext))?;
            // The generator is judged before anything is encrypted, so its draws wait in `out`.
            let drawn = in_own_frame(|| {
                with_source(rng, |source| {
                    let mut unit = Uint::ZERO;
                    out.iter_mut().try_for_each(|Ciphertext([low, _])| {
                        self.modulus.tested_unit(&mut unit, source).map(|()| *low = unit.to_words())
                    })
                })
            });
            drawn.inspect_err(|_| out.fill(Ciphertext::default()))?;
            self.encrypt_in_place(plaintexts, out);
            Ok(())
        })
    }

    /// Exactly `(1 + n)^plaintext randomness^n mod n^2`, for a protocol that proves something about
    /// its ciphertexts. The randomness is taken modulo `n`.
    ///
    /// Take it from [`Self::draw_randomness`], and use it once. Whoever knows or guesses it can read the
    /// plaintext, and two uses give away the difference of their plaintexts.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], or [`Error::NotUnit`] if the randomness shares a factor with `n`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = public.encrypt_with_randomness(&U128::from(42u8), &U128::from(23u8))?;
    /// assert_eq!(ciphertext.to_uint(), U256::from(3840u32)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_with_randomness(
        &self,
        plaintext: &Uint<L>,
        randomness: &Uint<L>,
    ) -> Result<Ciphertext<L>, Error> {
        let (plaintexts, randomness) = (slice::from_ref(plaintext), slice::from_ref(randomness));
        let mut out = Ciphertext::default();
        self.encrypt_batch_with_randomness(plaintexts, randomness, slice::from_mut(&mut out))?;
        Ok(out)
    }

    /// [`Self::encrypt_with_randomness`] for each of `plaintexts`, several at a time in SIMD lanes.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the three slices have one length, or those of
    /// [`Self::encrypt_with_randomness`]. `out` is then untouched.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (plaintexts, randomness) = ([42u8, 0].map(U128::from), [23u8, 1].map(U128::from));
    /// let mut out = [Ciphertext::default(); 2];
    /// public.encrypt_batch_with_randomness(&plaintexts, &randomness, &mut out)?;
    /// assert_eq!(out.map(|each| each.to_uint()), [3840u32, 1].map(U256::from)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_batch_with_randomness(
        &self,
        plaintexts: &[Uint<L>],
        randomness: &[Uint<L>],
        out: &mut [Ciphertext<L>],
    ) -> Result<(), Error> {
        ensure_length(randomness.len(), plaintexts.len())?;
        ensure_length(out.len(), plaintexts.len())?;
        wiped::<SquaredPowers<L>, _>(|| {
            plaintexts.iter().try_for_each(|plaintext| self.check_plaintext(plaintext))?;
            self.check_randomness(randomness)?;
            for (Ciphertext([low, _]), unit) in out.iter_mut().zip(randomness) {
                *low = unit.to_words();
            }
            self.encrypt_in_place(plaintexts, out);
            Ok(())
        })
    }

    /// Randomness for one encryption: a uniform unit below `n`.
    ///
    /// # Errors
    ///
    /// A `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let randomness = public.draw_randomness(&mut rng)?;
    /// let ciphertext = public.encrypt_with_randomness(&U128::ONE, &randomness)?;
    /// assert_eq!(key.recover_randomness(&ciphertext)?, randomness);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn draw_randomness<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<Zeroizing<Uint<L>>, Error> {
        wiped::<Single<Batches<L>>, _>(|| self.draw_unit(rng).map(Zeroizing::new))
    }

    /// A ciphertext of the same number that nobody can link to `ciphertext`. It costs an encryption.
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts), or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = public.encrypt(&U128::from(42u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.rerandomize(&ciphertext, &mut rng)?)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rerandomize<R: TryCryptoRng + ?Sized>(
        &self,
        ciphertext: &Ciphertext<L>,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<SquaredPowers<L>, _>(|| {
            self.check_ciphertexts(slice::from_ref(ciphertext))?;
            let unit: Uint<L> = self.draw_unit(rng)?;
            let squared = self.squared();
            let mut zero = [squared.to_montgomery(unit.as_words())];
            squared.raise_each_to_n_vartime(&mut zero);
            Ok(in_own_frame(|| {
                let product = squared.mul(&zero[0], &squared.n.split_plain(&ciphertext.0));
                Ciphertext(squared.n.join_plain(&product))
            }))
        })
    }

    #[inline(never)]
    pub(super) fn draw_unit<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<Uint<L>, Error> {
        let mut unit = Uint::ZERO;
        with_source(rng, |source| self.modulus.tested_unit(&mut unit, source))?;
        Ok(unit)
    }

    /// `(1 + n)^plaintext`, plain.
    pub(super) fn generator_power(&self, plaintext: &Uint<L>) -> Digits<L> {
        Digits::new(&Uint::ONE, &self.modulus().neg_integer(plaintext))
    }

    /// Each of `slots` starts with its randomness in its low half.
    #[inline(never)]
    fn encrypt_in_place(&self, plaintexts: &[Uint<L>], slots: &mut [Ciphertext<L>]) {
        let squared = self.squared();
        let mut values = [Digits::ZERO; MAX_ENGINE_LANES];
        for (slots, plaintexts) in
            slots.chunks_mut(MAX_ENGINE_LANES).zip(plaintexts.chunks(MAX_ENGINE_LANES))
        {
            let values = &mut values[..slots.len()];
            for (value, Ciphertext([randomness, _])) in values.iter_mut().zip(&*slots) {
                *value = squared.to_montgomery(randomness);
            }
            squared.raise_each_to_n_vartime(values);
            for ((slot, value), plaintext) in slots.iter_mut().zip(values).zip(plaintexts) {
                slot.0 =
                    squared.n.join_plain(&squared.mul(value, &self.generator_power(plaintext)));
            }
        }
    }
}
