//! Quadratic-residue arithmetic on secrets: constant time, `no_std`, and with no heap.
//!
//! ```
//! use quadres::Prime;
//! use quadres::crypto_bigint::U256;
//!
//! // The field of the curve P-224, chosen at run time.
//! let p = U256::from_be_hex("00000000ffffffffffffffffffffffffffffffff000000000000000000000001");
//! let field = Prime::new_vartime(&p)?;
//!
//! let secret = U256::from(1_000_000u32);
//! assert_eq!(field.legendre(&secret).to_i8(), 1);
//! assert_eq!(field.sqrt(&secret).unwrap(), U256::from(1000u32));
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | multiply and raise to powers modulo an odd number | [`Modulus`], [`Residue`] |
//! | take products of powers, or many powers of one base | [`Modulus::pow_product`], [`FixedBase`] |
//! | take Jacobi symbols, singly or in SIMD batches | [`jacobi`], [`Modulus::jacobi_batch`] |
//! | take square roots modulo a public or a secret prime | [`Prime`], [`SecretPrime`] |
//! | test and generate primes and safe primes | [`primality`] |
//! | work modulo `pq`, as RSA does, factor a public modulus, and solve congruences | [`composite`] |
//! | read public numbers from text; use negative ones, even moduli and the Kronecker symbol | [`vartime`] |
//! | encrypt bits and compute on them | [`gm`] |
//! | encrypt numbers and add them | [`paillier`] |
//! | take moduli, RSA keys and Paillier keys whose size is known only at run time | `any`, behind its feature |
//! | prove that a key is well formed | `modulus_proof`, `ring_pedersen` and `factor_proof`, behind their features |
//! | write the masks and responses of your own proofs | [`SecretInt`] |
//! | flip a coin with someone you do not trust | [`coin_flip`] |
//! | find out what stored bytes hold | [`encoding`] |
//!
//! `docs/guide.md` in the source teaches the everyday tasks.
//!
//! # Integers
//!
//! Numbers are [`crypto_bigint::Uint`]s, and `L`, `H` and `E` are their limb counts. A limb has 32 or
//! 64 bits, so write `{ U2048::LIMBS }` and not `32`. Any count from 1 works, and widths up to 8192
//! bits are tested. Operands need not be reduced, and a modulus may be much narrower than its type.
//!
//! Types with two counts need `L = 2 * H`. `cargo build` refuses any other pair, and says which would
//! fit; `cargo check` does not see it.
//!
//! # Stack
//!
//! Tables live on the stack. **A call takes at most 32 KiB, plus 96 bytes for each bit of its widest
//! integer type.** That is the type of a modulus, an exponent or a scalar, however small the value. The
//! length of a slice does not matter. So any call takes at most 224 KiB at 2048 bits, and 800 KiB at 8192.
//!
//! These fit a thread of 128 KiB, which is musl's default, and leave 16 KiB of it to you:
//! Goldwasser–Micali up to 4096 bits without the modulus proof, and searches for primes up to 2048 bits.
//!
//! The figures are for release builds on x86-64, and include the stack that is cleared afterwards. With no
//! optimisation, Paillier-3072 still fits Rust's default thread of 2 MiB. Microcontrollers need far less: see
//! `docs/embedded.md` in the source.
//!
//! # What leaks
//!
//! Branches and memory addresses depend only on limb counts, on slice lengths, and on what a type's
//! documentation calls public. Everything else is secret, a modulus and its bit length included. A
//! function that leaks more ends in `_vartime`, and says what it leaks. Public keys, ciphertexts
//! and coin-flip messages are public by nature, and need no suffix. Whether a call returns an
//! [`Error`], and which, is always public.
//!
//! This holds at opt-levels 2, 3, s and z, without debug assertions or overflow checks.
//! `SECURITY.md` in the source says what is promised, and what you must do. The crate has not been
//! audited.
//!
//! Types that hold secrets are wiped on drop and print no value. The integers and [`Symbol`]s that go
//! in and come out are the caller's to wipe, with [`zeroize`]. Most operations also clear the stack
//! that they used. The short ones do not: [`jacobi`], [`Modulus::jacobi_batch`], those of [`Prime`],
//! and those that make or use a [`Residue`], but for powers and inverses. Run them in
//! [`with_wiped_stack`] where that matters.
//!
//! # Randomness
//!
//! A generator is any [`rand_core::TryCryptoRng`]. The examples use the system's, `quadres::SysRng`,
//! which needs the `getrandom` feature. Whatever takes a generator can return a `Generator` error:
//! [`Error::GeneratorFailed`], [`Error::GeneratorStuck`] or [`Error::GeneratorBiased`].
//!
//! A broken generator can make ciphertexts readable without the key, so each call watches the bytes
//! that it draws. It fails, with `GeneratorStuck` unless another error comes first, when:
//!
//! - the output ends in a cycle, of any length and from any point, that the call has gone round four
//!   times. To find out, a call draws a quarter more than it uses, and up to 32 bytes beyond that;
//! - a request starts with the same 16 bytes as the one before, or the requests have repeated in
//!   turn, five times over, since the call began;
//! - a fill stops 16 bytes or more short, and leaves the rest alone;
//! - two requests end in 16 zero bytes, as when short fills are padded. A draw that ends so is
//!   followed by a second request of its length, to see.
//!
//! Nothing else is caught. That includes a longer cycle, one that ends before the call does, output
//! that repeats from one call to the next (as after a fork, or with a fixed seed), a fill that stops
//! under 16 bytes short or is padded with other bytes, and output that is biased or predictable.
//!
//! How much is drawn, and what is made of it, varies with the CPU and may change between releases. So
//! store a key; do not expect to make it again from a seed.
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | calls in [`gm`] and [`paillier`] that return vectors, and those of [`crypto_bigint`], such as decimal text |
//! | `any-size` | the module `any`: sizes chosen at run time, with bytes in and out; with `alloc`, `BoxedUint` too |
//! | `getrandom` | `quadres::SysRng`, the operating system's generator |
//! | `modulus-proof` | the module `modulus_proof`, and `prove_modulus` and `verify_modulus` on keys |
//! | `key-proofs` | that too, and the rest of threshold ECDSA's key set-up: the modules `ring_pedersen` and `factor_proof` |
//! | `serde` | `Serialize` and `Deserialize` for keys, ring-Pedersen parameters, ciphertexts and coin-flip messages |
//! | `arbitrary` | the module `fuzzing`: valid moduli, primes, toy keys and carry-prone integers; needs `std` |
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, quadres_checks))]
extern crate std;

