//! Predictable generators. Rejected draws are allowed to show in a trace, so these arrange that
//! the same ones are rejected whatever the secrets are.

use core::convert::Infallible;
use quadres::rand_core::{TryCryptoRng, TryRng, utils};

/// A generator made of a function that fills bytes.
pub struct Filler<F>(F);

impl<F: FnMut(&mut [u8])> TryRng for Filler<F> {
    type Error = Infallible;

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0(bytes);
        Ok(())
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }
}

impl<F: FnMut(&mut [u8])> TryCryptoRng for Filler<F> {}

/// Marsaglia's xorshift. `state` must not be 0.
fn fill_with_noise(state: &mut u32, bytes: &mut [u8]) {
    for chunk in bytes.chunks_mut(4) {
        *state ^= *state << 13;
        *state ^= *state >> 17;
        *state ^= *state << 5;
        chunk.iter_mut().zip(state.to_le_bytes()).for_each(|(byte, noise)| *byte = noise);
    }
}

/// Integers whose top bit is clear, so that each is below a full-length modulus.
pub fn noise(mut seed: u32) -> Filler<impl FnMut(&mut [u8])> {
    Filler(move |bytes: &mut [u8]| {
        fill_with_noise(&mut seed, bytes);
        if let Some(top) = bytes.last_mut() {
            *top >>= 1;
        }
    })
}

/// Counts the draws of `len` bytes from 0, and answers those that `scripted` has bytes for. All
/// other draws get noise.
pub fn script<'a>(
    len: usize,
    scripted: impl Fn(u32) -> Option<&'a [u8]>,
) -> Filler<impl FnMut(&mut [u8])> {
    let (mut count, mut seed) = (0, 1);
    Filler(move |bytes: &mut [u8]| {
        fill_with_noise(&mut seed, bytes);
        if bytes.len() == len {
            if let Some(draw) = scripted(count) {
                bytes.copy_from_slice(draw);
            }
            count += 1;
        }
    })
}

/// Answers the first draws with these, whose lengths they must have, and all later ones with noise.
pub fn opening<'a>(draws: &'a [&'a [u8]]) -> Filler<impl FnMut(&mut [u8])> {
    let (mut draws, mut seed) = (draws.iter(), 1);
    Filler(move |bytes: &mut [u8]| match draws.next() {
        Some(draw) => bytes.copy_from_slice(draw),
        None => fill_with_noise(&mut seed, bytes),
    })
}
