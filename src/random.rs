//! Random integers from the caller's generator, which is watched for failure.
//!
//! The crate's front page says which faults the watch catches. Each comparison is of 128 bits, so a
//! sound generator fails one with probability 2^-128, and the verdict says nothing about its output.

use crate::ct::{Mask, declassify, opaque, uint, words};
use crate::error::{Error, ensure};
use crypto_bigint::{Int, U128, U256, Uint, Word};
use rand_core::TryCryptoRng;

const WORD_BYTES: usize = size_of::<Word>();
const SAMPLE_BYTES: usize = 16;

type Sample = [u8; SAMPLE_BYTES];

/// What the end of a request holds until the generator fills it.
const UNFILLED: Sample = *b"left as it came.";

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
    /// Whether a request has begun like a milestone, and whether one has ended in zeros. A generator
    /// that is scripted for a test may do either once, so only the second time is refused.
    has_met_milestone: bool,
    has_ended_in_zeros: bool,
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
    let mut source = Source {
        fill: &mut fill,
        previous: UNFILLED,
        milestone: UNFILLED,
        has_met_milestone: false,
        has_ended_in_zeros: false,
        requests: 0,
        bytes: 0,
    };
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
fn all_differ(differences: Word) -> bool {
    // With a sound generator they always do.
    declassify(Mask::from_high_bit(differences))
}

impl Source<'_> {
    /// Fills `bytes`, and checks both ends if there are enough to judge by.
    #[inline(never)]
    fn request(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        bytes.fill(0);
        if let Some(end) = bytes.last_chunk_mut() {
            *end = UNFILLED;
        }
        (self.fill)(bytes)?;
        self.bytes = self.bytes.saturating_add(bytes.len());
        let (Some(start), Some(end)) = (bytes.first_chunk(), bytes.last_chunk()) else {
            return Ok(());
        };
        let is_fresh = all_differ(difference(end, &UNFILLED) & difference(start, &self.previous));
        let meets_milestone = !all_differ(difference(start, &self.milestone));
        let ends_in_zeros = !all_differ(difference(end, &[0; _]));
        let is_second_time =
            meets_milestone && self.has_met_milestone || ends_in_zeros && self.has_ended_in_zeros;
        self.has_met_milestone |= meets_milestone;
        self.has_ended_in_zeros |= ends_in_zeros;
        self.previous = *start;
        self.requests = self.requests.wrapping_add(1);
        if self.requests.is_power_of_two() {
            self.milestone = *start;
        }
        ensure(is_fresh && !is_second_time, Error::GeneratorStuck)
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
            let mut samples = bytes.windows(SAMPLE_BYTES).filter_map(<[u8]>::first_chunk);
            let wanted = wanted.get_or_insert(samples.next().copied().unwrap_or_default());
            // Without the barrier, a build for Zen 5 vectorises this, and spills 3 KB of random bytes.
            let differences =
                samples.fold(Word::MAX, |all, found| opaque(all & difference(found, wanted)));
            ensure(all_differ(differences), Error::GeneratorStuck)?;
            buffer.copy_within(SEARCH_BYTES.., 0);
            offsets_left = offsets_left.saturating_sub(offsets);
        }
        Ok(())
    }

    /// Sets `out` to a uniform integer below `2^bits`, for a public `bits` from 1 to the width.
    /// Working in place keeps encryption within a microcontroller's stack.
    fn draw<const L: usize>(&mut self, out: &mut Uint<L>, bits: u32) -> Result<(), Error> {
        let (mut bytes, had_ended_in_zeros) = ([[0; WORD_BYTES]; L], self.has_ended_in_zeros);
        self.request(bytes.as_flattened_mut())?;
        for (word, bytes) in out.as_mut_words().iter_mut().zip(&bytes) {
            *word = Word::from_le_bytes(*bytes);
        }
        if Uint::<L>::BYTES < SAMPLE_BYTES {
            // Such short draws repeat by chance, so a longer one is checked in their place.
            self.request(&mut [0; SAMPLE_BYTES])?;
        } else if self.has_ended_in_zeros && !had_ended_in_zeros {
            // A driver that pads a short fill with zeros will do so again.
            self.request(bytes.as_flattened_mut())?;
        }
        if bits < Uint::<L>::BITS {
            words::shift_right(out.as_mut_words(), Uint::<L>::BITS - bits);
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

    /// An integer below `bound`, which may be secret, within `2^-128` of uniform. It is the bound times a random
    /// fraction, rounded down, so no draw is rejected.
    #[inline(never)]
    pub(crate) fn below<const L: usize>(&mut self, bound: &Uint<L>) -> Result<Uint<L>, Error> {
        let (low, high): (U128, Uint<L>) = (self.full_width()?, self.full_width()?);
        let mut scaled = Uint::<L>::ZERO;
        for digits in [low.as_words().as_slice(), high.as_words()] {
            words::scale(scaled.as_mut_words(), bound.as_words(), digits);
        }
        Ok(scaled)
    }

    /// The same from `-bound` to `bound`, which is not negative.
    pub(crate) fn within<const L: usize>(&mut self, bound: &Int<L>) -> Result<Int<L>, Error> {
        let mut count: Uint<L> = uint::add(bound.as_uint(), bound.as_uint()).0;
        count.as_mut_words()[0] |= 1;
        Ok(*uint::sub(&self.below(&count)?, bound.as_uint()).0.as_int())
    }

    /// Sets `out` to a uniform integer from 1 to below `limit`, which has `bits` bits, at least 256.
    ///
    /// If the top words alone make a draw too large, only they are drawn again. That saves up to
    /// half of the random bytes.
    pub(crate) fn below_wide<const L: usize>(
        &mut self,
        out: &mut Uint<L>,
        limit: &Uint<L>,
        bits: u32,
    ) -> Result<(), Error> {
        const TOP: usize = U256::LIMBS;
        let start = (bits.div_ceil(Word::BITS) as usize).saturating_sub(TOP);
        let limit_top = limit.as_words().get(start..).unwrap_or(&[]);
        self.draw(out, Uint::<L>::BITS)?;
        for _ in 0..COIN_TOSSES {
            let rest = out.as_mut_words().get_mut(start..).unwrap_or(&mut []);
            let (top, above) = rest.split_first_chunk_mut::<TOP>().ok_or(Error::ModulusTooSmall)?;
            above.fill(0);
            top[TOP - 1] >>= bits.wrapping_neg() % Word::BITS;
            // What is rejected is thrown away, and says nothing about the rest or the next draw.
            if declassify(words::less::<TOP>(limit_top, top)) {
                *top = self.full_width::<TOP>()?.to_words();
            } else if declassify(uint::less(out, limit) & !uint::is_zero(out)) {
                return Ok(());
            } else {
                self.draw(out, Uint::<L>::BITS)?;
            }
        }
        Err(Error::GeneratorBiased)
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
