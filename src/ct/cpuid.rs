//! Whether the time of this CPU's vector multiplications depends on MXCSR. `cpufeatures` does not report that.
#![expect(unsafe_code)]

use super::cached::CachedFact;
use core::arch::x86_64::{__cpuid_count, CpuidResult};

fn leaf(number: u32, part: u32) -> CpuidResult {
    // SAFETY: every x86-64 CPU has the instruction.
    #[allow(unused_unsafe, reason = "newer compilers call it safe")]
    unsafe {
        __cpuid_count(number, part)
    }
}

fn ask_the_cpu() -> bool {
    let maker: CpuidResult = leaf(0, 0);
    let is_intel: bool =
        [maker.ebx, maker.edx, maker.ecx] == [*b"Genu", *b"ineI", *b"ntel"].map(u32::from_le_bytes);
    let has = |part: u32, bit: u32| -> bool {
        maker.eax >= 7 && leaf(7, 0).eax >= part && leaf(7, part).edx >> bit & 1 == 1
    };
    let (is_hybrid, has_mcdt_no): (bool, bool) = (has(0, 15), has(2, 5));
    // A thread may move to the other kind of core, which was not asked.
    is_intel && (is_hybrid || !has_mcdt_no)
}

#[inline(always)]
pub(super) fn has_mxcsr_timing() -> bool {
    static ANSWER: CachedFact = CachedFact::new();
    // An enclave may not ask, and only Intel makes them.
    cfg!(target_env = "sgx") || ANSWER.get(ask_the_cpu)
}
