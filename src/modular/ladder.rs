//! The way into and out of an engine, for any method of raising to a power.
//!
//! Nothing here depends on the width, so all wide moduli share one copy of it.

use super::{Modulus, Montgomery};
use crate::backend::{Engine, EngineJob, MAX_ENGINE_LANES};
use crate::ct::words;
use crate::widths::array_of;
use crypto_bigint::Word;

/// A way to raise an engine's value to a power.
pub(super) trait Ladder {
    /// Whether the result depends on [`Values::one`], which may cost a product.
    #[inline(always)]
    fn reads_one(&self) -> bool {
        true
    }

    /// Returns `None` only if the table is too small.
    fn climb<E: Engine + ?Sized>(&self, engine: &mut E, values: &mut Values<'_>) -> Option<()>;
}

/// An engine's values, as a ladder gets them.
pub(super) struct Values<'a> {
    /// The base at first, and the power in the end.
    pub(super) value: &'a mut [Word],
    pub(super) one: &'a mut [Word],
    pub(super) spare: &'a mut [Word],
    pub(super) table: &'a mut [Word],
}

/// Value number `index` of a table whose values have `len` words.
#[inline(always)]
pub(super) fn entry(table: &mut [Word], len: usize, index: usize) -> Option<&mut [Word]> {
    table.get_mut(index * len..)?.get_mut(..len)
}

/// The words of one integer for each lane. Unused lanes are empty.
#[inline(always)]
pub(super) fn lanes_of<'a, T>(
    items: &'a mut [T],
    words: impl Fn(&'a mut T) -> &'a mut [Word],
) -> [&'a mut [Word]; MAX_ENGINE_LANES] {
    let (mut lanes, mut items): ([&mut [Word]; MAX_ENGINE_LANES], _) =
        (Default::default(), items.iter_mut());
    for lane in &mut lanes {
        *lane = items.next().map_or(&mut [], &words);
    }
    lanes
}

/// The constants that carry values between the radix `R` and an engine's, for each lane.
pub(super) struct Radix<'a> {
    /// `R mod n`.
    pub(super) ones: [&'a [Word]; MAX_ENGINE_LANES],
    /// `R^2 mod n`.
    pub(super) squares: [&'a [Word]; MAX_ENGINE_LANES],
}

impl<'a> Radix<'a> {
    #[inline(always)]
    pub(super) fn of<const L: usize>(moduli: [&'a Modulus<L>; MAX_ENGINE_LANES]) -> Self {
        Self {
            ones: array_of(|lane| moduli[lane].one.0.as_words().as_slice()),
            squares: array_of(|lane| moduli[lane].radix_squared.as_words().as_slice()),
        }
    }

    /// With e > 0 extra bits, a product with `2^(2e) R` moves a value to the engine's radix. That
    /// factor is itself the engine's product of `R^2` and `2^(3e)`.
    #[inline(always)]
    pub(super) fn load_shift<E: Engine + ?Sized>(
        &self,
        engine: &mut E,
        shift: &mut [Word],
        spare: &mut [Word],
    ) {
        let mut power_of_two = [0; 6];
        words::or_bits_at(&mut power_of_two, 3 * engine.extra_bits(), 1);
        engine.load(shift, &[&power_of_two[..]; MAX_ENGINE_LANES]);
        engine.load(spare, &self.squares);
        engine.mul(shift, spare);
    }
}

/// Raises Montgomery values in place, each modulo its own modulus.
pub(super) struct PowerJob<'a, P> {
    pub(super) radix: Radix<'a>,
    pub(super) values: [&'a mut [Word]; MAX_ENGINE_LANES],
    pub(super) ladder: P,
}

impl<'a, P> PowerJob<'a, P> {
    #[inline(always)]
    pub(super) fn new<const L: usize>(
        moduli: [&'a Modulus<L>; MAX_ENGINE_LANES],
        values: &'a mut [Montgomery<L>],
        ladder: P,
    ) -> Self {
        let values = lanes_of(values, |value| value.0.as_mut_words());
        Self { radix: Radix::of(moduli), values, ladder }
    }
}

impl<P: Ladder> EngineJob for PowerJob<'_, P> {
    const HAS_TABLE: bool = true;

    #[inline(always)]
    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        let len = engine.value_words();
        let (value, room) = room.split_at_mut_checked(len)?;
        let (one, room) = room.split_at_mut_checked(len)?;
        let (spare, room) = room.split_at_mut_checked(len)?;
        let table = room.get_mut(..len << engine.window_bits())?;

        engine.load(value, &array_of::<_, MAX_ENGINE_LANES>(|lane| &*self.values[lane]));
        engine.load(one, &self.radix.ones);
        if engine.extra_bits() > 0 {
            let shift = entry(table, len, 0)?;
            self.radix.load_shift(engine, shift, spare);
            engine.mul(value, shift);
            if self.ladder.reads_one() {
                engine.mul(one, shift);
            }
        }

        self.ladder.climb(engine, &mut Values { value, one, spare, table })?;

        // A product with R moves it back, and brings it below 2n.
        engine.load(one, &self.radix.ones);
        engine.mul(value, one);
        engine.store(value, &mut self.values);
        Some(())
    }
}
