//! The bytes of the proof of the parameters. `docs/formats.md` specifies them.

use crate::backend::MAX_ENGINE_LANES;
use crate::ct::Mask;
use crate::encoding::HEADER_LEN;
use crypto_bigint::{Uint, Word};

pub(super) const DOMAIN: &[u8] = b"quadres ring-Pedersen proof, version 1";

/// False parameters survive each with a probability of at most a half.
pub(super) const ROUNDS: usize = 128;

const _: () = assert!(ROUNDS.is_multiple_of(MAX_ENGINE_LANES));

/// One bit for each round, from the high bit of the first byte on.
pub(super) type Challenge = [u8; ROUNDS / 8];

pub(super) fn bit_of(challenge: &Challenge, round: usize) -> Mask {
    Mask::from_low_bit(Word::from(challenge[round % ROUNDS / 8]) >> (7 - round % 8))
}

/// The length of a proof of parameters of `L` limbs, in bytes.
///
/// ```
/// # use quadres::{crypto_bigint::U2048, ring_pedersen};
/// assert_eq!(ring_pedersen::proof_len::<{ U2048::LIMBS }>(), 32_792);
/// ```
#[must_use]
pub const fn proof_len<const L: usize>() -> usize {
    HEADER_LEN + size_of::<Challenge>() + ROUNDS * Uint::<L>::BYTES
}
