//! The checks of a proof, in the order of `docs/formats.md`.
//!
//! The verifier owns the parameters. So it writes `s` as a power of `t`, and works modulo each of its primes, in constant
//! time. Only the verdict leaves, which anyone could reach without those secrets.

use super::format::{Challenger, Commitments, Responses, read};
use super::ranges::{Integers, Ranges, widened, with_room_for};
use crate::composite::reduce_signed_exponent;
use crate::ct::{Mask, declassify, int, uint};
use crate::error::{Error, ensure};
use crate::modular::{Montgomery, pow_each};
use crate::paillier::PublicKey;
use crate::ring_pedersen::SecretParameters;
use crate::wipe::{Both, PowerBatches, Products, in_own_frame, wiped};
use crypto_bigint::{I256, Int, Uint};

#[inline(always)]
pub(super) fn verify<const L: usize, const M: usize, const H: usize>(
    key: &PublicKey<L>,
    own: &SecretParameters<M, H>,
    challenger: Challenger<'_, M>,
    proof: &[u8],
) -> Result<(), Error> {
    let modulus = &own.parameters().numbers.modulus;
    // For a short modulus, the bound on its factors would say nothing.
    modulus.strength.check_modulus(key.modulus.bits())?;
    with_room_for!(L, M, W => {
        wiped::<Both<Both<PowerBatches<H>, Both<Products<M>, Products<M>>>, Integers<W>>, _>(|| {
            let (commitments, responses) = (&mut [Uint::ZERO; 5], &mut [Int::<W>::ZERO; 5]);
            read::<L, M, W>(proof, commitments, responses)?;
            let are_reduced = commitments.iter().fold(Mask::TRUE, |all, each| all & uint::less(each, modulus.as_uint()));
            // The proof and both moduli are public, and so are these three verdicts.
            ensure(declassify(are_reduced & modulus.are_units(commitments)), Error::ProofCommitment)?;
            let are_in_range = in_own_frame(|| are_in_range(responses, &Ranges::new(key.n(), modulus.as_uint())));
            ensure(declassify(are_in_range), Error::ProofOutOfRange)?;
            let challenge: I256 = challenger(commitments);
            ensure(declassify(equations_hold(key.n(), own, commitments, &challenge, responses)), Error::ProofMismatch)
        })
    })
}

fn are_in_range<const W: usize>([z1, z2, w1, w2, v]: &Responses<W>, ranges: &Ranges<W>) -> Mask {
    let (z, w) = (&ranges.factor_mask, &int::shift_left(&ranges.blinding_mask, 1).0);
    let bounds =
        [(z1, z), (z2, z), (w1, w), (w2, w), (v, &int::shift_left(&ranges.product_mask, 1).0)];
    bounds
        .into_iter()
        .fold(Mask::TRUE, |all, (response, bound)| all & int::is_within(response, bound))
}

/// Whether `t^(λ z1 + w1) = A P^e`, `t^(λ z2 + w2) = B Q^e` and `Q^z1 t^(v - λ N e) = T`, for commitments that are units.
#[inline(never)]
fn equations_hold<const L: usize, const M: usize, const H: usize, const W: usize>(
    key: &Uint<L>,
    own: &SecretParameters<M, H>,
    [big_p, big_q, big_a, big_b, big_t]: &Commitments<M>,
    challenge: &I256,
    [z1, z2, w1, w2, v]: &Responses<W>,
) -> Mask {
    let (factors, primes) = (&own.factors, own.factors.moduli());
    let exponents: [[Uint<H>; 2]; 4] = in_own_frame(|| {
        let times_lambda = |x: &Int<W>| int::mul(x, &widened::<W, M>(&own.lambda)).0;
        let halves = |x: &Int<W>| factors.each_half(|_, prime| reduce_signed_exponent(prime, x));
        [
            halves(&int::add(w1, &times_lambda(z1)).0),
            halves(&int::add(w2, &times_lambda(z2)).0),
            halves(&int::sub(v, &times_lambda(&int::mul(&widened(key), challenge).0)).0),
            halves(z1),
        ]
    });
    let t: [Montgomery<H>; 2] = factors.halves(own.parameters().t());
    let mut long = [t, t, t, factors.halves(big_q)];
    pow_each(long.as_flattened_mut(), |lane| {
        (primes[lane % 2], &exponents[lane / 2 % 4][lane % 2])
    });
    let (size, is_negative) = uint::size_and_sign(challenge);
    let mut short = [factors.halves(big_p), factors.halves(big_q)];
    pow_each(short.as_flattened_mut(), |lane| (primes[lane % 2], &size));

    let [p_holds, q_holds] = factors.each_half(|half, prime| {
        // A power to a negative challenge goes to the other side.
        let opens = |index: usize, mask: &Uint<M>| {
            let (left, power, mask) =
                (&long[index][half], &short[index][half], &prime.to_montgomery(mask));
            is_negative & prime.mul(left, power).equals(mask)
                | !is_negative & prime.mul(mask, power).equals(left)
        };
        opens(0, big_a)
            & opens(1, big_b)
            & prime.mul(&long[2][half], &long[3][half]).equals(&prime.to_montgomery(big_t))
    });
    // With wiped constants, every half would be zero, and every equation would hold.
    p_holds & q_holds & factors.is_intact()
}
