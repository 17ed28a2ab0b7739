//! Loading a stored key without testing its primes again.

use super::SecretKey;
use crate::encoding::Kind;
use crate::error::Error;
use crate::keys::{ImportDepth, Strength, ensure_public_key};
use crate::prime::SecretPrime;
use crate::widths::LimbCounts;
use crate::wipe::{Single, wiped_for_key};

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`Self::decode`] for a key from storage that only you can write. It does not test the primes
    /// again, so at 2048 bits it takes about a hundredth of the work. It runs in constant time.
    ///
    /// The format has no checksum, so the key is compared with `public_bytes`, which
    /// [`encode`](super::PublicKey::encode) wrote for the same key. Only the original primes multiply to that modulus,
    /// so damage to either encoding is refused, and so is one that is left from another key.
    ///
    /// Whoever can write both can plant a key that is not made of primes, which may decrypt wrongly
    /// and hide nothing. Read a key from anyone else with [`Self::decode`].
    ///
    /// # Errors
    ///
    /// [`Error::KeyMismatch`] if the encodings disagree. Otherwise those of [`Self::decode`], with the
    /// errors of format for both, though a composite seldom gets [`Error::NotPrime`]. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, gm::{PublicKey2048, SecretKey2048}, zeroize::Zeroizing};
    /// # let key = SecretKey2048::generate(&mut quadres::SysRng)?;
    /// // Once, when the key is made or imported:
    /// let mut secret = Zeroizing::new([0; SecretKey2048::ENCODED_LEN]);
    /// let mut public = [0; PublicKey2048::ENCODED_LEN];
    /// key.encode(&mut *secret)?;
    /// key.public_key().encode(&mut public)?;
    ///
    /// // At every start:
    /// let loaded = SecretKey2048::decode_trusted(&*secret, &public)?;
    /// assert_eq!(loaded.public_key(), key.public_key());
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
    /// let (mut bytes, mut public_bytes) = ([0; 40], [0; 40]);
    /// key.encode(&mut bytes)?; // n = 91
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
        wiped_for_key::<Single<ImportDepth<H>>, H, _>(|| {
            Self::with_fields(bytes, |primes, y| {
                ensure_public_key(public_bytes, Kind::GmPublicKey, primes, Some(y))?;
                primes.into_iter().try_for_each(SecretPrime::ensure_odd_above_one)?;
                Self::assemble(primes, y, strength, |key| key.ensure_reduced(y))
            })
        })
    }
}
