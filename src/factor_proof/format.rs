//! The bytes of a proof, and its challenge. `docs/formats.md` specifies them.
//!
//! In this folder, `L` limbs are the width of the key's modulus, and `M` that of the parameters'.

use crate::ct::int;
use crate::encoding::{HEADER_LEN, Kind, Reader, Writer};
use crate::error::Error;
use crate::ring_pedersen::Parameters;
use crypto_bigint::{I256, Int, U256, Uint};

const DOMAIN: &[u8] = b"quadres no-small-factor proof, version 1";

/// What a response has beyond the moduli's bytes: 768 bits, and a sign.
const SLACK_BYTES: usize = 97;

/// `P`, `Q`, `A`, `B` and `T`.
pub(super) type Commitments<const M: usize> = [Uint<M>; 5];

/// `z1`, `z2`, `w1`, `w2` and `v`.
pub(super) type Responses<const W: usize> = [Int<W>; 5];

/// Gives the challenge for some commitments.
pub(super) type Challenger<'a, const M: usize> = &'a mut dyn FnMut(&Commitments<M>) -> I256;

const fn response_lens<const L: usize, const M: usize>() -> [usize; 5] {
    let (z, w) = (Uint::<L>::BYTES / 2 + SLACK_BYTES, Uint::<M>::BYTES + SLACK_BYTES);
    [z, z, w, w, Uint::<L>::BYTES + w]
}

/// The length in bytes of a proof for a key of `L` limbs, under parameters of `M` limbs.
///
/// ```
/// # use quadres::{crypto_bigint::U3072, factor_proof};
/// assert_eq!(factor_proof::encoded_len::<{ U3072::LIMBS }, { U3072::LIMBS }>(), 4333);
/// ```
#[must_use]
pub const fn encoded_len<const L: usize, const M: usize>() -> usize {
    let [z, _, w, _, v] = response_lens::<L, M>();
    HEADER_LEN + 5 * Uint::<M>::BYTES + 2 * (z + w) + v
}

/// Takes responses that fit their fields, as those of any two primes of half the key's width do.
pub(super) fn write<const L: usize, const M: usize, const W: usize>(
    commitments: &Commitments<M>,
    responses: &Responses<W>,
    out: &mut [u8],
) -> Result<(), Error> {
    let mut writer = Writer::new::<L>(out, Kind::FactorProof, encoded_len::<L, M>())?;
    commitments.iter().for_each(|commitment| writer.integer(commitment));
    for (response, len) in responses.iter().zip(response_lens::<L, M>()) {
        int::write_bytes(response, writer.field(len));
    }
    Ok(())
}

pub(super) fn read<const L: usize, const M: usize, const W: usize>(
    proof: &[u8],
    commitments: &mut Commitments<M>,
    responses: &mut Responses<W>,
) -> Result<(), Error> {
    let mut reader = Reader::new::<L>(proof, Kind::FactorProof)?;
    commitments.iter_mut().try_for_each(|commitment| reader.words(commitment.as_mut_words()))?;
    for (response, len) in responses.iter_mut().zip(response_lens::<L, M>()) {
        *response = int::of_bytes(reader.field(len)?).0;
    }
    reader.expect_remaining(0)
}

#[inline(never)]
pub(super) fn hashed_challenge<const L: usize, const M: usize, T>(
    context: &[u8],
    parameters: &Parameters<M, T>,
    n: &Uint<L>,
    commitments: &Commitments<M>,
) -> I256 {
    let mut transcript = parameters.numbers.transcript(DOMAIN, context);
    transcript.append(n);
    commitments.iter().for_each(|commitment| transcript.append(commitment));
    int::of_bytes(&transcript.into_bytes::<{ U256::BYTES }>()).0
}
