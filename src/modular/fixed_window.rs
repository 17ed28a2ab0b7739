//! Powers with a secret exponent.

use super::ladder::{Ladder, Values, entry};
use crate::backend::{Engine, Indices};
use crate::ct::words::{bits_at, copy};
use crypto_bigint::Word;

/// One product for every window of the exponent, with a factor found by scanning the whole table.
pub(super) struct FixedWindow<'a> {
    /// One for each lane in use.
    pub(super) exponents: &'a [&'a [Word]],
    /// The width of their type.
    pub(super) bits: u32,
}

impl Ladder for FixedWindow<'_> {
    #[inline(always)]
    fn climb<E: Engine + ?Sized>(&self, engine: &mut E, values: &mut Values<'_>) -> Option<()> {
        let Values { value, one, spare: factor, table } = values;
        // The widths that minimise 2^width + bits / width, with the scans counted in.
        let width = match self.bits {
            ..=96 => 3,
            97..=512 => 4,
            _ => 5,
        }
        .min(engine.window_bits());

        let len = engine.value_words();
        let table = table.get_mut(..len << width)?;
        copy(entry(table, len, 0)?, one);
        copy(entry(table, len, 1)?, value);
        for index in 2..1 << width {
            if index % 2 == 0 {
                copy(factor, entry(table, len, index / 2)?);
                engine.square(factor, 1);
            } else {
                engine.mul(factor, value);
            }
            copy(entry(table, len, index)?, factor);
        }

        let mut indices: Indices = [0; _];
        let read_window = |indices: &mut Indices, window: u32| match self.exponents {
            // For one lane, setting up the loop would slow a narrow power measurably.
            [exponent] => indices[0] = bits_at(exponent, window * width, width),
            exponents => {
                for (index, exponent) in indices.iter_mut().zip(exponents) {
                    *index = bits_at(exponent, window * width, width);
                }
            }
        };
        let top = (self.bits - 1).checked_div(width)?;
        read_window(&mut indices, top);
        engine.select(value, table, &indices);
        for window in (0..top).rev() {
            read_window(&mut indices, window);
            engine.select(factor, table, &indices);
            engine.square(value, width);
            engine.mul(value, factor);
        }
        Some(())
    }
}
