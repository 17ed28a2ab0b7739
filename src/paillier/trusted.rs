//! Loading a stored key against its public key.

use super::SecretKey;
use crate::encoding::Kind;
use crate::error::Error;
use crate::keys::{ImportDepth, Strength, ensure_long_primes, ensure_public_key};
use crate::prime::SecretPrime;
use crate::widths::LimbCounts;
use crate::wipe::{Single, wiped};

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// Reads a key from storage that only you can write, and checks it against `public_bytes`, which
    /// [`encode`](super::PublicKey::encode) wrote for its public key. It runs in constant time.
    ///
    /// The format has no checksum, but only the original primes multiply to that modulus. So damage to
    /// either encoding is refused, even where [`Self::decode`] would find another valid key.
    ///
    /// It does not test the primes again, which makes it much faster. Whoever can write both encodings
    /// can so plant a key that is not made of primes. Read a key from anyone else with [`Self::decode`].
    ///
    /// # Errors
    ///
    /// [`Error::KeyMismatch`] if the encodings disagree. Otherwise those of [`Self::decode`], with the
    /// errors of format for both, though a composite seldom gets [`Error::NotPrime`]. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, paillier::{PublicKey2048, SecretKey2048}, zeroize::Zeroizing};
    /// # let key = SecretKey2048::generate(&mut quadres::SysRng)?;
    /// let mut secret = Zeroizing::new([0; SecretKey2048::ENCODED_LEN]);
    /// let mut public = [0; PublicKey2048::ENCODED_LEN];
    /// key.encode(&mut *secret)?;
    /// key.public_key().encode(&mut public)?;
    /// assert_eq!(SecretKey2048::decode_trusted(&*secret, &public)?.public_key(), key.public_key());
    ///
    /// secret[100] ^= 1;
    /// assert_eq!(SecretKey2048::decode_trusted(&*secret, &public).unwrap_err(), Error::KeyMismatch);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_trusted(bytes: &[u8], public_bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read_trusted(bytes, public_bytes, Strength::Secure)
    }

    /// [`Self::decode_trusted`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode_trusted`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (mut bytes, mut public_bytes) = ([0; 24], [0; 24]);
    /// key.encode(&mut bytes)?; // n = 77
    /// public.encode(&mut public_bytes)?;
    /// type Toy = SecretKey<{ U128::LIMBS }, { U64::LIMBS }>;
    /// assert_eq!(Toy::decode_trusted_insecure(&bytes, &public_bytes)?.public_key(), public);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_trusted_insecure(bytes: &[u8], public_bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read_trusted(bytes, public_bytes, Strength::Insecure)
    }

    fn read_trusted(bytes: &[u8], public_bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        wiped::<Single<ImportDepth<H>>, _>(|| {
            Self::with_primes(bytes, |primes| {
                ensure_public_key::<L, H>(public_bytes, Kind::PaillierPublicKey, primes, None)?;
                primes.into_iter().try_for_each(SecretPrime::ensure_odd_above_one)?;
                Self::build(primes, SecretPrime::with_selfridge_non_residue, strength, |_| {
                    ensure_long_primes(primes, strength)
                })
            })
        })
    }
}
