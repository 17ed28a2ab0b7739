//! The choice of kernel for Jacobi symbols.

use super::avx2::{Avx2, wide_symbol_words};
use super::avx512::Avx512;
use super::lines::Lines;
use crate::backend::interface::{Pair, SymbolFlags};
use crate::backend::kernels::jacobi::{self, Steps};
use crate::backend::kernels::lanes::{LaneDivsteps, Vector};
use crate::backend::kernels::room;
use crate::thresholds;
use crypto_bigint::Word;

#[inline(always)]
pub(super) fn one<const L: usize>(pair: Pair<'_>) -> Option<SymbolFlags> {
    if const { L >= thresholds::MIN_WIDE_SYMBOL } {
        Avx2::detect().map(|simd| wide_symbol::<L>(simd, pair))
    } else {
        None
    }
}

pub(super) fn several<const L: usize>(pairs: &[Pair<'_>], pending: usize) -> Option<SymbolFlags> {
    // A limb makes 64/30 digits of two registers, for each of two operands.
    match (pending, Avx512::detect(), Avx2::detect()) {
        (9.., Some(token), _) => Some(lane_symbols::<_, L, Lines<L, 9, 8>>(token, pairs)),
        (3.., _, Some(token)) => Some(lane_symbols::<_, L, Lines<L, 5, 4>>(token, pairs)),
        _ => None,
    }
}

#[inline(never)]
fn wide_symbol<const L: usize>(simd: Avx2, pair: Pair<'_>) -> SymbolFlags {
    type Room<const L: usize> = ([[Word; 3]; L], [Word; 18]);
    const { assert!(wide_symbol_words(L) * size_of::<Word>() <= size_of::<Room<L>>()) };
    room::lend::<Room<L>, _>(|room| simd.wide_symbol(const { Steps::at_width::<L>() }, pair, room))
}

#[inline(never)]
fn lane_symbols<V: SharedSymbols, const L: usize, Room>(
    simd: V,
    pairs: &[Pair<'_>],
) -> SymbolFlags {
    room::lend::<Room, _>(|room| simd.symbols(const { Steps::at_width::<L>() }, pairs, room))
}

/// The kernel that all widths share. Its method is not generic, so it is compiled once, in this crate.
trait SharedSymbols: Vector {
    fn symbols(self, steps: Steps, pairs: &[Pair<'_>], room: &mut [Word]) -> SymbolFlags;
}

macro_rules! shared_symbols {
    ($($Token:ty),*) => {$(
        impl SharedSymbols for $Token {
            #[inline(never)]
            fn symbols(self, steps: Steps, pairs: &[Pair<'_>], room: &mut [Word]) -> SymbolFlags {
                jacobi::symbols(LaneDivsteps::new(self), steps, pairs, room)
            }
        }
    )*};
}

shared_symbols!(Avx2, Avx512);
