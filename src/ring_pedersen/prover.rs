//! The prover of the parameters.
//!
//! Its powers use the Chinese remainder theorem, and are not checked against faults. Only 128 bits of their hash
//! leave, so a fault spoils the proof, and tells nothing of the primes.

use super::SecretParameters;
use super::proof::{Challenge, DOMAIN, ROUNDS, bit_of, proof_len};
use crate::backend::MAX_ENGINE_LANES;
use crate::composite::reduce_exponent;
use crate::ct::{declassify, uint};
use crate::encoding::{HEADER_LEN, Kind, Reader, Writer};
use crate::error::{Error, ensure, ensure_length};
use crate::halt::OrHalt;
use crate::modular::{CombTable, Combs, Montgomery};
use crate::random::with_source;
use crate::widths::SAVES_MEMORY;
use crate::wipe::{Both, Moved, PowerBatches, Powers, Single, in_own_frame, wiped};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

/// In the table for each prime. More would gain little, since each product scans a whole comb.
const ENTRIES: usize = if SAVES_MEMORY { 16 } else { 64 };

type Depth<const L: usize, const H: usize> =
    Both<Both<PowerBatches<H>, Moved<[Uint<H>; ENTRIES]>>, Single<Powers<L>>>;

impl<const L: usize, const H: usize> SecretParameters<L, H> {
    /// Writes a proof that `s` is a power of `t`, for
    /// [`UnverifiedParameters::verify`](super::UnverifiedParameters::verify).
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`proof_len`] bytes. After a `Generator` error `out` is all zeros.
    /// So it is after [`Error::ProofCommitment`], which with toy primes about 512 calls in `n` give.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// let mut proof = [0; proof_len::<{ U128::LIMBS }>()];
    /// own.prove(b"a test", &mut proof, &mut rng)?;
    /// assert_eq!(&UnverifiedParameters::decode_insecure(&stored)?.verify(b"a test", &proof)?, parameters);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn prove<R: TryCryptoRng + ?Sized>(
        &self,
        context: &[u8],
        out: &mut [u8],
        rng: &mut R,
    ) -> Result<(), Error> {
        ensure_length(out.len(), proof_len::<L>())?;
        let result = wiped::<Depth<L, H>, _>(|| {
            // Each mask waits in the place of its response.
            let (head, masks) = out.split_at_mut(HEADER_LEN + size_of::<Challenge>());
            let phi: Uint<L> = self.factors.totient();
            in_own_frame(|| {
                with_source(rng, |source| {
                    let mut writer = Writer::bare(masks);
                    (0..ROUNDS)
                        .try_for_each(|_| source.below(&phi).map(|mask| writer.integer(&mask)))
                })
            })?;
            let challenge: Challenge = self.challenge_for(context, Reader::bare(masks))?;
            Writer::new::<L>(head, Kind::RingPedersenProof, head.len())?.bytes(challenge);
            for (round, field) in masks.chunks_mut(Uint::<L>::BYTES).enumerate() {
                let addend = uint::select(bit_of(&challenge, round), &self.lambda, &Uint::ZERO);
                let response = uint::add_mod(&Reader::bare(field).integer()?, &addend, &phi);
                Writer::bare(field).integer(&response);
            }
            Ok(())
        });
        result.inspect_err(|_| out.fill(0))
    }

    /// The hash of `t` to each of the masks.
    #[inline(never)]
    fn challenge_for(&self, context: &[u8], mut masks: Reader<'_>) -> Result<Challenge, Error> {
        let (numbers, primes) = (&self.parameters().numbers, self.factors.moduli());
        let (shape, mut tables) =
            (Combs::new(Uint::<H>::BITS, ENTRIES).or_halt(), [[Uint::ZERO; ENTRIES]; 2]);
        for (table, prime) in tables.iter_mut().zip(primes) {
            shape.fill(table, prime, &prime.to_montgomery(&numbers.t));
        }
        let mut transcript = numbers.transcript(DOMAIN, context);
        let mut exponents = [[Uint::ZERO; MAX_ENGINE_LANES]; 2];
        let mut powers = [[Montgomery::ZERO; MAX_ENGINE_LANES]; 2];
        for _ in 0..ROUNDS / MAX_ENGINE_LANES {
            for lane in 0..MAX_ENGINE_LANES {
                let mask: Uint<L> = masks.integer()?;
                for (exponents, prime) in exponents.iter_mut().zip(primes) {
                    exponents[lane] = reduce_exponent(prime, &mask);
                }
            }
            for half in 0..2 {
                CombTable { n: primes[half], entries: &tables[half], shape }
                    .powers(&exponents[half], &mut powers[half]);
            }
            for (&mod_p, &mod_q) in powers[0].iter().zip(&powers[1]) {
                let commitment: Uint<L> = self.factors.recombine(&[mod_p, mod_q]);
                // The verifier would work it out, and refuse it.
                ensure(!declassify(uint::equal(&commitment, &Uint::ONE)), Error::ProofCommitment)?;
                transcript.append(&commitment);
            }
        }
        Ok(transcript.into_bytes())
    }
}
