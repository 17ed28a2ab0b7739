//! The prover. It runs in constant time, and takes no power with the primes.

use super::format::{Challenger, Commitments, encoded_len, write};
use super::ranges::{CHALLENGE_BITS, Integers, MASK_BITS, Ranges, widened, with_room_for};
use crate::ct::{declassify, int};
use crate::error::{Error, ensure, ensure_length};
use crate::keys::Strength;
use crate::paillier::SecretKey;
use crate::random::with_source;
use crate::ring_pedersen::Parameters;
use crate::wipe::{Both, PowerBatches, Products, in_own_frame, wiped};
use crypto_bigint::{Int, Uint};
use rand_core::TryCryptoRng;

/// A mask must be so many bits longer than a prime: those of a challenge, and 128 to hide their product.
const HIDING_BITS: u32 = CHALLENGE_BITS + 128;

/// Writes a whole proof, or after an error only zeros. A buffer of the wrong length is left alone.
#[inline(always)]
pub(super) fn prove<
    const L: usize,
    const H: usize,
    const M: usize,
    T: AsRef<[Uint<M>]>,
    R: TryCryptoRng + ?Sized,
>(
    key: &SecretKey<L, H>,
    parameters: &Parameters<M, T>,
    challenger: Challenger<'_, M>,
    out: &mut [u8],
    rng: &mut R,
) -> Result<(), Error> {
    ensure_length(out.len(), encoded_len::<L, M>())?;
    let result = with_room_for!(L, M, W => {
        wiped::<Both<Both<PowerBatches<M>, Products<M>>, Integers<W>>, _>(|| {
            let mut secrets = Secrets::<W>::EMPTY;
            secrets.draw(key, parameters.modulus().as_uint(), rng)?;
            let commitments: Commitments<M> = secrets.commit::<L, M, T>(parameters);
            let challenge = challenger(&commitments);
            in_own_frame(|| write::<L, M, W>(&commitments, &secrets.respond(&challenge), out))
        })
    });
    result.inspect_err(|_| out.fill(0))
}

/// Each pair is for `p` and for `q`.
struct Secrets<const W: usize> {
    primes: [Int<W>; 2],
    /// `μ` and `ν`.
    blindings: [Int<W>; 2],
    /// `α` and `β`.
    factor_masks: [Int<W>; 2],
    /// `x` and `y`.
    blinding_masks: [Int<W>; 2],
    /// `r`.
    product_mask: Int<W>,
}

impl<const W: usize> Secrets<W> {
    const EMPTY: Self = Self {
        primes: [Int::ZERO; 2],
        blindings: [Int::ZERO; 2],
        factor_masks: [Int::ZERO; 2],
        blinding_masks: [Int::ZERO; 2],
        product_mask: Int::ZERO,
    };

    #[inline(never)]
    fn draw<const L: usize, const H: usize, const M: usize, R: TryCryptoRng + ?Sized>(
        &mut self,
        key: &SecretKey<L, H>,
        n: &Uint<M>,
        rng: &mut R,
    ) -> Result<(), Error> {
        let (ranges, public) = (Ranges::<W>::new(key.public_key().n(), n), key.public_key());
        for (wide, prime) in self.primes.iter_mut().zip(key.primes()) {
            *wide = widened(prime);
            let is_hidden =
                int::is_within(&int::shift_left(wide, HIDING_BITS).0, &ranges.factor_mask);
            // The caller is told, and the key is refused.
            ensure(
                public.modulus.strength == Strength::Insecure || declassify(is_hidden),
                Error::SmallFactor,
            )?;
        }
        with_source(rng, |source| {
            for (masks, bound) in [
                (&mut self.blindings[..], &ranges.blinding),
                (&mut self.factor_masks, &ranges.factor_mask),
                (&mut self.blinding_masks, &ranges.blinding_mask),
                (core::slice::from_mut(&mut self.product_mask), &ranges.product_mask),
            ] {
                masks
                    .iter_mut()
                    .try_for_each(|mask| source.within(bound).map(|drawn| *mask = drawn))?;
            }
            Ok(())
        })
    }

    /// `T = Q^α t^r` is itself a commitment, to `q α` with the blinding `ν α + r`. So the table serves it too.
    #[inline(never)]
    fn commit<const L: usize, const M: usize, T: AsRef<[Uint<M>]>>(
        &self,
        parameters: &Parameters<M, T>,
    ) -> Commitments<M> {
        let (key_bits, bits) = (Uint::<L>::BITS, Uint::<M>::BITS);
        let mut commitments: Commitments<M> = [Uint::ZERO; 5];
        for half in 0..2 {
            commitments[half] = parameters.commitment(
                (&self.primes[half], key_bits / 2),
                (&self.blindings[half], bits + CHALLENGE_BITS),
            );
            commitments[2 + half] = parameters.commitment(
                (&self.factor_masks[half], key_bits / 2 + MASK_BITS),
                (&self.blinding_masks[half], bits + MASK_BITS),
            );
        }
        let alpha: &Int<W> = &self.factor_masks[0];
        let blinding: Int<W> =
            int::add(&int::mul(&self.blindings[1], alpha).0, &self.product_mask).0;
        commitments[4] = parameters.commitment(
            (&int::mul(&self.primes[1], alpha).0, key_bits + MASK_BITS),
            // `r` is the longer of the two terms, except with a toy key.
            (&blinding, key_bits.max(key_bits / 2 + CHALLENGE_BITS) + bits + MASK_BITS + 1),
        );
        commitments
    }

    #[inline(never)]
    fn respond<const E: usize>(&self, challenge: &Int<E>) -> [Int<W>; 5] {
        let response =
            |mask: &Int<W>, secret: &Int<W>| int::add(mask, &int::mul(secret, challenge).0).0;
        let product: Int<W> =
            int::mul(&int::mul(&self.blindings[1], &self.primes[0]).0, challenge).0;
        [
            response(&self.factor_masks[0], &self.primes[0]),
            response(&self.factor_masks[1], &self.primes[1]),
            response(&self.blinding_masks[0], &self.blindings[0]),
            response(&self.blinding_masks[1], &self.blindings[1]),
            int::sub(&self.product_mask, &product).0,
        ]
    }
}
