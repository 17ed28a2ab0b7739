//! Encryption and rerandomisation.

use super::{Ciphertext, PublicKey};
use crate::backend::MAX_ENGINE_LANES;
use crate::ct::Mask;
use crate::error::{Error, ensure_length};
use crate::modular::{Montgomery, square_each};
use crate::random::with_source;
use crate::wipe::{Batches, Single, lend_bit, wiped};
use core::slice;
use crypto_bigint::{Uint, Word};
use rand_core::TryCryptoRng;
use subtle::Choice;

/// Bit `index` of a message, counting from the high bit of the first byte.
pub(super) fn message_bit(message: &[u8], index: usize) -> Mask {
    let byte = message.get(index / 8).copied().unwrap_or(0);
    Mask::from_low_bit(Word::from(byte) >> (7 - index % 8))
}

impl<const L: usize> PublicKey<L> {
    /// Encrypts `message` into eight ciphertexts for each byte, high bit first. Only its length
    /// leaks.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has exactly that many, or a `Generator` error. `out` then
    /// holds only placeholders.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut ciphertexts = [Ciphertext::default(); 8];
    /// public.encrypt(&[0x80], &mut ciphertexts, &mut rng)?;
    /// assert!(bool::from(key.decrypt_bit(&ciphertexts[0])?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt<R: TryCryptoRng + ?Sized>(
        &self,
        message: &[u8],
        out: &mut [Ciphertext<L>],
        rng: &mut R,
    ) -> Result<(), Error> {
        self.encrypt_with(
            message.len().saturating_mul(8),
            &|index| message_bit(message, index),
            out,
            rng,
        )
    }

    /// Encrypts any number of bits, into one ciphertext each.
    ///
    /// # Errors
    ///
    /// As for [`Self::encrypt`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut ciphertexts = [Ciphertext::default(); 3];
    /// public.encrypt_bits(&[0, 0, 1].map(Choice::from), &mut ciphertexts, &mut rng)?;
    /// assert!(bool::from(key.decrypt_bit(&ciphertexts[2])?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_bits<R: TryCryptoRng + ?Sized>(
        &self,
        bits: &[Choice],
        out: &mut [Ciphertext<L>],
        rng: &mut R,
    ) -> Result<(), Error> {
        let bit = |index: usize| bits.get(index).map_or(Mask::FALSE, |&bit| bit.into());
        self.encrypt_with(bits.len(), &bit, out, rng)
    }

    /// Encrypts one bit. Slices are faster, since they fill SIMD lanes.
    ///
    /// # Errors
    ///
    /// A `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = public.encrypt_bit(Choice::from(0), &mut rng)?;
    /// assert!(!bool::from(key.decrypt_bit(&ciphertext)?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_bit<R: TryCryptoRng + ?Sized>(
        &self,
        bit: Choice,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        let mut out = Ciphertext::default();
        lend_bit(bit, |bit| self.encrypt_bits(slice::from_ref(bit), slice::from_mut(&mut out), rng))
            .map(|()| out)
    }

    /// A fresh encryption of the same bit, which cannot be linked to `ciphertext`.
    ///
    /// That holds against the key's owner too, if the ciphertext passes
    /// [`Self::check_ciphertexts`] and `n` has exactly two prime factors. Only a proof from the owner
    /// shows the latter. Each further factor lets them put a mark on a ciphertext that survives.
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextZero`], [`Error::CiphertextTooLarge`], or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let one = public.encrypt_bit(Choice::from(1), &mut rng)?;
    /// assert!(bool::from(key.decrypt_bit(&public.rerandomize(&one, &mut rng)?)?));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rerandomize<R: TryCryptoRng + ?Sized>(
        &self,
        ciphertext: &Ciphertext<L>,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        let mut out = *ciphertext;
        self.rerandomize_slice(slice::from_mut(&mut out), rng).map(|()| out)
    }

    /// [`Self::rerandomize`] on each ciphertext, in place.
    ///
    /// # Errors
    ///
    /// As for [`Self::rerandomize`]. The slice then still holds the same bits, but is not fit to send.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut ciphertexts, mut message) = ([Ciphertext::default(); 8], [0]);
    /// public.encrypt(b"a", &mut ciphertexts, &mut rng)?;
    /// public.rerandomize_slice(&mut ciphertexts, &mut rng)?;
    /// key.decrypt(&ciphertexts, &mut message)?;
    /// assert_eq!(&message, b"a");
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn rerandomize_slice<R: TryCryptoRng + ?Sized>(
        &self,
        ciphertexts: &mut [Ciphertext<L>],
        rng: &mut R,
    ) -> Result<(), Error> {
        self.check_ranges(ciphertexts)?;
        // Read as a Montgomery value, a uniform square is still one: the radix is a square.
        self.with_random_squares(ciphertexts, rng, &|_, value, square| {
            *value = self.modulus.n.mul_integer(value, &Montgomery(*square));
        })
    }

    fn encrypt_with<R: TryCryptoRng + ?Sized>(
        &self,
        count: usize,
        bit: &dyn Fn(usize) -> Mask,
        out: &mut [Ciphertext<L>],
        rng: &mut R,
    ) -> Result<(), Error> {
        let result = ensure_length(out.len(), count).and_then(|()| {
            self.with_random_squares(out, rng, &|index, value, square| {
                *value = *square;
                self.flip(value, bit(index));
            })
        });
        // Ciphertexts from a stuck generator would show which bits are equal.
        result.inspect_err(|_| out.fill(Ciphertext::default()))
    }

    /// Calls `update` with the index and the integer of each ciphertext, and a uniform square.
    fn with_random_squares<R: TryCryptoRng + ?Sized>(
        &self,
        ciphertexts: &mut [Ciphertext<L>],
        rng: &mut R,
        update: &dyn Fn(usize, &mut Uint<L>, &Uint<L>),
    ) -> Result<(), Error> {
        let is_single = ciphertexts.len() == 1;
        let operation = || {
            with_source(rng, |source| {
                let mut squares = [Uint::ZERO; MAX_ENGINE_LANES];
                for (number, batch) in ciphertexts.chunks_mut(MAX_ENGINE_LANES).enumerate() {
                    let squares = &mut squares[..batch.len()];
                    for root in squares.iter_mut() {
                        self.modulus.random_unit(root, source)?;
                    }
                    square_each(&self.modulus.n, squares);
                    for (lane, (ciphertext, square)) in batch.iter_mut().zip(squares).enumerate() {
                        update(number * MAX_ENGINE_LANES + lane, &mut ciphertext.0, square);
                    }
                }
                Ok(())
            })
        };
        // One bit uses no SIMD lanes, and wiping the stack that they need would double its time.
        if is_single {
            wiped::<Single<Batches<L>>, _>(operation)
        } else {
            wiped::<Batches<L>, _>(operation)
        }
    }
}
