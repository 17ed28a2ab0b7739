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
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}

/// Whether the build, and in checking builds the thread, allows `backend`.
#[inline(always)]
#[allow(dead_code, reason = "targets with one back end have nothing to allow")]
pub(crate) fn is_allowed(backend: Backend) -> bool {
    #[cfg(any(test, quadres_checks))]
    if backend as u8 > THREAD_CAP.get() as u8 {
        return false;
    }
    let cap = if cfg!(quadres_backend = "portable") {
        Backend::Portable
    } else if cfg!(quadres_backend = "avx2") {
        Backend::Avx2
    } else {
        Backend::Avx512
    };
    backend as u8 <= cap as u8
}

#[cfg(any(test, quadres_checks))]
std::thread_local! {
    pub(crate) static THREAD_CAP: core::cell::Cell<Backend> = const { core::cell::Cell::new(Backend::Avx512) };
}
