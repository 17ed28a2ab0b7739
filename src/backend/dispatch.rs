//! Turns a table of `select.rs` into functions. A width compiles only the rows that can take it.

use super::common::room::Room;
use super::interface::choice::Cpu;
use super::interface::{AnyJob, Job, Launch, LaunchSymbols, Pair, Params, ParamsRef, SymbolFlags};
use crate::ct::{Mask, SteadyVectors};
use crate::halt::OrHalt;
use crate::widths::{array_of, is_within};
use core::ops::RangeInclusive;
use crypto_bigint::Word;

/// No stack holds the room for a wider integer.
pub(super) const NO_LIMIT: usize = 1 << 15;

/// From 64 bits, since a round of symbols in lanes needs two digits of sixty.
pub(super) const ANY_LIMBS: RangeInclusive<usize> = 1..=NO_LIMIT;

/// Whether a row can take this width in this build.
pub(super) const fn fits<C: Cpu, const L: usize>(limbs: RangeInclusive<usize>) -> bool {
    C::IS_BUILT && is_within(L, *limbs.start(), *limbs.end())
}

/// Rows for one value and for several are compiled apart, so that a program without batches has no
/// code for them.
pub(super) const fn is_batch(values: RangeInclusive<usize>) -> bool {
    *values.end() > 1
}

/// Stops the build if a row that fits has an engine outside its contract, or a room that is too large.
#[inline]
pub(super) const fn checked(fits: bool, is_in_bounds: bool, room_words: usize) -> bool {
    assert!(!fits || is_in_bounds && Room::holding(room_words).is_some());
    fits
}

/// The most values that any of these rows takes.
pub(super) const fn most(rows: &[RangeInclusive<usize>]) -> usize {
    match rows {
        [] => 1,
        [first, rest @ ..] if *first.end() < most(rest) => most(rest),
        [first, ..] => *first.end(),
    }
}

/// Runs `job` on the engine `E`, in a room of the size that it asks for. Unused lanes repeat the
/// last modulus.
#[inline(never)]
pub(super) fn launch<
    C: Cpu,
    E: Launch<C, L, JOB>,
    const L: usize,
    const JOB: Job,
    const LANES: usize,
