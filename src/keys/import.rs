//! What every secret key does with its primes.

use crate::composite::Semiprime;
use crate::ct::{Mask, declassify, uint};
use crate::encoding::{Kind, Reader};
use crate::error::{Error, ensure};
use crate::modular::Modulus;
use crate::primality::passes_random_rounds;
use crate::prime::SecretPrime;
use crate::random::with_source;
use crate::wipe::{Both, Products, Searches, in_own_frame};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

pub(crate) type ImportDepth<const H: usize> = Both<Searches<H>, Products<H>>;

/// Fails unless `bytes` encode the public key of `primes`, which for Goldwasser–Micali has a `y` too.
#[inline(never)]
pub(crate) fn ensure_public_key<const L: usize, const H: usize>(
    bytes: &[u8],
    kind: Kind,
    [p, q]: [&Uint<H>; 2],
    y: Option<&Uint<L>>,
) -> Result<(), Error> {
    let mut reader: Reader<'_> = Reader::new::<L>(bytes, kind)?;
    let mut field: Uint<L> = Uint::ZERO;
    reader.words(field.as_mut_words())?;
    let mut agrees: Mask = uint::equal(&field, &uint::mul_add_wide(p, q, &Uint::ZERO));
    if let Some(y) = y {
        reader.words(field.as_mut_words())?;
        agrees &= uint::equal(&field, y);
    }
    reader.expect_remaining(0)?;
    // The caller is told, and the key is refused.
    ensure(declassify(agrees), Error::KeyMismatch)
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// Fills an empty semiprime in place, which saves a microcontroller's stack. Takes odd primes.
    #[inline(always)]
    pub(crate) fn set_primes(
        &mut self,
        primes: [&Uint<H>; 2],
        prepare: impl Fn(Modulus<H>) -> Result<SecretPrime<H>, Error>,
    ) -> Result<(), Error> {
        for (slot, prime) in self.primes.iter_mut().zip(primes) {
            in_own_frame(|| prepare(Modulus::from_odd(prime)).map(|prime| *slot = prime))?;
        }
        self.link()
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
