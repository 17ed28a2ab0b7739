//! The token, which needs no check: this folder is compiled only where NEON is enabled.

use crate::backend::interface::choice::{Backend, is_allowed};
use crate::backend::kernels::token::Token;

#[derive(Clone, Copy)]
pub(crate) struct Neon(());

impl Neon {
    #[inline(always)]
    pub(super) fn if_allowed() -> Option<Self> {
        is_allowed(Backend::Neon).then_some(Self(()))
    }
}

impl Token for Neon {
    #[inline(never)]
    fn call<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        body(a, b, c)
    }
}
