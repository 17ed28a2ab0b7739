//! The interface between long chains of Montgomery products and the kernels.

use crate::halt::OrHalt;
use crypto_bigint::{Uint, Word};

/// An odd modulus `n` as the kernels need it. `R` is 2^BITS.
#[derive(Clone)]
pub(crate) struct Params<const L: usize> {
    pub(crate) n: Uint<L>,
    /// `-1 / n` modulo one word.
    pub(crate) neg_inverse: Word,
    /// How many top bits of `n` are publicly known to be zero. With two, `4n <= R`, so products of
    /// values below `2n` stay below `2n` with no subtraction.
    pub(crate) public_spare_bits: Word,
}

/// [`Params`] for the kernels that all widths share.
#[derive(Clone, Copy)]
pub(crate) struct ParamsRef<'a> {
    pub(crate) n: &'a [Word],
    pub(crate) neg_inverse: Word,
}

impl<const L: usize> Params<L> {
    #[inline(always)]
    pub(crate) fn as_ref(&self) -> ParamsRef<'_> {
        ParamsRef { n: self.n.as_words(), neg_inverse: self.neg_inverse }
    }
}

/// A secret table index for each lane of the widest engine.
pub(crate) type Indices = [Word; 8];

/// Montgomery arithmetic on one or more lanes, each with its own modulus, in the radix
/// `R * 2^extra_bits`.
///
/// A value is a piece of the job's room, in a form that only the engine knows. It is only partly
/// reduced. The product of any value and one loaded below `n` is below `2n`, which is what
/// [`Engine::store`] takes. Word `i` of a value belongs to lane `i` modulo the number of lanes.
///
/// Each engine's `mod.rs` opens with its contract: its form, and its exact bounds.
pub(crate) trait Engine {
    /// The length of a value. Values start at multiples of it in the room.
    fn value_words(&self) -> usize;

    /// Even, so that the radix is a square, and below two words. It is 0 for moduli under 256 bits.
    fn extra_bits(&self) -> u32;

    /// A table has `2^window_bits` values.
    fn window_bits(&self) -> u32;

    /// Sets each lane to its integer, which is below `R`. With extra bits, an integer may be short
    /// of words, or empty for an unused lane.
    fn load(&self, target: &mut [Word], integers: &[&[Word]]);

    /// Sets each lane's integer, fully reduced. Takes values below `2n`.
    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]);

    fn mul(&mut self, target: &mut [Word], factor: &[Word]);

    fn square(&mut self, target: &mut [Word], times: u32);

    /// Sets each lane from the value of `table` at its index, reading the whole table.
    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices);

    /// Doubles each lane whose bit is 1. Takes values below `2n`, and the result must be squared or
    /// stored through a product next. `backend::doubles` says whether an engine can.
    fn double_where(&self, _target: &mut [Word], _bits: &Indices) -> Option<()> {
        None
    }

    /// Whether it is sure to have one lane. A job that is compiled into it then has no code for more.
    fn has_one_lane(&self) -> bool {
        false
    }

    fn as_dyn(&mut self) -> &mut dyn Engine;
}

/// A computation that runs on whichever [`Engine`] the dispatch picks.
pub(crate) trait EngineJob {
    /// Whether the room has [`table_job_values`] values. Otherwise it has one.
    const HAS_TABLE: bool;

    /// Returns `None` only if `room` is too small, which would be a fault of the dispatch. The caller
    /// must then halt.
    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()>;
}

/// A table, and three values beside it.
pub(crate) const fn table_job_values(window_bits: u32) -> usize {
    (1 << window_bits) + 3
}

/// An [`EngineJob`] as a trait object. One copy of its code then serves every width and engine.
pub(crate) trait AnyJob {
    fn run_on(&mut self, engine: &mut dyn Engine, room: &mut [Word]);
}

impl<J: EngineJob> AnyJob for J {
    #[inline(never)]
    fn run_on(&mut self, engine: &mut dyn Engine, room: &mut [Word]) {
        self.run(engine, room).or_halt();
    }
}
