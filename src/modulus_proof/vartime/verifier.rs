//! The checks of a proof, in the order of `docs/formats.md`.

use crate::backend::MAX_ENGINE_LANES;
use crate::ct::declassify;
use crate::encoding::{Kind, Reader};
use crate::error::{Error, ensure};
use crate::keys::{PublicModulus, Strength};
use crate::modular::{Montgomery, each_run, pow_run_vartime};
use crate::modulus_proof::challenges::Challenges;
use crate::modulus_proof::format::{CHALLENGES, Response, responses_len};
use crate::primality::has_factor_of_16_bits;
use crate::symbol::{Symbol, jacobi_of_odd};
use crypto_bigint::Uint;

/// Checks a [proof](crate::modulus_proof) that `n` is a product of two primes that are 3 modulo 4, and
/// is coprime to its totient. It does not show that the primes are large.
///
/// It takes about as long as 128 powers in a batch, and reads the proof where it lies.
///
/// # Errors
///
/// - Of the bytes: [`Error::WrongTag`], [`Error::UnknownVersion`], [`Error::WrongWidth`],
///   [`Error::Truncated`] or [`Error::TrailingBytes`].
/// - Of the modulus: [`Error::ModulusTooSmall`] under 2047 bits, [`Error::EvenModulus`],
///   [`Error::SmallFactor`] for one below 2^16, [`Error::PerfectPower`] or [`Error::PrimeModulus`].
/// - Of the proof: [`Error::ProofCommitment`], [`Error::ProofChallenge`], [`Error::ProofOutOfRange`] or
///   [`Error::ProofMismatch`].
///
/// ```
/// # use quadres::{Error, crypto_bigint::U2048, modulus_proof};
/// assert_eq!(modulus_proof::verify(&U2048::MAX, b"a test", b"trust me"), Err(Error::WrongTag));
/// ```
pub fn verify<const L: usize>(n: &Uint<L>, context: &[u8], proof: &[u8]) -> Result<(), Error> {
    verify_with(n, Strength::Secure, context, proof)
}

/// [`verify`] without the check of size, for tests and teaching.
///
/// # Errors
///
/// The others of [`verify`].
///
/// ```
/// # use quadres::{Error, crypto_bigint::U64, modulus_proof};
/// let mut proof = [0; modulus_proof::encoded_len::<{ U64::LIMBS }>()];
/// proof[..8].copy_from_slice(b"QRES\x31\x01\x00\x08");
/// let refusal = modulus_proof::verify_insecure(&U64::from(77u8), b"a test", &proof);
/// assert_eq!(refusal, Err(Error::SmallFactor));
/// ```
pub fn verify_insecure<const L: usize>(
    n: &Uint<L>,
    context: &[u8],
    proof: &[u8],
) -> Result<(), Error> {
    verify_with(n, Strength::Insecure, context, proof)
}

pub(crate) fn verify_with<const L: usize>(
    n: &Uint<L>,
    strength: Strength,
    context: &[u8],
    proof: &[u8],
) -> Result<(), Error> {
    const { assert!(CHALLENGES.is_multiple_of(MAX_ENGINE_LANES)) };
    let mut reader = Reader::new::<L>(proof, Kind::ModulusProof)?;
    let w = reader.integer()?;
    reader.expect_remaining(responses_len::<L>())?;
    let verifier = Verifier::new(n, strength, &w)?;
    let mut stream = Challenges::new(context, &verifier.modulus.n, &w);
    let mut challenges = [Uint::ZERO; MAX_ENGINE_LANES];
    let mut responses = [Response::default(); MAX_ENGINE_LANES];
    for _ in 0..CHALLENGES / MAX_ENGINE_LANES {
        stream.fill(&mut challenges);
        for response in &mut responses {
            *response = Response::read(&mut reader)?;
        }
        verifier.check(&challenges, &responses)?;
    }
    Ok(())
}

/// A modulus and a `w` that have passed their checks.
pub(crate) struct Verifier<const L: usize> {
    modulus: PublicModulus<L>,
    w: Montgomery<L>,
}

impl<const L: usize> Verifier<L> {
    pub(crate) fn new(n: &Uint<L>, strength: Strength, w: &Uint<L>) -> Result<Self, Error> {
        let modulus = PublicModulus::validate_vartime(n, strength)?;
        ensure(!has_factor_of_16_bits(n.as_words()), Error::SmallFactor)?;
        ensure(w < n && jacobi_of_odd(w, n) == Symbol::MINUS_ONE, Error::ProofCommitment)?;
        Ok(Self { w: modulus.n.to_montgomery(w), modulus })
    }

    /// Takes as many responses as challenges.
    pub(crate) fn check(
        &self,
        challenges: &[Uint<L>],
        responses: &[Response<L>],
    ) -> Result<(), Error> {
        let mut runs = challenges.chunks(MAX_ENGINE_LANES).zip(responses.chunks(MAX_ENGINE_LANES));
        runs.try_for_each(|(challenges, responses)| self.check_run(challenges, responses))
    }

    fn check_run(&self, challenges: &[Uint<L>], responses: &[Response<L>]) -> Result<(), Error> {
        let n = &self.modulus.n;
        let are_reduced = challenges.iter().all(|y| y < n.as_uint());
        // The challenges are public.
        ensure(
            are_reduced && declassify(self.modulus.are_units(challenges)),
            Error::ProofChallenge,
        )?;

        let mut powers = [Montgomery::ZERO; MAX_ENGINE_LANES];
        for ((y, Response { x, a, b, z }), power) in
            challenges.iter().zip(responses).zip(&mut powers)
        {
            let is_in_range = |root: &Uint<L>| !root.is_zero_vartime() && root < n.as_uint();
            ensure(is_in_range(x) && is_in_range(z), Error::ProofOutOfRange)?;
            let product = if *b { n.mul_integer(y, &self.w) } else { *y };
            let square = if *a { n.neg_integer(&product) } else { product };
            let fourth_power = n.to_integer(&n.square_few_times(&n.to_montgomery(x), 2));
            ensure(fourth_power == square, Error::ProofMismatch)?;
            *power = n.to_montgomery(z);
        }
        each_run::<L, _>(&mut powers[..challenges.len()], |_, run| {
            pow_run_vartime(n, run, n.as_uint().as_words());
        });
        let are_roots = challenges.iter().zip(&powers).all(|(y, power)| n.to_integer(power) == *y);
        ensure(are_roots, Error::ProofMismatch)
    }
}
