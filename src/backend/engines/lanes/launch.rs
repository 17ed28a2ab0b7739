//! The ways in from the table of kernels.

use super::engine::{LaneEngine, MAX_FUSED_DIGITS, PRODUCT_VALUES, WINDOW_BITS, registers_needed};
use super::one_square::{SQUARE_VALUES, run_one_square};
use super::rows::{FixedShape, Shape};
use super::squared::run_squared;
use crate::backend::common::length::Count;
use crate::backend::common::vector::Vector;
use crate::backend::engines::squared::SCRATCH_VALUES;
use crate::backend::interface::{
    AnyJob, Job, Launch, MODULO_SQUARE, POWER, ParamsRef, SQUARE, values_of,
};
use core::marker::PhantomData;
use crypto_bigint::Word;

/// `plain_scratch` is the scratch space for work modulo `n`, in values.
const fn room_words<V: Vector>(limbs: usize, job: Job, plain_scratch: usize) -> usize {
    let scratch: usize = if job == MODULO_SQUARE { SCRATCH_VALUES } else { plain_scratch };
    let registers: usize =
        registers_needed(Shape::of::<V>(limbs).digits, scratch, values_of(job, WINDOW_BITS));
    registers * size_of::<V::Register>() / size_of::<Word>()
}

/// Compiled for one width, with each product and its reduction in one function that works mostly in
/// registers. That is faster, and avoids a timing effect of Zen 4 that SECURITY.md describes.
pub(crate) struct FusedLanes;

impl<V: Vector, const L: usize, const JOB: Job> Launch<V, L, JOB> for FusedLanes {
    const IS_IN_BOUNDS: bool = JOB != MODULO_SQUARE && Shape::of::<V>(L).digits <= MAX_FUSED_DIGITS;
    const ROOM_WORDS: usize = room_words::<V>(L, JOB, PRODUCT_VALUES);
    const DOUBLES: bool = JOB != MODULO_SQUARE;

    #[inline(always)]
    fn run(simd: V, moduli: &[ParamsRef<'_>], room: &mut [Word], job: &mut dyn AnyJob) {
        LaneEngine::run(simd, FixedShape::<V, L>(PhantomData), moduli, room, job);
    }
}

/// One copy of the code for all widths that fill a strip.
pub(crate) struct Lanes;

macro_rules! launch_on {
    ($Cpu:ty, only_squares: $only_squares:literal, $plain:path, $scratch:expr) => {
        impl<const L: usize, const JOB: Job> Launch<$Cpu, L, JOB> for Lanes {
            const IS_IN_BOUNDS: bool = (!$only_squares || JOB == SQUARE)
                && Shape::of::<$Cpu>(L).digits >= <$Cpu as Vector>::Strip::N;
            const ROOM_WORDS: usize = room_words::<$Cpu>(L, JOB, $scratch);
            const DOUBLES: bool = JOB == POWER;

            #[inline(always)]
            fn run(simd: $Cpu, moduli: &[ParamsRef<'_>], room: &mut [Word], job: &mut dyn AnyJob) {
                // These are not generic, so they are compiled once, in this crate.
                #[inline(never)]
                fn plain(
                    simd: $Cpu,
                    shape: Shape,
                    moduli: &[ParamsRef<'_>],
                    room: &mut [Word],
                    job: &mut dyn AnyJob,
                ) {
                    $plain(simd, shape, moduli, room, job);
                }
                #[inline(never)]
                fn squared(
                    simd: $Cpu,
                    shape: Shape,
                    moduli: &[ParamsRef<'_>],
                    room: &mut [Word],
                    job: &mut dyn AnyJob,
                ) {
                    run_squared(simd, shape, moduli, room, job);
                }
                let run = const { if JOB == MODULO_SQUARE { squared } else { plain } };
                run(simd, const { Shape::of::<$Cpu>(L) }, moduli, room, job);
            }
        }
    };
}

#[cfg(all(target_arch = "x86_64", not(quadres_plain)))]
launch_on!(crate::backend::cpu::Avx2, only_squares: true, run_one_square, SQUARE_VALUES);
#[cfg(all(target_arch = "x86_64", not(quadres_plain)))]
launch_on!(crate::backend::cpu::Avx512, only_squares: false, LaneEngine::run, PRODUCT_VALUES);
#[cfg(all(target_arch = "wasm32", not(quadres_plain)))]
launch_on!(crate::backend::cpu::OneLane, only_squares: false, LaneEngine::run, PRODUCT_VALUES);
