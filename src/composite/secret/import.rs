//! What every secret key does with its primes.

use super::{Semiprime, Strength};
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::Modulus;
use crate::primality::passes_random_rounds;
use crate::prime::SecretPrime;
use crate::random::with_source;
use crate::wipe::{Both, Products, Searches, in_own_frame};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

/// A wide type has room for lopsided primes. Much shorter ones than this have been found by
/// elliptic-curve factoring.
const MIN_PRIME_BITS: u32 = 512;

pub(crate) type ImportDepth<const H: usize> = Both<Searches<H>, Products<H>>;

pub(crate) fn ensure_long_primes<const H: usize>(
    primes: [&Uint<H>; 2],
    strength: Strength,
) -> Result<(), Error> {
    primes.into_iter().try_for_each(|prime| {
        let is_short = uint::is_zero(&uint::shift_right(prime, MIN_PRIME_BITS - 1));
        // The caller is told, and the key is refused.
        ensure(strength == Strength::Insecure || !declassify(is_short), Error::SmallFactor)
    })
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// Fills an empty semiprime in place, which saves a microcontroller's stack. Takes odd primes.
    pub(crate) fn set_primes(
        &mut self,
        primes: [&Uint<H>; 2],
        prepare: impl Fn(Modulus<H>) -> Result<SecretPrime<H>, Error>,
    ) -> Result<(), Error> {
        self.set_unlinked_primes(primes, prepare)?;
        self.link()
    }

    #[inline(always)]
    pub(crate) fn set_unlinked_primes(
        &mut self,
        primes: [&Uint<H>; 2],
        prepare: impl Fn(Modulus<H>) -> Result<SecretPrime<H>, Error>,
    ) -> Result<(), Error> {
        for (slot, prime) in self.primes.iter_mut().zip(primes) {
            in_own_frame(|| prepare(Modulus::from_odd(prime)).map(|prime| *slot = prime))?;
        }
        Ok(())
    }

    /// Puts both primes through Miller–Rabin rounds that their maker could not foresee.
    pub(crate) fn test_with_random_bases<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<(), Error> {
        with_source(rng, |source| {
            self.moduli().into_iter().try_for_each(|prime| {
                let passes = passes_random_rounds(prime, Uint::<H>::BITS, source)?;
                // The caller is told, and the key is refused.
                ensure(declassify(passes), Error::NotPrime)
            })
        })
    }
}
