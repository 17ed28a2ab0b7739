//! Calls of the operations on secrets, for every leak check on every CPU.
//!
//! `tests/constant-time` plays these on x86-64, and the sweep of `tests/bare-metal` on the other CPUs and in
//! WebAssembly. Each has its own `crate::probe`, which watches a call and supplies its secrets. Public
//! inputs have the same shape in every variant.

pub mod coin_flip;
pub mod composite;
pub mod gm;
pub mod integers;
pub mod modular;
pub mod modulus_proof;
mod operands;
pub mod paillier;
pub mod primes;
pub mod protocols;
pub mod searches;
pub mod stream;
pub mod variant;

use crate::probe::{FILLS_LANES, IS_NATIVE};
use quadres::Modulus;
use quadres::crypto_bigint::Uint;

/// What the callers of `with_wiped_stack` clear: enough for a few moves of the widest key.
pub const CALLER_BYTES: usize = 128 << 10;

/// The secure constructors refuse narrower types, and take minutes to generate wider keys.
pub const SECURE_BITS: u32 = 2048;

/// The length of a batch that reaches every kernel in `full` values. Without lanes, two do.
const fn batch(full: usize) -> usize {
    if FILLS_LANES { full } else { 2 }
}

/// The length of what a search is to find in a type of `full` bits. A native search is a real one, and is kept
/// `short`, which changes only the number of draws. The sweep leads each search straight to its primes.
fn sought_bits(short: u32, full: u32) -> u32 {
    if IS_NATIVE { short.min(full) } else { full }
}

/// The product of two primes. In WebAssembly, that of crypto-bigint would call a routine that no module may have.
pub fn product<const L: usize, const H: usize>([p, q]: [Uint<H>; 2]) -> Uint<L> {
    if const { IS_NATIVE } {
        return p.resize::<L>().wrapping_mul(&q);
    }
    let widest: Modulus<L> = Modulus::new(&Uint::MAX.to_odd().unwrap());
    (widest.residue(&p.resize()) * widest.residue(&q.resize())).retrieve()
}
