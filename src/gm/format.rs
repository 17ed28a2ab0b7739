//! The byte formats of keys and ciphertexts. `docs/formats.md` specifies them.

use super::{Ciphertext, PublicKey, SecretKey};
use crate::ct::{declassify, uint};
use crate::encoding::{HEADER_LEN, Kind, Reader, Writer, sequence_len};
use crate::error::{Error, ensure};
use crate::keys::{ImportDepth, Stored, Strength};
use crate::widths::LimbCounts;
use crate::wipe::{Products, Single, wiped, wiped_for_key};
use crypto_bigint::{Uint, Word};

impl<const L: usize> PublicKey<L> {
    /// The length of an encoded key: 520 bytes at GM-2048.
    pub const ENCODED_LEN: usize = HEADER_LEN + 2 * Uint::<L>::BYTES;

    /// Writes the key in a format that is the same on every target, and that later releases read.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Self::ENCODED_LEN`] bytes.
    ///
    /// ```
    /// # use quadres::gm::{PublicKey2048, SecretKey2048};
    /// # let key = SecretKey2048::generate(&mut quadres::SysRng)?;
    /// let mut bytes = [0; PublicKey2048::ENCODED_LEN];
    /// key.public_key().encode(&mut bytes)?;
    /// assert_eq!(&PublicKey2048::decode(&bytes)?, key.public_key());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        let mut writer = Writer::new::<L>(out, Kind::GmPublicKey, Self::ENCODED_LEN)?;
        writer.integer(self.n());
        writer.integer(self.y());
        Ok(())
    }

    /// Reads a key and checks it as [`Self::new`] does.
    ///
    /// # Errors
    ///
    /// [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::WrongWidth`], [`Error::Truncated`],
    /// [`Error::TrailingBytes`], [`Error::NotReduced`] if `y` is not below `n`, or those of
    /// [`Self::new`].
    ///
    /// ```
    /// # use quadres::{Error, gm::PublicKey2048};
    /// assert_eq!(PublicKey2048::decode(b"-----BEGIN"), Err(Error::WrongTag));
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Secure)
    }

    /// [`Self::decode`] with the checks of [`Self::new_insecure`].
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut bytes = [0; 40];
    /// public.encode(&mut bytes)?; // n = 91
    /// assert_eq!(&PublicKey::decode_insecure(&bytes)?, public);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Insecure)
    }

    fn read(bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        let mut reader = Reader::new::<L>(bytes, Kind::GmPublicKey)?;
        let (n, y) = (reader.integer()?, reader.integer()?);
        reader.expect_remaining(0)?;
        let key = Self::validate(&n, &y, strength)?;
        ensure(y < n, Error::NotReduced).map(|()| key)
    }
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// The length of an encoded key: 520 bytes at GM-2048.
    pub const ENCODED_LEN: usize = HEADER_LEN + 2 * Uint::<H>::BYTES + Uint::<L>::BYTES;

    /// Writes the key in constant time, in a format that is the same on every target, and that
    /// later releases read. The bytes are not encrypted, and are the caller's to wipe.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Self::ENCODED_LEN`] bytes.
    ///
    /// ```
    /// # use quadres::{gm::SecretKey2048, zeroize::Zeroizing};
    /// # let key = SecretKey2048::generate(&mut quadres::SysRng)?;
    /// let mut bytes = Zeroizing::new([0; SecretKey2048::ENCODED_LEN]);
    /// key.encode(&mut *bytes)?;
    /// assert_eq!(SecretKey2048::decode(&*bytes)?.public_key(), key.public_key());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        wiped::<Products<H>, _>(|| {
            let mut writer = Writer::new::<L>(out, Kind::GmSecretKey, Self::ENCODED_LEN)?;
            for prime in self.factors.moduli() {
                writer.integer(prime.as_uint());
            }
            writer.integer(self.public_key().y());
            Ok(())
        })
    }

    /// Reads a key in constant time, and checks it as [`Self::from_primes`] does, less the rounds
    /// with random bases.
    ///
    /// **Check a stored key against its public key.** Damage can give another valid key, which
    /// decrypts wrongly. Compare [`Self::public_key`] with the one that you expect, or load with
    /// [`Self::decode_trusted`], which does that and is much faster.
    ///
    /// # Errors
    ///
    /// [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::WrongWidth`], [`Error::Truncated`],
    /// [`Error::TrailingBytes`], [`Error::NotReduced`] if `y` is not below `n`, or those of
    /// [`Self::from_primes`]. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, gm::SecretKey2048};
    /// assert_eq!(SecretKey2048::decode(b"QRES").unwrap_err(), Error::Truncated);
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read(bytes, Strength::Secure)
    }

    /// [`Self::decode`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let mut bytes = [0; 40];
    /// key.encode(&mut bytes)?; // n = 91
    /// let read = SecretKey::<{ U128::LIMBS }, { U64::LIMBS }>::decode_insecure(&bytes)?;
    /// assert_eq!(read.public_key(), public);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read(bytes, Strength::Insecure)
    }

    fn read(bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        wiped_for_key::<Single<ImportDepth<H>>, H, _>(|| {
            Self::with_fields(bytes, |primes, y| {
                Self::validate(primes, y, strength, |key| key.ensure_reduced(y))
            })
        })
    }

    /// Lends `make` the primes and `y` of an encoding. They are read in place, which saves stack.
    #[inline(always)]
    pub(super) fn with_fields(
        bytes: &[u8],
        make: impl FnOnce([&Uint<H>; 2], &Uint<L>) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let mut reader: Reader<'_> = Reader::new::<L>(bytes, Kind::GmSecretKey)?;
        let (mut p, mut q, mut y): (Uint<H>, Uint<H>, Uint<L>) = Default::default();
        reader.words(p.as_mut_words())?;
        reader.words(q.as_mut_words())?;
        reader.words(y.as_mut_words())?;
        reader.expect_remaining(0)?;
        make([&p, &q], &y)
    }

    /// Takes the `y` that the key was made from.
    #[inline(always)]
    pub(super) fn ensure_reduced(&self, y: &Uint<L>) -> Result<(), Error> {
        // Both are public.
        ensure(declassify(uint::less(y, self.public_key().n())), Error::NotReduced)
    }
}

