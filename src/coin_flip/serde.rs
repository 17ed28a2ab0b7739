//! The messages through serde.

use super::{Answer, Challenge, Claim, Offer, Reveal};
use crate::encoding::Kind;
use crate::encoding::serde::{deserialize, serialize};
use serdect::serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! through_serde {
    ($($Name:ident = $Kind:ident),*) => {$(
        /// As [`Self::encode`] writes it. Needs the `serde` feature.
        impl<const L: usize> Serialize for $Name<L> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize::<L, _>(serializer, Self::ENCODED_LEN, |out| self.encode(out))
            }
        }

        /// As [`Self::decode`] reads it. Needs the `serde` feature.
        impl<'de, const L: usize> Deserialize<'de> for $Name<L> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize::<L, _, _>(deserializer, Kind::$Kind, Self::ENCODED_LEN, Self::decode)
            }
        }
    )*};
}

through_serde! {
    Offer = CoinFlipOffer,
    Challenge = CoinFlipChallenge,
    Answer = CoinFlipAnswer,
    Claim = CoinFlipClaim,
    Reveal = CoinFlipReveal
}
