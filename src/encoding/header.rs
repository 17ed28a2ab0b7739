//! The eight bytes that start every encoding.

use crate::error::{Error, ensure};
use core::fmt;
use crypto_bigint::Uint;

const MAGIC: [u8; 4] = *b"QRES";

pub(crate) const HEADER_LEN: usize = 8;

macro_rules! kinds {
    ($($Kind:ident = $tag:literal in $version:literal, $name:literal, $Type:literal;)*) => {
        /// What an encoding holds.
        ///
        /// ```
        /// assert_eq!(quadres::encoding::Kind::CoinFlipOffer.to_string(), "coin-flip offer");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!("A ", $name, ", for `", $Type, "`.")] $Kind = $tag,)*
        }

        impl Kind {
            #[inline]
            const fn version(self) -> u8 {
                match self {
                    $(Self::$Kind => $version,)*
                }
            }

            fn from_tag(tag: u8) -> Option<Self> {
                match tag {
                    $($tag => Some(Self::$Kind),)*
                    _ => None,
                }
            }
        }

        impl fmt::Display for Kind {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(match self {
                    $(Self::$Kind => $name,)*
                })
            }
        }
    };
}

// The tags are stored, and never change. Each kind is written in the version that introduced it.
kinds! {
    GmPublicKey = 0x01 in 1, "Goldwasser-Micali public key", "gm::PublicKey";
    GmSecretKey = 0x02 in 1, "Goldwasser-Micali secret key", "gm::SecretKey";
    GmCiphertexts = 0x03 in 1, "Goldwasser-Micali ciphertext sequence", "gm::Ciphertext";
    CoinFlipOffer = 0x11 in 1, "coin-flip offer", "coin_flip::Offer";
    CoinFlipChallenge = 0x12 in 1, "coin-flip challenge", "coin_flip::Challenge";
    CoinFlipAnswer = 0x13 in 1, "coin-flip answer", "coin_flip::Answer";
    CoinFlipClaim = 0x14 in 1, "coin-flip claim", "coin_flip::Claim";
    CoinFlipReveal = 0x15 in 1, "coin-flip reveal", "coin_flip::Reveal";
    PaillierPublicKey = 0x21 in 1, "Paillier public key", "paillier::PublicKey";
    PaillierSecretKey = 0x22 in 1, "Paillier secret key", "paillier::SecretKey";
    PaillierCiphertexts = 0x23 in 1, "Paillier ciphertext sequence", "paillier::Ciphertext";
    ModulusProof = 0x31 in 1, "modulus proof", "modulus_proof";
    RingPedersenProof = 0x32 in 2, "proof of ring-Pedersen parameters", "ring_pedersen::UnverifiedParameters::verify";
    FactorProof = 0x33 in 2, "proof of no small factor", "factor_proof";
    RingPedersenParameters = 0x41 in 2, "set of ring-Pedersen parameters", "ring_pedersen::UnverifiedParameters";
    RingPedersenSecret = 0x42 in 2, "set of secret ring-Pedersen parameters", "ring_pedersen::SecretParameters";
}

/// The kind and the width of an encoded object. The [module's example](super) shows it in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header {
    kind: Kind,
    width_bytes: u16,
}

impl Header {
    /// Reads the first eight of `bytes`. It does not look at the rest, which may be secret or
    /// missing, so only the decoder of that kind and width can tell whether they are sound.
    ///
    /// # Errors
    ///
    /// [`Error::WrongTag`] if they are not of this format or of no known kind,
    /// [`Error::UnknownVersion`] or [`Error::Truncated`].
    ///
    /// ```
    /// # use quadres::{Error, encoding::Header};
    /// assert_eq!(Header::decode(b"-----BEGIN"), Err(Error::WrongTag));
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let kind = bytes.get(MAGIC.len()).and_then(|&tag| Kind::from_tag(tag));
        // Without a known tag, any kind gives the right error.
        Self::decode_as(bytes, kind.unwrap_or(Kind::GmPublicKey))
    }

    /// What the encoding holds.
    ///
    /// ```
    /// # use quadres::encoding::{Header, Kind};
    /// assert_eq!(Header::decode(b"QRES\x01\x01\x01\x80")?.kind(), Kind::GmPublicKey);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The width in bits of the type that decodes it, such as 3072 for
    /// [`SecretKey3072`](crate::gm::SecretKey3072). The modulus itself may be shorter.
    ///
    /// ```
    /// # use quadres::encoding::Header;
    /// assert_eq!(Header::decode(b"QRES\x01\x01\x01\x80")?.bits(), 3072);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn bits(&self) -> u32 {
        8 * u32::from(self.width_bytes)
    }

    /// The header for a modulus of `L` limbs.
    pub(crate) fn new<const L: usize>(kind: Kind) -> Self {
        const {
            assert!(Uint::<L>::BYTES <= u16::MAX as usize, "the integer type is too wide to encode")
        };
        Self { kind, width_bytes: Uint::<L>::BYTES as u16 }
    }

    #[inline]
    pub(super) fn encode(self) -> [u8; HEADER_LEN] {
        let ([q, r, e, s], [high, low]) = (MAGIC, self.width_bytes.to_be_bytes());
        [q, r, e, s, self.kind as u8, self.kind.version(), high, low]
    }

    /// Checks that `bytes` start with this header, and returns the rest.
    #[inline]
    pub(super) fn strip_from(self, bytes: &[u8]) -> Result<&[u8], Error> {
        let (expected, actual) = (self.bits(), Self::decode_as(bytes, self.kind)?.bits());
        ensure(actual == expected, Error::WrongWidth { expected, actual })?;
        bytes.get(HEADER_LEN..).ok_or(Error::Truncated)
    }

    #[inline]
    pub(super) fn decode_as(bytes: &[u8], kind: Kind) -> Result<Self, Error> {
        let tag = Self { kind, width_bytes: 0 }.encode().into_iter().take(MAGIC.len() + 1);
        ensure(tag.zip(bytes).all(|(wanted, &found)| wanted == found), Error::WrongTag)?;
        let &[.., version, high, low] =
            bytes.first_chunk::<HEADER_LEN>().ok_or(Error::Truncated)?;
        // The earlier versions have no such kind.
        ensure(!(1..kind.version()).contains(&version), Error::WrongTag)?;
        ensure(version == kind.version(), Error::UnknownVersion { version })?;
        Ok(Self { kind, width_bytes: u16::from_be_bytes([high, low]) })
    }
}
