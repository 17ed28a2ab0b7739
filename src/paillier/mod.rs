//! Paillier encryption: a ciphertext is twice as long as its plaintext, and encrypted numbers can be added.
//!
//! The public key is `n = pq`. A number `m` below `n` becomes `(1 + n)^m r^n mod n^2` for a random
//! unit `r`, which is called its randomness. Sums and products wrap around modulo `n`.
//!
//! ```
//! use quadres::crypto_bigint::{U64, U2048};
//! use quadres::paillier::SecretKey2048;
//! # let mut rng = quadres::SysRng;
//!
//! let key = SecretKey2048::generate(&mut rng)?;
//! let public = key.public_key();
//! let price = public.encrypt(&U2048::from(30u8), &mut rng)?;
//! let postage = public.encrypt(&U2048::from(5u8), &mut rng)?;
//!
//! let total = public.add(&public.mul_unsigned(&price, &U64::from(3u8), 8)?, &postage)?;
//! assert_eq!(key.decrypt(&total)?, U2048::from(95u8));
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! For many numbers at once there are [`PublicKey::encrypt_batch`], [`PublicKey::sum`], an [`Accumulator`] for
//! streams, and [`SecretKey::decrypt_batch`].
//!
//! # What it protects against
//!
//! It is safe against chosen plaintexts only. Anyone can change an encrypted number, and whoever can
//! have chosen ciphertexts decrypted can read any message. Nothing shows that a ciphertext holds a
//! number in the range that your protocol expects, such as a vote of 0 or 1.
//!
//! A stranger's key may be malformed, so that what you compute under it tells them your inputs, or so
//! that they can open a ciphertext in two ways. The `modulus_proof` module,
//! behind the feature `modulus-proof`, rules out some such keys, and `factor_proof` those with a small factor.
//!
//! # When to rerandomise
//!
//! Sums, differences and products with scalars are deterministic. Whoever has seen their inputs can
//! test a guess at the plain numbers that went in. Call [`PublicKey::rerandomize`] on a result before it
//! leaves your hands, even if it goes to the key holder. Once, at the end of a computation, is enough.
//!
//! That hides how a result was made, not the number in it. A key holder who sent `a` and decrypts `a b`
//! has learnt `b`. [Add](PublicKey::add_plain) a random mask first, as `docs/guide.md` in the source
//! shows.
//!
//! # Negative numbers
//!
//! Plaintexts can be read as centred on zero, from `-(n - 1) / 2` to `(n - 1) / 2`. Convert with
//! [`PublicKey::plaintext_from_signed`] before encrypting, and [`PublicKey::plaintext_to_signed`] after
//! decrypting. The ciphertexts are the same either way. [`PublicKey::mul`] and [`PublicKey::dot`] take
//! signed scalars.
//!
//! # Other libraries
//!
//! Keys and ciphertexts are the usual integers, with the generator `n + 1`. [`PublicKey::new`],
//! [`SecretKey::from_primes`] and [`Ciphertext::from_uint`] take them. `docs/formats.md` in the source
//! has notes on python-paillier and `fast-paillier`.
//!
//! **If a key comes with another generator, [`SecretKey::decrypt`] gives a wrong number and no error.** Use
//! [`PublicKey::encrypt_with_generator`] and [`SecretKey::decrypt_with_generator`].

mod ciphertext;
mod decrypt_batch;
mod encrypt;
#[cfg(test)]
mod fault_tests;
mod format;
mod generator;
mod homomorphic;
mod public_key;
mod scalars;
mod scalars_with_primes;
mod secret_key;
#[cfg(feature = "serde")]
mod serde;
mod sum;
mod trusted;
#[cfg(feature = "alloc")]
mod vectors;
mod with_primes;

pub use ciphertext::Ciphertext;
pub use public_key::PublicKey;
pub use secret_key::SecretKey;
pub use sum::Accumulator;

crate::keys::key_sizes!();
