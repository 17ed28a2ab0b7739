//! Many square roots at once, in SIMD lanes where there are any.

use super::Prime;
use super::smaller_root::checked_smaller_root;
use super::tonelli_shanks::{RootOfUnity, Subgroup};
use crate::backend::{Indices, MAX_ENGINE_LANES};
use crate::ct::Steady;
use crate::ct::words::{bits_at, copy, or_bits_at};
use crate::error::{Error, ensure_length};
use crate::modular::{Montgomery, Workbench, each_run, on_workbench, pow_run_vartime};
use crypto_bigint::{Uint, Word};
use subtle::CtOption;

/// The window of a correction's power.
const WIDTH: u32 = 2;

/// With more leaves than this, the levels of the recursion would outgrow the engine's room.
const MAX_LEAVES: u32 = 256;

impl<const L: usize> Prime<L> {
    /// Sets `out[i]` to what [`Self::sqrt`] gives for `values[i]`, several at a time in SIMD lanes.
    /// Only the length leaks.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length. `out` is then untouched.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U256, subtle::CtOption};
    /// let p = Prime::new_vartime(&U256::from(17u8))?;
    /// let mut roots = [CtOption::new(U256::ZERO, 0.into()); 2];
    /// p.sqrt_batch(&[2u8, 3].map(U256::from), &mut roots)?;
    /// assert_eq!(roots.map(CtOption::into_option), [Some(U256::from(6u8)), None]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sqrt_batch(
        &self,
        values: &[Uint<L>],
        out: &mut [CtOption<Uint<L>>],
    ) -> Result<(), Error> {
        let _steady = Steady::new();
        ensure_length(out.len(), values.len())?;
        let (p, subgroup, exponent) = (self.modulus(), self.subgroup(), self.half_exponent());
        each_run::<L, _>(out, |offset, out| {
            let lanes = out.len().min(MAX_ENGINE_LANES);
            let mut squares = [Montgomery::ZERO; MAX_ENGINE_LANES];
            for (square, value) in squares.iter_mut().zip(values.iter().skip(offset)).take(lanes) {
                *square = p.to_montgomery(value);
            }
            let mut roots = squares;
            let roots = &mut roots[..lanes];
            pow_run_vartime(p, roots, exponent.as_words());

            // A single leaf is a few products, which do not pay for the way into the lanes.
            let leaves = self.twos.div_ceil(subgroup.leaf_bits().max(1));
            if lanes > 2 && (2..=MAX_LEAVES).contains(&leaves) {
                roots_in_lanes(&subgroup, &squares[..lanes], roots);
            } else {
                for (root, square) in roots.iter_mut().zip(&squares) {
                    *root = subgroup.root(square, root);
                }
            }
            for (out, (root, square)) in out.iter_mut().zip(roots.iter().zip(&squares)) {
                *out = checked_smaller_root(p, square, root);
            }
        });
        Ok(())
    }
}

/// [`Subgroup::root`] in each lane. `roots` holds the half powers at first.
#[inline(never)]
fn roots_in_lanes<const L: usize>(
    subgroup: &Subgroup<'_, L>,
    squares: &[Montgomery<L>],
    roots: &mut [Montgomery<L>],
) {
    let lanes = roots.len().min(MAX_ENGINE_LANES);
    on_workbench(&[subgroup.p; MAX_ENGINE_LANES][..lanes], &mut |bench, root, mut room| {
        let (h, factor) = (bench.take(&mut room, 1)?, bench.take(&mut room, 1)?);
        let table = bench.take(&mut room, 1 << WIDTH)?;
        bench.enter(root, squares);
        bench.enter(h, roots);
        bench.engine.mul(root, h);
        bench.engine.mul(h, root);

        let exponents = [Uint::ZERO; MAX_ENGINE_LANES];
        let mut solver = Solver { subgroup, bench, lanes, factor, table, exponents };
        let mut z = RootOfUnity { value: *subgroup.generator, order: subgroup.bound };
        while z.order > 1 {
            let low_bits = subgroup.low_bits(z.order - 1);
            solver.exponents = exponents;
            solver.solve_power(h, z.order - 1 - low_bits, subgroup.lower(&z, low_bits), 0, room)?;
            solver.set_factor(&mut z, 0, low_bits)?;
            let Solver { bench, factor, .. } = &mut solver;
            bench.engine.mul(root, factor);
            bench.engine.square(factor, 1);
            bench.engine.mul(h, factor);
        }
        bench.leave(root, roots);
        Some(())
    });
}

/// The recursion of [`Subgroup`], with a logarithm for each lane.
struct Solver<'a, 'b, const L: usize> {
    subgroup: &'a Subgroup<'a, L>,
    bench: &'a mut Workbench<'b>,
    lanes: usize,
    factor: &'a mut [Word],
    table: &'a mut [Word],
    exponents: [Uint<L>; MAX_ENGINE_LANES],
}

impl<const L: usize> Solver<'_, '_, L> {
    /// Finds the `e < 2^z.order` with `h^(2^squarings) z^e = 1`, and ORs it into the exponents from
    /// `offset` up. Each level takes one value of `room`.
    fn solve_power(
        &mut self,
        h: &[Word],
        squarings: u32,
        mut z: RootOfUnity<L>,
        mut offset: u32,
        mut room: &mut [Word],
    ) -> Option<()> {
        let (subgroup, top) = (self.subgroup, self.bench.take(&mut room, 1)?);
        copy(top, h);
        self.bench.engine.square(top, squarings);
        while z.order > subgroup.leaf_bits() {
            let low_bits = subgroup.low_bits(z.order);
            self.solve_power(top, z.order - low_bits, subgroup.lower(&z, low_bits), offset, room)?;
            self.set_factor(&mut z, offset, low_bits)?;
            self.bench.engine.mul(top, self.factor);
            offset += low_bits;
        }
        self.read_leaves(top, z.order, offset)
    }

    #[inline(never)]
    fn read_leaves(&mut self, h: &mut [Word], bits: u32, offset: u32) -> Option<()> {
        let mut leaves = [Montgomery::<L>::ZERO; MAX_ENGINE_LANES];
        self.bench.leave(h, leaves.get_mut(..self.lanes)?);
        for (exponent, h) in self.exponents.iter_mut().zip(&leaves).take(self.lanes) {
            let leaf = self.subgroup.tables?.cancelling_exponent(h, bits);
            or_bits_at(exponent.as_mut_words(), offset, leaf);
        }
        Some(())
    }

    /// Sets the factor to `z` to the power of the last `bits` bits found, which start at `offset`.
    /// Leaves `z` that many orders lower.
    #[inline(never)]
    fn set_factor(&mut self, z: &mut RootOfUnity<L>, offset: u32, bits: u32) -> Option<()> {
        self.bench.enter(self.factor, &[z.value; MAX_ENGINE_LANES]);
        self.bench.fill_table(self.table, WIDTH, self.factor)?;
        *z = self.subgroup.lower(z, z.order - bits);
        self.bench.multiply_powers(self.factor, self.table, WIDTH, bits, &|_, position| {
            let mut indices: Indices = [0; _];
            for (index, exponent) in indices.iter_mut().zip(&self.exponents) {
                *index = bits_at(exponent.as_words(), offset + position, WIDTH);
            }
            indices
        })
    }
}
