//! A fault in each step of a checked power in turn: the check must pass exactly the right results.

use super::checked_power::{CheckedPower, checked_powers, climb};
use super::ladder::Radix;
use super::workbench::run_work;
use super::{Modulus, Montgomery};
use crate::backend::{self, Engine, EngineJob, Indices, MAX_ENGINE_LANES};
use crate::ct::declassify;
use core::cell::Cell;
use crypto_bigint::{U128, Word};

const L: usize = U128::LIMBS;

#[derive(Clone, Copy, Debug)]
enum Fault {
    Skip,
    FlipBit,
    Zero,
    Repeat,
}

struct Faulty<'a> {
    engine: &'a mut dyn Engine,
    fault: Fault,
    steps_to_go: &'a Cell<i32>,
}

fn step(fault: Fault, to_go: &Cell<i32>, target: &mut [Word], mut run: impl FnMut(&mut [Word])) {
    let is_due = to_go.replace(to_go.get() - 1) == 0;
    if !is_due || !matches!(fault, Fault::Skip) {
        run(target);
    }
    match fault {
        Fault::FlipBit if is_due => target[0] ^= 4,
        Fault::Zero if is_due => target.fill(0),
        Fault::Repeat if is_due => run(target),
        _ => {}
    }
}

impl Engine for Faulty<'_> {
    fn as_dyn(&mut self) -> &mut dyn Engine {
        self
    }

    fn value_words(&self) -> usize {
        self.engine.value_words()
    }

    fn extra_bits(&self) -> u32 {
        self.engine.extra_bits()
    }

    fn window_bits(&self) -> u32 {
        self.engine.window_bits()
    }

    fn load(&self, target: &mut [Word], integers: &[&[Word]]) {
        step(self.fault, self.steps_to_go, target, |target| self.engine.load(target, integers));
    }

    fn store(&mut self, value: &[Word], integers: &mut [&mut [Word]]) {
        self.engine.store(value, integers);
    }

    fn mul(&mut self, target: &mut [Word], factor: &[Word]) {
        step(self.fault, self.steps_to_go, target, |target| self.engine.mul(target, factor));
    }

    fn square(&mut self, target: &mut [Word], times: u32) {
        for _ in 0..times {
            step(self.fault, self.steps_to_go, target, |target| self.engine.square(target, 1));
        }
    }

    fn select(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        step(self.fault, self.steps_to_go, target, |out| self.engine.select(out, table, indices));
    }
}

struct Trial<'a> {
    p: &'a Modulus<L>,
    base: Montgomery<L>,
    exponent: U128,
    fault: Fault,
    steps_to_go: Cell<i32>,
    result: [CheckedPower<Montgomery<L>, L>; 1],
}

impl EngineJob for Trial<'_> {
    const HAS_TABLE: bool = true;

    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        let (fault, steps_to_go) = (self.fault, &self.steps_to_go);
        let engine = &mut Faulty { engine: engine.as_dyn(), fault, steps_to_go };
        run_work(engine, &Radix::of([self.p; MAX_ENGINE_LANES]), room, &mut |bench, value, room| {
            climb(bench, value, room, &[self.base], &[self.exponent], L, &mut self.result)
        })
    }
}

#[test]
fn no_single_fault_passes_a_wrong_power() {
    let p = &Modulus::from_odd(&U128::MAX.shr_vartime(1));
    let base = p.to_montgomery(&U128::from_u64(0x1234_5678_9abc_def1));
    for exponent in [U128::from_u128(0x0f1e_2d3c_4b5a_6978_8796_a5b4_c3d2_e1f0), U128::ONE] {
        let right = p.power(&base, &exponent);
        for fault in [Fault::Skip, Fault::FlipBit, Fault::Zero, Fault::Repeat] {
            let mut wrong_powers = 0;
            for due in 0.. {
                let (steps_to_go, result) = (Cell::new(due), [CheckedPower::EMPTY]);
                let mut trial = Trial { p, base, exponent, fault, steps_to_go, result };
                backend::run_engine(&p.params, &mut trial);
                let [result] = trial.result;
                let passes =
                    |exponent| declassify(result.confirms(p, &result.power, &base, exponent, L));
                let is_right = declassify(result.power.equals(&right));
                assert!(is_right || !passes(&exponent), "{fault:?} in step {due}");
                wrong_powers += u32::from(!is_right);
                if trial.steps_to_go.get() >= 0 {
                    assert!(passes(&exponent) && !passes(&U128::from_u8(2)), "with no fault");
                    break;
                }
            }
            assert!(wrong_powers > 0, "{fault:?} never changed the power");
        }
    }
}

#[test]
fn a_step_too_many_is_noticed() {
    let p = &Modulus::from_odd(&U128::MAX.shr_vartime(1));
    let (base, exponent) = (p.to_montgomery(&U128::from_u8(3)), U128::from_u8(5));
    let [result, _] = checked_powers([p; 2], &[base; 2], &[exponent; 2], L);
    let passes = |len| declassify(result.confirms(p, &result.power, &base, &exponent, len));
    assert!(passes(L) && !passes(L - 1));
}

#[test]
fn a_modulus_that_turns_everything_into_zero_is_noticed() {
    let p = &mut Modulus::from_odd(&U128::MAX.shr_vartime(1));
    p.radix_squared = U128::ZERO;
    let (base, exponent) = (p.to_montgomery(&U128::from_u8(3)), U128::from_u8(5));
    let [result, _] = checked_powers([p; 2], &[base; 2], &[exponent; 2], L);
    assert!(!declassify(result.confirms(p, &result.power, &base, &exponent, L)));
}
