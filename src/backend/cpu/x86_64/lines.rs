//! The sizes of rooms.

use core::arch::x86_64::__m512i;

/// So many cache lines for each of `L` limbs, and some more.
pub(super) type Lines<const L: usize, const EACH: usize, const MORE: usize> =
    ([[__m512i; EACH]; L], [__m512i; MORE]);
