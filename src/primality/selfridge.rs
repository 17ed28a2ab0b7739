//! Selfridge's search for a small non-residue: the first of 5, -7, 9, -11, ... with symbol -1.

use super::Secrecy;
use super::small_primes::scaled_remainder;
use crate::ct::{Mask, declassify, uint};
use crate::modular::{Modulus, Montgomery};
use crate::symbol::jacobi_of_odd;
use crypto_bigint::{Uint, Word};

/// The candidates up to this size are all tried on a secret. They involve 65 primes, so a random
/// prime needs more with probability 2^-65.
const HIDDEN_SEARCH: Word = 317;

pub(crate) fn is_perfect_square<const L: usize>(n: &Uint<L>) -> Mask {
    uint::is_zero(&uint::square_root(n).1)
}

/// A Selfridge discriminant `D`. It is 1 modulo 4, so its size tells its sign.
pub(crate) struct Discriminant(Word);

impl Discriminant {
    /// `(D - 1) / 4`, which is `-Q` in the Lucas sequence with `P = 1`.
    pub(super) fn quarter<const L: usize>(&self, n: &Modulus<L>) -> Montgomery<L> {
        self.with_sign((self.0 + 1) >> 2, n)
    }

    pub(crate) fn value<const L: usize>(&self, n: &Modulus<L>) -> Montgomery<L> {
        self.with_sign(self.0, n)
    }

    fn with_sign<const L: usize>(&self, size: Word, n: &Modulus<L>) -> Montgomery<L> {
        let mut value = n.to_montgomery(&Uint::<L>::from_word(size));
        value.assign(Mask::from_low_bit(self.0 >> 1), &n.neg(&value));
        value
    }
}

/// Finds `D` for an odd `n > 1`, or `None` if the search shows that `n` is composite.
pub(crate) fn find_discriminant<const L: usize>(
    n: &Uint<L>,
    secrecy: Secrecy,
) -> Option<Discriminant> {
    let (mut first, mut found, mut has_factor) = (0, Mask::FALSE, Mask::FALSE);
    // Under the generalised Riemann hypothesis, a non-square has a D below 2 ln^2 n (Bach).
    #[cfg(not(target_arch = "wasm32"))]
    let limit = (Uint::<L>::BITS as Word).saturating_pow(2);
    // At opt-level s, its test for overflow would call `__multi3`.
    #[cfg(target_arch = "wasm32")]
    let limit = const { (Uint::<L>::BITS as Word).saturating_pow(2) };
    for size in (5..limit).step_by(2) {
        // (D | n) = (n | size) by reciprocity. The remainder's factor -1 brings in (-1 | size).
        let remainder = Uint::<1>::from_word(scaled_remainder(n.as_words(), size));
        let symbol = jacobi_of_odd(&remainder, &Uint::from_word(size));
        let symbol = if size & 2 == 0 { symbol } else { -symbol };
        has_factor |= !found & !symbol.unit() & uint::less(&Uint::from_word(size), n);
        first = (!found).select(size, first);
        found |= symbol.negative();
        if secrecy == Secrecy::Secret && size < HIDDEN_SEARCH {
            continue;
        }
        // A composite is refused. A secret prime shows only that it is one of the rare ones that
        // outlast the hidden search, and then how far it goes.
        if declassify(has_factor) {
            return None;
        } else if declassify(found) {
            return Some(Discriminant(first));
        } else if size == HIDDEN_SEARCH && declassify(is_perfect_square(n)) {
            return None;
        }
    }
    None
}
