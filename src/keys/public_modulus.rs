//! A modulus that is said to be a semiprime, as seen by someone without the factors.

use super::Strength;
use super::sizes::MIN_MODULUS_BITS;
use crate::ct::{Mask, declassify, uint};
use crate::error::Error;
use crate::modular::{Modulus, Montgomery};
use crate::random::{COIN_TOSSES, Source};
use crate::symbol::{Symbol, jacobi_of_odd};
use crypto_bigint::Uint;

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
        strength.check_modulus(bits)?;
        Ok(Self { n: n.clone(), bits, strength })
    }

    pub(crate) fn bits(&self) -> u32 {
        self.bits
    }

    pub(crate) fn as_uint(&self) -> &Uint<L> {
        self.n.as_uint()
    }

    pub(crate) fn is_unit(&self, x: &Uint<L>) -> Mask {
        jacobi_of_odd(x, self.as_uint()).unit()
    }

    /// Whether all of `values` are units, for the price of one symbol.
    pub(crate) fn are_units(&self, values: &[Uint<L>]) -> Mask {
        let times = |product: Montgomery<L>, next| Montgomery(self.n.mul_integer(next, &product));
        self.is_unit(&values.iter().fold(self.n.one(), times).0)
    }

    /// Sets `out` to a uniform number below `n` whose Jacobi symbol is `wanted`.
    #[inline(always)]
    fn draw_where(
        &self,
        out: &mut Uint<L>,
        source: &mut Source<'_>,
        wanted: impl Fn(Symbol) -> Mask,
    ) -> Result<(), Error> {
        // Half of the draws are below n, and more than a tenth of those are units even for the
        // product of all small primes. So 16 attempts succeed half of the time.
        source.find(out, self.bits, 16 * COIN_TOSSES, |draw| {
            wanted(jacobi_of_odd(draw, self.as_uint())) & uint::less(draw, self.as_uint())
        })
    }

    /// Sets `out` to a uniform unit below `n`.
    pub(crate) fn tested_unit(
        &self,
        out: &mut Uint<L>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        self.draw_where(out, source, Symbol::unit)
    }

    /// A uniform number below `n` whose Jacobi symbol is -1. Takes a product of two distinct primes.
    #[cfg(feature = "modulus-proof")]
    pub(crate) fn negative_unit(&self, source: &mut Source<'_>) -> Result<Uint<L>, Error> {
        let mut unit = Uint::ZERO;
        self.draw_where(&mut unit, source, Symbol::negative).map(|()| unit)
    }

    /// [`Self::tested_unit`], but a secure modulus skips the test, which costs more than an
    /// encryption. A draw is then a non-unit about once in p times, for its least prime p.
    pub(crate) fn random_unit(
        &self,
        out: &mut Uint<L>,
        source: &mut Source<'_>,
    ) -> Result<(), Error> {
        if const { Uint::<L>::BITS >= MIN_MODULUS_BITS } && self.strength == Strength::Secure {
            source.below_wide(out, self.as_uint(), self.bits)
        } else {
            self.tested_unit(out, source)
        }
    }
}
