//! The names of the back ends, and the cap on the choice among them.

use core::fmt;

/// A set of arithmetic kernels. All compute the same functions, in constant time.
///
/// ```
/// use quadres::Backend;
///
/// assert_eq!(Backend::Avx512.to_string(), "avx512");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for every target.
    Portable,
    /// x86-64 with AVX2, BMI1, BMI2 and ADX.
    Avx2,
    /// x86-64 with AVX-512 F and IFMA as well.
    Avx512,
    /// 64-bit ARM with NEON.
    Neon,
    /// 32-bit ARM with the `UMAAL` instruction, such as the Cortex-M4.
    Umaal,
    /// WebAssembly.
    Wasm,
    /// WebAssembly, in a build that enables SIMD128.
    Simd128,
}

impl Backend {
    /// The place among the back ends of one CPU family.
    const fn rank(self) -> u8 {
        match self {
            Self::Portable => 0,
            Self::Avx2 | Self::Neon | Self::Umaal | Self::Wasm => 1,
            Self::Avx512 | Self::Simd128 => 2,
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
            Self::Umaal => "umaal",
            Self::Wasm => "wasm",
            Self::Simd128 => "simd128",
        })
    }
}

/// Whether the build, and in checking builds the thread, allows `backend`.
#[inline(always)]
#[allow(dead_code, reason = "targets with one back end have nothing to allow")]
pub(crate) fn is_allowed(backend: Backend) -> bool {
    #[cfg(any(test, quadres_checks))]
    if backend.rank() > THREAD_CAP.get().rank() {
        return false;
    }
    let cap = if cfg!(quadres_backend = "portable") {
        Backend::Portable
    } else if cfg!(quadres_backend = "avx2") {
        Backend::Avx2
    } else {
        Backend::Avx512
    };
    backend.rank() <= cap.rank()
}

#[cfg(any(test, quadres_checks))]
std::thread_local! {
    pub(crate) static THREAD_CAP: core::cell::Cell<Backend> = const { core::cell::Cell::new(Backend::Avx512) };
}
