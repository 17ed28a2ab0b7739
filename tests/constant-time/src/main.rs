//! Plays the scenarios under one checker. `run` builds this program and starts it.
//!
//! ```text
//! probe BACKEND LIMB_BITS taint|trace|wipe|stack TRACER [SELECTION...]
//! probe BACKEND LIMB_BITS memcheck|planted-memcheck none [SELECTION...]
//! ```
//!
//! A selection is a width, a group of operations, or both, such as `256/primes`. One that starts
//! with `^` is left out.

mod generator;
mod list;
mod memcheck;
mod probe;
mod report;
mod scenarios;
mod secrecy;
#[path = "../../scenarios/mod.rs"]
mod shared;
mod stack;
mod symbols;
mod taint;
mod trace;
mod tracer;
mod valgrind;
mod wipe;

use probe::Scenario;
use quadres::crypto_bigint::Word;
use report::Report;
use std::process::ExitCode;
use std::{env, thread};

const STACK_BYTES: usize = 8 << 20;

fn selected(checker: &str, selections: &[&str]) -> Vec<Scenario> {
    let picks = |selection: &str, scenario: &Scenario| {
        format!("/{scenario}/").contains(&format!("/{selection}/"))
    };
    let mut scenarios: Vec<Scenario> = scenarios::all();
    for selection in selections.iter().map(|text| text.trim_start_matches('^')) {
        assert!(scenarios.iter().any(|s| picks(selection, s)), "no scenario is {selection}");
    }
    let takes_all: bool = selections.iter().all(|text| text.starts_with('^'));
    scenarios.retain(|s| takes_all || selections.iter().any(|text| picks(text, s)));
    for left_out in selections.iter().filter_map(|text| text.strip_prefix('^')) {
        scenarios.retain(|s| !picks(left_out, s));
    }
    scenarios.retain(|s| checker == "taint" || !s.group.starts_with(scenarios::rare_paths::PREFIX));
    // That group is for the check of the stack. It has calls on public data, which promise no wipe.
    scenarios.retain(|s| checker != "wipe" || s.group != "stack");
    assert!(!scenarios.is_empty(), "the build has no width: pass --features");
    scenarios
}

fn check(arguments: &[&str]) -> ExitCode {
    let [backend, limb_bits, checker, tracer, selections @ ..] = arguments else {
        panic!("expected a back end, a limb size, a checker and the tracer");
    };
    if *tracer != "none" {
        tracer::load(tracer, backend);
    }
    assert_eq!(quadres::backend().to_string(), *backend, "another back end is running");
    assert_eq!(Word::BITS.to_string(), *limb_bits, "the limbs have another size");

    assert!(!list::OPERATIONS.is_empty(), "the list has no operations");

    let mut report = Report::default();
    match *checker {
        "taint" => taint::check(&mut report, &selected(checker, selections)),
        "memcheck" => memcheck::check(&mut report, &selected(checker, selections)),
        "planted-memcheck" => memcheck::check_planted(&mut report),
        "trace" => trace::check(&mut report, &selected(checker, selections)),
        "wipe" => wipe::check(&mut report, &selected(checker, selections)),
        "stack" => stack::check(&mut report, &selected(checker, selections)),
        _ => panic!("no such checker: {checker}"),
    }
    report.finish()
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let run = move || check(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(run);
    thread.expect("cannot start a thread").join().unwrap_or(ExitCode::FAILURE)
}
