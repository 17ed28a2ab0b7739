//! Finds a safe prime on every core, and shows its progress on a terminal.
//!
//!     cargo run --release --example safe_prime           # 1024 bits
//!     cargo run --release --example safe_prime -- BITS   # from 3 to 4096
//!
//! The prime goes to standard output, in hex. A real program would keep it secret.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom"] }

use quadres::crypto_bigint::{Uint, nlimbs};
use quadres::primality::PrimeSearch;
use quadres::zeroize::Zeroizing;
use quadres::{Error, SysRng};
use std::io::{IsTerminal, stderr};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const USAGE: &str = "usage: safe_prime [BITS], from 3 to 4096";
const REDRAW_EVERY: Duration = Duration::from_millis(100);

type Outcome<const L: usize> = Result<Zeroizing<Uint<L>>, Error>;

/// Takes steps until it has an outcome, or another thread has one.
fn work<const L: usize>(
    search: PrimeSearch<L>,
    steps: &AtomicU32,
    is_over: &AtomicBool,
) -> Option<Outcome<L>> {
    while !is_over.load(Relaxed) {
        if let Some(outcome) = search.step(&mut SysRng).transpose() {
            return Some(outcome);
        } else if steps.fetch_add(1, Relaxed) / 200 > search.expected_steps() {
            return Some(Err(Error::GeneratorBiased));
        }
    }
    None
}

fn find<const L: usize>(bits: u32) -> Result<(), Error> {
    let (search, start) = (PrimeSearch::<L>::new(bits).safe(), Instant::now());
    let (steps, is_over) = (&AtomicU32::new(0), &AtomicBool::new(false));
    let (sender, outcomes) = mpsc::channel();
    let outcome: Outcome<L> = thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            let sender = sender.clone();
            scope.spawn(move || work(search, steps, is_over).map(|outcome| sender.send(outcome)));
        }
        drop(sender);
        let outcome = loop {
            match outcomes.recv_timeout(REDRAW_EVERY) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => unreachable!("a thread ends by sending"),
                Err(RecvTimeoutError::Timeout) => {
                    let (taken, usual) = (steps.load(Relaxed), search.expected_steps());
                    redraw(&format!("{taken} steps; a search takes {usual} on average"));
                }
            }
        };
        is_over.store(true, Relaxed);
        outcome
    });
    redraw("");

    let hex = format!("{:x}", *outcome?);
    println!("0x{}", hex.trim_start_matches('0'));
    eprintln!("a safe prime of {bits} bits, found in {:.2?}", start.elapsed());
    Ok(())
}

/// Replaces the last line of a terminal. A file or a pipe gets nothing.
fn redraw(line: &str) {
    if stderr().is_terminal() {
        eprint!("\r\x1b[K{line}");
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let bits = arguments.next().map_or(Some(1024), |word| word.to_str()?.parse().ok());
    // A product costs as much as its type is wide, so take the narrowest that fits.
    let found = match bits.filter(|_| arguments.next().is_none()) {
        Some(bits @ 3..=512) => find::<{ nlimbs(512) }>(bits),
        Some(bits @ 513..=1024) => find::<{ nlimbs(1024) }>(bits),
        Some(bits @ 1025..=1536) => find::<{ nlimbs(1536) }>(bits),
        Some(bits @ 1537..=2048) => find::<{ nlimbs(2048) }>(bits),
        Some(bits @ 2049..=4096) => find::<{ nlimbs(4096) }>(bits),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::FAILURE;
        }
    };
    found
        .inspect_err(|cause| eprintln!("error: {cause}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
