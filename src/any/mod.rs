//! Moduli and keys whose size is known only at run time, up to 8192 bits. Numbers go in and out as big-endian bytes.
//!
//! It needs the feature `any-size`.
//!
//! ```
//! use quadres::any::Modulus;
//!
//! // 3233, with a leading zero as DER may write it.
//! let n = Modulus::from_be_bytes(&[0x00, 0x0c, 0xa1])?;
//! let mut power = vec![0; n.byte_len()];
//! n.pow(&[65], &[17], &mut power)?;
//! assert_eq!(power, 2790u16.to_be_bytes());
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | take powers and Jacobi symbols | [`Modulus`] |
//! | run RSA's private operation | [`RsaPrivateKey`] |
//! | encrypt, add and decrypt, or load a stored Paillier key of any width | [`paillier`] |
//! | draw a safe prime | [`random_safe_prime`] |
//!
//! With the feature `alloc`, the calls that have `boxed` in their name take and give crypto-bigint's `BoxedUint`.
//!
//! # Bytes
//!
//! An input may have leading zeros, and an empty one is 0. One of over [`MAX_BITS`] bits gets [`Error::NumberTooLarge`],
//! which names the limit. The limit for a prime is half of that. A ciphertext must only be below n², or it gets
//! [`Error::CiphertextTooLarge`].
//!
//! An output must be at least as long as the modulus, or for a ciphertext twice that. Otherwise the call returns
//! [`Error::BufferLength`]. It is filled up with leading zeros, and after any error it is untouched.
//!
//! # What leaks
//!
//! **Lengths in bytes are public.** For a modulus or a prime, that is its length without leading zeros. To hide that,
//! use a type of fixed width. For any other number it is the length of the slice, zeros included: so give a secret
//! exponent a buffer whose length does not depend on its value.
//!
//! All else is as for the fixed types, which do the work: calls are constant time, those on secrets clear their stack, and
//! keys are wiped on drop. Only the `boxed` calls use the heap. Your buffers are yours to wipe.
//!
//! # Cost
//!
//! A modulus runs in the first of these widths that holds it, and a key in the first whose half holds each prime:
//! 1024, 1280, 1536, 1792, 2048, 2560, 3072, 3584, 4096, 5120, 6144, 7168 and 8192 bits. [The rule for the
//! stack](crate#stack) applies with that width. Under 1024 bits a fixed type is much faster.
//!
//! Each call that a program uses brings code for all those widths, so on a microcontroller use the fixed types.
//! `docs/performance.md` in the source has the times and sizes.
//!
//! [`Error::NumberTooLarge`]: crate::Error::NumberTooLarge
//! [`Error::CiphertextTooLarge`]: crate::Error::CiphertextTooLarge
//! [`Error::BufferLength`]: crate::Error::BufferLength

#[cfg(feature = "alloc")]
mod boxed;
mod generator;
mod modulus;
mod numbers;
pub mod paillier;
mod primes;
mod rsa;
mod widths;

pub use modulus::Modulus;
pub use primes::random_safe_prime;
pub use rsa::RsaPrivateKey;
pub use widths::MAX_BITS;
