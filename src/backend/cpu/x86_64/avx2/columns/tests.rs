//! The engine against a reference bigint, at every width that it serves.

use super::{Cut, InLanes, Layout, Spread, registers_needed, run};
use crate::backend::cpu::x86_64::avx2::Avx2;
use crate::backend::interface::{Engine, EngineJob, ParamsRef};
use crate::thresholds::{MAX_IN_LANES, MAX_SPREAD, MIN_LANE_COLUMNS, MIN_SPREAD_COLUMNS};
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

fn is_right<Y: Layout>(simd: Avx2, cut: Cut, limbs: usize, [n, a, b]: [&BigUint; 3]) -> bool {
    let words = |x: &BigUint| x.iter_u64_digits().chain([0; MAX_SPREAD]).take(limbs).collect();
    let (n_words, word): (Vec<u64>, _) = (words(n), BigUint::from(1u128 << 64));
    let neg_inverse = u64::try_from(n.modinv(&word).unwrap()).unwrap().wrapping_neg();
    let job = &mut Chain { operands: [a, b, &(n - 1u8)].map(words), results: [n, n].map(words) };
    let mut room = vec![0u64; 4 * (registers_needed::<Y>(cut) + 1)];
    let start = room.as_ptr().align_offset(32);
    run::<Y>(simd, cut, &[ParamsRef { n: &n_words, neg_inverse }; 4], &mut room[start..], job);

    let radix_bits = cut.groups * Y::GROUP * cut.bits as usize;
    let expected = [(a * b, 2), (a.pow(4), 4)];
    job.results.iter().zip(expected).all(|(result, (product, products))| {
        let result = result.iter().rev().fold(BigUint::ZERO, |high, &low| (high << 64) + low);
        result < *n && ((result << (products * radix_bits)) + product) % n == BigUint::ZERO
    })
}

fn check_widths<Y: Layout>(widths: core::ops::RangeInclusive<usize>) {
    let Some(simd) = Avx2::detect() else { return };
    let mut caught_a_longer_digit = false;
    for limbs in widths {
        let (cut, one) = (Cut::of::<Y>(limbs), &BigUint::from(1u8));
        let ones = &((one << (64 * limbs)) - 1u8);
        let [odd, mixed] = &[3u8, 5].map(|base| BigUint::from(base).pow(41 * limbs as u32) & ones);
        // The first fills the columns of a product, and the second those of the quotient's multiple.
        let cases = [
            [ones, ones, ones],
            [ones, ones, one],
            [odd, mixed, ones],
            [odd, &BigUint::ZERO, mixed],
            [&(mixed >> (32 * limbs) | one), ones, odd],
            [one, ones, mixed],
        ];
        for (number, case) in cases.into_iter().enumerate() {
            assert!(is_right::<Y>(simd, cut, limbs, case), "{limbs} limbs, case {number}");
        }
        let longer = Cut { bits: cut.bits + 1, ..cut };
        caught_a_longer_digit |= cut.bits < 29 && !is_right::<Y>(simd, longer, limbs, cases[0]);
    }
    assert!(caught_a_longer_digit);
}

#[test]
fn columns_in_lanes_are_right_at_every_width() {
    check_widths::<InLanes>(MIN_LANE_COLUMNS..=MAX_IN_LANES);
}

#[test]
fn spread_columns_are_right_at_every_width() {
    check_widths::<Spread>(MIN_SPREAD_COLUMNS..=MAX_SPREAD);
}
