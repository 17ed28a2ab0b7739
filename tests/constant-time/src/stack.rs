//! The stack that the documentation promises, measured by painting it. Clearing counts as use.

use crate::probe::{Checker, Operation, Scenario, Window, unlisted};
use crate::report::Report;
use crate::scenarios::stack;
use crate::variant::Variant;
use crate::wipe::capture::capture;
use std::hint::black_box;

const KIB: usize = 1024;

/// It leaves 16 KiB of a thread of 128 KiB to the caller.
const SMALL_THREAD: usize = 112 * KIB;

/// The table on the crate's front page.
fn promised(operation: Operation) -> usize {
    let bytes_for_each_bit = match operation.name {
        "pow_batch" | "pow_pair" | "pow_each" | "pow_product" | "FixedBase::pow" | "sqrt_batch" => {
            44
        }
        "encrypt" | "rerandomize_slice" => 16,
        "jacobi_batch" | "check_ciphertexts" => 10,
        "decrypt" => 8,
        "xor_slice" | "xor_plain_slice" => 3,
        name if name.starts_with("paillier/public") => 96,
        name if name.starts_with("paillier/secret") => 56,
        _ => return SMALL_THREAD,
    };
    16 * KIB + bytes_for_each_bit * operation.bits as usize
}

#[derive(Default)]
struct Meter(Vec<(Operation, Result<String, String>)>);

impl Checker for Meter {
    fn watch(&mut self, operation: Operation, run: &mut dyn FnMut(Window)) {
        let (used, limit) = (8 * capture(1024 * KIB, run).stack.len(), promised(operation));
        let detail = format!("takes {used} bytes of stack, and has {limit}");
        self.0.push((operation, if used <= limit { Ok(detail) } else { Err(detail) }));
    }
}

fn measure(scenario: Scenario) -> Vec<(Operation, Result<String, String>)> {
    let mut meter = Meter::default();
    scenario.play(Variant::Random, &mut meter);
    meter.0
}

pub fn check(report: &mut Report) {
    let planted = Scenario {
        bits: 0,
        group: "planted",
        script: |probe| {
            probe.watch(unlisted("planted-frame"), |_| _ = black_box(&mut [0u8; SMALL_THREAD]))
        },
    };
    for (operation, verdict) in measure(planted) {
        report.record_planted(operation, "bytes of stack", verdict);
    }
    for (operation, verdict) in stack::all().into_iter().flat_map(measure) {
        report.record(operation, verdict);
    }
}
