//! Powers of one base from a table, by the comb method of Lim and Lee.
//!
//! The exponent is cut into rows of `columns` bits, and each comb covers `teeth` rows. Its entry
//! number `k` is the product of `base^(2^(row * columns))` over the rows whose bit is set in `k`. So
//! a column costs one squaring, and one product for each comb.

use super::workbench::{on_workbench, words_of};
use super::{Modulus, Montgomery};
use crate::backend::{self, MAX_ENGINE_LANES, POWER};
use crate::ct::words::bits_at;
use crate::halt::{OrHalt, halt};
use crypto_bigint::{Uint, Word};

/// Far beyond any integer that fits a stack. It keeps the positions of bits from overflowing.
pub(super) const MAX_BITS: u32 = 1 << 24;

/// How a table covers an exponent. All public. Whole words, since padding would take on stale secrets from the stack.
#[derive(Clone, Copy)]
pub(crate) struct Combs {
    bits: Word,
    teeth: Word,
    combs: Word,
    columns: Word,
}

/// How many parts of `size` cover `count`, or one.
fn parts_for(count: u32, size: u32) -> Option<u32> {
    (count.max(1) - 1).checked_div(size).map(|whole| whole + 1)
}

impl Combs {
    /// For secret exponents. There is none with under two entries.
    pub(crate) fn new(bits: u32, entries: usize) -> Option<Self> {
        // More teeth mean fewer products but longer scans, and more combs fewer squarings.
        let teeth: u32 = match entries.checked_ilog2()? {
            few @ ..=4 => few,
            5 => 4,
            6..=8 => 5,
            _ => 6,
        };
        Self::with_teeth(bits, entries, teeth)
    }

    pub(crate) fn with_teeth(bits: u32, entries: usize, teeth: u32) -> Option<Self> {
        let most_combs: u32 = (entries >> teeth).min(MAX_BITS as usize) as u32;
        let columns = parts_for(parts_for(bits, teeth)?, most_combs)?;
        let combs = parts_for(parts_for(bits, teeth)?, columns)?;
        let [bits, teeth, combs, columns] = [bits, teeth, combs, columns].map(Word::from);
        Some(Self { bits, teeth, combs, columns })
    }

    /// The longest exponent.
    pub(crate) fn bits(&self) -> u32 {
        self.bits as u32
    }

    /// The number of the entry of `comb` for one column of the exponent.
    fn index(&self, exponent: &[Word], comb: usize, column: u32) -> Word {
        (0..self.teeth as u32).fold(0, |index, tooth| {
            let row = comb as u32 * self.teeth as u32 + tooth;
            index | bits_at(exponent, row * self.columns as u32 + column, 1) << tooth
        })
    }

    /// Where the entries of `comb` lie.
    fn range(&self, comb: usize) -> core::ops::Range<usize> {
        comb << self.teeth..(comb + 1) << self.teeth
    }

    /// Writes the combs one after another, in Montgomery form.
    #[inline(never)]
    pub(crate) fn fill<const L: usize>(
        &self,
        table: &mut [Uint<L>],
        n: &Modulus<L>,
        base: &Montgomery<L>,
    ) {
        let mut row: Montgomery<L> = *base;
        for comb in 0..self.combs as usize {
            let Some(comb @ [_, ..]) = table.get_mut(self.range(comb)) else { halt() };
            comb[0] = n.one().0;
            for tooth in 0..self.teeth {
                let (done, rest) = comb.split_at_mut_checked(1 << tooth).or_halt();
                for (entry, without) in rest.iter_mut().zip(done) {
                    *entry = n.mul_integer(without, &row);
                }
                row = n.square_repeatedly(&row, self.columns as u32);
            }
        }
    }
}

/// A table that [`Combs::fill`] has written.
pub(crate) struct CombTable<'a, const L: usize> {
    pub(crate) n: &'a Modulus<L>,
    pub(crate) entries: &'a [Uint<L>],
    pub(crate) shape: Combs,
}

/// Sets its last argument to the entry for a lane, a round and a column.
type Entry<'a, const L: usize> = &'a dyn Fn(usize, usize, u32, &mut Uint<L>) -> Option<()>;

