//! A secret key of any size.

use super::fixed;
use super::public_key::{self, PublicKey};
use crate::any::generator::{Generator, with_generator};
use crate::any::numbers::{Input, Output};
use crate::any::primes::prime_len;
use crate::any::widths::{MAX_BITS, MAX_LIMBS, limbs, widths};
use crate::encoding::{Kind, body_of_any_width};
use crate::error::{Error, ensure};
use crate::keys::{ImportDepth, Strength};
use crate::paillier;
use crate::wipe::{Both, Moved, wiped};
use core::fmt;
use rand_core::TryCryptoRng;
use zeroize::ZeroizeOnDrop;

type Fixed<const L: usize, const H: usize> = paillier::SecretKey<L, H>;

widths!(enum Fitted of Fixed);

/// A Paillier secret key of up to 8192 bits, as a [`paillier::SecretKey`] of the width that suits its primes.
///
/// It is wiped on drop. The [module's example](super) shows it in use.
#[derive(Clone)]
pub struct SecretKey {
    fitted: Fitted,
    /// Of the modulus, in bytes.
    len: u32,
    prime_bits: u32,
}

impl SecretKey {
    /// A key from two distinct odd primes, with the checks of [`paillier::SecretKey::from_primes`].
    ///
    /// # Errors
    ///
    /// Those of that call, or [`Error::NumberTooLarge`] for a prime of over 4096 bits.
    ///
    /// ```
    /// # use quadres::{Error, SysRng, any::paillier::SecretKey};
    /// assert_eq!(SecretKey::from_primes(&[7], &[11], &mut SysRng).unwrap_err(), Error::ModulusTooSmall);
    /// ```
    pub fn from_primes<R: TryCryptoRng + ?Sized>(
        p: &[u8],
        q: &[u8],
        rng: &mut R,
    ) -> Result<Self, Error> {
        with_generator(rng, |rng| {
            Self::new([p, q].map(Input::BigEndian), Strength::Secure, Some(rng))
        })
    }

    /// [`Self::from_primes`] without the checks of size, for tests, and for old keys of under 2047 bits.
    ///
    /// # Errors
    ///
    /// The others of [`Self::from_primes`].
    ///
    /// ```
    /// # use quadres::{SysRng, any::paillier::SecretKey};
    /// assert!(SecretKey::from_primes_insecure(&[7], &[11], &mut SysRng).is_ok());
    /// ```
    pub fn from_primes_insecure<R: TryCryptoRng + ?Sized>(
        p: &[u8],
        q: &[u8],
        rng: &mut R,
    ) -> Result<Self, Error> {
        with_generator(rng, |rng| {
            Self::new([p, q].map(Input::BigEndian), Strength::Insecure, Some(rng))
        })
    }

    /// Reads what [`paillier::SecretKey::encode`] wrote, at any width, with the checks of [`paillier::SecretKey::decode`].
    ///
    /// **Compare [`Self::public_key`] with the one that you expect.** About one flipped bit in 500 gives another valid key.
    ///
    /// # Errors
    ///
    /// Those of that call, or [`Error::NumberTooLarge`] for a prime of over 4096 bits.
    ///
    /// ```
    /// # use quadres::{Error, any::paillier::SecretKey};
    /// assert_eq!(SecretKey::decode(b"QRES\x22\x01\x01\x80").unwrap_err(), Error::Truncated);
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Secure)
    }

    /// [`Self::decode`] without the checks of size.
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let read = SecretKey::decode_insecure(b"QRES\x22\x01\x00\x08\0\0\0\x07\0\0\0\x0b")?;
    /// assert_eq!(read.public_key(), public); // n = 7 * 11
    /// # Ok::<(), Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Insecure)
    }

    /// A copy of the public half.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(key.public_key(), PublicKey::from_be_bytes_insecure(&[7 * 11])?);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn public_key(&self) -> PublicKey {
        widths!(let key = &self.fitted; publish(key.public_key(), self.len))
    }

    /// Sets `out` to the plaintext, as [`paillier::SecretKey::decrypt`] does, with its check against faults.
    ///
    /// # Errors
    ///
    /// Those of that call, or [`Error::BufferLength`] if `out` is shorter than the modulus.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut plaintext = [0];
    /// key.decrypt(&3840u16.to_be_bytes(), &mut plaintext)?; // n = 77
    /// assert_eq!(plaintext, [42]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn decrypt(&self, ciphertext: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.decrypt_number(Input::BigEndian(ciphertext), Output::BigEndian(out))
    }

    /// With a generator, the primes also face random bases.
    pub(in crate::any) fn new(
        primes: [Input<'_>; 2],
        strength: Strength,
        rng: Option<&mut Generator<'_>>,
    ) -> Result<Self, Error> {
        let len: usize = prime_len(primes)?;
        widths!(for 2 * len => import(primes, 8 * len as u32, strength, rng))
    }

    fn read(bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        let body: &[u8] = body_of_any_width(bytes, Kind::PaillierSecretKey)?;
        // No type has an odd number of bytes.
        ensure(body.len().is_multiple_of(2), Error::WrongTag)?;
        let (p, q) = body.split_at(body.len() / 2);
        Self::new([p, q].map(Input::BigEndian), strength, None)
    }

    pub(in crate::any) fn byte_len(&self) -> usize {
        self.len as usize
    }

    pub(in crate::any) fn decrypt_number(
        &self,
        ciphertext: Input<'_>,
        out: Output<'_>,
    ) -> Result<(), Error> {
        out.ensure_room(self.byte_len())?;
        widths!(let key = &self.fitted; fixed::decrypt(key, self.prime_bits, ciphertext, out))
    }
}

#[inline(never)]
fn import<const L: usize, const H: usize>(
    [p, q]: [Input<'_>; 2],
    prime_bits: u32,
    strength: Strength,
    rng: Option<&mut Generator<'_>>,
) -> Result<SecretKey, Error>
where
    Fitted: From<Fixed<L, H>>,
{
    wiped::<Both<ImportDepth<H>, Moved<SecretKey>>, _>(|| {
        let key = Fixed::<L, H>::validate([&p.integer(), &q.integer()], strength, |factors| {
            rng.map_or(Ok(()), |rng| factors.test_with_random_bases(rng))
        })?;
        let len = Input::Words(key.public_key().n().as_words()).public_len(MAX_BITS)? as u32;
        Ok(SecretKey { fitted: key.into(), len, prime_bits })
    })
}

#[inline(never)]
fn publish<const L: usize>(key: &paillier::PublicKey<L>, len: u32) -> PublicKey
where
    public_key::Fitted: From<paillier::PublicKey<L>>,
{
    PublicKey { fitted: key.clone().into(), len: len.into() }
}

impl ZeroizeOnDrop for SecretKey {}

impl fmt::Debug for SecretKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretKey").field("byte_len", &self.len).finish_non_exhaustive()
    }
}
