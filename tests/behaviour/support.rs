//! Conversions, shaped random inputs, and answers by brute force.

#[path = "../reference/mod.rs"]
mod reference;

use chacha20::ChaCha8Rng;
use num_bigint::{BigInt, BigUint};
use quadres::Modulus;
use quadres::crypto_bigint::{self, Odd, U64, U128, U1024, U2048, Uint, Word};
use quadres::gm::{Ciphertext, PublicKey, SecretKey, SecretKey2048};
use quadres::rand_core::{Rng, SeedableRng};
use quadres::vartime::PublicInt;
pub use reference::{
    big, is_prime as reference_is_prime, jacobi as reference_jacobi,
    passes_miller_rabin as reference_strong_test, uint,
};
use std::sync::LazyLock;

pub const L64: usize = U64::LIMBS;
pub const L128: usize = U128::LIMBS;
pub const L1024: usize = U1024::LIMBS;
pub const L2048: usize = U2048::LIMBS;

/// Declares a test for each limb count, which calls `$check::<L>(rounds)`.
macro_rules! at_widths {
    ($check:ident: $($name:ident = $limbs:expr, $rounds:literal;)*) => {
        mod $check {
            $(#[test]
            fn $name() {
                super::$check::<{ $limbs }>($rounds);
            })*
        }
    };
}

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn big_signed<const L: usize>(x: &PublicInt<L>) -> BigInt {
    BigInt::from(big(x.magnitude())) * if x.is_negative() { -1 } else { 1 }
}

pub fn signed<const E: usize>(x: &crypto_bigint::Int<E>) -> BigInt {
    BigInt::from_signed_bytes_le(x.as_uint().to_le_bytes().as_slice())
}

pub fn hex(digits: &str) -> BigUint {
    BigUint::parse_bytes(digits.as_bytes(), 16).unwrap()
}

pub fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

pub fn small<const L: usize>(x: u32) -> Uint<L> {
    Uint::from_u32(x)
}

pub fn to_u32<const L: usize>(x: &Uint<L>) -> u32 {
    big(x).try_into().unwrap()
}

pub fn odd<const L: usize>(n: &Uint<L>) -> Odd<Uint<L>> {
    Odd::new(*n).unwrap()
}

pub fn modulus<const L: usize>(n: &Uint<L>) -> Modulus<L> {
    Modulus::new(&odd(n))
}

pub fn uniform<const L: usize>(rng: &mut impl Rng) -> Uint<L> {
    Uint::from_words(std::array::from_fn(|_| rng.next_u64() as Word))
}

/// Favours what breaks carries: limbs of all ones or zeros, and short values in a wide type.
pub fn shaped<const L: usize>(rng: &mut impl Rng) -> Uint<L> {
    let edges = [0, 1, Word::MAX, Word::MAX, Word::MAX - 1, 1 << (Word::BITS - 1)];
    let shift = rng.next_u32() % Uint::<L>::BITS;
    let patterned =
        Uint::from_words(std::array::from_fn(|_| edges[rng.next_u32() as usize % edges.len()]));
    match rng.next_u32() % 8 {
        0 | 1 => patterned,
        2 => patterned >> shift,
        3 => uniform::<L>(rng) >> shift,
        4 => Uint::MAX.wrapping_sub(&small(rng.next_u32() % 4)),
        5 => (Uint::<L>::ONE << shift).wrapping_sub(&small(rng.next_u32() % 2)),
        _ => uniform(rng),
    }
}

pub fn shaped_odd<const L: usize>(rng: &mut impl Rng) -> Uint<L> {
    shaped::<L>(rng) | Uint::ONE
}

/// Also favours values next to `n`, and those that differ from it in one bit.
pub fn operand<const L: usize>(rng: &mut impl Rng, n: &Uint<L>) -> Uint<L> {
    match rng.next_u32() % 6 {
        0 => n.wrapping_add(&small(rng.next_u32() % 5)).wrapping_sub(&small(2)),
        1 => *n ^ (Uint::ONE << (rng.next_u32() % Uint::<L>::BITS)),
        _ => shaped(rng),
    }
}

