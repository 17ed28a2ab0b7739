//! Decryption.

use super::public_key::check_symbol;
use super::{Ciphertext, SecretKey};
use crate::backend::MAX_SYMBOL_LANES;
use crate::composite::fold;
use crate::ct::{Mask, Steady};
use crate::error::{Error, ensure, ensure_length};
use crate::symbol::{Symbol, jacobi_each};
use crate::wipe::{Batches, lend_bit, wiped};
use core::slice;
use crypto_bigint::Uint;
use subtle::Choice;
use zeroize::Zeroize;

/// Each ciphertext takes one lane for `p` and one for `q`.
const BATCH: usize = MAX_SYMBOL_LANES.div_ceil(2);

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// Decrypts eight ciphertexts into each byte of `out`, high bit first.
    ///
    /// Every ciphertext is validated. The error, and where it arose, depend only on what anyone can
    /// work out with [`check_ciphertexts`](super::PublicKey::check_ciphertexts). A ciphertext made
    /// for another key passes at most about half of the time, so a long message is refused, but a
    /// single bit may not be.
    ///
    /// # Errors
    ///
    /// [`Error::PartialByte`], [`Error::BufferLength`], [`Error::CiphertextZero`],
    /// [`Error::CiphertextTooLarge`], [`Error::CiphertextNotUnit`] or [`Error::CiphertextSymbol`].
    /// `out` is then all zeros.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut message = [0xff];
    /// let refused = key.decrypt(&[Ciphertext::default(); 8], &mut message);
    /// assert_eq!((refused, message), (Err(quadres::Error::CiphertextZero), [0]));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt(&self, ciphertexts: &[Ciphertext<L>], out: &mut [u8]) -> Result<(), Error> {
        let _steady = Steady::new();
        out.fill(0);
        ensure(ciphertexts.len().is_multiple_of(8), Error::PartialByte)?;
        ensure_length(out.len(), ciphertexts.len() / 8)?;
        let result = self.decrypt_with(ciphertexts, &mut |index, bit| {
            if let Some(byte) = out.get_mut(index / 8) {
                *byte |= bit.word() as u8 & 0x80 >> (index % 8);
            }
        });
        result.inspect_err(|_| out.zeroize())
    }

    /// Decrypts any number of ciphertexts, into one bit each.
    ///
    /// # Errors
    ///
    /// As for [`Self::decrypt`], but for [`Error::PartialByte`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertexts = [59u8, 30].map(|value| Ciphertext::from_uint(U128::from(value))); // n = 91
    /// let mut bits = [Choice::from(0); 2];
    /// key.decrypt_bits(&ciphertexts, &mut bits)?;
    /// assert_eq!(bits.map(bool::from), [true, false]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_bits(
        &self,
        ciphertexts: &[Ciphertext<L>],
        out: &mut [Choice],
    ) -> Result<(), Error> {
        let result = ensure_length(out.len(), ciphertexts.len()).and_then(|()| {
            self.decrypt_with(ciphertexts, &mut |index, bit| {
                if let Some(slot) = out.get_mut(index) {
                    *slot = bit.into();
                }
            })
        });
        result.inspect_err(|_| {
            out.fill(Choice::from(0));
            zeroize::optimization_barrier(out);
        })
    }

    /// Decrypts one bit. Slices are faster, since they fill SIMD lanes.
    ///
    /// # Errors
    ///
    /// The `Ciphertext` errors of [`Self::decrypt`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert!(bool::from(key.decrypt_bit(&Ciphertext::from_uint(*public.y()))?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_bit(&self, ciphertext: &Ciphertext<L>) -> Result<Choice, Error> {
        lend_bit(Choice::from(0), |bit| {
            self.decrypt_bits(slice::from_ref(ciphertext), slice::from_mut(bit)).map(|()| *bit)
        })
    }

    fn decrypt_with(
        &self,
        ciphertexts: &[Ciphertext<L>],
        emit: &mut dyn FnMut(usize, Mask),
    ) -> Result<(), Error> {
        self.public_key().check_ranges(ciphertexts)?;
        // The closure returns the first bad symbol, not an `Error`. The unused bytes of an `Error`
        // could carry secrets out of the wiped stack, and anyone can cause one.
        check_symbol(wiped::<Batches<H>, _>(|| {
            let primes = self.factors.moduli();
            let mut folded = [[Uint::<H>::ZERO; 2]; BATCH];
            for (number, batch) in ciphertexts.chunks(BATCH).enumerate() {
                for (halves, Ciphertext(value)) in folded.iter_mut().zip(batch) {
                    for (half, prime) in halves.iter_mut().zip(primes) {
                        fold(half, prime, value);
                    }
                }
                let symbols = &mut [[Symbol::ZERO; 2]; BATCH][..batch.len()];
                jacobi_each(symbols.as_flattened_mut(), |lane| {
                    (&folded[lane / 2 % BATCH][lane % 2], primes[lane % 2].as_uint())
                });
                for (index, &[mod_p, mod_q]) in symbols.iter().enumerate() {
                    if check_symbol(mod_p * mod_q).is_err() {
                        return mod_p * mod_q;
                    }
                    emit(number * BATCH + index, mod_p.negative());
                }
            }
            Symbol::ONE
        }))
    }
}
