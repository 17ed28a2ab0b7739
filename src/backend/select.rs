//! Which kernel runs what. There is one table for each CPU family.
//!
//! A row gives a CPU, a range of widths in limbs of 64 bits, how many values it takes at once, and for an
//! engine its jobs. The first row that fits wins. What no row takes runs on `words`, one value at a time.
//!
//! A run costs the same however many of its lanes are in use. So a row for `5..=8` values is passed over
//! when only four are waiting.
//!
//! `thresholds.rs` gives the reason for each limit, and `docs/performance.md` what each kernel gains.
#![allow(unused_imports, reason = "a family's table may have no rows")]

use super::common::room::Room;
use super::dispatch::{
    ANY_LIMBS, NO_LIMIT, checked, fits, is_batch, launch, launch_inverse, launch_symbols, most,
    row, table,
};
use super::interface::choice::{Cpu, is_wanted};
use super::interface::{
    AnyJob, Backend, Divisors, Job, Launch, LaunchSymbols, MODULO_SQUARE, POWER, Pair, Params,
    SQUARE, Sought, SymbolFlags,
};
use super::sieve::sieve;
use super::symbols::jacobi::StepBound;
use crate::ct::Mask;
use crate::thresholds::*;
use crypto_bigint::Word;

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", not(quadres_plain)))] {
        use super::cpu::{Avx2, Avx512};
        use super::engines::{Across, Columns, FusedLanes, InLanes, Lanes, Spread};
        use super::symbols::{LaneSymbols, WideInverse, WideSymbol};

        table! {
            back_ends: [Avx512, Avx2], words: Avx2, sieve: [Avx2],
            engines: [
                Avx512, MIN_IN_LANES..=MAX_FUSED_AVX512,     5..=8, SQUARE | POWER => FusedLanes;
                Avx512, MAX_FUSED_AVX512 + 1..=MAX_IN_LANES, 5..=8, SQUARE | POWER => Lanes;
                Avx512, MIN_SPREAD_PAIR..=MAX_SPREAD_PAIR,   2..=2, SQUARE | POWER => Spread<2>;
                Avx512, MIN_SPREAD..=MAX_SPREAD,             1..=1, SQUARE | POWER => Spread<1>;
                Avx512, MIN_KEY..=MAX_IN_LANES,              5..=8, MODULO_SQUARE  => Lanes;
                Avx512, MIN_KEY..=MAX_SPREAD_PAIR,           2..=2, MODULO_SQUARE  => Spread<2>;
                Avx512, MIN_KEY..=MAX_IN_LANES,              1..=1, MODULO_SQUARE  => Spread<1>;
                Avx2,   MIN_COLUMN_LANES..=MAX_IN_LANES,     4..=4, POWER          => Columns<InLanes>;
                Avx2,   MIN_COLUMNS_ACROSS..=MAX_SPREAD,     1..=1, POWER          => Columns<Across>;
                Avx2,   MIN_KEY..=MAX_IN_LANES,              4..=4, MODULO_SQUARE  => Columns<InLanes>;
                Avx2,   MIN_COLUMNS_ACROSS..=MAX_IN_LANES,   1..=1, MODULO_SQUARE  => Columns<Across>;
                Avx2,   MIN_KEY..=MAX_IN_LANES,              4..=4, SQUARE         => Lanes;
            ],
            symbols: [
                Avx512, ANY_LIMBS,                  9..=16 => LaneSymbols;
                Avx2,   ANY_LIMBS,                  3..=8  => LaneSymbols;
                Avx2,   MIN_WIDE_SYMBOL..=NO_LIMIT, 1..=1  => WideSymbol;
            ],
            inverse: [
                Avx2,   MIN_WIDE_SYMBOL..=NO_LIMIT => WideInverse;
            ]
        }
    } else if #[cfg(all(target_arch = "aarch64", not(quadres_plain)))] {
        use super::cpu::{Neon, SlowMultiplier};
        use super::engines::Balanced;
        use super::symbols::NeonSymbols;

        table! {
            back_ends: [SlowMultiplier, Neon], words: Neon, sieve: [Neon],
            engines: [
                SlowMultiplier, MIN_BALANCED..=MAX_BALANCED, 1..=1, POWER | MODULO_SQUARE => Balanced;
            ],
            symbols: [
                Neon, ANY_LIMBS, 3..=4 => NeonSymbols;
            ]
        }
    } else if #[cfg(all(target_arch = "wasm32", target_feature = "simd128", not(quadres_plain)))] {
        use super::cpu::{Dots, OneLane, Portable, Simd128};
        use super::engines::{Balanced, FusedLanes, Lanes};
        use super::symbols::LaneSymbols;

        table! {
            back_ends: [Simd128], words: Portable, sieve: [Simd128],
            engines: [
                Dots,    MIN_BALANCED..=MAX_BALANCED_DOTS, 1..=1, POWER                 => Balanced;
                Dots,    MIN_BALANCED..=MAX_BALANCED,      1..=1, MODULO_SQUARE         => Balanced;
                Simd128, MIN_BALANCED..=MAX_BALANCED,      1..=1, POWER | MODULO_SQUARE => Balanced;
                OneLane, MIN_IN_LANES..=MAX_FUSED_WASM,    1..=1, SQUARE | POWER        => FusedLanes;
                OneLane, MIN_IN_LANES..=MAX_SPREAD,        1..=1, SQUARE | POWER        => Lanes;
            ],
            symbols: [
                Simd128, ANY_LIMBS, 3..=4 => LaneSymbols;
            ]
        }
    } else if #[cfg(all(target_arch = "wasm32", not(quadres_plain)))] {
        use super::cpu::{OneLane, Portable};
        use super::engines::{FusedLanes, Lanes};

        table! {
            back_ends: [OneLane], words: Portable, sieve: [],
            engines: [
                OneLane, MIN_IN_LANES..=MAX_FUSED_WASM,    1..=1, SQUARE | POWER => FusedLanes;
                OneLane, MIN_IN_LANES..=MAX_SPREAD,        1..=1, SQUARE | POWER => Lanes;
                OneLane, MIN_KEY..=MAX_IN_LANES,           1..=1, MODULO_SQUARE  => Lanes;
            ],
            symbols: []
        }
    } else if #[cfg(quadres_umaal)] {
        use super::cpu::Umaal;

        table! { back_ends: [Umaal], words: Umaal, sieve: [], engines: [], symbols: [] }
    } else {
        use super::cpu::Portable;

        table! { back_ends: [], words: Portable, sieve: [], engines: [], symbols: [] }
    }
}
