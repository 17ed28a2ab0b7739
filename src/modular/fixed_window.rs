//! Powers with a secret exponent.

use super::ladder::{Ladder, Values, entry};
use crate::backend::{Engine, Indices};
use crate::ct::words::{bits_at, copy};
use crypto_bigint::Word;

/// One product for every window of the exponent, with a factor found by scanning the whole table.
pub(super) struct FixedWindow<'a> {
    /// One for each lane in use.
    pub(super) exponents: &'a [&'a [Word]],
    /// A bound on their length, of at least 1.
    pub(super) bits: u32,
}

/// The widths that minimise `2^width + bits / width`, with the scans counted in.
#[inline(always)]
pub(super) fn best_width(bits: u32) -> u32 {
    match bits {
        ..=1 => 1,
        2..=18 => 2,
        19..=96 => 3,
        97..=512 => 4,
        _ => 5,
    }
}

/// Sets the entries of `table` from 1 to below `2^width` to those powers of `base`.
#[inline(always)]
pub(super) fn fill_powers<E: Engine + ?Sized>(
    engine: &mut E,
    table: &mut [Word],
    width: u32,
    base: &[Word],
    spare: &mut [Word],
) -> Option<()> {
    let len = engine.value_words();
    copy(entry(table, len, 1)?, base);
    for index in 2..1 << width {
        if index % 2 == 0 {
            copy(spare, entry(table, len, index / 2)?);
            engine.square(spare, 1);
        } else {
            engine.mul(spare, base);
        }
        copy(entry(table, len, index)?, spare);
    }
    Some(())
}

impl Ladder for FixedWindow<'_> {
    #[inline(always)]
    fn climb<E: Engine + ?Sized>(&self, engine: &mut E, values: &mut Values<'_>) -> Option<()> {
        let Values { value, one, spare: factor, table } = values;
        let width = best_width(self.bits).min(engine.window_bits());
        let len = engine.value_words();
        let table = table.get_mut(..len << width)?;
        fill_powers(engine, table, width, value, factor)?;
        // Straight after the load of `one`, this would bring `memmove` into a microcontroller's flash.
        copy(entry(table, len, 0)?, one);

        let mut indices: Indices = [0; _];
        let exponents =
            self.exponents.get(..if engine.has_one_lane() { 1 } else { self.exponents.len() })?;
        let read_window = |indices: &mut Indices, window: u32| match exponents {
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
