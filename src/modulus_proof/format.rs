//! The bytes of a proof. `docs/formats.md` specifies them.

use crate::encoding::{HEADER_LEN, Reader, Writer};
use crate::error::{Error, ensure};
use crypto_bigint::Uint;

/// The number of challenges. A false modulus survives each with a probability of at most a half.
pub const CHALLENGES: usize = 128;

/// The length of a proof for a modulus of `L` limbs, in bytes.
///
/// ```
/// # use quadres::{crypto_bigint::U2048, modulus_proof};
/// assert_eq!(modulus_proof::encoded_len::<{ U2048::LIMBS }>(), 66_056);
/// ```
#[must_use]
pub const fn encoded_len<const L: usize>() -> usize {
    HEADER_LEN + Uint::<L>::BYTES + responses_len::<L>()
}

pub(super) const fn responses_len<const L: usize>() -> usize {
    CHALLENGES * (2 * Uint::<L>::BYTES + 2)
}

/// The answer to one challenge `y`.
///
/// ```
/// # use quadres::{crypto_bigint::U64, modulus_proof::hazmat::Response};
/// let to_one = Response { x: U64::ONE, z: U64::ONE, ..Response::default() };
/// assert!(!to_one.a && !to_one.b);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Response<const L: usize> {
    /// A fourth root of `(-1)^a w^b y`.
    pub x: Uint<L>,
    /// Whether `y` was multiplied by -1 to make it a square.
    pub a: bool,
    /// Whether it was multiplied by `w`.
    pub b: bool,
    /// The `n`-th root of `y`.
    pub z: Uint<L>,
}

impl<const L: usize> Response<L> {
    pub(super) fn write(&self, writer: &mut Writer<'_>) {
        writer.integer(&self.x);
        writer.bytes([self.a, self.b].map(u8::from));
        writer.integer(&self.z);
    }

    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        let (x, [a, b], z) = (reader.integer()?, reader.bytes()?, reader.integer()?);
        ensure(a <= 1 && b <= 1, Error::ProofOutOfRange)?;
        Ok(Self { x, a: a == 1, b: b == 1, z })
    }
}
