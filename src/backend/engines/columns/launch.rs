//! The ways in from the table of kernels.

use super::engine::{run, words_needed};
use super::layout::{Arrangement, Grouping};
use super::squared::run_squared;
use super::{Across, InLanes};
use crate::backend::cpu::Avx2;
use crate::backend::interface::{AnyJob, Job, Launch, MODULO_SQUARE, POWER, ParamsRef, SQUARE};
use core::marker::PhantomData;
use crypto_bigint::Word;

pub(crate) struct Columns<Y>(PhantomData<Y>);

macro_rules! launch {
    ($($Y:ty),*) => {$(
        impl<const L: usize, const JOB: Job> Launch<Avx2, L, JOB> for Columns<$Y> {
            /// One square would not repay the inverse of the modulus.
            const IS_IN_BOUNDS: bool = JOB != SQUARE;
            const ROOM_WORDS: usize = words_needed::<$Y>(Grouping::of::<$Y>(L, JOB), JOB);
            const DOUBLES: bool = JOB == POWER && <$Y>::LANES > 1;

            #[inline(always)]
            fn run(simd: Avx2, moduli: &[ParamsRef<'_>], room: &mut [Word], job: &mut dyn AnyJob) {
                // These are not generic, so they are compiled once, in this crate.
                #[inline(never)]
                fn plain(simd: Avx2, grouping: Grouping, moduli: &[ParamsRef<'_>], room: &mut [Word], job: &mut dyn AnyJob) {
                    run::<$Y>(simd, grouping, moduli, room, job);
                }
                #[inline(never)]
                fn squared(simd: Avx2, grouping: Grouping, moduli: &[ParamsRef<'_>], room: &mut [Word], job: &mut dyn AnyJob) {
                    run_squared::<$Y>(simd, grouping, moduli, room, job);
                }
                let run = const { if JOB == MODULO_SQUARE { squared } else { plain } };
                run(simd, const { Grouping::of::<$Y>(L, JOB) }, moduli, room, job);
            }
        }
    )*};
}

launch!(Across, InLanes);
