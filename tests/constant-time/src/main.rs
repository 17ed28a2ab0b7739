//! Plays the scenarios under one checker. `run` builds this program and starts it.
//!
//! ```text
//! probe BACKEND LIMB_BITS taint|planted-taint|wipe|stack
//! probe BACKEND LIMB_BITS trace TRACER PREFIX...
//! ```

mod generator;
mod probe;
mod report;
mod scenarios;
#[cfg(feature = "stack")]
mod stack;
mod stream;
mod symbols;
mod taint;
mod trace;
mod valgrind;
mod variant;
mod wipe;

use quadres::crypto_bigint::Word;
use report::Report;
use std::process::ExitCode;
use std::{env, thread};

const STACK_BYTES: usize = 8 << 20;

fn check(arguments: &[&str]) -> ExitCode {
    let [backend, limb_bits, checker @ ..] = arguments else {
        panic!("expected a back end, a limb size and a checker");
    };
    assert_eq!(quadres::backend().to_string(), *backend, "another back end is running");
    assert_eq!(Word::BITS.to_string(), *limb_bits, "the limbs have another size");
    assert!(!scenarios::all().is_empty(), "the build has no width: pass --features");
    // The first call asks the CPU for its features, and so takes a longer path.
    quadres::with_wiped_stack::<0, _>(|| ());

    let mut report = Report::default();
    match checker {
        ["taint"] => taint::check(&mut report),
        ["planted-taint"] => taint::check_planted(&mut report),
        ["trace", tracer, prefixes @ ..] => trace::check(&mut report, tracer, prefixes),
        ["wipe"] => wipe::check(&mut report),
        #[cfg(feature = "stack")]
        ["stack"] => stack::check(&mut report),
        _ => panic!("no such checker: {checker:?}"),
    }
    report.finish()
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let run = move || check(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(run);
    thread.expect("cannot start a thread").join().unwrap_or(ExitCode::FAILURE)
}
