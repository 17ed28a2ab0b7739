//! The token of a target whose every core has `UMAAL`.

use crate::backend::kernels::token::Token;

/// It needs no check, since this folder is compiled for no other target.
#[derive(Clone, Copy)]
pub(crate) struct Umaal;

impl Token for Umaal {
    #[inline(never)]
    fn call<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        body(a, b, c)
    }
}
