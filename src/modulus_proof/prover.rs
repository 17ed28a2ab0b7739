//! The prover. It runs in constant time, and checks each answer before it lets it out.

use super::challenges::Challenges;
use super::format::{CHALLENGES, Response, encoded_len};
use crate::composite::{ROOTS_AT_ONCE, Semiprime, release};
use crate::ct::{Mask, declassify, uint, words};
use crate::encoding::{Kind, Writer};
use crate::error::{Error, ensure, ensure_length};
use crate::keys::{PublicModulus, Strength};
use crate::modular::Montgomery;
use crate::random::with_source;
use crate::wipe::{Both, PowerBatches, Powers, Single, in_own_frame, wiped};
use core::hint::black_box;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

pub(super) type ProofDepth<const L: usize, const H: usize> =
    Both<PowerBatches<H>, Single<Both<Powers<L>, Powers<H>>>>;

/// The verifier refuses shorter primes than this.
const MIN_PRIME_BITS: u32 = 17;

pub(super) struct Prover<'a, const L: usize, const H: usize> {
    factors: &'a Semiprime<L, H>,
    w: Montgomery<L>,
    /// Whether `w` is a non-residue modulo `p`. It is one modulo `q` exactly if not.
    w_flips_p: Mask,
    pub(super) fourth_root_exponents: [Uint<H>; 2],
    pub(super) nth_root_exponents: [Uint<H>; 2],
}

/// Refuses a modulus whose proof would be refused.
pub(super) fn ensure_provable<const L: usize, const H: usize>(
    factors: &Semiprime<L, H>,
) -> Result<(), Error> {
    for prime in factors.moduli() {
        let prime: &Uint<H> = prime.as_uint();
        // The caller is told, and the key is refused.
        ensure(declassify(uint::bit(prime, 1)), Error::NotBlum)?;
        let is_short = words::is_below_power_of_two(prime.as_words(), MIN_PRIME_BITS - 1);
        ensure(!declassify(is_short), Error::SmallFactor)?;
    }
    factors.ensure_coprime_to_phi()
}

/// Writes a whole proof, or after an error only zeros. A buffer of the wrong length is left alone.
pub(super) fn prove<const L: usize, const H: usize, R: TryCryptoRng + ?Sized>(
    factors: &Semiprime<L, H>,
    context: &[u8],
    out: &mut [u8],
    rng: &mut R,
) -> Result<(), Error> {
    ensure_length(out.len(), encoded_len::<L>())?;
    let result = wiped::<ProofDepth<L, H>, _>(|| {
        let w = in_own_frame(|| {
            ensure_provable(factors)?;
            let modulus = PublicModulus::publish(factors.modulus(), Strength::Insecure)?;
            with_source(rng, |source| modulus.negative_unit(source))
        })?;
        write_proof(factors, context, &w, out)
    });
    result.inspect_err(|_| out.fill(0))
}

#[inline(never)]
fn write_proof<const L: usize, const H: usize>(
    factors: &Semiprime<L, H>,
    context: &[u8],
    w: &Uint<L>,
    out: &mut [u8],
) -> Result<(), Error> {
    const { assert!(CHALLENGES.is_multiple_of(ROOTS_AT_ONCE)) };
    let prover = Prover::new(factors, w)?;
    let mut stream = Challenges::new(context, factors.modulus(), w);
    let mut writer = Writer::new::<L>(out, Kind::ModulusProof, encoded_len::<L>())?;
    writer.integer(w);
    let mut challenges = [Uint::ZERO; ROOTS_AT_ONCE];
    let mut responses = [Response::default(); ROOTS_AT_ONCE];
    for _ in 0..CHALLENGES / ROOTS_AT_ONCE {
        stream.fill(&mut challenges);
        prover.respond(&challenges, &mut responses)?;
        responses.iter().for_each(|response| response.write(&mut writer));
    }
    Ok(())
}

impl<'a, const L: usize, const H: usize> Prover<'a, L, H> {
    /// Takes factors that [`ensure_provable`] accepts.
    #[inline(never)]
    pub(super) fn new(factors: &'a Semiprime<L, H>, w: &Uint<L>) -> Result<Self, Error> {
        let (n, [mod_p, mod_q]) = (factors.modulus(), factors.symbols(w));
        // Anyone can work this out from n and w.
        let is_valid = declassify((mod_p * mod_q).negative() & uint::less(w, n.as_uint()));
        ensure(is_valid, Error::ProofCommitment)?;
        Ok(Self {
            factors,
            w: n.to_montgomery(w),
            w_flips_p: mod_p.negative(),
            fourth_root_exponents: factors.fourth_root_exponents(),
            nth_root_exponents: factors.nth_root_exponents(),
        })
    }

    /// `(-1)^a w^b y`.
    fn adjust(&self, y: &Uint<L>, [a, b]: [Mask; 2]) -> Uint<L> {
        let n = self.factors.modulus();
        let product = uint::select(b, &n.mul_integer(y, &self.w), y);
        uint::select(a, &n.neg_integer(&product), &product)
    }

    /// Answers up to [`ROOTS_AT_ONCE`] challenges. After an error, `out` is untouched.
    #[inline(never)]
    pub(super) fn respond(
        &self,
        challenges: &[Uint<L>],
        out: &mut [Response<L>],
    ) -> Result<(), Error> {
        let (factors, n) = (self.factors, self.factors.modulus());
        let len = challenges.len().min(ROOTS_AT_ONCE);
        let mut bits = [[Mask::FALSE; 2]; ROOTS_AT_ONCE];
        let (mut xs, mut zs) = ([Uint::ZERO; ROOTS_AT_ONCE], [Uint::ZERO; ROOTS_AT_ONCE]);
        let (xs, zs) = (&mut xs[..len], &mut zs[..len]);
        for ((y, bits), square) in challenges.iter().zip(&mut bits).zip(xs.iter_mut()) {
            let [mod_p, mod_q] = factors.symbols(y);
            // Anyone can work this out from n and y.
            let is_valid = declassify(mod_p.unit() & mod_q.unit() & uint::less(y, n.as_uint()));
            ensure(is_valid, Error::ProofChallenge)?;
            // w flips one of the two symbols, and -1 flips both.
            let b = mod_p.negative() ^ mod_q.negative();
            *bits = [mod_p.negative() ^ (b & self.w_flips_p), b];
            *square = self.adjust(y, *bits);
        }

        in_own_frame(|| {
            let halves = factors.raise_halves(xs, self.fourth_root_exponents.each_ref());
            xs.iter_mut().zip(&halves).for_each(|(x, halves)| *x = factors.recombine(halves));
        });
        factors.nth_roots(challenges, &self.nth_root_exponents, zs)?;
        let mut is_sound = Mask::TRUE;
        for ((y, &bits), x) in challenges.iter().zip(&bits).zip(&*xs) {
            let power = n.to_integer(&n.square_few_times(&n.to_montgomery(x), 2));
            // Only the root that is a square hides which prime is which.
            is_sound &= uint::equal(&power, &self.adjust(black_box(y), bits))
                & uint::less(x, n.as_uint())
                & factors.is_square(x);
        }
        release((), is_sound)?;

        // Field by field, so that no padding carries stale secrets out.
        for (response, ((x, z), [a, b])) in out.iter_mut().zip(xs.iter().zip(&*zs).zip(bits)) {
            (response.x, response.z) = (*x, *z);
            (response.a, response.b) = (a.bit() == 1, b.bit() == 1);
        }
        Ok(())
    }
}
