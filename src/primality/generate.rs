//! Random primes.
//!
//! Candidates are independent: stepping from one to the next would leak the prime through the
//! candidates rejected on the way.

use super::{Secrecy, has_factor_below, passes_baillie_psw, passes_random_rounds, small_primes};
use crate::backend::{self, MAX_ENGINE_LANES};
use crate::ct::{Mask, declassify, uint, words};
use crate::error::{Error, ensure};
use crate::modular::{Modulus, Montgomery, pow_each};
use crate::random::{Source, with_source};
use crate::wipe::{Searches, wiped};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

/// Hiding the 2-adicity takes a bound on it. This one excludes one prime in 2^64.
pub(crate) const MAX_GENERATED_TWO_ADICITY: u32 = 64;

/// From this size on, a few random bases settle a random candidate (FIPS 186-5, appendix B).
const FEW_ROUNDS_BITS: u32 = 1024;

/// Which primes of a given length to draw from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// All odd ones.
    Any,
    /// Those with the top two bits set, so that lengths add up exactly in a product.
    Factor,
    /// Those factors that are 3 modulo 4.
    BlumFactor,
}

impl Form {
    pub(crate) fn two_adicity_bound(self) -> u32 {
        if self == Self::BlumFactor { 1 } else { MAX_GENERATED_TWO_ADICITY }
    }
}

struct Search<'a, 'b> {
    source: &'a mut Source<'b>,
    bits: u32,
    form: Form,
    draws_left: u32,
}

impl Search<'_, '_> {
    /// The next candidate that has no small factor.
    fn sieved<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        // Only primes below every candidate may rule one out. Short candidates are cheap to test.
        let limit =
            small_primes::LIMIT.min(1 << (self.bits - 1).min(16)).min(self.bits.saturating_mul(8));
        loop {
            self.draws_left = self.draws_left.checked_sub(1).ok_or(Error::GeneratorBiased)?;
            let mut candidate = self.source.bits::<L>(self.bits)?;
            let digits = candidate.as_mut_words();
            words::or_bits_at(
                digits,
                self.bits - 2,
                if self.form == Form::Any { 0b10 } else { 0b11 },
            );
            words::or_bits_at(digits, 0, if self.form == Form::BlumFactor { 0b11 } else { 0b01 });
            if !has_factor_below(candidate.as_words(), limit) {
                return Ok(candidate);
            }
        }
    }

    /// The full test, for a candidate that passed Fermat's.
    fn confirms<const L: usize>(&mut self, n: &Modulus<L>) -> Result<bool, Error> {
        let bound = self.form.two_adicity_bound();
        let (twos, _) = uint::split_twos(&n.predecessor());
        let passes = passes_random_rounds(n, bound, self.source)? & !Mask::count_below(bound, twos);
        // A rejected candidate is thrown away and says nothing about the next one.
        Ok(declassify(passes)
            && (self.bits >= FEW_ROUNDS_BITS || passes_baillie_psw(n, Secrecy::Secret)))
    }
}

/// A random prime of exactly `bits` bits: at least 2, or 8 for a factor.
#[inline(never)]
pub(crate) fn generate_prime<const L: usize>(
    bits: u32,
    form: Form,
    source: &mut Source<'_>,
) -> Result<Uint<L>, Error> {
    let max = Uint::<L>::BITS;
    ensure((2..=max).contains(&bits), Error::BitLength { min: 2, max })?;
    // More than 2 / bits of the candidates are prime, so this many all fail with probability e^-128.
    let mut search = Search { source, bits, form, draws_left: bits.saturating_mul(64) };
    let lanes = backend::engine_lanes::<L>(MAX_ENGINE_LANES).min(MAX_ENGINE_LANES);
    loop {
        let mut candidates = [const { Modulus::<L>::EMPTY }; MAX_ENGINE_LANES];
        let mut exponents = [Uint::<L>::ZERO; MAX_ENGINE_LANES];
        let mut powers = [Montgomery::ZERO; MAX_ENGINE_LANES];
        for lane in 0..lanes {
            let n = Modulus::from_odd(&search.sieved()?);
            (exponents[lane], powers[lane]) = (n.predecessor(), n.add(&n.one(), &n.one()));
            candidates[lane] = n;
        }
        pow_each(&mut powers[..lanes], |lane| (&candidates[lane], &exponents[lane]));
        for (n, power) in candidates.iter().zip(&powers).take(lanes) {
            // A rejected candidate is thrown away and says nothing about the others.
            if declassify(power.equals(&n.one())) && search.confirms(n)? {
                return Ok(*n.as_uint());
            }
        }
    }
}

/// A random odd prime of exactly `bits` bits, drawn uniformly from those whose 2-adicity is at most
/// 64.
///
/// The time depends on the candidates that were rejected, which are independent of the result.
///
/// # Errors
///
/// [`Error::BitLength`] unless `bits` is from 2 to the width of the type, or a `Generator` error.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::{is_prime, random_prime};
/// # let mut rng = quadres::SysRng;
///
/// let p = random_prime::<{ U256::LIMBS }, _>(200, &mut rng)?;
/// assert!(is_prime(&p) && p.bit_width() == 200);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn random_prime<const L: usize, R: TryCryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<Zeroizing<Uint<L>>, Error> {
    wiped::<Searches<L>, _>(|| {
        with_source(rng, |source| generate_prime(bits, Form::Any, source).map(Zeroizing::new))
    })
}
