//! The three public numbers, whoever holds them.

use crate::ct::{declassify, uint};
use crate::encoding::{HEADER_LEN, Kind, Writer};
use crate::error::{Error, ensure};
use crate::keys::PublicModulus;
use crate::transcript::Transcript;
use core::fmt;
use crypto_bigint::Uint;

#[derive(Clone)]
pub(crate) struct Numbers<const L: usize> {
    pub(crate) modulus: PublicModulus<L>,
    pub(crate) s: Uint<L>,
    pub(crate) t: Uint<L>,
}

impl<const L: usize> Numbers<L> {
    pub(super) const ENCODED_LEN: usize = HEADER_LEN + 3 * Uint::<L>::BYTES;

    /// Fails unless `s` and `t` are reduced units, differ, and are not 1. All of that is public.
    #[inline(never)]
    pub(super) fn check(&self) -> Result<(), Error> {
        let Self { modulus, s, t } = self;
        let n: &Uint<L> = modulus.as_uint();
        ensure(declassify(uint::less(s, n) & uint::less(t, n)), Error::NotReduced)?;
        ensure(declassify(modulus.are_units(&[*s, *t])), Error::NotUnit)?;
        let is_trivial =
            uint::equal(s, t) | uint::equal(s, &Uint::ONE) | uint::equal(t, &Uint::ONE);
        ensure(!declassify(is_trivial), Error::TrivialParameters)
    }

    fn each(&self) -> [&Uint<L>; 3] {
        [self.modulus.as_uint(), &self.s, &self.t]
    }

    pub(super) fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        let mut writer = Writer::new::<L>(out, Kind::RingPedersenParameters, Self::ENCODED_LEN)?;
        self.each().into_iter().for_each(|number| writer.integer(number));
        Ok(())
    }

    /// How the transcript of each proof under these parameters starts.
    pub(crate) fn transcript(&self, domain: &[u8], context: &[u8]) -> Transcript {
        let mut transcript = Transcript::new(domain, context);
        self.each().into_iter().for_each(|number| transcript.append(number));
        transcript
    }

    pub(super) fn equals(&self, other: &Self) -> bool {
        self.each() == other.each()
    }

    pub(super) fn show(&self, name: &str, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [n, s, t] = self.each();
        formatter.debug_struct(name).field("n", n).field("s", s).field("t", t).finish()
    }
}
