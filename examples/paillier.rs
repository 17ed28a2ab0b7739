//! Tallies a stream of encrypted ballots on every core, in constant memory. Only the total is opened.
//!
//!     cargo run --release --example paillier              # 100,000 ballots
//!     cargo run --release --example paillier -- BALLOTS
//!
//! A voter approves any of 95 options. A ballot is one plaintext, with a counter of 32 bits for each option.
//! The voters are simulated: to save time they share 16 ciphertexts, and a few of them send rubbish.
//!
//! Nothing proves that a ballot holds only ones and zeros, so a voter could add a million to an option, or
//! take it away. A real election needs such proofs, a proof of the key, and a key that no single person has.
//! The key opens a single ballot as well as the sum, so the counter must never show one to the key holder.
//! The total itself tells something: a unanimous one shows every vote, and two that differ by one ballot
//! show that ballot.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["alloc", "getrandom"] }

use quadres::SysRng;
use quadres::crypto_bigint::{U3072, U6144};
use quadres::paillier::{Accumulator, Ciphertext3072, PublicKey3072, SecretKey3072};
use std::error::Error;
use std::io::{IsTerminal, stderr};
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

/// One more ballot than this could carry a counter into its neighbour.
const ROOM: u32 = u32::MAX;
/// The plaintext must stay below n, whose top bit is the only one that is sure.
const OPTIONS: u32 = (U3072::BITS - 1) / u32::BITS;
/// Long enough that the check of each slice costs little.
const SLICE: usize = 1024;
const BALLOT_KINDS: u32 = 16;
const RUBBISH_EVERY: u32 = 30_000;

type Sum<'a> = Accumulator<'a, { U3072::LIMBS }>;

/// Ballots that have arrived, and the number of the first.
type Slice = (u32, Vec<Ciphertext3072>);

#[derive(Default)]
struct Progress {
    seen: AtomicU32,
    skipped: AtomicU32,
}

/// Replaces the last line of a terminal. A file or a pipe gets nothing.
fn redraw(line: &str) {
    if stderr().is_terminal() {
        eprint!("\r\x1b[K{line}");
    }
}

/// One core's part. Each slice is checked while it is at hand, since a bad ballot would spoil the whole sum.
fn work<'a>(
    key: &'a PublicKey3072,
    next_slice: impl Fn() -> Option<Slice>,
    progress: &Progress,
) -> Result<Sum<'a>, quadres::Error> {
    let mut sum: Sum<'a> = Accumulator::new(key);
    while let Some((first, ballots)) = next_slice() {
        if let Ok(part) = key.sum(&ballots) {
            sum.add(&[part])?;
        } else {
            let mut start: usize = 0;
            while let Some((place, cause)) = key.find_bad_ciphertext(&ballots[start..]) {
                sum.add(&ballots[start..start + place])?;
                redraw("");
                eprintln!("skipped ballot {}: {cause}", first as usize + start + place);
                progress.skipped.fetch_add(1, Relaxed);
                start += place + 1;
            }
            sum.add(&ballots[start..])?;
        }
        progress.seen.fetch_add(ballots.len() as u32, Relaxed);
    }
    Ok(sum)
}

/// Needs no secret. The result is rerandomised, so its randomness says nothing of the ballots'.
fn tally(
    key: &PublicKey3072,
    stream: impl Iterator<Item = Slice> + Send,
    progress: &Progress,
) -> Result<Ciphertext3072, quadres::Error> {
    let (stream, mut sum) = (Mutex::new(stream), Accumulator::new(key));
    let next_slice = || stream.lock().expect("no thread panics").next();
    thread::scope(|scope| {
        let cores: usize = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> =
            (0..cores).map(|_| scope.spawn(|| work(key, next_slice, progress))).collect();
        while stderr().is_terminal() && !workers.iter().all(|worker| worker.is_finished()) {
            redraw(&format!("{} ballots so far", progress.seen.load(Relaxed)));
            thread::sleep(Duration::from_millis(50));
        }
        redraw("");
        workers
            .into_iter()
            .try_for_each(|worker| sum.merge(&worker.join().expect("no thread panics")?))
    })?;
    key.rerandomize(&sum.total()?, &mut SysRng)
}

fn approves(kind: u32, option: u32) -> bool {
    option.is_multiple_of(kind + 2)
}

/// The kind of ballot that a voter sends, or `None` for rubbish.
fn kind_of(voter: u32) -> Option<u32> {
    (voter % RUBBISH_EVERY != RUBBISH_EVERY - 1).then_some(voter % BALLOT_KINDS)
}

fn simulated_voters(
    key: &PublicKey3072,
    count: u32,
) -> Result<impl Iterator<Item = Slice>, quadres::Error> {
    let pack = |kind: u32| -> U3072 {
        let approved = (0..OPTIONS).filter(|&option| approves(kind, option));
        approved.fold(U3072::ZERO, |ballot, option| ballot | U3072::ONE << (option * u32::BITS))
    };
    let ballots = key.encrypt_to_vec(&Vec::from_iter((0..BALLOT_KINDS).map(pack)), &mut SysRng)?;
    let rubbish = [U6144::ZERO, U6144::MAX, key.n().resize()].map(Ciphertext3072::from_uint);
    let sent_by = move |voter: u32| match kind_of(voter) {
        Some(kind) => ballots[kind as usize],
        None => rubbish[(voter / RUBBISH_EVERY) as usize % rubbish.len()],
    };
    Ok((0..count)
        .step_by(SLICE)
        .map(move |first| (first, (first..count).take(SLICE).map(&sent_by).collect())))
}

fn run(count: u32) -> Result<(), Box<dyn Error>> {
    let key = SecretKey3072::generate(&mut SysRng)?;
    let (public, progress) = (key.public_key(), Progress::default());
    println!("A ballot packs {OPTIONS} counters, which have room for {ROOM} additions.");

    let (stream, start) = (simulated_voters(public, count)?, Instant::now());
    let sum: Ciphertext3072 = tally(public, stream, &progress)?;
    let (time, skipped) = (start.elapsed(), progress.skipped.into_inner());
    println!(
        "{} ballots were added unopened in {time:.2?}, and {skipped} were skipped.",
        count - skipped
    );

    // With the randomness, anyone can check that the announced total is what the sum holds.
    let (total, randomness) = (key.decrypt(&sum)?, key.recover_randomness(&sum)?);
    if public.encrypt_with_randomness(&total, &randomness)? != sum {
        return Err("the announced total is not the encrypted one".into());
    }

    let mut sent: [u32; BALLOT_KINDS as usize] = [0; _];
    (0..count).filter_map(kind_of).for_each(|kind| sent[kind as usize] += 1);
    for option in 0..OPTIONS {
        let approvals = (total >> (option * u32::BITS)).as_words()[0] as u32;
        let kinds = (0..BALLOT_KINDS).filter(|&kind| approves(kind, option));
        if approvals != kinds.map(|kind| sent[kind as usize]).sum::<u32>() {
            return Err(format!("the count for option {option} is wrong").into());
        } else if option < 5 {
            println!("option {option}: {approvals}");
        }
    }
    println!("These and the other {} counts agree with the simulation.", OPTIONS - 5);
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let count: Option<u32> = match &arguments[..] {
        [] => Some(100_000),
        [word] => word.to_str().and_then(|word| word.parse().ok()),
        _ => None,
    };
    let usage = || format!("usage: paillier [BALLOTS], from 0 to {ROOM}").into();
    match count.ok_or_else(usage).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(cause) => {
            eprintln!("{cause}");
            ExitCode::FAILURE
        }
    }
}
