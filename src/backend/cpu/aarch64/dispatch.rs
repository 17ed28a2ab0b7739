//! The choice of kernel on AArch64.

use super::Neon;
use super::lane_divsteps::{LANES, NeonDivsteps};
use super::vector::Register;
use crate::backend::cpu::Cpu;
use crate::backend::interface::{Backend, Pair, SymbolFlags};
use crate::backend::kernels::jacobi::{self, Steps};
use crate::backend::kernels::room;
use crypto_bigint::Word;

impl Cpu for Neon {
    type Words = Self;

    const MAX_SYMBOL_LANES: usize = LANES;

    #[inline(always)]
    fn backend() -> Backend {
        Self::if_allowed().map_or(Backend::Portable, |_| Backend::Neon)
    }

    #[inline(always)]
    fn words() -> Option<Self> {
        Self::if_allowed()
    }

    fn symbols_in_vectors<const L: usize>(
        pairs: &[Pair<'_>],
        pending: usize,
    ) -> Option<SymbolFlags> {
        // A limb makes 64/30 digits, for each of two operands.
        type Room<const L: usize> = ([[Register; 5]; L], [Register; 4]);
        let simd = Self::if_allowed().filter(|_| pending > LANES / 2)?;
        Some(room::lend::<Room<L>, _>(|room| {
            lane_symbols(simd, const { Steps::at_width::<L>() }, pairs, room)
        }))
    }
}

/// It is not generic, so it is compiled once, in this crate.
#[inline(never)]
fn lane_symbols(simd: Neon, steps: Steps, pairs: &[Pair<'_>], room: &mut [Word]) -> SymbolFlags {
    jacobi::symbols(NeonDivsteps::new(simd), steps, pairs, room)
}
