//! Random primes.
//!
//! Candidates are independent: stepping from one to the next would leak the prime through the
//! candidates rejected on the way.

use super::small_primes::Sieve;
use super::{Secrecy, passes_baillie_psw, passes_random_rounds, wheel};
use crate::backend::{self, MAX_ENGINE_LANES, POWER};
use crate::ct::{Mask, declassify, uint, words};
use crate::error::{Error, ensure};
use crate::modular::{Modulus, pass_fermat};
use crate::random::Source;
use crypto_bigint::{Uint, Word};

/// Hiding the 2-adicity takes a bound on it. This one excludes one prime in 2^64.
pub(crate) const MAX_GENERATED_TWO_ADICITY: u32 = 64;

/// From this size on, a few random bases settle a random candidate (FIPS 186-5, appendix B).
const FEW_ROUNDS_BITS: u32 = 1024;

/// Which odd primes of a given length to draw from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    /// Lengths then add up exactly in a product.
    pub(super) has_top_two_bits: bool,
    pub(super) is_three_mod_four: bool,
}

impl Form {
    pub(crate) const ANY: Self = Self { has_top_two_bits: false, is_three_mod_four: false };
    pub(crate) const FACTOR: Self = Self { has_top_two_bits: true, ..Self::ANY };
    pub(crate) const BLUM_FACTOR: Self = Self { is_three_mod_four: true, ..Self::FACTOR };

    pub(crate) fn two_adicity_bound(self) -> u32 {
        if self.is_three_mod_four { 1 } else { MAX_GENERATED_TWO_ADICITY }
    }
}

/// A search for a prime, or a `SAFE` one, of a length at which the form has any.
pub(super) struct Search<'a, 'b, const SAFE: bool> {
    source: &'a mut Source<'b>,
    bits: u32,
    form: Form,
    draws_left: u32,
}

/// How many candidates a step tests.
pub(super) fn lanes<const L: usize>() -> usize {
    backend::engine_lanes::<L, POWER>(MAX_ENGINE_LANES).min(MAX_ENGINE_LANES)
}

impl<'a, 'b, const SAFE: bool> Search<'a, 'b, SAFE> {
    pub(super) fn new(source: &'a mut Source<'b>, bits: u32, form: Form) -> Self {
        // More than 2 / bits of the draws are prime, and 4 / bits^2 safe, or 64 / bits^2 with the
        // wheel. So this many all fail with probability e^-128.
        let for_each_bit = match SAFE {
            false => 64,
            true if bits < wheel::MIN_BITS => 32 * bits,
            true => bits.saturating_mul(2),
        };
        Self { source, bits, form, draws_left: bits.saturating_mul(for_each_bit) }
    }

    /// With another bound on the draws.
    pub(super) fn limited(self, draws_left: u32) -> Self {
        Self { draws_left, ..self }
    }

    /// The next candidate that has no small factor.
    fn sieved<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        let (sieve, len) =
            (Sieve::new(self.bits - u32::from(SAFE)), self.bits.div_ceil(Word::BITS));
        let top_bits: Word = 0b10 | Word::from(self.form.has_top_two_bits);
        loop {
            self.draws_left = self.draws_left.checked_sub(1).ok_or(Error::GeneratorBiased)?;
            let mut candidate = self.source.bits::<L>(self.bits)?;
            let digits = candidate.as_mut_words();
            words::or_bits_at(digits, self.bits - 2, top_bits);
            words::or_bits_at(digits, 0, if self.form.is_three_mod_four { 0b11 } else { 0b01 });
            if const { SAFE && Uint::<L>::BITS >= wheel::MIN_BITS } && self.bits >= wheel::MIN_BITS
            {
                let turned = wheel::turn(&candidate, &self.source.full_width()?);
                let top = |n: &Uint<L>| words::bits_at(n.as_words(), self.bits - 2, 2);
                // One in 2^128 is carried past the top. It is thrown away.
                if !declassify(Mask::equal(top(&turned) & top_bits, top_bits)) {
                    continue;
                }
                candidate = turned;
            }
            let half = SAFE.then(|| uint::shift_right(&candidate, 1));
            let [n, half] = [Some(&candidate), half.as_ref()]
                .map(|n| n.map(|n| n.as_words().get(..len as usize).unwrap_or(n.as_words())));
            if n.is_some_and(|n| !sieve.rules_out(n, half)) {
                return Ok(candidate);
            }
        }
    }

    /// The full test, for a random number of 2-adicity at most `bound` that passed Fermat's.
    fn confirms<const L: usize>(&mut self, n: &Modulus<L>, bound: u32) -> Result<bool, Error> {
        let (twos, _) = uint::split_twos(&n.predecessor());
        let passes = passes_random_rounds(n, bound, self.source)? & !Mask::count_below(bound, twos);
        // A rejected candidate is thrown away and says nothing about the next one.
        Ok(declassify(passes)
            && (!SAFE && self.bits >= FEW_ROUNDS_BITS || passes_baillie_psw(n, Secrecy::Secret)))
    }

    /// For an `n` that passed Fermat's test. If `(n - 1) / 2` is prime, that proves `n` prime too, by
    /// Pocklington's criterion.
    #[inline(never)]
    fn confirms_half<const L: usize>(&mut self, n: &Modulus<L>) -> Result<bool, Error> {
        let half = Modulus::from_odd(&uint::shift_right(n.as_uint(), 1));
        let two = half.add(&half.one(), &half.one());
        let passes = half.bounded_power(&two, &half.predecessor(), self.bits).equals(&half.one());
        // A rejected candidate is thrown away and says nothing about the next one.
        Ok(declassify(passes) && self.confirms(&half, MAX_GENERATED_TWO_ADICITY)?)
    }

    /// Tests one candidate in each lane. Sets `prime` and returns true if it finds one.
    pub(super) fn step<const L: usize>(&mut self, prime: &mut Uint<L>) -> Result<bool, Error> {
        let lanes = lanes::<L>();
        let mut candidates = [const { Modulus::<L>::EMPTY }; MAX_ENGINE_LANES];
        for candidate in candidates.iter_mut().take(lanes) {
            candidate.set_odd(&self.sieved()?);
        }
        for (n, passes) in
            candidates.iter().zip(pass_fermat(&candidates, lanes, self.bits)).take(lanes)
        {
            // A rejected candidate is thrown away and says nothing about the others.
            let is_found = declassify(passes)
                && if SAFE {
                    self.confirms_half(n)?
                } else {
                    self.confirms(n, self.form.two_adicity_bound())?
                };
            if is_found {
                *prime = *n.as_uint();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each step uses up draws, so this ends.
    pub(super) fn run<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        let mut prime = Uint::ZERO;
        while !self.step(&mut prime)? {}
        Ok(prime)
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
    Search::<false>::new(source, bits, form).run()
}

/// A safe prime with its top two bits set, for `bits` from 6 to the width.
#[cfg(feature = "key-proofs")]
#[inline(never)]
pub(crate) fn generate_safe_prime<const L: usize>(
    bits: u32,
    source: &mut Source<'_>,
) -> Result<Uint<L>, Error> {
    Search::<true>::new(source, bits, Form::BLUM_FACTOR).run()
}
