//! The engine against a reference bigint, at every width that it serves.

use super::engine::{run, words_needed};
use super::layout::{Arrangement, Grouping};
use super::squared::run_squared;
use super::{Across, InLanes};
use crate::backend::cpu::Avx2;
use crate::backend::interface::{Engine, EngineJob, Job, MODULO_SQUARE, POWER, ParamsRef};
use crate::reference::{of_words, to_words};
use crate::thresholds::{MAX_IN_LANES, MAX_SPREAD, MIN_COLUMN_LANES, MIN_COLUMNS_ACROSS, MIN_KEY};
use num_bigint::BigUint;
use std::vec;
use std::vec::Vec;

/// Works out `a b` and `a^4`, each times `n - 1`, which brings them below `2n`.
struct Chain {
    operands: [Vec<u64>; 3],
    results: [Vec<u64>; 2],
}

impl EngineJob for Chain {
    const HAS_TABLE: bool = true;

    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [u64]) -> Option<()> {
        let (value, room) = room.split_at_mut(engine.value_words());
        let factor = &mut room[..value.len()];
        for (index, result) in self.results.iter_mut().enumerate() {
            engine.load(value, &[&self.operands[0]]);
            engine.load(factor, &[&self.operands[1]]);
            if index == 0 {
                engine.mul(value, factor)
            } else {
                engine.square(value, 2)
            }
            engine.load(factor, &[&self.operands[2]]);
            engine.mul(value, factor);
            engine.store(value, &mut [result]);
        }
        Some(())
    }
}

/// Modulo `n^2`, the operands are `[a, b]` and `[b, a]`.
fn is_right<Y: Arrangement>(
    simd: Avx2,
    grouping: Grouping,
    kind: Job,
    limbs: usize,
    [n, a, b]: [&BigUint; 3],
) -> bool {
    let digits = if kind == POWER { 1 } else { 2 };
    let words = |pair: [&BigUint; 2]| -> Vec<u64> {
        pair[..digits].iter().flat_map(|digit| to_words(digit, limbs)).collect()
    };
    let modulus = &n.pow(digits as u32);
    let number = |words: &[u64]| {
        let (low, high) = words.split_at(limbs);
        (of_words(low) + (modulus - 1u8) * n * of_words(high)) % modulus
    };
    let (n_words, word): (Vec<u64>, _) = (to_words(n, limbs), BigUint::from(1u128 << 64));
    let neg_inverse = u64::try_from(n.modinv(&word).unwrap()).unwrap().wrapping_neg();
    let operands = [[a, b], [b, a], [&(n - 1u8); 2]].map(words);
    let [x, y, last] = &operands.each_ref().map(|operand| number(operand));
    let job = &mut Chain { operands, results: [[n; 2]; 2].map(words) };
    let mut room = vec![0u64; words_needed::<Y>(grouping, kind) + 4];
    let start = room.as_ptr().align_offset(32);
    let run = if kind == POWER { run::<Y> } else { run_squared::<Y> };
    run(simd, grouping, &[ParamsRef { n: &n_words, neg_inverse }; 4], &mut room[start..], job);

    let radix_bits = grouping.groups * Y::GROUP * grouping.bits as usize;
    let expected = [(x * y, 2), (x.pow(4), 4)];
    job.results.iter().zip(expected).all(|(result, (product, products))| {
        result.chunks(limbs).all(|digit| of_words(digit) < *n)
            && (number(result) << (products * radix_bits)) % modulus == product * last % modulus
    })
}

fn check_widths<Y: Arrangement>(kind: Job, widths: core::ops::RangeInclusive<usize>) {
    let Some(simd) = Avx2::for_test() else { return };
    let mut caught_a_longer_digit = false;
    for limbs in widths {
        let (grouping, one) = (Grouping::of::<Y>(limbs, kind), &BigUint::from(1u8));
        let ones = &((one << (64 * limbs)) - 1u8);
        let [odd, mixed] = &[3u8, 5].map(|base| BigUint::from(base).pow(41 * limbs as u32) & ones);
        // The first fills the columns of a product, and the second those of the quotient's multiple.
        let cases = [
            [ones, ones, ones],
            [ones, ones, one],
            [odd, mixed, ones],
            [odd, &BigUint::ZERO, mixed],
            [&(mixed >> (32 * limbs) | one), ones, odd],
            [&BigUint::from(if kind == POWER { 1u8 } else { 3 }), ones, mixed],
        ];
        for (number, case) in cases.into_iter().enumerate() {
            assert!(
                is_right::<Y>(simd, grouping, kind, limbs, case),
                "{limbs} limbs, case {number}"
            );
        }
        let longer = Grouping { bits: grouping.bits + 1, ..grouping };
        caught_a_longer_digit |=
            grouping.bits < 29 && !is_right::<Y>(simd, longer, kind, limbs, cases[0]);
    }
    assert!(caught_a_longer_digit);
}

#[test]
fn columns_in_lanes_are_right_at_every_width() {
    check_widths::<InLanes>(POWER, MIN_COLUMN_LANES..=MAX_IN_LANES);
    check_widths::<InLanes>(MODULO_SQUARE, MIN_KEY..=MAX_IN_LANES);
}

#[test]
fn columns_across_the_lanes_are_right_at_every_width() {
    check_widths::<Across>(POWER, MIN_COLUMNS_ACROSS..=MAX_SPREAD);
    check_widths::<Across>(MODULO_SQUARE, MIN_COLUMNS_ACROSS..=MAX_IN_LANES);
}
