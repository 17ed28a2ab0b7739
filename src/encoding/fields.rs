//! The framing shared by all byte formats. `docs/formats.md` specifies them.

use crate::error::{Error, ensure, ensure_length};
use crypto_bigint::{Uint, Word};

const MAGIC: [u8; 4] = *b"QRES";
const VERSION: u8 = 1;
const WORD_BYTES: usize = size_of::<Word>();

pub(crate) const HEADER_LEN: usize = 8;

/// What an encoding holds. The values are stored, and never change.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    PublicKey = 0x01,
    SecretKey = 0x02,
    Ciphertexts = 0x03,
    Offer = 0x11,
    Challenge = 0x12,
    Answer = 0x13,
    Claim = 0x14,
    Reveal = 0x15,
}

fn header<const L: usize>(kind: Kind) -> [u8; HEADER_LEN] {
    const { assert!(Uint::<L>::BYTES <= u16::MAX as usize, "the integer type is too wide to encode") };
    let [q, r, e, s] = MAGIC;
    let [high, low] = (Uint::<L>::BYTES as u16).to_be_bytes();
    [q, r, e, s, kind as u8, VERSION, high, low]
}

/// Fills a buffer whose length has been checked. Constant time in what it writes.
pub(crate) struct Writer<'a>(&'a mut [u8]);

impl<'a> Writer<'a> {
    /// Starts an encoding of `len` bytes in all, for a modulus of `L` limbs.
    pub(crate) fn new<const L: usize>(
        out: &'a mut [u8],
        kind: Kind,
        len: usize,
    ) -> Result<Self, Error> {
        ensure_length(out.len(), len)?;
        let mut writer = Self(out);
        writer.bytes(header::<L>(kind));
        Ok(writer)
    }

    pub(crate) fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        debug_assert!(self.0.len() >= N);
        if let Some((field, rest)) = core::mem::take(&mut self.0).split_first_chunk_mut() {
            (*field, self.0) = (bytes, rest);
        }
    }

    pub(crate) fn integer<const L: usize>(&mut self, value: &Uint<L>) {
        for word in value.as_words().iter().rev() {
            self.bytes(word.to_be_bytes());
        }
    }
}

/// Reads an encoding. Constant time in everything after the header.
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Checks the header of an encoding for a modulus of `L` limbs.
    pub(crate) fn new<const L: usize>(bytes: &'a [u8], kind: Kind) -> Result<Self, Error> {
        let tag = header::<L>(kind).into_iter().take(MAGIC.len() + 1);
        ensure(tag.zip(bytes).all(|(wanted, &found)| wanted == found), Error::WrongTag)?;
        let mut reader = Self(bytes);
        let [.., version, high, low] = reader.bytes::<HEADER_LEN>()?;
        ensure(version == VERSION, Error::UnknownVersion { version })?;
        let (expected, actual) = (Uint::<L>::BITS, 8 * u32::from(u16::from_be_bytes([high, low])));
        ensure(actual == expected, Error::WrongWidth { expected, actual })?;
        Ok(reader)
    }

    pub(crate) fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (field, rest) = self.0.split_first_chunk().ok_or(Error::Truncated)?;
        self.0 = rest;
        Ok(*field)
    }

    pub(crate) fn integer<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        let mut value = Uint::ZERO;
        for word in value.as_mut_words().iter_mut().rev() {
            *word = Word::from_be_bytes(self.bytes::<WORD_BYTES>()?);
        }
        Ok(value)
    }

    /// Fails unless exactly `len` bytes are left.
    pub(crate) fn expect_remaining(&self, len: usize) -> Result<(), Error> {
        ensure(self.0.len() >= len, Error::Truncated)?;
        ensure(self.0.len() == len, Error::TrailingBytes)
    }
}
