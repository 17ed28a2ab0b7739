//! The protocol's messages and their byte formats. `docs/formats.md` specifies them.

use crate::encoding::{HEADER_LEN, Kind, Reader, Writer};
use crate::error::Error;
use crypto_bigint::Uint;

/// Each message is one public integer, which the step that receives it checks.
macro_rules! messages {
    ($($(#[$doc:meta])* $Name:ident = $Kind:ident, $tag:literal;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        #[doc = concat!("# use quadres::{coin_flip::", stringify!($Name), ", crypto_bigint::U2048};")]
        #[doc = concat!("assert_eq!(", stringify!($Name), "::<{ U2048::LIMBS }>::ENCODED_LEN, 264);")]
        /// ```
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[must_use]
        pub struct $Name<const L: usize>(pub(super) Uint<L>);

        impl<const L: usize> $Name<L> {
            /// The length of the encoding.
            pub const ENCODED_LEN: usize = HEADER_LEN + Uint::<L>::BYTES;

            /// Writes the message, in a format that is the same on every target.
            ///
            /// # Errors
            ///
            /// [`Error::BufferLength`] unless `out` has [`Self::ENCODED_LEN`] bytes.
            ///
            /// ```
            #[doc = concat!("# use quadres::{coin_flip::", stringify!($Name), ", crypto_bigint::U64};")]
            #[doc = concat!("let received = *b\"QRES\\x", $tag, "\\x01\\x00\\x08\\0\\0\\0\\0\\0\\0\\0\\x2b\";")]
            /// let mut bytes = [0; 16];
            #[doc = concat!(stringify!($Name), "::<{ U64::LIMBS }>::decode(&received)?.encode(&mut bytes)?;")]
            /// assert_eq!(bytes, received);
            /// # Ok::<(), quadres::Error>(())
            /// ```
            pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
                Writer::new::<L>(out, Kind::$Kind, Self::ENCODED_LEN)?.integer(&self.0);
                Ok(())
            }

            /// Reads the message. Its value is checked by the step that takes it.
            ///
            /// # Errors
            ///
            /// [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::WrongWidth`],
            /// [`Error::Truncated`] or [`Error::TrailingBytes`].
            ///
            /// ```
            #[doc = concat!("# use quadres::{Error, coin_flip::", stringify!($Name), "};")]
            #[doc = concat!("assert_eq!(", stringify!($Name), "::<32>::decode(b\"heads\"), Err(Error::WrongTag));")]
            /// ```
            pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
                let mut reader = Reader::new::<L>(bytes, Kind::$Kind)?;
                let value = reader.integer()?;
                reader.expect_remaining(0).map(|()| Self(value))
            }
        }
    )*};
}

messages! {
    /// From Alice: her modulus.
    Offer = CoinFlipOffer, "11";
    /// From Bob: the square of his secret.
    Challenge = CoinFlipChallenge, "12";
    /// From Alice: a root of the challenge.
    Answer = CoinFlipAnswer, "13";
    /// From Bob: a proper factor of the modulus, or zero to concede.
    Claim = CoinFlipClaim, "14";
    /// From a winning Alice: one of her primes, which gives the other.
    Reveal = CoinFlipReveal, "15";
}
