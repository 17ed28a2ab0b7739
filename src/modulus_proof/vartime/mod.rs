//! The verifier. Everything that it sees is public, and it runs in variable time.

mod verifier;

pub(super) use verifier::{Verifier, verify_with};
pub use verifier::{verify, verify_insecure};
