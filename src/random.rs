//! Random integers from the caller's generator, which is watched for failure.
//!
//! The crate's front page says which faults the watch catches. Each comparison is of 128 bits, so a
//! sound generator fails one with probability 2^-128, and the verdict says nothing about its output.

use crate::ct::{Mask, declassify, uint};
use crate::error::{Error, ensure};
use crypto_bigint::{Uint, Word};
use rand_core::TryCryptoRng;

const WORD_BYTES: usize = size_of::<Word>();
const SAMPLE_BYTES: usize = 16;

type Sample = [u8; SAMPLE_BYTES];

/// A cycle is found once the call has gone round it so many times. Finding it draws one more round.
const CYCLE_ROUNDS: usize = 4;

/// The search for a cycle reads so many bytes at a time.
const SEARCH_BYTES: usize = 256;

/// Attempts at something that succeeds half of the time or more. All fail with probability 2^-128.
pub(crate) const COIN_TOSSES: u32 = 128;

pub(crate) struct Source<'a> {
    fill: &'a mut dyn FnMut(&mut [u8]) -> Result<(), Error>,
    /// How the last request began.
    previous: Sample,
    /// How request number 1, 2, 4, 8, ... began, whichever was last. Comparing with it (Brent's
    /// method) ends a search that would otherwise test the same few candidates up to its bound.
    milestone: Sample,
    requests: usize,
    bytes: usize,
}

/// Runs `operation` on a [`Source`], and fails if the generator failed or got stuck meanwhile.
#[inline(always)]
pub(crate) fn with_source<R: TryCryptoRng + ?Sized, T>(
    rng: &mut R,
    operation: impl FnOnce(&mut Source<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut fill = |bytes: &mut [u8]| rng.try_fill_bytes(bytes).map_err(|_| Error::GeneratorFailed);
    let mut source =
        Source { fill: &mut fill, previous: [0; _], milestone: [0; _], requests: 0, bytes: 0 };
    let result = operation(&mut source)?;
    source.search_for_cycle()?;
    Ok(result)
}

/// A word whose top bit is set exactly if the samples differ.
#[inline(always)]
fn difference(a: &Sample, b: &Sample) -> Word {
    let pairs = a.as_chunks().0.iter().zip(b.as_chunks().0);
    let bits =
        pairs.fold(0, |bits, (a, b)| bits | Word::from_ne_bytes(*a) ^ Word::from_ne_bytes(*b));
    bits | bits.wrapping_neg()
}

/// Takes the AND of some [`difference`]s.
fn ensure_all_differ(differences: Word) -> Result<(), Error> {
    // A sound generator always passes.
    ensure(declassify(Mask::from_high_bit(differences)), Error::GeneratorStuck)
}

impl Source<'_> {
    /// Fills `bytes`, and checks both ends if there are enough to judge by.
    #[inline(never)]
    fn request(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        // Where a fill stops short, these zeros stay.
        bytes.fill(0);
        (self.fill)(bytes)?;
        self.bytes = self.bytes.saturating_add(bytes.len());
        let (Some(start), Some(end)) = (bytes.first_chunk(), bytes.last_chunk()) else {
            return Ok(());
        };
        let repeats = difference(start, &self.previous) & difference(start, &self.milestone);
        self.previous = *start;
        self.requests = self.requests.wrapping_add(1);
        if self.requests.is_power_of_two() {
            self.milestone = *start;
        }
        ensure_all_differ(repeats & difference(end, &[0; _]))
    }

    /// Draws one more sample, and looks for it at every offset of the bytes that follow. So it does
    /// not matter when a cycle began, or whether its length is a multiple of a request's.
    #[inline(never)]
    fn search_for_cycle(&mut self) -> Result<(), Error> {
        let mut offsets_left = self.bytes.div_ceil(CYCLE_ROUNDS);
        let mut buffer = [0; SAMPLE_BYTES + SEARCH_BYTES];
        let mut wanted: Option<Sample> = None;
        while offsets_left > 0 {
            // Whole samples, since a generator may skip the rest of a word that it has begun.
            let offsets = offsets_left.min(SEARCH_BYTES).div_ceil(SAMPLE_BYTES) * SAMPLE_BYTES;
            let bytes = &mut buffer[..SAMPLE_BYTES + offsets.min(SEARCH_BYTES)];
            // After the first piece, the buffer starts with the end of the piece before.
            self.request(&mut bytes[if wanted.is_some() { SAMPLE_BYTES } else { 0 }..])?;
            let sample = |offset: usize| -> Sample {
                *bytes.get(offset..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; _])
            };
            let wanted = wanted.get_or_insert(sample(0));
            let differences = (0..offsets).map(|offset| difference(&sample(offset + 1), wanted));
            ensure_all_differ(differences.fold(Word::MAX, |all, one| all & one))?;
            buffer.copy_within(SEARCH_BYTES.., 0);
            offsets_left = offsets_left.saturating_sub(offsets);
        }
        Ok(())
    }

    /// Sets `out` to a uniform integer below `2^bits`, for a public `bits` from 1 to the width.
    /// Working in place keeps encryption within a microcontroller's stack.
    fn draw<const L: usize>(&mut self, out: &mut Uint<L>, bits: u32) -> Result<(), Error> {
        let mut bytes = [[0; WORD_BYTES]; L];
        self.request(bytes.as_flattened_mut())?;
        for (word, bytes) in out.as_mut_words().iter_mut().zip(&bytes) {
            *word = Word::from_le_bytes(*bytes);
        }
        if Uint::<L>::BYTES < SAMPLE_BYTES {
            // Such short draws repeat by chance, so a longer one is checked in their place.
            self.request(&mut [0; SAMPLE_BYTES])?;
        }
        if bits < Uint::<L>::BITS {
            uint::shift_right_in_place(out.as_mut_words(), Uint::<L>::BITS - bits);
        }
        Ok(())
    }

    /// [`Self::draw`] by value.
    pub(crate) fn bits<const L: usize>(&mut self, bits: u32) -> Result<Uint<L>, Error> {
        let mut value = Uint::ZERO;
        self.draw(&mut value, bits)?;
        Ok(value)
    }

    pub(crate) fn full_width<const L: usize>(&mut self) -> Result<Uint<L>, Error> {
        self.bits(Uint::<L>::BITS)
    }

    /// Sets `out` to the first draw below `2^bits` that `accept` takes. It must take a share of them
    /// that makes `attempts` failures negligible, and that share becomes known.
    pub(crate) fn find<const L: usize>(
        &mut self,
        out: &mut Uint<L>,
        bits: u32,
        attempts: u32,
        accept: impl Fn(&Uint<L>) -> Mask,
    ) -> Result<(), Error> {
        for _ in 0..attempts {
            self.draw(out, bits)?;
            // A rejected draw is thrown away and says nothing about the next one.
            if declassify(accept(out)) {
                return Ok(());
            }
        }
        Err(Error::GeneratorBiased)
    }
}
