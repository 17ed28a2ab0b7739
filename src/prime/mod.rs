//! Prime moduli and square roots. `docs/square-roots.md` derives the algorithms.

mod batch;
mod public;
mod ratio;
mod secret;
mod smaller_root;
mod tables;
mod tonelli_shanks;

pub use public::Prime;
pub use secret::SecretPrime;
