//! Writing and reading the fields of an encoding.

use super::header::{HEADER_LEN, Header, Kind};
use crate::error::{Error, ensure, ensure_length};
use crypto_bigint::{Uint, Word};

const WORD_BYTES: usize = size_of::<Word>();

/// The length of an encoded sequence of `count` items. It saturates, and no buffer is that long.
pub(crate) const fn sequence_len(count: usize, item_len: usize) -> usize {
    count.saturating_mul(item_len).saturating_add(HEADER_LEN + size_of::<u64>())
}

/// What follows the header of an encoding that has just as many bytes as its width.
#[cfg(feature = "any-size")]
pub(crate) fn body_of_any_width(bytes: &[u8], kind: Kind) -> Result<&[u8], Error> {
    let header: Header = Header::decode_as(bytes, kind)?;
    let reader: Reader<'_> = Reader(header.strip_from(bytes)?);
    reader.expect_remaining(header.bits() as usize / 8).map(|()| reader.0)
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
        writer.bytes(Header::new::<L>(kind).encode());
        Ok(writer)
    }

    /// For fields with no header before them.
    #[cfg(feature = "key-proofs")]
    pub(crate) fn bare(out: &'a mut [u8]) -> Self {
        Self(out)
    }

    /// The next `len` bytes, for the caller to fill.
    #[cfg(feature = "key-proofs")]
    pub(crate) fn field(&mut self, len: usize) -> &'a mut [u8] {
        self.0.split_off_mut(..len).unwrap_or_default()
    }

    /// Starts a sequence of `count` items of `item_len` bytes each.
    pub(crate) fn sequence<const L: usize>(
        out: &'a mut [u8],
        kind: Kind,
        count: usize,
        item_len: usize,
    ) -> Result<Self, Error> {
        let mut writer = Self::new::<L>(out, kind, sequence_len(count, item_len))?;
        writer.bytes((count as u64).to_be_bytes());
        Ok(writer)
    }

    pub(crate) fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        debug_assert!(self.0.len() >= N);
        if let Some((field, rest)) = core::mem::take(&mut self.0).split_first_chunk_mut() {
            (*field, self.0) = (bytes, rest);
        }
    }

    pub(crate) fn integer<const L: usize>(&mut self, value: &Uint<L>) {
        self.words(value.as_words());
    }

    pub(crate) fn words(&mut self, words: &[Word]) {
        for word in words.iter().rev() {
            self.bytes(word.to_be_bytes());
        }
    }
}

/// Reads an encoding. Constant time in everything after the header.
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Checks the header of an encoding for a modulus of `L` limbs.
    pub(crate) fn new<const L: usize>(bytes: &'a [u8], kind: Kind) -> Result<Self, Error> {
        Header::new::<L>(kind).strip_from(bytes).map(Self)
    }

    /// For fields with no header before them.
    #[cfg(feature = "key-proofs")]
    pub(crate) fn bare(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    #[inline(always)]
    pub(crate) fn field(&mut self, len: usize) -> Result<&'a [u8], Error> {
        let field: &[u8];
        (field, self.0) = self.0.split_at_checked(len).ok_or(Error::Truncated)?;
        Ok(field)
    }

    /// Opens a sequence of items of `item_len` bytes, and returns their number. They are all present.
    pub(crate) fn sequence<const L: usize>(
        bytes: &'a [u8],
        kind: Kind,
        item_len: usize,
    ) -> Result<(usize, Self), Error> {
        let mut reader = Self::new::<L>(bytes, kind)?;
        let count =
            usize::try_from(u64::from_be_bytes(reader.bytes()?)).map_err(|_| Error::Truncated)?;
        reader.expect_remaining(count.saturating_mul(item_len))?;
        Ok((count, reader))
    }

    pub(crate) fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (field, rest) = self.0.split_first_chunk().ok_or(Error::Truncated)?;
        self.0 = rest;
        Ok(*field)
    }

    pub(crate) fn integer<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        let mut value = Uint::ZERO;
        self.words(value.as_mut_words()).map(|()| value)
    }

    /// A `Result` for each word could put a secret in one register with the tag that is tested.
    pub(crate) fn words(&mut self, words: &mut [Word]) -> Result<(), Error> {
        let field: &[u8] = self.field(size_of_val(words))?;
        for (word, bytes) in words.iter_mut().rev().zip(field.as_chunks::<WORD_BYTES>().0) {
            *word = Word::from_be_bytes(*bytes);
        }
        Ok(())
    }

    /// Fails unless exactly `len` bytes are left.
    pub(crate) fn expect_remaining(&self, len: usize) -> Result<(), Error> {
        ensure(self.0.len() >= len, Error::Truncated)?;
        ensure(self.0.len() == len, Error::TrailingBytes)
    }
}
