//! Factoring the modulus of a line, with progress on a terminal.

use crate::divisors;
use crate::request::{Number, Request};
use quadres::Error;
use quadres::composite::Factorization;
use quadres::crypto_bigint::{U8192, Uint};
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

/// A few seconds of factoring.
const BUDGET: f64 = 2e9;

/// A number of up to so many bits is no real key, and gets twice the budget.
const SHORT_BITS: u32 = 256;

/// A search that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(500);

/// The product of the moduli, factored with the help of the way that they were written.
pub fn factored<'a, const L: usize>(
    request: &Request,
    numbers: &[Number],
    effort: f64,
    room: &'a mut Vec<(Uint<L>, u32)>,
) -> Result<Factorization<'a, L>, Error> {
    let n = numbers.last().map_or(&U8192::ONE, Number::magnitude);
    if n.bit_width_vartime() > Uint::<L>::BITS {
        return Err(Error::Overflow);
    }
    if n.is_zero_vartime() {
        return Err(Error::ZeroModulus);
    }
    let hints: Vec<Uint<L>> = divisors::shown(request, n).iter().map(Uint::resize).collect();
    room.resize(Uint::<L>::BITS as usize / 4 + 1, (Uint::ZERO, 0));
    let share: f64 = if n.bit_width_vartime() <= SHORT_BITS { 2.0 } else { 1.0 };
    let budget: u64 = (BUDGET * share * effort) as u64;

    let (start, mut is_shown) = (Instant::now(), false);
    let progress = |left: u64| {
        if io::stderr().is_terminal() && start.elapsed() > QUIET {
            let spent: f64 = 100.0 * (budget - left) as f64 / budget as f64;
            eprint!(
                "\rfactoring: {spent:.1}% of the effort spent, in {} s",
                start.elapsed().as_secs()
            );
            is_shown = true;
        }
    };
    let found =
        Factorization::find_with_progress_vartime(&n.resize(), &hints, budget, room, progress);
    if is_shown {
        eprintln!();
    }
    found
}
