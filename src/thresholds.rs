//! Every limb count at which the choice of code changes.
//!
//! `tests/constant-time` reads this file, and checks a width on each side of each number. So a name
//! starts with `MIN_` or `MAX_`, and its value is a plain number. `.ci/layers` refuses a comparison
//! of a limb count with a number from anywhere else.
#![allow(dead_code, reason = "each CPU family uses its own")]

/// Up to here an integer fits in registers.
pub(crate) const MAX_NARROW: usize = 8;

/// Up to here a whole square does, on x86-64.
pub(crate) const MAX_SQUARE_IN_REGISTERS: usize = 6;

/// Up to here, loops of a fixed length save several per cent of the time of a product on words.
pub(crate) const MAX_UNROLLED: usize = 23;

/// The narrowest values that gain from one power in each SIMD lane.
pub(crate) const MIN_IN_LANES: usize = 4;

/// Above this, a table with one value in each lane outgrows the cache and the stack.
pub(crate) const MAX_IN_LANES: usize = 64;

/// Narrower keys are toys, so their squares and their powers modulo `n^2` stay on words.
pub(crate) const MIN_KEY: usize = 9;

/// Up to here, a product in AVX-512 lanes and its reduction work mostly in registers.
pub(crate) const MAX_FUSED_AVX512: usize = 16;

/// The same for WebAssembly, whose thresholds count 64 bits to a limb.
pub(crate) const MAX_FUSED_WASM: usize = 6;

/// From here one value gains from balanced digits in 128-bit vectors. It counts 64 bits to a limb.
pub(crate) const MIN_BALANCED: usize = 9;

/// The widest that they take in columns of 64 bits, which would overflow at twice this.
pub(crate) const MAX_BALANCED: usize = 64;

/// The widest that they take in dot products, whose columns are kept in two parts.
pub(crate) const MAX_BALANCED_DOTS: usize = 128;

/// Below this, one value spread across AVX-512 lanes does not fill enough of them to beat `MULX`.
pub(crate) const MIN_SPREAD: usize = 9;

/// Above this, the sum of a spread value no longer fits in the registers.
pub(crate) const MAX_SPREAD: usize = 128;

/// Two spread values share the registers, so they gain sooner.
pub(crate) const MIN_SPREAD_PAIR: usize = 8;

/// Above this the multiplier limits the speed of one value, so a second gains nothing.
pub(crate) const MAX_SPREAD_PAIR: usize = 32;

/// From here a spread value fills five registers. On Zen 4 the multiplier then limits the speed, and the chain
/// of quotients does not. From six, the operands no longer fit beside the sum.
pub(crate) const MIN_WIDE_SPREAD: usize = 26;

/// Two values gain only from six.
pub(crate) const MIN_WIDE_SPREAD_PAIR: usize = 17;

/// From here it fills twelve, and one operand alone does not fit beside the sum and its products.
pub(crate) const MIN_CROWDED_SPREAD: usize = 72;

/// From here one symbol or inverse gains from applying its matrices in vectors.
pub(crate) const MIN_WIDE_SYMBOL: usize = 4;

/// From here four powers in AVX2 lanes gain on `MULX`.
pub(crate) const MIN_COLUMN_LANES: usize = 8;

/// From here one value goes through AVX2 columns. Zen 4 gains a quarter here, at the primes of 3072-bit keys. By a
/// count of instructions, cores with three vector ports draw level with `MULX` only at 32.
pub(crate) const MIN_COLUMNS_ACROSS: usize = 24;
