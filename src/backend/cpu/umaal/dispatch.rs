//! The choice of kernels, which is made at compile time.

use super::Umaal;
use crate::backend::cpu::Cpu;
use crate::backend::interface::Backend;

impl Cpu for Umaal {
    type Words = Self;

    #[inline(always)]
    fn backend() -> Backend {
        Backend::Umaal
    }

    #[inline(always)]
    fn words() -> Option<Self> {
        Some(Self)
    }
}
