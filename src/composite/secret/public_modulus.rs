//! A modulus that is said to be a semiprime, as seen by someone without the factors.

use crate::composite::vartime::is_perfect_power_vartime;
use crate::ct::{Mask, declassify, uint, words};
use crate::error::{Error, ensure};
use crate::modular::Modulus;
use crate::primality::{COMMON_LIMIT, Secrecy, has_factor_below, passes_baillie_psw};
use crate::random::{COIN_TOSSES, Source};
use crate::symbol::jacobi_of_odd;
use crypto_bigint::Uint;

/// Two primes of 1024 bits often multiply to 2047.
const MIN_BITS: u32 = 2047;

/// Whether toy sizes and small factors are refused.
#[derive(Clone, Copy, PartialEq, Eq)]
// As wide as `bits` below, so that a key has no padding to hold stale secrets.
#[repr(u32)]
pub(crate) enum Strength {
    Secure,
    Insecure,
}

#[derive(Clone)]
pub(crate) struct PublicModulus<const L: usize> {
    pub(crate) n: Modulus<L>,
    bits: u32,
    pub(crate) strength: Strength,
}

impl<const L: usize> PublicModulus<L> {
    /// Fills a slot until a real modulus takes it.
    pub(crate) const EMPTY: Self = Self { n: Modulus::EMPTY, bits: 0, strength: Strength::Secure };

    /// The public face of a product of secret primes. Refuses one that is too short for `strength`.
    pub(crate) fn publish(n: &Modulus<L>, strength: Strength) -> Result<Self, Error> {
        // The product is public from here on, and its length is all that steers a branch.
        let top_bit = (0..Uint::<L>::BITS)
            .rev()
            .find(|&position| declassify(uint::bit(n.as_uint(), position)));
        let bits = top_bit.map_or(0, |position| position + 1);
        Self::check_size(bits, strength)?;
        Ok(Self { n: n.clone(), bits, strength })
    }

    pub(crate) fn check_size(bits: u32, strength: Strength) -> Result<(), Error> {
        ensure(strength == Strength::Insecure || bits >= MIN_BITS, Error::ModulusTooSmall)
    }

    /// Makes every check that needs no factors. Leaks `n`.
    pub(crate) fn validate_vartime(n: &Uint<L>, strength: Strength) -> Result<Self, Error> {
        Self::check_size(words::bit_width_vartime(n.as_words()), strength)?;
        ensure(n.bit_vartime(0), Error::EvenModulus)?;
        let is_secure = strength == Strength::Secure;
        ensure(!(is_secure && has_factor_below(n.as_words(), COMMON_LIMIT)), Error::SmallFactor)?;
        let root_bits = if is_secure { COMMON_LIMIT.ilog2() } else { 1 };
        ensure(!is_perfect_power_vartime(n, root_bits), Error::PerfectPower)?;
        let modulus = Modulus::from_odd(n);
        ensure(!passes_baillie_psw(&modulus, Secrecy::Public), Error::PrimeModulus)?;
        Self::publish(&modulus, strength)
    }

    pub(crate) fn as_uint(&self) -> &Uint<L> {
        self.n.as_uint()
    }

    pub(crate) fn is_unit(&self, x: &Uint<L>) -> Mask {
        jacobi_of_odd(x, self.as_uint()).unit()
    }

    /// Sets `out` to a uniform unit below `n`.
    pub(crate) fn tested_unit(
        &self,
        out: &mut Uint<L>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        // Half of the draws are below n, and more than a tenth of those are units even for the
        // product of all small primes. So 16 attempts succeed half of the time.
        source.find(out, self.bits, 16 * COIN_TOSSES, |draw| {
            self.is_unit(draw) & uint::less(draw, self.as_uint())
        })
    }

    /// A uniform number below `n` whose Jacobi symbol is -1. Takes a product of two distinct primes.
    #[cfg(feature = "modulus-proof")]
    pub(crate) fn negative_unit(&self, source: &mut Source<'_>) -> Result<Uint<L>, Error> {
        let mut unit = Uint::ZERO;
        source.find(&mut unit, self.bits, 16 * COIN_TOSSES, |draw| {
            jacobi_of_odd(draw, self.as_uint()).negative() & uint::less(draw, self.as_uint())
        })?;
        Ok(unit)
    }

    /// [`Self::tested_unit`], but a secure modulus skips the test, which costs more than an
    /// encryption. A draw is then a non-unit about once in p times, for its least prime p.
    pub(crate) fn random_unit(
        &self,
        out: &mut Uint<L>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        match self.strength {
            Strength::Secure => source.below_wide(out, self.as_uint(), self.bits),
            Strength::Insecure => self.tested_unit(out, source),
        }
    }
}
