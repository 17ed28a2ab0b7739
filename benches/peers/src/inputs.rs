//! Seeded inputs, and conversions between the contestants' integers.

use chacha20::ChaCha20Rng;
use crypto_bigint::{Odd, Random, Uint};
use rand_core::SeedableRng;
use rug::Integer;
use rug::integer::Order;

/// How many inputs a race rotates through.
pub const COUNT: usize = 512;

pub fn rng(seed: u64) -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(seed)
}

/// A random odd modulus of the full width.
pub fn modulus<const L: usize>(seed: u64) -> Odd<Uint<L>> {
    let ends = Uint::ONE | Uint::<L>::ONE << (Uint::<L>::BITS - 1);
    Odd::new(Uint::random_from_rng(&mut rng(seed)) | ends).expect("the lowest bit is set")
}

pub fn below<const L: usize>(n: &Odd<Uint<L>>, seed: u64) -> Vec<Uint<L>> {
    let mut rng = rng(seed);
    (0..COUNT).map(|_| Uint::<L>::random_from_rng(&mut rng).rem_vartime(n.as_nz_ref())).collect()
}

pub fn gmp<const L: usize>(x: &Uint<L>) -> Integer {
    Integer::from_digits(x.as_words(), Order::Lsf)
}

/// The same as `fast-paillier` and `paillier-zk` take it.
pub fn peer_integer<const L: usize>(x: &Uint<L>) -> fast_paillier::backend::Integer {
    fast_paillier::backend::Integer::from_rug(gmp(x))
}
