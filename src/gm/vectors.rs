//! Calls that allocate their results.

use super::{Ciphertext, PublicKey, SecretKey};
use crate::error::Error;
use crate::keys::{encoded, placeholders};
use alloc::vec;
use alloc::vec::Vec;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

impl<const L: usize> PublicKey<L> {
    /// [`Self::encrypt`] into a new vector, which at GM-2048 is 2048 times the size of the message.
    /// Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.encrypt_to_vec(b"hi", &mut rng)?.len(), 16);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_to_vec<R: TryCryptoRng + ?Sized>(
        &self,
        message: &[u8],
        rng: &mut R,
    ) -> Result<Vec<Ciphertext<L>>, Error> {
        let mut ciphertexts = placeholders(message.len().saturating_mul(8))?;
        self.encrypt(message, &mut ciphertexts, rng).map(|()| ciphertexts)
    }

    /// [`Self::encode`] into a new vector. Needs the `alloc` feature.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert!(public.encode_to_vec().starts_with(b"QRES"));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn encode_to_vec(&self) -> Vec<u8> {
        encoded(Self::ENCODED_LEN, |out| self.encode(out))
    }
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`Self::decrypt`] into a new vector that is wiped on drop. Needs the `alloc` feature.
    ///
    /// # Errors
    ///
    /// As for [`Self::decrypt`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertexts = public.encrypt_to_vec(b"hi", &mut rng)?;
    /// assert_eq!(*key.decrypt_to_vec(&ciphertexts)?, b"hi");
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_to_vec(
        &self,
        ciphertexts: &[Ciphertext<L>],
    ) -> Result<Zeroizing<Vec<u8>>, Error> {
        let mut message = Zeroizing::new(vec![0; ciphertexts.len() / 8]);
        self.decrypt(ciphertexts, &mut message).map(|()| message)
    }

    /// [`Self::encode`] into a new vector that is wiped on drop. Needs the `alloc` feature.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert!(key.encode_to_vec().starts_with(b"QRES"));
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
    /// # use quadres::gm::Ciphertext2048;
    /// assert_eq!(Ciphertext2048::encode_slice_to_vec(&[]).len(), 16);
    /// ```
    #[must_use]
    pub fn encode_slice_to_vec(ciphertexts: &[Self]) -> Vec<u8> {
        encoded(Self::encoded_len(ciphertexts.len()), |out| Self::encode_slice(ciphertexts, out))
    }

    /// [`Self::decode_slice`] into a new vector, which is never larger than `bytes`. Needs the
    /// `alloc` feature.
    ///
    /// # Errors
    ///
    /// As for [`Self::decoded_count`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U2048, gm::Ciphertext2048};
    /// let sent = [Ciphertext2048::from_uint(U2048::ONE)];
    /// assert_eq!(Ciphertext2048::decode_slice_to_vec(&Ciphertext2048::encode_slice_to_vec(&sent))?, sent);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_slice_to_vec(bytes: &[u8]) -> Result<Vec<Self>, Error> {
        let mut ciphertexts = vec![Self::default(); Self::decoded_count(bytes)?];
        Self::decode_slice(bytes, &mut ciphertexts).map(|()| ciphertexts)
    }
}