// Each module imports only from the groups above it.
mod error;
mod halt;
mod thresholds;
mod widths;

mod ct;

mod backend;
pub mod encoding;
mod random;

mod wipe;

mod modular;

mod symbol;

pub mod primality;

mod prime;

pub mod composite;

mod secret_int;

pub mod vartime;

mod keys;

pub mod coin_flip;
pub mod gm;
pub mod paillier;

#[cfg(feature = "modulus-proof")]
mod transcript;

#[cfg(feature = "modulus-proof")]
pub mod modulus_proof;
#[cfg(feature = "key-proofs")]
pub mod ring_pedersen;

#[cfg(feature = "key-proofs")]
pub mod factor_proof;

#[cfg(feature = "any-size")]
pub mod any;

#[cfg(test)]
mod backend_tests;
#[cfg(test)]
#[path = "../tests/reference/mod.rs"]
mod reference;

#[cfg(feature = "arbitrary")]
pub mod fuzzing;

pub use backend::{Backend, backend};
#[cfg(quadres_checks)]
pub use backend::{with_backend, without_kernels};
pub use error::Error;
pub use modular::{DetachedResidue, FixedBase, Modulus, Residue};
pub use prime::{Prime, SecretPrime};
pub use secret_int::SecretInt;
pub use symbol::{Symbol, jacobi, jacobi_signed};
pub use wipe::with_wiped_stack;

pub use {crypto_bigint, rand_core, subtle, zeroize};

/// The operating system's random generator, from `getrandom`.
#[cfg(feature = "getrandom")]
pub use getrandom::SysRng;

#[cfg(all(doctest, feature = "getrandom"))]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "getrandom", feature = "serde"))]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
