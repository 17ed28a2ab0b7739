//! The token that needs no check.

use crate::backend::kernels::token::Token;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Token for Portable {
    #[inline(never)]
    fn call<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        body(a, b, c)
    }
}
