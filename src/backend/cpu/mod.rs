//! Each CPU family's part of the kernels.
//!
//! A CPU feature is a zero-sized token that only a successful check can make. Kernels take the
//! token, so they are safe to call.

mod contract;
mod portable;

pub(super) use contract::Cpu;
pub(super) use portable::Portable;

// `Target` is the family of this build. Miri runs no assembly.
cfg_if::cfg_if! {
    if #[cfg(all(
        target_arch = "x86_64",
        target_pointer_width = "64",
        target_feature = "sse2",
        not(any(cpubits = "16", cpubits = "32", miri))
    ))] {
        mod x86_64;
        pub(super) use x86_64::X86_64 as Target;
    } else if #[cfg(all(
        target_arch = "aarch64",
        target_pointer_width = "64",
        target_endian = "little",
        target_feature = "neon",
        not(any(cpubits = "16", cpubits = "32", miri))
    ))] {
        mod aarch64;
        pub(super) use aarch64::Neon as Target;
    } else if #[cfg(all(quadres_umaal, not(any(quadres_backend = "portable", miri))))] {
        mod umaal;
        pub(super) use umaal::Umaal as Target;
    } else if #[cfg(all(target_arch = "wasm32", not(quadres_backend = "portable")))] {
        mod wasm;
        pub(super) use wasm::WebAssembly as Target;
    } else {
        pub(super) use Portable as Target;
    }
}