impl<const L: usize> CombTable<'_, L> {
    /// Takes an exponent below `2^bits`, and within the table's own bound. Only the combs and columns that
    /// such a one reaches are read, and none if a plain power is shorter.
    #[inline(never)]
    pub(crate) fn power<const E: usize>(&self, exponent: &Uint<E>, bits: u32) -> Montgomery<L> {
        let (n, shape) = (self.n, &self.shape);
        let bits: u32 = bits.min(shape.bits()).max(1);
        let columns: u32 = bits.min(shape.columns as u32);
        let combs: u32 = parts_for(bits, shape.teeth as u32 * shape.columns as u32).or_halt();
        if columns * (combs + 1) > bits + bits / 4 + 16 {
            return n.bounded_power(&Montgomery(*self.entries.get(1).or_halt()), exponent, bits);
        }
        // Each lane has squarings of its own, so lanes pay only with two combs in each.
        let lanes = match backend::engine_lanes::<L, POWER>(combs.div_ceil(2) as usize) {
            ..=2 => 1,
            lanes => lanes.min(MAX_ENGINE_LANES),
        };
        let parts = &mut [Montgomery::ZERO; MAX_ENGINE_LANES][..lanes];
        self.climb(
            parts,
            (combs as usize).div_ceil(lanes),
            columns,
            &|lane, round, column, entry| {
                match round * lanes + lane {
                    comb if comb < combs as usize => {
                        self.read(exponent.as_words(), comb, column, entry)?
                    }
                    _ => *entry = n.one().0,
                }
                Some(())
            },
        );
        parts.iter().skip(1).fold(parts[0], |product, part| n.mul(&product, part))
    }

    /// One power for each exponent, each in a lane of its own.
    #[cfg(feature = "key-proofs")]
    pub(crate) fn powers(&self, exponents: &[Uint<L>], out: &mut [Montgomery<L>]) {
        self.in_lanes(exponents, out, Self::read);
    }

    /// The same with no scans, which leaks the exponents.
    #[cfg(feature = "key-proofs")]
    pub(crate) fn powers_vartime(&self, exponents: &[Uint<L>], out: &mut [Montgomery<L>]) {
        self.in_lanes(exponents, out, |this, exponent, comb, column, entry| {
            let index = this.shape.index(exponent, comb, column) as usize;
            this.entries.get(this.shape.range(comb).start + index).map(|found| *entry = *found)
        });
    }

    #[cfg(feature = "key-proofs")]
    fn in_lanes(
        &self,
        exponents: &[Uint<L>],
        out: &mut [Montgomery<L>],
        read: impl Fn(&Self, &[Word], usize, u32, &mut Uint<L>) -> Option<()>,
    ) {
        super::batch::each_run::<L, _>(out, |offset, out| {
            let (combs, columns) = (self.shape.combs as usize, self.shape.columns as u32);
            self.climb(out, combs, columns, &|lane, comb, column, entry| {
                read(self, exponents.get(offset + lane)?.as_words(), comb, column, entry)
            });
        });
    }

    #[inline(always)]
    fn read(&self, exponent: &[Word], comb: usize, column: u32, entry: &mut Uint<L>) -> Option<()> {
        let index = self.shape.index(exponent, comb, column);
        backend::read_entry(entry, self.entries.get(self.shape.range(comb))?, index);
        Some(())
    }

    /// Sets one of `parts` for each lane, with so many `rounds` of products in each column.
    #[inline(never)]
    fn climb(&self, parts: &mut [Montgomery<L>], rounds: usize, columns: u32, entry: Entry<'_, L>) {
        let moduli = [self.n; MAX_ENGINE_LANES];
        on_workbench(moduli.get(..parts.len()).or_halt(), &mut |bench, value, _| {
            // The table is in the radix R, and the engine's radix is R 2^e. So each product with an entry
            // leaves the value too small by 2^e. To make up for the k products of a column, the value
            // starts 2^(ke) too large. Its square is then 2^(2ke) too large, and the products bring that
            // back to 2^(ke), ready for the next column. That factor is taken off at the end.
            bench.set_one(value);
            (0..rounds).for_each(|_| bench.shift_up(value));
            for column in (0..columns).rev() {
                bench.engine.square(value, 1);
                for round in 0..rounds {
                    for (lane, part) in parts.iter_mut().enumerate() {
                        entry(lane, round, column, &mut part.0)?;
                    }
                    bench.engine.load(bench.spare, &words_of(parts.iter().map(|part| &part.0)));
                    bench.engine.mul(value, bench.spare);
                }
            }
            (0..rounds).for_each(|_| bench.shift_down(value));
            bench.leave(value, parts);
            Some(())
        });
    }
}
