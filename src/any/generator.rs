//! The caller's generator behind one type, so that each width is compiled once, in this crate.

use crate::error::Error;
use rand_core::{TryCryptoRng, TryRng, utils};

pub(super) struct Generator<'a>(&'a mut dyn FnMut(&mut [u8]) -> Result<(), Error>);

#[inline(always)]
pub(super) fn with_generator<R: TryCryptoRng + ?Sized, T>(
    rng: &mut R,
    operation: impl FnOnce(&mut Generator<'_>) -> T,
) -> T {
    operation(&mut Generator(&mut |bytes| {
        rng.try_fill_bytes(bytes).map_err(|_| Error::GeneratorFailed)
    }))
}

impl TryRng for Generator<'_> {
    type Error = Error;

    fn try_next_u32(&mut self) -> Result<u32, Error> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Error> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        self.0(bytes)
    }
}

impl TryCryptoRng for Generator<'_> {}
