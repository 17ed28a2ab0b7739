//! What stored bytes hold.
//!
//! Every key, ciphertext sequence, proof and coin-flip message is encoded with a [`Header`] that gives its
//! kind and width. A width is part of a type, so a program that accepts several reads the header
//! first, and then picks the type to decode with. For Paillier keys, the module `any` does that.
//! `docs/formats.md` in the source has the bytes.
//!
//! Every decoder can return `WrongTag`, `UnknownVersion`, `WrongWidth`, `Truncated` or `TrailingBytes`.
//!
//! ```
//! use quadres::encoding::{Header, Kind};
//! use quadres::gm::{PublicKey2048, PublicKey3072};
//!
//! fn key_bits(stored: &[u8]) -> Result<u32, Box<dyn std::error::Error>> {
//!     let header = Header::decode(stored)?;
//!     Ok(match (header.kind(), header.bits()) {
//!         (Kind::GmPublicKey, 2048) => PublicKey2048::decode(stored)?.n().bit_width(),
//!         (Kind::GmPublicKey, 3072) => PublicKey3072::decode(stored)?.n().bit_width(),
//!         (kind, bits) => return Err(format!("cannot use a {kind} of {bits} bits").into()),
//!     })
//! }
//!
//! let refusal = key_bits(b"QRES\x02\x01\x02\x00").unwrap_err();
//! assert_eq!(refusal.to_string(), "cannot use a Goldwasser-Micali secret key of 4096 bits");
//! ```

mod fields;
mod header;
#[cfg(feature = "serde")]
pub(crate) mod serde;

#[cfg(feature = "any-size")]
pub(crate) use fields::body_of_any_width;
pub(crate) use fields::{Reader, Writer, sequence_len};
pub(crate) use header::HEADER_LEN;
pub use header::{Header, Kind};
