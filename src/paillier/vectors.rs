//! Calls that allocate their results. They need the `alloc` feature.

use super::{Ciphertext, PublicKey, SecretKey};
use crate::error::Error;
use crate::keys::{encoded, placeholders};
use alloc::vec::Vec;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

impl<const L: usize> PublicKey<L> {
    /// [`Self::encrypt_batch`] into a new vector. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], [`Error::PlaintextOutOfRange`], or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let votes = public.encrypt_to_vec(&[1u8, 0, 1].map(U128::from), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.sum(&votes)?)?, U128::from(2u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_to_vec<R: TryCryptoRng + ?Sized>(
        &self,
        plaintexts: &[Uint<L>],
        rng: &mut R,
    ) -> Result<Vec<Ciphertext<L>>, Error> {
        let mut ciphertexts = placeholders(plaintexts.len())?;
        self.encrypt_batch(plaintexts, &mut ciphertexts, rng).map(|()| ciphertexts)
    }

    /// [`Self::encode`] into a new vector. Needs the `alloc` feature.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(&PublicKey::decode_insecure(&public.encode_to_vec())?, public);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn encode_to_vec(&self) -> Vec<u8> {
        encoded(Self::ENCODED_LEN, |out| self.encode(out))
    }
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`Self::decrypt_batch`] into a new vector that is wiped on drop. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of [`Self::decrypt`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let amounts = [7u8, 0, 42].map(U128::from);
    /// assert_eq!(*key.decrypt_to_vec(&public.encrypt_to_vec(&amounts, &mut rng)?)?, amounts);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_to_vec(
        &self,
        ciphertexts: &[Ciphertext<L>],
    ) -> Result<Zeroizing<Vec<Uint<L>>>, Error> {
        let mut plaintexts = Zeroizing::new(placeholders(ciphertexts.len())?);
        self.decrypt_batch(ciphertexts, &mut plaintexts).map(|()| plaintexts)
    }

    /// [`Self::encode`] into a new vector that is wiped on drop. Needs the `alloc` feature.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let loaded = SecretKey::decode_insecure(&key.encode_to_vec())?;
    /// assert_eq!((loaded.public_key(), loaded.primes()), (public, key.primes()));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn encode_to_vec(&self) -> Zeroizing<Vec<u8>> {
        Zeroizing::new(encoded(Self::ENCODED_LEN, |out| self.encode(out)))
    }
}

impl<const L: usize> Ciphertext<L> {
    /// [`Self::encode_slice`] into a new vector. Needs the `alloc` feature.
    ///
    /// ```
    /// # use quadres::paillier::Ciphertext2048;
    /// assert_eq!(Ciphertext2048::encode_slice_to_vec(&[Ciphertext2048::default()]).len(), 16 + 512);
    /// ```
    #[must_use]
    pub fn encode_slice_to_vec(ciphertexts: &[Self]) -> Vec<u8> {
        encoded(Self::encoded_len(ciphertexts.len()), |out| Self::encode_slice(ciphertexts, out))
    }

    /// [`Self::decode_slice`] into a new vector, which is never larger than `bytes`. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or those of [`Self::decoded_count`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U4096, paillier::Ciphertext2048};
    /// let bytes = Ciphertext2048::encode_slice_to_vec(&[Ciphertext2048::from_uint(U4096::ONE); 3]);
    /// assert_eq!(Ciphertext2048::decode_slice_to_vec(&bytes)?.len(), 3);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_slice_to_vec(bytes: &[u8]) -> Result<Vec<Self>, Error> {
        let mut ciphertexts = placeholders(Self::decoded_count(bytes)?)?;
        Self::decode_slice(bytes, &mut ciphertexts).map(|()| ciphertexts)
    }
}
