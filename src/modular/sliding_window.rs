//! Powers with a public exponent.

use super::ladder::{Ladder, Values, entry};
use crate::backend::Engine;
use crate::ct::words::{bits_at, copy};
use crypto_bigint::Word;

/// The bits that are read at once in search of a window. It is more than the widest one.
const LOOK_AHEAD: u32 = 24;

/// One product for every window that starts and ends with a set bit. Leaks the exponent.
pub(super) struct SlidingWindow<'a> {
    pub(super) exponent: &'a [Word],
    /// The exponent's bit length.
    pub(super) bits: u32,
}

impl Ladder for SlidingWindow<'_> {
    #[inline(always)]
    fn reads_one(&self) -> bool {
        self.bits == 0
    }

    #[inline(always)]
    fn climb<E: Engine + ?Sized>(&self, engine: &mut E, values: &mut Values<'_>) -> Option<()> {
        let Values { value, one, spare: odd_power, table: odd_powers } = values;
        // The widths that minimise 2^(width - 1) + bits / (width + 1).
        let width = match self.bits {
            ..=24 => 1,
            25..=80 => 3,
            81..=240 => 4,
            241..=672 => 5,
            _ => 6,
        }
        .min(engine.window_bits() + 1);

        let len = engine.value_words();
        copy(odd_power, value);
        engine.square(value, u32::from(width > 1));
        for index in 0..1 << (width - 1) {
            if index > 0 {
                engine.mul(odd_power, value);
            }
            copy(entry(odd_powers, len, index)?, odd_power);
        }

        copy(value, one);
        // `value` is the power for the bits from `done` up. The bits from `top` up have been read.
        let (mut done, mut top) = (self.bits, self.bits);
        while top > 0 {
            let start = top.saturating_sub(LOOK_AHEAD);
            let ahead = bits_at(self.exponent, start, top - start);
            if ahead == 0 || start > 0 && ahead >> width == 0 {
                top = start + (Word::BITS - ahead.leading_zeros());
                continue;
            }
            let unused = (Word::BITS - ahead.leading_zeros()).saturating_sub(width);
            let (window, bottom) = (ahead >> unused, start + unused);
            let zeros = window.trailing_zeros();
            let factor = entry(odd_powers, len, (window >> zeros >> 1) as usize)?;
            if done == self.bits {
                copy(value, factor);
            } else {
                engine.square(value, done - (bottom + zeros));
                engine.mul(value, factor);
            }
            (done, top) = (bottom + zeros, bottom);
        }
        engine.square(value, done);
        Some(())
    }
}
