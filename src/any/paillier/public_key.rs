//! A public key of any size.

use super::fixed::{self, Inputs};
use crate::any::generator::{Generator, with_generator};
use crate::any::modulus::Modulus;
use crate::any::numbers::{Input, Output};
use crate::any::widths::{MAX_BITS, MAX_LIMBS, limbs, widths};
use crate::encoding::{Kind, body_of_any_width};
use crate::error::Error;
use crate::halt::OrHalt;
use crate::keys::Strength;
use crate::paillier;
use core::fmt;
use crypto_bigint::Word;
use rand_core::TryCryptoRng;

type Fixed<const L: usize, const H: usize> = paillier::PublicKey<L>;

widths!(pub(super) enum Fitted of Fixed);

/// A Paillier public key of up to 8192 bits, as a [`paillier::PublicKey`] of the width that suits it.
///
/// The [module's example](super) shows it in use.
#[derive(Clone)]
pub struct PublicKey {
    pub(super) fitted: Fitted,
    /// Of the modulus, in bytes. A narrower field would leave padding.
    pub(super) len: u64,
}

impl PublicKey {
    /// Checks the modulus of a key that was made elsewhere, as [`paillier::PublicKey::new`] does.
    ///
    /// # Errors
    ///
    /// Those of that call, or [`Error::NumberTooLarge`].
    ///
    /// ```
    /// # use quadres::{Error, any::paillier::PublicKey};
    /// assert_eq!(PublicKey::from_be_bytes(&[0xff; 300]), Err(Error::SmallFactor));
    /// ```
    pub fn from_be_bytes(n: &[u8]) -> Result<Self, Error> {
        Self::new(Input::BigEndian(n), Strength::Secure)
    }

    /// [`Self::from_be_bytes`] without the checks of size and small factors, for tests, and for old keys of under 2047 bits.
    ///
    /// # Errors
    ///
    /// The others of [`Self::from_be_bytes`].
    ///
    /// ```
    /// assert!(quadres::any::paillier::PublicKey::from_be_bytes_insecure(&[77]).is_ok());
    /// ```
    pub fn from_be_bytes_insecure(n: &[u8]) -> Result<Self, Error> {
        Self::new(Input::BigEndian(n), Strength::Insecure)
    }

