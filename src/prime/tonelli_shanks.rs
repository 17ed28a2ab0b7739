//! Tonelli–Shanks on a fixed schedule, with the discrete logarithm split in halves.
//!
//! `p - 1 = 2^s t`, and `Z[k]` is a root of unity of order `2^k`, with `Z[k - 1] = Z[k]^2`. The
//! schedule depends only on a public bound on `s`. Past `s`, `Z[k]` stands for `Z[s]`; the exponent
//! bits that belong to it there come out as zero.
//!
//! On x86-64 the small steps share the frame of `solve`. In frames of their own, one would keep its
//! pointers where the last left secrets, which can cause shifts in time on AMD's Zen.

use super::tables::Tables;
use crate::ct::{Mask, uint, words};
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::Uint;

/// The subgroup of order `2^s`.
pub(super) struct Subgroup<'a, const L: usize> {
    pub(super) p: &'a Modulus<L>,
    /// `s`, which may be secret.
    pub(super) twos: u32,
    /// Public, and at least `s`.
    pub(super) bound: u32,
    /// `Z[s]`.
    pub(super) generator: &'a Montgomery<L>,
    /// Only for a public prime, whose bound is `s`.
    pub(super) tables: Option<&'a Tables>,
}

/// `Z[order]`.
#[derive(Clone, Copy)]
pub(super) struct RootOfUnity<const L: usize> {
    pub(super) value: Montgomery<L>,
    pub(super) order: u32,
}

impl<const L: usize> Subgroup<'_, L> {
    /// A square root of `a` if it has one, given `a^((t - 1) / 2)`.
    pub(super) fn root(&self, a: &Montgomery<L>, half_power: &Montgomery<L>) -> Montgomery<L> {
        let root = self.p.mul(a, half_power);
        self.corrected(root, self.p.mul(&root, half_power))
    }

    /// A square root of `root^2 / h`, if the order of `h` divides `2^(s - 1)`.
    #[inline(always)]
    pub(super) fn corrected(&self, mut root: Montgomery<L>, mut h: Montgomery<L>) -> Montgomery<L> {
        let p = self.p;
        // Throughout, root^2 / h stays the same, and the order of h divides 2^(z.order - 1).
        let mut z = RootOfUnity { value: *self.generator, order: self.bound };
        while z.order > 1 {
            let low_bits = self.low_bits(z.order - 1);
            let mut exponent = Uint::ZERO;
            let top = p.square_repeatedly(&h, z.order - 1 - low_bits);
            self.solve(top, self.lower(&z, low_bits), &mut exponent, 0);
            let mut correction = p.one();
            self.multiply(&mut correction, &mut z, &exponent, 0, low_bits);
            root = p.mul(&root, &correction);
            h = p.mul(&h, &p.square(&correction));
        }
        root
    }

    pub(super) fn leaf_bits(&self) -> u32 {
        self.tables.map_or(1, |tables| tables.leaf_bits)
    }

    /// How many bits of a logarithm to find first: about half, in whole leaves.
    pub(super) fn low_bits(&self, bits: u32) -> u32 {
        let leaf = self.leaf_bits().max(1);
        (bits.div_ceil(leaf) / 2 * leaf).max(leaf).min(bits)
    }

    /// Finds the `e < 2^z.order` with `h z^e = 1`, and ORs it into `exponent` from `offset` up.
    /// The recursion is at most `log2(bound)` deep.
    fn solve(
        &self,
        mut h: Montgomery<L>,
        mut z: RootOfUnity<L>,
        exponent: &mut Uint<L>,
        mut offset: u32,
    ) {
        while z.order > self.leaf_bits() {
            let low_bits = self.low_bits(z.order);
            let top = self.p.square_repeatedly(&h, z.order - low_bits);
            self.solve(top, self.lower_in_line(&z, low_bits), exponent, offset);
            self.multiply(&mut h, &mut z, exponent, offset, low_bits);
            offset += low_bits;
        }
        let leaf = match self.tables {
            Some(tables) => tables.cancelling_exponent(&h, z.order),
            None => (!h.equals(&self.p.one())).bit(),
        };
        words::or_bits_at(exponent.as_mut_words(), offset, leaf);
    }

    /// Multiplies `product` by `z` to the power of `bits` bits of `exponent`, from `offset` up.
    /// Leaves `z` that many orders lower.
    #[cfg_attr(target_arch = "x86_64", inline(always))]
    fn multiply(
        &self,
        product: &mut Montgomery<L>,
        z: &mut RootOfUnity<L>,
        exponent: &Uint<L>,
        offset: u32,
        bits: u32,
    ) {
        for position in offset..offset + bits {
            let mut factor = self.p.one();
            factor.assign(uint::bit(exponent, position), &z.value);
            *product = self.p.mul(product, &factor);
            *z = self.lower_in_line(z, z.order - 1);
        }
    }

    /// `Z[order]`, from a root of at least that order.
    pub(super) fn lower(&self, z: &RootOfUnity<L>, order: u32) -> RootOfUnity<L> {
        self.lower_in_line(z, order)
    }

    #[cfg_attr(target_arch = "x86_64", inline(always))]
    fn lower_in_line(&self, z: &RootOfUnity<L>, order: u32) -> RootOfUnity<L> {
        let value = self.tables.and_then(|tables| tables.root(order)).unwrap_or_else(|| {
            let mut value = z.value;
            for next_order in (order..z.order).rev() {
                value.assign(Mask::count_below(next_order, self.twos), &self.p.square(&value));
            }
            value
        });
        RootOfUnity { value, order }
    }
}
