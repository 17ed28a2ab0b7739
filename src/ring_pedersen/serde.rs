//! Parameters through serde. `Parameters` cannot be read back, since bytes do not show that anyone verified them.

use super::{Parameters, SecretParameters, UnverifiedParameters};
use crate::encoding::Kind;
use crate::encoding::serde::{deserialize, serialize};
use crate::wipe::{Batches, Both, Moved, wiped};
use crypto_bigint::Uint;
use serdect::serde::{Deserialize, Deserializer, Serialize, Serializer};

/// As [`Parameters::encode`] writes them. Needs the `serde` feature.
impl<const L: usize, T: AsRef<[Uint<L>]>> Serialize for Parameters<L, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize::<L, _>(serializer, Parameters::<L>::ENCODED_LEN, |out| self.encode(out))
    }
}

/// The same. Needs the `serde` feature.
impl<const L: usize> Serialize for UnverifiedParameters<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize::<L, _>(serializer, Parameters::<L>::ENCODED_LEN, |out| self.encode(out))
    }
}

/// With the checks of [`UnverifiedParameters::decode`]. Needs the `serde` feature.
impl<'de, const L: usize> Deserialize<'de> for UnverifiedParameters<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let len: usize = Parameters::<L>::ENCODED_LEN;
        deserialize::<L, _, _>(deserializer, Kind::RingPedersenParameters, len, Self::decode)
    }
}

/// As [`SecretParameters::encode`] writes them. The serializer may leak or keep copies. Needs the `serde` feature.
impl<const L: usize, const H: usize> Serialize for SecretParameters<L, H> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        wiped::<Both<Batches<L>, Moved<Self>>, _>(|| {
            serialize::<L, _>(serializer, Self::ENCODED_LEN, |out| self.encode(out))
        })
    }
}

/// With the checks of [`SecretParameters::decode`]. Needs the `serde` feature.
impl<'de, const L: usize, const H: usize> Deserialize<'de> for SecretParameters<L, H> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        wiped::<Both<Batches<L>, Moved<Self>>, _>(|| {
            deserialize::<L, _, _>(
                deserializer,
                Kind::RingPedersenSecret,
                Self::ENCODED_LEN,
                Self::decode,
            )
        })
    }
}
