//! Computing on encrypted bits.

use super::encrypt::message_bit;
use super::{Ciphertext, PublicKey};
use crate::ct::Mask;
use crate::ct::Steady;
use crate::error::{Error, ensure_length};
use crate::wipe::{Products, lend_bit, wiped};
use core::slice;
use subtle::Choice;

/// These run in constant time, and check only the range of a ciphertext: a bad symbol carries over
/// into the result, unless a second one cancels it, so use [`Self::check_ciphertexts`] on what
/// others send. [Rerandomise](crate::gm#when-to-rerandomise) a result before sending it.
impl<const L: usize> PublicKey<L> {
    /// An encryption of the XOR of two encrypted bits: their product.
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextZero`] or [`Error::CiphertextTooLarge`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let one = public.encrypt_bit(Choice::from(1), &mut rng)?;
    /// assert!(!bool::from(key.decrypt_bit(&public.xor(&one, &one)?)?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn xor(&self, a: &Ciphertext<L>, b: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        let mut out = *a;
        self.xor_slice(slice::from_mut(&mut out), slice::from_ref(b)).map(|()| out)
    }

    /// An encryption of the XOR of an encrypted bit and a secret plain one.
    ///
    /// # Errors
    ///
    /// As for [`Self::xor`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let zero = public.encrypt_bit(Choice::from(0), &mut rng)?;
    /// assert!(bool::from(key.decrypt_bit(&public.xor_plain(&zero, Choice::from(1))?)?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn xor_plain(
        &self,
        ciphertext: &Ciphertext<L>,
        bit: Choice,
    ) -> Result<Ciphertext<L>, Error> {
        let mut out = *ciphertext;
        lend_bit(bit, |bit| self.flip_each(slice::from_mut(&mut out), &|_| (*bit).into()))
            .map(|()| out)
    }

    /// An encryption of the opposite bit.
    ///
    /// # Errors
    ///
    /// As for [`Self::xor`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let zero = public.encrypt_bit(Choice::from(0), &mut rng)?;
    /// assert!(bool::from(key.decrypt_bit(&public.not(&zero)?)?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn not(&self, ciphertext: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        self.xor_plain(ciphertext, Choice::from(1))
    }

    /// XORs each bit of `other` into that of `target`.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if the lengths differ, or those of [`Self::xor`]. `target` is then
    /// untouched.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ([mut a, mut b], mut sum) = ([[Ciphertext::default(); 8]; 2], [0]);
    /// public.encrypt(&[0b1100], &mut a, &mut rng)?;
    /// public.encrypt(&[0b1010], &mut b, &mut rng)?;
    /// public.xor_slice(&mut a, &b)?;
    /// key.decrypt(&a, &mut sum)?;
    /// assert_eq!(sum, [0b0110]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn xor_slice(
        &self,
        target: &mut [Ciphertext<L>],
        other: &[Ciphertext<L>],
    ) -> Result<(), Error> {
        let _steady = Steady::new();
        ensure_length(other.len(), target.len())?;
        self.check_ranges(target)?;
        self.check_ranges(other)?;
        let n = &self.modulus.n;
        for (Ciphertext(value), Ciphertext(factor)) in target.iter_mut().zip(other) {
            *value = n.mul_integer(value, &n.to_montgomery(factor));
        }
        Ok(())
    }

    /// XORs the bits of a secret `message` into `target`, eight to a byte and high bit first.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `target` has eight ciphertexts for each byte, or those of
    /// [`Self::xor`]. `target` is then untouched.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut ciphertexts, mut sum) = ([Ciphertext::default(); 8], [0]);
    /// public.encrypt(b"a", &mut ciphertexts, &mut rng)?;
    /// public.xor_plain_slice(&mut ciphertexts, &[0x20])?;
    /// key.decrypt(&ciphertexts, &mut sum)?;
    /// assert_eq!(&sum, b"A");
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn xor_plain_slice(
        &self,
        target: &mut [Ciphertext<L>],
        message: &[u8],
    ) -> Result<(), Error> {
        ensure_length(target.len(), message.len().saturating_mul(8))?;
        self.flip_each(target, &|index| message_bit(message, index))
    }

    /// Flips each bit of `target`.
    ///
    /// # Errors
    ///
    /// As for [`Self::xor`]. `target` is then untouched.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut ciphertexts, mut flipped) = ([Ciphertext::default(); 8], [0]);
    /// public.encrypt(&[0x0f], &mut ciphertexts, &mut rng)?;
    /// public.not_slice(&mut ciphertexts)?;
    /// key.decrypt(&ciphertexts, &mut flipped)?;
    /// assert_eq!(flipped, [0xf0]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn not_slice(&self, target: &mut [Ciphertext<L>]) -> Result<(), Error> {
        self.flip_each(target, &|_| Mask::TRUE)
    }

    fn flip_each(
        &self,
        target: &mut [Ciphertext<L>],
        flip: &dyn Fn(usize) -> Mask,
    ) -> Result<(), Error> {
        wiped::<Products<L>, _>(|| {
            self.check_ranges(target)?;
            for (index, Ciphertext(value)) in target.iter_mut().enumerate() {
                self.flip(value, flip(index));
            }
            Ok(())
        })
    }
}
