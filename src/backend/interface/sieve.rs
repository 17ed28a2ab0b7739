//! The operands of trial division in vectors.

/// How many divisors a call takes.
pub(crate) const SIEVE_BLOCK: usize = 128;

/// Odd numbers from 3 up.
pub(crate) type Divisors = [u16; SIEVE_BLOCK];

/// The remainders that rule a candidate out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sought {
    Zero,
    /// With a remainder of 1, the divisor divides `(n - 1) / 2`.
    ZeroOrOne,
}
