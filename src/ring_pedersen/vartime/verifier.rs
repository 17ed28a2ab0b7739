//! The checks of a proof of the parameters, in the order of `docs/formats.md`.

use crate::backend::MAX_ENGINE_LANES;
use crate::ct::declassify;
use crate::encoding::{Kind, Reader};
use crate::error::{Error, ensure};
use crate::halt::OrHalt;
use crate::modular::{CombTable, Combs, Montgomery};
use crate::ring_pedersen::numbers::Numbers;
use crate::ring_pedersen::proof::{Challenge, DOMAIN, ROUNDS, bit_of};
use crate::widths::SAVES_MEMORY;
use crypto_bigint::Uint;

/// The table of `t`. On a host it takes two thirds of the stack that a call may use.
const ENTRIES: usize = if SAVES_MEMORY { 16 } else { 512 };
const TEETH: u32 = if SAVES_MEMORY { 4 } else { 8 };

/// Every round is checked by itself. Merging them with random weights would let elements of small order escape.
#[inline(never)]
pub(super) fn check_proof<const L: usize>(
    numbers: &Numbers<L>,
    context: &[u8],
    proof: &[u8],
) -> Result<(), Error> {
    let mut reader = Reader::new::<L>(proof, Kind::RingPedersenProof)?;
    let challenge: Challenge = reader.bytes()?;
    reader.expect_remaining(ROUNDS * Uint::<L>::BYTES)?;

    let n = &numbers.modulus.n;
    let shape = Combs::with_teeth(Uint::<L>::BITS, ENTRIES, TEETH).or_halt();
    let entries = &mut [Uint::ZERO; ENTRIES];
    shape.fill(entries, n, &n.to_montgomery(&numbers.t));
    let (table, s_inverse) =
        (CombTable { n, entries, shape }, n.inverse(&n.to_montgomery(&numbers.s)).0);

    let mut transcript = numbers.transcript(DOMAIN, context);
    let (mut responses, mut powers) =
        ([Uint::ZERO; MAX_ENGINE_LANES], [Montgomery::ZERO; MAX_ENGINE_LANES]);
    for first in (0..ROUNDS).step_by(MAX_ENGINE_LANES) {
        for response in &mut responses {
            *response = reader.integer()?;
            ensure(*response < *n.as_uint(), Error::ProofOutOfRange)?;
        }
        table.powers_vartime(&responses, &mut powers);
        for (round, power) in (first..).zip(&powers) {
            // The challenge is public.
            let has_s: bool = declassify(bit_of(&challenge, round));
            let commitment: Uint<L> =
                n.to_integer(&if has_s { n.mul(power, &s_inverse) } else { *power });
            ensure(commitment != Uint::ONE, Error::ProofCommitment)?;
            transcript.append(&commitment);
        }
    }
    ensure(transcript.into_bytes() == challenge, Error::ProofMismatch)
}
