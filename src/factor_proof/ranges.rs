//! The ranges of the masks and responses, and an integer type that holds them all.

use crate::ct::{int, uint};
use crate::wipe::{Both, Products};
use crypto_bigint::{Int, Uint};

/// A challenge is at most 2 to this power, in absolute value. That is ℓ - 1.
pub(super) const CHALLENGE_BITS: u32 = 255;

/// A mask is so many bits longer than the secret in its response. That is ℓ + ε - 1.
pub(super) const MASK_BITS: u32 = 767;

/// The stack for the integers of `W` limbs.
pub(super) type Integers<const W: usize> = Both<Products<W>, Products<W>>;

/// The most that each mask is in absolute value. `N` is the key's modulus, and `n` that of the parameters.
pub(super) struct Ranges<const W: usize> {
    /// `2^767 floor(√N)`, for `α` and `β`.
    pub(super) factor_mask: Int<W>,
    /// `2^255 n`, for `μ` and `ν`.
    pub(super) blinding: Int<W>,
    /// `2^767 n`, for `x` and `y`.
    pub(super) blinding_mask: Int<W>,
    /// `2^767 N n`, for `r`.
    pub(super) product_mask: Int<W>,
}

impl<const W: usize> Ranges<W> {
    #[inline(never)]
    pub(super) fn new<const L: usize, const M: usize>(key: &Uint<L>, n: &Uint<M>) -> Self {
        let (root, n): (Int<W>, Int<W>) = (widened(&uint::square_root(key).0), widened(n));
        let blinding_mask: Int<W> = int::shift_left(&n, MASK_BITS).0;
        Self {
            factor_mask: int::shift_left(&root, MASK_BITS).0,
            blinding: int::shift_left(&n, CHALLENGE_BITS).0,
            blinding_mask,
            product_mask: int::mul(&blinding_mask, &widened::<W, L>(key)).0,
        }
    }
}

pub(super) fn widened<const W: usize, const L: usize>(value: &Uint<L>) -> Int<W> {
    int::of_uint(value).0
}

/// Evaluates `$body` with a limb count `$W` that has 1024 bits more than `$L` and `$M` together. Every number in the
/// proof fits that. Stable Rust cannot add limb counts, so a few are listed.
macro_rules! with_room_for {
    ($L:ident, $M:ident, $W:ident => $body:expr) => {{
        const { assert!(Uint::<$L>::BITS + Uint::<$M>::BITS <= 16384, "the proof takes moduli of up to 8192 bits") };
        with_room_for!(@ $L, $M, $W => $body; 1024 4096 6144 8192)
    }};
    (@ $L:ident, $M:ident, $W:ident => $body:expr; $($bits:literal)*) => {
        $(if const { Uint::<$L>::BITS + Uint::<$M>::BITS <= $bits } {
            const $W: usize = crypto_bigint::nlimbs($bits + 1024);
            $body
        } else)* {
            const $W: usize = crypto_bigint::nlimbs(16384 + 1024);
            $body
        }
    };
}
pub(super) use with_room_for;
