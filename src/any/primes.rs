//! Safe primes of any size, and the lengths of a key's primes.

use super::generator::{Generator, with_generator};
use super::numbers::{Input, Output};
use super::widths::{MAX_BITS, limbs, widths};
use crate::error::{Error, ensure};
use crate::primality;
use crate::wipe::{Products, wiped};
use rand_core::TryCryptoRng;

const MAX_PRIME_BITS: u32 = MAX_BITS / 2;

/// The length in bytes of the longer prime.
pub(super) fn prime_len([p, q]: [Input<'_>; 2]) -> Result<usize, Error> {
    Ok(p.public_len(MAX_PRIME_BITS)?.max(q.public_len(MAX_PRIME_BITS)?))
}

/// Sets `out` to a random safe prime of exactly `bits` bits, as from [`primality::random_safe_prime`].
///
/// # Errors
///
/// [`Error::BitLength`] unless `bits` is from 3 to 4096, [`Error::BufferLength`] if `out` is too short for them, or a
/// `Generator` error.
///
/// ```
/// let mut prime = [0];
/// quadres::any::random_safe_prime(5, &mut prime, &mut quadres::SysRng)?;
/// assert_eq!(prime, [23]);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn random_safe_prime<R: TryCryptoRng + ?Sized>(
    bits: u32,
    out: &mut [u8],
    rng: &mut R,
) -> Result<(), Error> {
    with_generator(rng, |rng| find_safe_prime(bits, Output::BigEndian(out), rng))
}

fn find_safe_prime(bits: u32, out: Output<'_>, rng: &mut Generator<'_>) -> Result<(), Error> {
    let (min, max, len) = (3, MAX_PRIME_BITS, bits.div_ceil(8) as usize);
    ensure((min..=max).contains(&bits), Error::BitLength { min, max })?;
    out.ensure_room(len)?;
    widths!(for 2 * len => search(bits, out, rng))
}

#[inline(never)]
fn search<const L: usize, const H: usize>(
    bits: u32,
    out: Output<'_>,
    rng: &mut Generator<'_>,
) -> Result<(), Error> {
    wiped::<Products<H>, _>(|| {
        out.write(primality::random_safe_prime::<H, _>(bits, rng)?.as_words());
        Ok(())
    })
}