impl<const L: usize> Ciphertext<L> {
    /// The length of an encoded sequence of `count` ciphertexts. It saturates, and no buffer is that
    /// long.
    ///
    /// ```
    /// assert_eq!(quadres::gm::Ciphertext2048::encoded_len(8), 16 + 8 * 256);
    /// ```
    #[must_use]
    pub const fn encoded_len(count: usize) -> usize {
        sequence_len(count, size_of::<Self>())
    }

    /// Writes a sequence, in a format that is the same on every target, and that later releases read.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Self::encoded_len`] bytes.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U2048, gm::Ciphertext2048};
    /// let sent = [Ciphertext2048::from_uint(U2048::ONE); 3];
    /// let mut bytes = [0; Ciphertext2048::encoded_len(3)];
    /// Ciphertext2048::encode_slice(&sent, &mut bytes)?;
    ///
    /// let mut received = [Ciphertext2048::default(); 3];
    /// Ciphertext2048::decode_slice(&bytes, &mut received)?;
    /// assert_eq!(received, sent);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode_slice(ciphertexts: &[Self], out: &mut [u8]) -> Result<(), Error> {
        Self::write_all(ciphertexts, out)
    }

    /// How many ciphertexts an encoded sequence holds. They are all present in `bytes`, so the
    /// answer is safe to size a buffer with.
    ///
    /// # Errors
    ///
    /// [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::WrongWidth`], [`Error::Truncated`] or
    /// [`Error::TrailingBytes`].
    ///
    /// ```
    /// # use quadres::{Error, gm::Ciphertext2048};
    /// let boastful = b"QRES\x03\x01\x01\x00\xff\xff\xff\xff\xff\xff\xff\xff";
    /// assert_eq!(Ciphertext2048::decoded_count(boastful), Err(Error::Truncated));
    /// ```
    pub fn decoded_count(bytes: &[u8]) -> Result<usize, Error> {
        Self::open(bytes).map(|(count, _)| count)
    }

    /// Reads a sequence. The values are not checked, since that takes a key: see
    /// [`PublicKey::check_ciphertexts`].
    ///
    /// # Errors
    ///
    /// Those of [`Self::decoded_count`], or [`Error::BufferLength`] unless `out` has that many.
    /// `out` is then untouched.
    ///
    /// ```
    /// # use quadres::gm::Ciphertext2048;
    /// let empty = b"QRES\x03\x01\x01\x00\0\0\0\0\0\0\0\0";
    /// assert_eq!(Ciphertext2048::decode_slice(empty, &mut []), Ok(()));
    /// ```
    pub fn decode_slice(bytes: &[u8], out: &mut [Self]) -> Result<(), Error> {
        Self::read_all(bytes, out)
    }
}

impl<const L: usize> Stored<L> for Ciphertext<L> {
    const KIND: Kind = Kind::GmCiphertexts;

    fn words(&self) -> &[Word] {
        self.0.as_words()
    }

    fn words_mut(&mut self) -> &mut [Word] {
        self.0.as_mut_words()
    }
}
