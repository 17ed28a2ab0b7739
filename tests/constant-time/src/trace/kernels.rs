//! The kernels that a trace must pass through.

use quadres::Backend;

pub struct Kernel {
    pub name: &'static str,
    /// Parts of the name of a function that only this kernel runs.
    pub function: &'static [&'static str],
    /// The start of the form of an instruction that the same operation must run.
    pub instruction: &'static str,
}

const fn kernel(
    name: &'static str,
    function: &'static [&'static str],
    instruction: &'static str,
) -> Kernel {
    Kernel { name, function, instruction }
}

const PORTABLE: &[Kernel] = &[
    kernel("narrow portable rows", &["narrow::square<", "Portable"], ""),
    #[cfg(feature = "shared")]
    kernel("shared portable rows", &["WideEngine<", "Portable, usize>"], ""),
    kernel("portable divsteps", &["ScalarDivsteps<", "Portable"], ""),
];

const AVX2: &[Kernel] = &[
    kernel("narrow ADX rows", &["narrow::square<", "Avx2"], "Adox"),
    #[cfg(feature = "shared")]
    kernel("shared ADX rows", &["WideEngine<", "Avx2, usize>"], "Adox"),
    kernel("cmov divsteps", &["ScalarDivsteps<", "Avx2"], "Cmovne"),
    kernel("fused AVX2 lane products", &["LaneEngine<", "Avx2", "FixedShape"], "VEX_Vpmuludq_ymm"),
    #[cfg(feature = "shared")]
    kernel("shared AVX2 lane products", &["LaneEngine<", "Avx2", "::Shape>"], "VEX_Vpmuludq_ymm"),
    kernel("AVX2 lane divsteps", &["LaneDivsteps<", "Avx2"], "VEX_Vpmuldq_ymm"),
];

const IFMA: &str = "EVEX_Vpmadd52luq_zmm";

const AVX512: &[Kernel] = &[
    kernel("one spread value", &["SpreadEngine<12, 1>"], IFMA),
    kernel("two spread values", &["SpreadEngine<12, 2>"], IFMA),
    #[cfg(feature = "wide")]
    kernel("one wide value", &["SpreadEngine<64, 1>"], IFMA),
    #[cfg(feature = "wide")]
    kernel("two wide values", &["SpreadEngine<64, 2>"], IFMA),
    kernel("fused AVX-512 lane products", &["LaneEngine<", "Avx512", "FixedShape"], IFMA),
    #[cfg(feature = "shared")]
    kernel("shared AVX-512 lane products", &["LaneEngine<", "Avx512", "::Shape>"], IFMA),
    kernel("AVX-512 lane divsteps", &["LaneDivsteps<", "Avx512"], "EVEX_Vpmuldq_zmm"),
];

/// The kernels that `backend` adds to the one below it.
pub fn of(backend: Backend) -> &'static [Kernel] {
    match backend {
        Backend::Portable => PORTABLE,
        Backend::Avx2 => AVX2,
        Backend::Avx512 => AVX512,
        _ => panic!("the kernels of {backend} are not listed"),
    }
}
