//! One wide Jacobi symbol or inverse. The vector unit applies each round's matrix while the scalar unit works
//! out the next. `docs/jacobi.md` has the bounds.

mod inverse;
mod operands;
mod pass;
mod rounds;
#[cfg(test)]
mod tests;

pub(crate) use inverse::WideInverse;
pub(crate) use rounds::WideSymbol;
