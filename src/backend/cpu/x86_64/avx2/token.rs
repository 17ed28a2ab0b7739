//! The check for AVX2, BMI1, BMI2 and ADX.
#![expect(unsafe_code)]

use crate::backend::interface::choice::{Backend, is_allowed};
use crate::backend::kernels::token::{Plain, Token};

#[cfg(not(quadres_valgrind))]
cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "adx");
// Valgrind runs ADX, but does not list it in CPUID. The script that makes this build checks for it.
#[cfg(quadres_valgrind)]
cpufeatures::new!(features, "avx2", "bmi1", "bmi2");

/// Proof that the CPU has AVX2, BMI1, BMI2 and ADX.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        (is_allowed(Backend::Avx2) && features::get()).then_some(Self(()))
    }
}

impl Token for Avx2 {
    #[inline(always)]
    fn call<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,adx")]
        #[inline(never)]
        fn with_features<A, B, C, R>(
            a: Plain<A>,
            b: Plain<B>,
            c: Plain<C>,
            body: impl FnOnce(A, B, C) -> R,
        ) -> R {
            body(a.get(), b.get(), c.get())
        }
        // SAFETY: only `detect` makes an `Avx2`, after finding these features.
        unsafe { with_features(Plain::new(a), Plain::new(b), Plain::new(c), body) }
    }
}