pub fn is_small_prime(n: u32) -> bool {
    n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

pub fn factors_of(n: u32) -> Vec<(Uint<1>, u32)> {
    let exponent = |p: u32| (1..).take_while(|&k| n.is_multiple_of(p.pow(k))).count() as u32;
    (2..=n)
        .filter(|&p| n.is_multiple_of(p) && is_small_prime(p))
        .map(|p| (small(p), exponent(p)))
        .collect()
}

pub fn odd_primes_below(limit: u32) -> impl Iterator<Item = u32> + Clone {
    (3..limit).filter(|&n| is_small_prime(n))
}

pub fn brute_force_roots(a: u32, n: u32) -> Vec<u32> {
    (0..n).filter(|&x| u64::from(x) * u64::from(x) % u64::from(n) == u64::from(a % n)).collect()
}

/// The largest prime of `bits` bits whose 2-adicity is exactly `twos`.
pub fn prime_with_two_adicity(bits: u32, twos: u32) -> BigUint {
    let top = two_to(bits) - two_to(twos) + 1u8;
    (0u32..).map(|step| &top - two_to(twos + 1) * step).find(reference_is_prime).unwrap()
}

/// The primes just below 2^1024 that are 1 and 3 modulo 4.
pub fn big_primes() -> [BigUint; 2] {
    [two_to(1024) - 179u8, two_to(1024) - 105u8]
}

/// The least number that is a non-residue modulo both.
pub fn pseudo_square(p: &BigUint, q: &BigUint) -> BigUint {
    reference::non_residue(&BigUint::from(2u8), &[p, q])
}

pub static KEY: LazyLock<SecretKey2048> =
    LazyLock::new(|| SecretKey2048::generate(&mut rng(2048)).unwrap());

pub type ToyKey = SecretKey<L128, L64>;

pub fn toy_key(p: u32, q: u32, y: u32) -> ToyKey {
    ToyKey::from_primes_insecure(&small(p), &small(q), &small(y), &mut rng(0)).unwrap()
}

pub fn encrypt<const L: usize>(
    key: &PublicKey<L>,
    message: &[u8],
    rng: &mut ChaCha8Rng,
) -> Vec<Ciphertext<L>> {
    let mut ciphertexts = vec![Ciphertext::default(); 8 * message.len()];
    key.encrypt(message, &mut ciphertexts, rng).unwrap();
    ciphertexts
}

pub fn decrypt<const L: usize, const H: usize>(
    key: &SecretKey<L, H>,
    ciphertexts: &[Ciphertext<L>],
) -> Vec<u8> {
    let mut message = vec![0xaa; ciphertexts.len() / 8];
    key.decrypt(ciphertexts, &mut message).unwrap();
    message
}

/// A number of exactly `len` bytes, as the module `any` takes it.
pub fn long_bytes(len: usize, rng: &mut impl Rng) -> Vec<u8> {
    (0..len).map(|place| (rng.next_u32() as u8).max(u8::from(place == 0))).collect()
}

/// What `call` writes to a buffer of `len` bytes. After an error the buffer must be untouched.
pub fn written(
    len: usize,
    call: impl FnOnce(&mut [u8]) -> Result<(), quadres::Error>,
) -> Result<BigUint, quadres::Error> {
    let mut out = vec![0xa5; len];
    call(&mut out).inspect_err(|_| assert_eq!(out, vec![0xa5; len]))?;
    Ok(BigUint::from_bytes_be(&out))
}

pub fn with_zeros(count: usize, bytes: &[u8]) -> Vec<u8> {
    [&vec![0; count], bytes].concat()
}

pub fn boxed(value: &BigUint) -> crypto_bigint::BoxedUint {
    crypto_bigint::BoxedUint::from_be_slice_vartime(&value.to_bytes_be())
}

/// The bytes in each width of the module `any`.
pub const ANY_LENS: [usize; 13] =
    [128, 160, 192, 224, 256, 320, 384, 448, 512, 640, 768, 896, 1024];
