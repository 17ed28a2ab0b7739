//! Secret signed integers, for the masks and responses of proofs.

mod draws;
mod integer;
mod remainders;

pub use integer::SecretInt;