    /// Reads what [`paillier::PublicKey::encode`] wrote, at any width, and checks it as [`Self::from_be_bytes`] does.
    ///
    /// # Errors
    ///
    /// Those of that call, [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::Truncated`] or [`Error::TrailingBytes`].
    ///
    /// ```
    /// let stored = quadres::paillier::SecretKey2048::generate(&mut quadres::SysRng)?.public_key().encode_to_vec();
    /// assert_eq!(quadres::any::paillier::PublicKey::decode(&stored)?.byte_len(), 256);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_be_bytes(body_of_any_width(bytes, Kind::PaillierPublicKey)?)
    }

    /// [`Self::decode`] with the checks of [`Self::from_be_bytes_insecure`].
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(PublicKey::decode_insecure(b"QRES\x21\x01\x00\x08\0\0\0\0\0\0\0\x4d")?, public); // n = 77
    /// # Ok::<(), Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_be_bytes_insecure(body_of_any_width(bytes, Kind::PaillierPublicKey)?)
    }

    /// The length of the modulus, which is the least room for a plaintext.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.byte_len(), 1); // n = 77
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn byte_len(&self) -> usize {
        self.len as usize
    }

    /// Twice that, which is the least room for a ciphertext.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.ciphertext_len(), 2); // n = 77
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn ciphertext_len(&self) -> usize {
        2 * self.byte_len()
    }

    /// The modulus. Each call prepares it anew.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut n = [0];
    /// public.modulus().to_be_bytes(&mut n)?;
    /// assert_eq!(n, [7 * 11]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> Modulus {
        Modulus::new(Input::Words(self.words())).ok().or_halt()
    }

    /// Sets `out` to a ciphertext of a number below `n`, with fresh randomness.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if `out` is too short, [`Error::NumberTooLarge`], [`Error::PlaintextOutOfRange`], or a
    /// `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut ciphertext, mut plaintext) = ([0; 2], [0]);
    /// public.encrypt(&[42], &mut ciphertext, &mut rng)?;
    /// key.decrypt(&ciphertext, &mut plaintext)?;
    /// assert_eq!(plaintext, [42]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn encrypt<R: TryCryptoRng + ?Sized>(
        &self,
        plaintext: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        with_generator(rng, |rng| {
            self.encrypt_number(Input::BigEndian(plaintext), Output::BigEndian(out), rng)
        })
    }

    /// Sets `out` to a ciphertext of the sum, modulo `n`. For more than two, [`Self::sum`] is many times faster.
    ///
    /// To [rerandomise](paillier#when-to-rerandomise) a result, add a fresh encryption of 0.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] if `out` is too short, or the [errors of a ciphertext](paillier::PublicKey::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (forty_two, mut sum, mut plaintext) = (3840u16.to_be_bytes(), [0; 2], [0]);
    /// public.add(&forty_two, &forty_two, &mut sum)?;
    /// key.decrypt(&sum, &mut plaintext)?;
    /// assert_eq!(plaintext, [84 - 77]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn add(&self, a: &[u8], b: &[u8], out: &mut [u8]) -> Result<(), Error> {
        let (inputs, out) = ([a, b].map(Input::BigEndian), Output::BigEndian(out));
        out.ensure_room(self.ciphertext_len())?;
        widths!(let key = &self.fitted; fixed::add(key, inputs, out))
    }

    /// [`Self::add`] for any number of ciphertexts, in constant memory. For none it gives a ciphertext of 0.
    ///
    /// # Errors
    ///
    /// Those of [`Self::add`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (received, mut sum, mut plaintext) = (vec![vec![0x0f, 0x00]; 3], [0; 2], [0]); // each holds 42
    /// public.sum(received.iter().map(Vec::as_slice), &mut sum)?;
    /// key.decrypt(&sum, &mut plaintext)?;
    /// assert_eq!(plaintext, [126 - 77]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sum<'a>(
        &self,
        ciphertexts: impl IntoIterator<Item = &'a [u8]>,
        out: &mut [u8],
    ) -> Result<(), Error> {
        self.sum_numbers(&mut ciphertexts.into_iter().map(Input::BigEndian), Output::BigEndian(out))
    }

    /// Sets `out` to a ciphertext of the product with a secret `scalar`, modulo `n`. The time depends on the length of its slice.
    ///
    /// # Errors
    ///
    /// Those of [`Self::add`], or [`Error::NumberTooLarge`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (forty_two, mut product, mut plaintext) = (3840u16.to_be_bytes(), [0; 2], [0]);
    /// public.mul_unsigned(&forty_two, &[3], &mut product)?;
    /// key.decrypt(&product, &mut plaintext)?;
    /// assert_eq!(plaintext, [126 - 77]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mul_unsigned(&self, a: &[u8], scalar: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.mul_numbers(Input::BigEndian(a), Input::BigEndian(scalar), Output::BigEndian(out))
    }

    pub(in crate::any) fn new(n: Input<'_>, strength: Strength) -> Result<Self, Error> {
        let len: usize = n.public_len(MAX_BITS)?;
        widths!(for len => validate(n, len, strength))
    }

    pub(in crate::any) fn encrypt_number(
        &self,
        plaintext: Input<'_>,
        out: Output<'_>,
        rng: &mut Generator<'_>,
    ) -> Result<(), Error> {
        out.ensure_room(self.ciphertext_len())?;
        widths!(let key = &self.fitted; fixed::encrypt(key, plaintext, out, rng))
    }

    pub(in crate::any) fn sum_numbers(
        &self,
        inputs: Inputs<'_, '_>,
        out: Output<'_>,
    ) -> Result<(), Error> {
        out.ensure_room(self.ciphertext_len())?;
        widths!(let key = &self.fitted; fixed::sum(key, inputs, out))
    }

    pub(in crate::any) fn mul_numbers(
        &self,
        a: Input<'_>,
        scalar: Input<'_>,
        out: Output<'_>,
    ) -> Result<(), Error> {
        out.ensure_room(self.ciphertext_len())?;
        widths!(let key = &self.fitted; fixed::mul(key, a, scalar, out))
    }

    /// The modulus, in as many words as its length takes at any width.
    fn words(&self) -> &[Word] {
        let words: &[Word] = widths!(let key = &self.fitted; key.n().as_words());
        words.get(..self.byte_len().div_ceil(size_of::<Word>())).or_halt()
    }
}

#[inline(never)]
fn validate<const L: usize, const H: usize>(
    n: Input<'_>,
    len: usize,
    strength: Strength,
) -> Result<PublicKey, Error>
where
    Fitted: From<Fixed<L, H>>,
{
    Ok(PublicKey {
        fitted: paillier::PublicKey::<L>::validate(&n.integer(), strength)?.into(),
        len: len as u64,
    })
}

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for PublicKey {}

impl core::hash::Hash for PublicKey {
    fn hash<S: core::hash::Hasher>(&self, state: &mut S) {
        self.words().hash(state);
    }
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("PublicKey(0x")?;
        self.words().iter().rev().try_for_each(|word| {
            write!(formatter, "{word:0digits$X}", digits = 2 * size_of::<Word>())
        })?;
        formatter.write_str(")")
    }
}
