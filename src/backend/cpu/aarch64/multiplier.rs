//! Whether this machine multiplies faster in vectors than in its 64-bit registers.
//!
//! No feature flag says so, but the models of its cores do.

use super::{Neon, models};
use crate::backend::interface::choice::{Backend, Cpu};
use crate::ct::cached::CachedFact;

const ARM: u32 = 0x41 << 24;
const QUALCOMM: u32 = 0x51 << 24;
const MAKER_AND_PART: u32 = 0xff00_fff0;

/// It takes about six cycles for both halves of a 64-bit product, and is never paired with other cores.
const NEOVERSE_N1: u32 = ARM | 0xd0c << 4;

/// Large cores that are as slow. The Cortex-A510 would gain too, but phones pair it with cores that lose.
const SLOW_CORES: [u32; 3] = [
    ARM | 0xd08 << 4,      // Cortex-A72
    ARM | 0xd0b << 4,      // Cortex-A76
    QUALCOMM | 0x804 << 4, // Kryo 4xx Gold, a Cortex-A76
];

/// The small cores that come with those. They have no say, since long work moves to the large ones.
const SMALL_CORES: [u32; 3] = [
    ARM | 0xd03 << 4,      // Cortex-A53
    ARM | 0xd05 << 4,      // Cortex-A55
    QUALCOMM | 0x805 << 4, // Kryo 4xx Silver, a Cortex-A55
];

/// Whether it has large cores, and all of them are slow. Every core finds the same answer, but only
/// those that may belong to such a machine need to read the system's list.
fn is_slow_machine() -> bool {
    let kind = |model: u32| -> u32 { model & MAKER_AND_PART };
    match models::own().map(kind) {
        Some(NEOVERSE_N1) => true,
        Some(own) if SLOW_CORES.contains(&own) || SMALL_CORES.contains(&own) => {
            let large = models::listed().map(kind).filter(|core| !SMALL_CORES.contains(core));
            large.map(|core| SLOW_CORES.contains(&core)).reduce(|a, b| a && b).unwrap_or(false)
        }
        _ => false,
    }
}

#[inline]
fn is_slow() -> bool {
    static ANSWER: CachedFact = CachedFact::new();
    cfg!(any(target_os = "linux", target_os = "android")) && ANSWER.get(is_slow_machine)
}

/// Proof that the machine is one of those, and that NEON is allowed.
#[derive(Clone, Copy)]
pub(crate) struct SlowMultiplier(pub(crate) Neon);

impl Cpu for SlowMultiplier {
    const BACKEND: Backend = Backend::Neon;
    const IS_BUILT: bool = Neon::IS_BUILT;

    #[inline(always)]
    fn detect() -> Option<Self> {
        Neon::detect().filter(|_| is_slow()).map(Self)
    }
}
