//! AVX2, BMI1, BMI2 and ADX.

pub(super) mod columns;
mod divsteps;
mod passes;
mod rows;
mod short_lanes;
mod token;
mod vector;
mod wide_symbol;

pub(super) use token::Avx2;
pub(super) use wide_symbol::words_needed as wide_symbol_words;
