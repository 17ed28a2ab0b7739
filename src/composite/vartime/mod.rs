//! Variable-time code on public numbers. No secret may reach it.

mod congruence;
mod curve;
mod elliptic_curves;
mod equations;
mod factoring;
mod factorization;
mod perfect_power;
mod prime_power;
mod quadratic;
mod rho;
mod roots;

pub(crate) use congruence::non_zero;
pub use congruence::{Congruence, Solutions, crt_vartime};
pub use equations::{factor_from_roots_vartime, solve_linear_vartime, solve_quadratic_vartime};
pub use factorization::Factorization;
pub(crate) use perfect_power::is_perfect_power_vartime;
pub use roots::Roots;
