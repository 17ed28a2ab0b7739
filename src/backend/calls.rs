//! The long operations. Each asks the table for a kernel, and runs on words if it has none.

use super::interface::{
    AnyJob, Backend, EngineJob, Job, MODULO_SQUARE, POWER, Pair, Params, SQUARE, SymbolFlags,
};
use super::{on_words, select};
use crate::ct::Mask;
use crate::halt::halt;
use crypto_bigint::{Uint, Word};

/// Which rows of the table a call reads: those for one value, or those for several.
const ONE: bool = false;
const BATCH: bool = true;

/// The back end in use: the fastest that this CPU has.
///
/// Building with `--cfg quadres_backend="portable"` or `"avx2"` in `RUSTFLAGS` caps the choice.
///
/// ```
/// let name = quadres::backend().to_string();
/// assert!(name.chars().all(|letter| letter.is_ascii_lowercase() || letter.is_ascii_digit()));
/// ```
#[must_use]
pub fn backend() -> Backend {
    select::backend()
}

/// Runs `operation` on `wanted`, or returns `None` if this CPU or build lacks it.
///
/// It exists only under `--cfg quadres_checks`, for this crate's own fuzzers and checkers, and is
/// not part of the stable API.
#[cfg(any(test, quadres_checks))]
pub fn with_backend<R>(wanted: Backend, operation: impl FnOnce() -> R) -> Option<R> {
    use super::interface::choice::THREAD_CAP;

    let previous = THREAD_CAP.replace(wanted);
    let result = (backend() == wanted).then(operation);
    THREAD_CAP.set(previous);
    result
}

/// How many of `pending >= 1` values the next run of this kind of job should take.
pub(crate) fn engine_lanes<const L: usize, const JOB: Job>(pending: usize) -> usize {
    select::choose::<L, JOB>(pending).map_or(1, |(lanes, _)| lanes)
}

/// Whether the engine for powers in so many lanes has `Engine::double_where`.
#[inline(always)]
pub(crate) fn doubles<const L: usize>(lanes: usize) -> bool {
    select::choose::<L, POWER>(lanes).is_some_and(|(_, doubles)| doubles)
}

#[inline(always)]
fn run_in_vectors<const L: usize, const IS_BATCH: bool, J: EngineJob>(
    moduli: &[&Params<L>],
    job: &mut J,
) -> bool {
    if const { J::HAS_TABLE } {
        select::run::<L, POWER, IS_BATCH>(moduli, job)
    } else {
        select::run::<L, SQUARE, IS_BATCH>(moduli, job)
    }
}

/// Runs `job` on one value.
pub(crate) fn run_engine<const L: usize, J: EngineJob>(params: &Params<L>, job: &mut J) {
    if !run_in_vectors::<L, ONE, J>(&[params], job) {
        on_words::run(params, job);
    }
}

/// Runs `job` with one lane for each modulus. Their number comes from [`engine_lanes`].
pub(crate) fn run_engine_lanes<const L: usize, J: EngineJob>(moduli: &[&Params<L>], job: &mut J) {
    if let [params] = moduli {
        run_engine(params, job);
    } else if !run_in_vectors::<L, BATCH, J>(moduli, job) {
        halt();
    }
}

/// The same modulo the squares of the moduli, for a `job` that has a table.
pub(crate) fn run_squared<const L: usize>(moduli: &[&Params<L>], job: &mut dyn AnyJob) {
    if let [params] = moduli {
        if !select::run::<L, MODULO_SQUARE, ONE>(moduli, job) {
            on_words::run_squared(params, job);
        }
    } else if !select::run::<L, MODULO_SQUARE, BATCH>(moduli, job) {
        halt();
    }
}

/// The Jacobi symbol of a pair of `L` words.
#[inline]
pub(crate) fn symbol<const L: usize>(pair: Pair<'_>) -> SymbolFlags {
    select::symbols::<L, ONE>(&[pair], 1).unwrap_or_else(|| on_words::symbol::<L>(pair))
}

/// The Jacobi symbols of as many of `pairs` as pay to take at once. They have `L` words, and only
/// the first `pending >= 1` are wanted.
pub(crate) fn symbols<const L: usize>(
    pairs: &[Pair<'_>; select::MAX_SYMBOL_LANES],
    pending: usize,
) -> SymbolFlags {
    select::symbols::<L, BATCH>(pairs, pending).unwrap_or_else(|| symbol::<L>(pairs[0]))
}

/// If `a` is a unit, sets a zeroed `size` so that `size a = ±R^3 / 2` modulo `n`, and returns whether that is minus.
#[inline(always)]
pub(crate) fn invert<const L: usize>(size: &mut [[Word; L]; 3], a: &Uint<L>, n: &Uint<L>) -> Mask {
    let (pair, size): (Pair<'_>, _) = ((a.as_words(), n.as_words()), size.as_flattened_mut());
    select::invert::<L>(pair, size).unwrap_or_else(|| on_words::invert::<L>(pair, size))
}

/// The kernels that are compiled for one width, at the widths of curves, keys and their primes.
///
/// Naming them here compiles them in this crate, and a user's crate then reuses them. So they follow
/// `[profile.dev.package.quadres]` too. A release build compiles only those that it needs.
#[cfg(all(debug_assertions, target_pointer_width = "64", not(test)))]
mod debug_instances {
    use super::*;

    fn powers<const L: usize>(moduli: &[&Params<L>], job: &mut dyn AnyJob) {
        select::run::<L, POWER, ONE>(moduli, job);
        select::run::<L, POWER, BATCH>(moduli, job);
        on_words::name_kernels(moduli[0], job);
    }

    fn keys<const L: usize>(moduli: &[&Params<L>], job: &mut dyn AnyJob) {
        powers(moduli, job);
        run_squared(moduli, job);
    }

    macro_rules! name {
        ($($kernels:ident at $($limbs:literal)*;)*) => {$($(
            const _: () = {
                #[used]
                static KEPT: fn(&[&Params<$limbs>], &mut dyn AnyJob) = $kernels;
            };
        )*)*};
    }

    name! {
        powers at 4 6 8;
        keys at 16 24 32 48 64;
    }
}
