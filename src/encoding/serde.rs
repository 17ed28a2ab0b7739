//! Encodings through serde: as hex in text formats, and as bytes in binary ones.

use super::header::{HEADER_LEN, Header, Kind};
use crate::error::Error;
use core::fmt;
use serdect::serde::de::value::StrDeserializer;
use serdect::serde::{Deserializer, Serializer, de, ser};
use zeroize::Zeroizing;

/// Room for two integers and 16 bytes, or three and a header: 32 bytes for each limb, with limbs of either size.
fn with_buffer<const L: usize, T>(len: usize, operation: impl FnOnce(&mut [u8]) -> T) -> T {
    operation(&mut Zeroizing::new([[0; 32]; L]).as_flattened_mut()[..len])
}

/// Serialises the `len` bytes that `encode` writes for a modulus of `L` limbs.
pub(crate) fn serialize<const L: usize, S: Serializer>(
    serializer: S,
    len: usize,
    encode: impl FnOnce(&mut [u8]) -> Result<(), Error>,
) -> Result<S::Ok, S::Error> {
    with_buffer::<L, _>(len, |bytes| {
        encode(bytes).map_err(ser::Error::custom)?;
        serdect::slice::serialize_hex_lower_or_bin(&bytes, serializer)
    })
}

/// Hands `decode` an encoding of at most `len` bytes, for a modulus of `L` limbs.
pub(crate) fn deserialize<'de, const L: usize, D: Deserializer<'de>, T>(
    deserializer: D,
    kind: Kind,
    len: usize,
    decode: impl FnOnce(&[u8]) -> Result<T, Error>,
) -> Result<T, D::Error> {
    with_buffer::<L, _>(len, |buffer| {
        let visitor = IntoBuffer { header: Header::new::<L>(kind), buffer };
        let bytes = if deserializer.is_human_readable() {
            deserializer.deserialize_str(visitor)
        } else {
            deserializer.deserialize_byte_buf(visitor)
        };
        decode(bytes?).map_err(de::Error::custom)
    })
}

/// Unlike serdect's visitors, this reads the header of an encoding that is too long for `buffer`.
struct IntoBuffer<'a> {
    header: Header,
    buffer: &'a mut [u8],
}

impl IntoBuffer<'_> {
    /// Why an encoding that begins with `start` is too long.
    fn too_long<E: de::Error>(&self, start: &[u8]) -> E {
        let cause = self.header.strip_from(start).err().unwrap_or(Error::TrailingBytes);
        E::custom(format_args!("{cause}, so its length does not fit the type"))
    }
}

/// Constant time in the digits.
fn from_hex<'a, E: de::Error>(buffer: &'a mut [u8], text: &str) -> Result<&'a [u8], E> {
    serdect::slice::deserialize_hex_or_bin(buffer, StrDeserializer::new(text))
}

impl<'a> de::Visitor<'_> for IntoBuffer<'a> {
    type Value = &'a [u8];

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, bits) = (self.header.kind(), self.header.bits());
        write!(formatter, "a {kind} of {bits} bits, as hex or as bytes")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<&'a [u8], E> {
        if text.len() > 2 * self.buffer.len()
            && let Some(start) = text.get(..2 * HEADER_LEN)
        {
            return Err(self.too_long(from_hex(&mut [0; HEADER_LEN], start)?));
        }
        from_hex(self.buffer, text)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<&'a [u8], E> {
        if bytes.len() > self.buffer.len() {
            return Err(self.too_long(bytes));
        }
        let copy = &mut self.buffer[..bytes.len()];
        copy.copy_from_slice(bytes);
        Ok(copy)
    }

    #[cfg(feature = "alloc")]
    fn visit_string<E: de::Error>(self, text: alloc::string::String) -> Result<&'a [u8], E> {
        self.visit_str(&Zeroizing::new(text))
    }

    #[cfg(feature = "alloc")]
    fn visit_byte_buf<E: de::Error>(self, bytes: alloc::vec::Vec<u8>) -> Result<&'a [u8], E> {
        self.visit_bytes(&Zeroizing::new(bytes))
    }
}
