//! A random generator whose output is secret, and which remembers what it gave.

use crate::secrecy;
use crate::shared::stream::Stream;
use crate::shared::variant::Variant;
use quadres::rand_core::{Infallible, TryCryptoRng, TryRng, utils};
use std::hint::black_box;

const REMEMBERED: usize = 32;

/// The library refuses a generator that repeats so many bytes, or ends a draw with as many zeros.
const FRESH_BYTES: usize = 16;

/// It does not allocate, and takes the same steps for every variant.
#[derive(Clone, Copy)]
pub struct Generator {
    stream: Stream,
    /// `byte & keep | set` shapes a draw between the fresh bytes at its ends.
    keep: u8,
    set: u8,
    /// The mask of a draw's top byte.
    top: u8,
    /// The state before each of the last draws, and its length.
    draws: [(Stream, usize); REMEMBERED],
    count: usize,
    /// From this draw on, it writes nothing.
    stop: usize,
    /// This draw ends in zeros, which the library allows once.
    zeros: usize,
}

impl Generator {
    pub fn uniform(seed: u64) -> Self {
        let draws = Default::default();
        Self {
            stream: Stream(seed),
            keep: 0xff,
            set: 0,
            top: 0xff,
            draws,
            count: 0,
            stop: usize::MAX,
            zeros: usize::MAX,
        }
    }

    /// Draws in the manner of `variant` with the top bit clear, which no full-width modulus rejects.
    pub fn never_rejected(seed: u64, variant: Variant) -> Self {
        let (keep, set) = match variant {
            Variant::Random | Variant::OtherRandom => (0xff, 0),
            Variant::Zeros => (0, 0),
            Variant::Ones => (0, 0xff),
        };
        Self { keep, set, top: 0x7f, ..Self::uniform(seed) }
    }

    pub fn stopping_at(self, draw: usize) -> Self {
        Self { stop: draw, ..self }
    }

    pub fn with_zeros_at(self, draw: usize) -> Self {
        Self { zeros: draw, ..self }
    }

    pub fn draws(&self) -> usize {
        self.count
    }

    fn draw(&mut self, bytes: &mut [u8]) {
        self.stream.fill(bytes);
        let (keep, set) = black_box((self.keep, self.set));
        for byte in bytes.iter_mut().skip(FRESH_BYTES).rev().skip(FRESH_BYTES) {
            *byte = *byte & keep | set;
        }
        if let Some(byte) = bytes.last_mut() {
            *byte &= self.top;
        }
    }

    pub fn last_draws(&self) -> impl Iterator<Item = Vec<u8>> {
        self.draws.iter().take(self.count).map(|&(stream, len)| {
            let mut bytes = vec![0; len];
            Self { stream, ..*self }.draw(&mut bytes);
            bytes
        })
    }
}

impl TryRng for Generator {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        if self.count == self.stop {
            return Ok(());
        }
        let ends_in_zeros: bool = self.count == self.zeros;
        self.draws[self.count % REMEMBERED] = (self.stream, bytes.len());
        self.count += 1;
        self.draw(bytes);
        if let Some(end) = bytes.last_chunk_mut::<FRESH_BYTES>().filter(|_| ends_in_zeros) {
            end.fill(0);
        }
        secrecy::taint(bytes);
        Ok(())
    }
}

impl TryCryptoRng for Generator {}
