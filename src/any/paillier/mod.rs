//! Paillier keys of any size. [`crate::paillier`] explains the scheme, and when to rerandomise.
//!
//! A ciphertext is a plain big-endian integer with no header, and so is the same under the fixed types and in other libraries.
//! The generator is `n + 1`.
//!
//! ```
//! use quadres::any::paillier::SecretKey;
//! # let mut rng = quadres::SysRng;
//! # let stored = quadres::paillier::SecretKey2048::generate(&mut rng)?.encode_to_vec();
//!
//! let key = SecretKey::decode(&stored)?; // written by a fixed type of any width
//! let public = key.public_key();
//! let len = public.ciphertext_len();
//!
//! let mut votes = vec![0; 3 * len];
//! for (vote, out) in [1, 0, 1].into_iter().zip(votes.chunks_mut(len)) {
//!     public.encrypt(&[vote], out, &mut rng)?;
//! }
//! let (mut total, mut count) = (vec![0; len], vec![0; public.byte_len()]);
//! public.sum(votes.chunks(len), &mut total)?;
//! key.decrypt(&total, &mut count)?;
//! assert_eq!(count.last(), Some(&2));
//! # Ok::<(), quadres::Error>(())
//! ```

mod fixed;
mod public_key;
mod secret_key;

pub use public_key::PublicKey;
pub use secret_key::SecretKey;
