//! Precomputed roots of unity, which speed up square roots modulo a public prime.

use crate::ct::Mask;
use crate::modular::{Modulus, Montgomery};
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
    pub(super) fn fill_vartime<const L: usize>(
        &mut self,
        p: &Modulus<L>,
        generator: &Montgomery<L>,
        twos: u32,
    ) {
        let (mut root, mut has_leaf) = (*generator, false);
        for order in (1..=twos).rev() {
            if let Some(slot) = self.roots.as_chunks_mut().0.get_mut(order as usize - 1) {
                *slot = root.0.to_words();
            }
            // At order 1 this succeeds: p is odd, so 1 and -1 differ in their lowest bit.
            if !has_leaf && order <= MAX_LEAF_BITS {
                has_leaf = self.fill_fingerprints_vartime(p, &root, order);
            }
            root = p.square(&root);
        }
        debug_assert!(has_leaf);
    }

    /// Returns whether the fingerprints are distinct.
    fn fill_fingerprints_vartime<const L: usize>(
        &mut self,
        p: &Modulus<L>,
        root: &Montgomery<L>,
        order: u32,
    ) -> bool {
        self.leaf_bits = order;
        let mut power = p.one();
        for slot in self.fingerprints.iter_mut().take(1 << order) {
            *slot = power.0.as_words()[0];
            power = p.mul(&power, root);
        }
        let used = || self.fingerprints.iter().take(1 << order);
        used().enumerate().all(|(index, new)| used().take(index).all(|old| old != new))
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