>(
    cpu: C,
    moduli: &[&Params<L>],
    job: &mut dyn AnyJob,
) {
    let _steady = SteadyVectors::new();
    let moduli: [ParamsRef<'_>; LANES] =
        array_of(|lane| moduli[lane.min(moduli.len() - 1)].as_ref());
    const { Room::holding(E::ROOM_WORDS) }
        .or_halt()
        .lend(&mut |room| E::run(cpu, &moduli, room, job));
}

/// The same for a kernel of symbols.
#[inline(never)]
pub(super) fn launch_symbols<C: Cpu, K: LaunchSymbols<C, L>, const L: usize>(
    cpu: C,
    pairs: &[Pair<'_>],
) -> SymbolFlags {
    let _steady = SteadyVectors::new();
    let mut flags = SymbolFlags { lanes: 0, not_coprime: 0, negative: 0 };
    const { Room::holding(K::ROOM_WORDS) }
        .or_halt()
        .lend(&mut |room| flags = K::run(cpu, pairs, room));
    flags
}

/// The same for an inverse.
#[inline(always)]
#[allow(dead_code, reason = "not every CPU has a kernel for inverses")]
pub(super) fn launch_inverse(
    room: Option<Room>,
    invert: &mut impl FnMut(&mut [Word]) -> Option<Mask>,
) -> Mask {
    let _steady = SteadyVectors::new();
    let mut is_negative = Mask::FALSE;
    room.or_halt().lend(&mut |room| is_negative = invert(room).or_halt());
    is_negative
}

/// Runs `$body` with the CPU's token, if the row `$fits` at compile time and `$suits` at run time.
macro_rules! row {
    ($fits:expr, $suits:expr, $Kernel:ty, $cpu:ident: $Cpu:ty => $body:expr) => {
        if const { $fits } {
            if $suits
                && is_wanted(stringify!($Kernel))
                && let Some($cpu) = <$Cpu as Cpu>::detect()
            {
                $body
            }
        }
    };
}
pub(super) use row;

/// Defines the functions of a table. It expects the imports of `select.rs`.
macro_rules! table {
    (
        back_ends: [$($Backend:ty),*], words: $Words:ty, sieve: [$($Sieve:ty)?],
        engines: [$($Cpu:ty, $limbs:expr, $values:expr, $jobs:expr => $Engine:ty;)*],
        symbols: [$($SymbolCpu:ty, $symbol_limbs:expr, $pairs:expr => $Symbols:ty;)*]
        $(, inverse: [$InverseCpu:ty, $inverse_limbs:expr => $Inverse:ty;])?
    ) => {
        pub(super) type Words = $Words;

        pub(crate) const MAX_ENGINE_LANES: usize = most(&[$($values),*]);
        pub(crate) const MAX_SYMBOL_LANES: usize = most(&[$($pairs),*]);
        pub(crate) const MAY_HAVE_VECTOR_SIEVE: bool = !stringify!($($Sieve)?).is_empty();

        #[inline]
        pub(super) fn backend() -> Backend {
            $(if <$Backend as Cpu>::detect().is_some() {
                return <$Backend as Cpu>::BACKEND;
            })*
            Backend::Portable
        }

        /// Whether [`sieve_in_vectors`] answers on this CPU.
        #[inline]
        pub(crate) fn has_vector_sieve() -> bool {
            $(row!(true, true, Sieve, _cpu: $Sieve => return true);)?
            false
        }

        /// Whether `_n` has a sought remainder modulo one of `_divisors`.
        pub(crate) fn sieve_in_vectors(
            _n: &[Word],
            _divisors: &Divisors,
            _sought: Sought,
        ) -> Option<Mask> {
            $(row!(true, true, Sieve, cpu: $Sieve => {
                return Some(sieve(cpu, _n, _divisors, _sought));
            });)?
            None
        }

        /// How many of `_pending` values an engine takes, and whether it has `Engine::double_where`.
        #[inline(always)]
        pub(super) fn choose<const L: usize, const JOB: Job>(
            _pending: usize,
        ) -> Option<(usize, bool)> {
            $(row!(
                ($jobs) & JOB != 0 && fits::<$Cpu, L>($limbs),
                _pending >= *$values.start(),
                $Engine,
                _cpu: $Cpu => {
                    let doubles: bool = <$Engine as Launch<$Cpu, L, JOB>>::DOUBLES;
                    return Some((_pending.min(*$values.end()), doubles));
                }
            );)*
            None
        }

        /// Runs `_job` if an engine takes so many moduli, and returns whether one did.
        #[inline(always)]
        pub(super) fn run<const L: usize, const JOB: Job, const IS_BATCH: bool>(
            _moduli: &[&Params<L>],
            _job: &mut dyn AnyJob,
        ) -> bool {
            $(row!(
                checked(
                    ($jobs) & JOB != 0 && fits::<$Cpu, L>($limbs) && is_batch($values) == IS_BATCH,
                    <$Engine as Launch<$Cpu, L, JOB>>::IS_IN_BOUNDS,
                    <$Engine as Launch<$Cpu, L, JOB>>::ROOM_WORDS,
                ),
                ($values).contains(&_moduli.len()),
                $Engine,
                cpu: $Cpu => {
                    launch::<$Cpu, $Engine, L, JOB, { *$values.end() }>(cpu, _moduli, _job);
                    return true;
                }
            );)*
            false
        }

        /// The symbols of the first few of `_pairs`, if a kernel takes them. `_pending` are wanted.
        #[inline(always)]
        pub(super) fn symbols<const L: usize, const IS_BATCH: bool>(
            _pairs: &[Pair<'_>],
            _pending: usize,
        ) -> Option<SymbolFlags> {
            $(row!(
                checked(
                    fits::<$SymbolCpu, L>($symbol_limbs) && is_batch($pairs) == IS_BATCH,
                    true,
                    <$Symbols as LaunchSymbols<$SymbolCpu, L>>::ROOM_WORDS,
                ),
                _pending >= *$pairs.start(),
                $Symbols,
                cpu: $SymbolCpu => return Some(launch_symbols::<$SymbolCpu, $Symbols, L>(cpu, _pairs))
            );)*
            None
        }

        /// What `on_words::invert` gives, if a kernel takes this width.
        #[inline(always)]
        pub(super) fn invert<const L: usize>(_pair: Pair<'_>, _size: &mut [Word]) -> Option<Mask> {
            $(row!(
                checked(fits::<$InverseCpu, L>($inverse_limbs), true, <$Inverse>::room_words::<L>()),
                true,
                $Inverse,
                cpu: $InverseCpu => {
                    let (steps, room) = const { (StepBound::at_width::<L>(), Room::holding(<$Inverse>::room_words::<L>())) };
                    return Some(launch_inverse(room, &mut |room| <$Inverse>::invert(cpu, steps, _pair, _size, room)));
                }
            );)?
            None
        }
    };
}
pub(super) use table;
