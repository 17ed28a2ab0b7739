//! The widths that SIMD128 takes, and the room that each needs.

use super::engine::{self, Plan};
use super::vector::Simd128;
use crate::backend::cpu::wasm::widths::is_within;
use crate::backend::interface::{
    AnyJob, Divisors, EngineJob, Pair, ParamsRef, Sought, SymbolFlags,
};
use crate::backend::kernels::jacobi::{self, Steps};
use crate::backend::kernels::lanes::{self, LaneDivsteps};
use crate::backend::kernels::room;
use crate::ct::Mask;
use crate::thresholds;
use core::arch::wasm32::v128;
use crypto_bigint::Word;

/// Room for so many integers of `L` limbs and so many registers more.
type Room<const L: usize, const INTEGERS: usize, const MORE: usize> =
    ([[Word; L]; INTEGERS], [v128; MORE]);

pub(crate) const fn takes_one(limbs: usize) -> bool {
    is_within(limbs, thresholds::MIN_SIMD128_COLUMNS, thresholds::MAX_SPREAD)
}

pub(crate) const fn takes_two(limbs: usize) -> bool {
    is_within(limbs, thresholds::MIN_SIMD128_PAIR, thresholds::MAX_IN_LANES)
}

const fn holds<R>(limbs: usize, is_squared: bool, has_table: bool) -> bool {
    !(takes_one(limbs) || takes_two(limbs))
        || Plan::of(limbs, is_squared).bytes(has_table) <= size_of::<R>()
}

pub(crate) fn run<const L: usize, const K: usize, J: EngineJob>(
    moduli: [ParamsRef<'_>; K],
    job: &mut J,
) {
    type WithTable<const L: usize> = Room<L, 47, 52>;
    type Without<const L: usize> = Room<L, 6, 16>;
    const { assert!(holds::<WithTable<L>>(L, false, true) && holds::<Without<L>>(L, false, false)) };
    room::lend_to::<J, [WithTable<L>; K], [Without<L>; K]>(|room| {
        engine::run(const { Plan::of(L, false) }, &moduli, room, job)
    });
}

#[inline(never)]
pub(crate) fn run_squared<const L: usize, const K: usize>(
    moduli: [ParamsRef<'_>; K],
    job: &mut dyn AnyJob,
) {
    type Pairs<const L: usize> = Room<L, 92, 100>;
    const { assert!(holds::<Pairs<L>>(L, true, true)) };
    room::lend::<[Pairs<L>; K], _>(|room| {
        engine::run(const { Plan::of(L, true) }, &moduli, room, job)
    });
}

#[inline(never)]
pub(crate) fn symbols<const L: usize>(pairs: &[Pair<'_>]) -> SymbolFlags {
    // Sixty bits take four registers, for each of two operands.
    room::lend::<Room<L, 18, 8>, _>(|room| {
        symbols_in(room, const { Steps::at_width::<L>() }, pairs)
    })
}

#[inline(never)]
fn symbols_in(room: &mut [Word], steps: Steps, pairs: &[Pair<'_>]) -> SymbolFlags {
    jacobi::symbols(LaneDivsteps::new(Simd128), steps, pairs, room)
}

pub(crate) fn sieve(n: &[Word], divisors: &Divisors, sought: Sought) -> Mask {
    lanes::sieve(Simd128, n, divisors, sought)
}
