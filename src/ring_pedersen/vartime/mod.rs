//! A stranger's parameters, and their verifier. All of that is public, and runs in variable time.

mod unverified;
mod verifier;

pub use unverified::UnverifiedParameters;
