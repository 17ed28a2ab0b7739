//! Ring-Pedersen parameters, their proof, and commitments to signed integers. Needs the `key-proofs` feature.
//!
//! The parameters are a product `n` of two safe primes, a square `t`, and `s = t^λ`. A commitment to `x` is
//! `s^x t^y mod n`, for a random `y`. They belong to whoever *verifies* proofs about `x`: the commitment binds only
//! someone who knows neither the primes nor `λ`, and it hides `x` only if `s` is a power of `t`. The owner
//! proves the latter, as in Canetti, Gennaro, Goldfeder, Makriyannis and Peled (IACR ePrint 2021/060).
//!
//! | Type | Is held by | Can |
//! |---|---|---|
//! | [`SecretParameters`] | the owner | prove the parameters, and verify a [proof of no small factor](crate::factor_proof) |
//! | [`UnverifiedParameters`] | whoever has received them | only be verified |
//! | [`Parameters`] | whoever has verified them | commit, and have things proved under them |
//!
//! ```
//! use quadres::crypto_bigint::U2048;
//! use quadres::ring_pedersen::{self, Parameters2048, SecretParameters2048, UnverifiedParameters2048};
//! use quadres::SysRng;
//!
//! // The owner sends the parameters and their proof.
//! let own = SecretParameters2048::generate(&mut SysRng)?;
//! let mut sent = [0; Parameters2048::ENCODED_LEN];
//! let mut proof = vec![0; ring_pedersen::proof_len::<{ U2048::LIMBS }>()];
//! own.parameters().encode(&mut sent)?;
//! own.prove(b"run 1, Bob", &mut proof, &mut SysRng)?;
//!
//! let theirs = UnverifiedParameters2048::decode(&sent)?.verify(b"run 1, Bob", &proof)?;
//! assert_eq!(theirs.s(), own.parameters().s());
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! The proof says nothing about the factors of `n`. Bad ones harm only their owner. The
//! [context](crate::modulus_proof#the-context) is as for the modulus proof, and `docs/formats.md` in the source
//! specifies the bytes.

mod numbers;
mod parameters;
mod proof;
mod prover;
mod secret;
#[cfg(feature = "serde")]
mod serde;
mod vartime;

pub use parameters::Parameters;
pub use proof::proof_len;
pub use secret::SecretParameters;
pub use vartime::UnverifiedParameters;

use crypto_bigint::{U1024, U1536, U2048, U3072, U4096};

macro_rules! sizes {
    ($($bits:literal: $Secret:ident, $Public:ident, $Unverified:ident = $Full:ident, $Half:ident;)*) => {$(
        #[doc = concat!("[`SecretParameters`] with a ", $bits, "-bit modulus.")]
        pub type $Secret = SecretParameters<{ $Full::LIMBS }, { $Half::LIMBS }>;
        #[doc = concat!("[`Parameters`] with a ", $bits, "-bit modulus, and no table.")]
        pub type $Public = Parameters<{ $Full::LIMBS }>;
        #[doc = concat!("[`UnverifiedParameters`] with a ", $bits, "-bit modulus.")]
        pub type $Unverified = UnverifiedParameters<{ $Full::LIMBS }>;
    )*};
}

sizes! {
    2048: SecretParameters2048, Parameters2048, UnverifiedParameters2048 = U2048, U1024;
    3072: SecretParameters3072, Parameters3072, UnverifiedParameters3072 = U3072, U1536;
    4096: SecretParameters4096, Parameters4096, UnverifiedParameters4096 = U4096, U2048;
}
