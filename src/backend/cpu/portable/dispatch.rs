//! Targets with no kernels of their own.

use super::Portable;
use crate::backend::cpu::Cpu;
use crate::backend::interface::Backend;

impl Cpu for Portable {
    type Words = Self;

    #[inline(always)]
    fn backend() -> Backend {
        Backend::Portable
    }

    #[inline(always)]
    fn words() -> Option<Self> {
        None
    }
}
