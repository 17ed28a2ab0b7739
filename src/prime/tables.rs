//! Precomputed roots of unity, which speed up square roots modulo a public prime.

use crate::ct::Mask;
use crate::modular::{ConstModulus, Montgomery};
use crate::widths::SAVES_MEMORY;
use crypto_bigint::{Uint, Word};

/// The tables have one size at every width, so wide primes get fewer entries.
const ROOT_WORDS: usize = if SAVES_MEMORY { 512 } else { 4096 } / size_of::<Word>();
const MAX_LEAF_BITS: u32 = if SAVES_MEMORY { 4 } else { 6 };

/// `Z[k]` is the root of unity of order `2^k`, with `Z[k - 1] = Z[k]^2`.
#[derive(Clone)]
pub(super) struct Tables {
    /// `Z[1]`, `Z[2]`, ... as far as they fit.
    roots: [Word; ROOT_WORDS],
    /// The lowest word of each power of `Z[leaf_bits]`. They are distinct.
    fingerprints: [Word; 1 << MAX_LEAF_BITS],
    pub(super) leaf_bits: u32,
}

impl Tables {
    pub(super) const EMPTY: Self = Self { roots: [0; _], fingerprints: [0; _], leaf_bits: 1 };

    /// Takes `generator = Z[twos]`. Leaks everything.
    pub(super) const fn fill_vartime<const L: usize>(
        &mut self,
        p: &ConstModulus<L>,
        generator: &[Word; L],
        twos: u32,
    ) {
        let (mut root, mut order, mut has_leaf) = (*generator, twos, false);
        while order > 0 {
            let slots: &mut [[Word; L]] = self.roots.as_chunks_mut().0;
            if order as usize <= slots.len() {
                slots[order as usize - 1] = root;
            }
            // At order 1 this succeeds: p is odd, so 1 and -1 differ in their lowest bit.
            if !has_leaf && order <= MAX_LEAF_BITS {
                has_leaf = self.fill_fingerprints_vartime(p, &root, order);
            }
            (root, order) = (p.mul(&root, &root), order - 1);
        }
        debug_assert!(has_leaf);
    }

    /// Returns whether the fingerprints are distinct.
    const fn fill_fingerprints_vartime<const L: usize>(
        &mut self,
        p: &ConstModulus<L>,
        root: &[Word; L],
        order: u32,
    ) -> bool {
        self.leaf_bits = order;
        let (mut power, mut new) = (p.one, 0);
        while new < 1 << order && new < self.fingerprints.len() {
            self.fingerprints[new] = power[0];
            let mut old = 0;
            while old < new {
                if self.fingerprints[old] == power[0] {
                    return false;
                }
                old += 1;
            }
            (power, new) = (p.mul(&power, root), new + 1);
        }
        true
    }

    /// `Z[order]`, if the table has room for it. Takes an order from 1 to the 2-adicity.
    #[inline]
    pub(super) fn root<const L: usize>(&self, order: u32) -> Option<Montgomery<L>> {
        let words = self.roots.as_chunks().0.get((order as usize).wrapping_sub(1))?;
        Some(Montgomery(Uint::from_words(*words)))
    }

    /// The `e < 2^bits` with `h Z[bits]^e = 1`, for `bits <= leaf_bits`, by a scan of the table.
    pub(super) fn cancelling_exponent<const L: usize>(&self, h: &Montgomery<L>, bits: u32) -> Word {
        let mut logarithm: Word = 0;
        for (exponent, &fingerprint) in
            self.fingerprints.iter().enumerate().take(1 << self.leaf_bits)
        {
            logarithm |= Mask::equal(fingerprint, h.0.as_words()[0]).word() & exponent as Word;
        }
        (logarithm >> (self.leaf_bits - bits)).wrapping_neg() & ((1 << bits) - 1)
    }
}
