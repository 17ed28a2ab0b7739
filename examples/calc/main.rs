//! A calculator over the crate's public API. `calc --help` lists its operations.
//!
//! It is a tool for checking answers: parsing and printing are not constant time.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom"] }
//!     crypto-bigint = { version = "0.7", features = ["alloc"] }

mod answer;
mod crt;
mod divisors;
mod encoding;
mod factoring;
mod forms;
mod input;
mod integers;
mod operations;
mod plain_list;
mod refusals;
mod request;
#[cfg(test)]
mod test_heap;
#[cfg(test)]
mod test_limits;
#[cfg(test)]
mod tests;

use input::Lines;
use operations::Options;
use request::{Request, WIDTHS};
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a line has no answer.
type Refusal = Box<dyn Error>;

const USAGE: &str = "\
Usage: calc [--bits N] [--effort N] [OPERATION NUMBER...]

With no operation, calc reads one per line from standard input and prints one line for
each. It skips blank lines and # comments. A refused line prints `error: ` and the cause,
later lines still run, and the exit status is 1.

Numbers have up to 8192 bits: 65537, 65_537, 65,537, 0x10001, 01:00:01, 2^16+1 or 2**16+1.
Spaces or commas separate them. Operands may be negative; a modulus is at least 1.
A line has up to 262,144 characters, and takes under 128 MB.

roots, phi and quadratic factor the modulus. That always works up to 64 bits. Up to 256 bits,
it nearly always works if the second largest prime has up to 65. The search gives up after a
few seconds: then write the modulus as P*Q, or raise --effort.

Options:
  --bits N     work at 256, 512, 1024, 2048, 4096 or 8192 bits, not the narrowest that fits
  --effort N   search N times as long for factors; each tenfold finds about 12 more bits
  -h, --help   print this text

Operations:";

enum Command {
    Help,
    Run { options: Options, line: String },
}

fn parse_arguments() -> Result<Command, String> {
    let mut arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let (mut options, mut words) = (Options { bits: None, effort: 1.0 }, Vec::new());
    while let Some(argument) = arguments.next() {
        let (name, attached) = argument.split_once('=').unzip();
        let mut value =
            || attached.map(str::to_owned).or_else(|| arguments.next()).unwrap_or_default();
        match name.unwrap_or(&argument) {
            "-h" | "--help" if name.is_none() => return Ok(Command::Help),
            "--bits" => {
                let width = value().parse().ok().filter(|width| WIDTHS.contains(width));
                options.bits = Some(width.ok_or(format!("--bits takes one of {WIDTHS:?}"))?);
            }
            "--effort" => {
                let effort =
                    value().parse().ok().filter(|effort: &f64| *effort > 0.0 && effort.is_finite());
                options.effort = effort.ok_or("--effort takes a number above 0, such as 10")?;
            }
            option if option.starts_with("--") => {
                return Err(format!("unknown option {argument}; see --help"));
            }
            _ => words.push(argument),
        }
    }
    Ok(Command::Run { options, line: words.join(" ") })
}

/// Prints an answer for each line, and returns whether none was refused.
fn answer_all(
    lines: impl Iterator<Item = Result<String, Refusal>>,
    options: Options,
    out: &mut impl Write,
) -> io::Result<bool> {
    let mut all_answered = true;
    for line in lines {
        let answer = line.and_then(|line| {
            Request::parse(&line)?.map(|request| operations::answer(&request, options)).transpose()
        });
        match answer {
            Ok(None) => {}
            Ok(Some(answer)) => writeln!(out, "{answer}")?,
            Err(cause) => {
                all_answered = false;
                writeln!(out, "error: {cause}")?;
            }
        }
    }
    Ok(all_answered)
}

fn print_help(out: &mut impl Write) -> io::Result<bool> {
    writeln!(out, "{USAGE}")?;
    for form in &forms::FORMS {
        writeln!(out, "  {:<28}{}", form.usage, form.answer)?;
    }
    Ok(true)
}

fn main() -> ExitCode {
    let out = &mut io::stdout().lock();
    let outcome = match parse_arguments() {
        Ok(Command::Help) => print_help(out),
        Ok(Command::Run { options, line }) if line.is_empty() => {
            answer_all(Lines::new(io::stdin().lock()), options, out)
        }
        Ok(Command::Run { options, line }) => answer_all([Ok(line)].into_iter(), options, out),
        Err(cause) => {
            eprintln!("error: {cause}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(true) => return ExitCode::SUCCESS,
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write: {cause}")
        }
        _ => {}
    }
    ExitCode::FAILURE
}
