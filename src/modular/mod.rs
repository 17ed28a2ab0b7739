//! Arithmetic modulo an odd number.

mod batch;
mod checked_power;
mod comb;
mod constant;
mod detached;
#[cfg(test)]
mod fault_tests;
mod fixed_base;
mod fixed_window;
mod inverse;
mod ladder;
mod modulus;
mod pow;
mod powers_of_two;
mod product;
mod public_product;
mod residue;
mod signed_product;
mod sliding_window;
mod squared;
mod wide_input;
mod workbench;

pub(crate) use batch::{each_run, pow_each, pow_each_bounded, pow_run_vartime, square_each};
pub(crate) use checked_power::checked_powers;
#[cfg(feature = "key-proofs")]
pub(crate) use comb::{CombTable, Combs};
pub(crate) use constant::ConstModulus;
pub use detached::DetachedResidue;
pub use fixed_base::FixedBase;
pub use modulus::Modulus;
pub(crate) use modulus::Montgomery;
pub(crate) use pow::ensure_bounded;
pub(crate) use powers_of_two::pass_fermat;
pub(crate) use product::MAX_TERMS;
pub(crate) use public_product::public_product;
pub use residue::Residue;
pub(crate) use squared::{
    Digits, HighDigits, RunningProduct, SquaredModulus, checked_powers_squared, pow_each_squared,
};
pub(crate) use workbench::{Workbench, on_workbench};
