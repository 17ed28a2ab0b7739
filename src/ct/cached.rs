//! A fact about the CPU that is slow to find.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

const UNKNOWN: u8 = 2;

/// A yes or no that is found once. The first answer stands, so that one operation never sees two.
pub(crate) struct CachedFact(AtomicU8);

impl CachedFact {
    pub(crate) const fn new() -> Self {
        Self(AtomicU8::new(UNKNOWN))
    }

    #[inline(always)]
    pub(crate) fn get(&self, find: fn() -> bool) -> bool {
        match self.0.load(Relaxed) {
            UNKNOWN => self.settle(find),
            answer => answer == 1,
        }
    }

    #[cold]
    #[inline(never)]
    fn settle(&self, find: fn() -> bool) -> bool {
        let found: bool = find();
        let earlier: Option<u8> =
            self.0.compare_exchange(UNKNOWN, found.into(), Relaxed, Relaxed).err();
        earlier.map_or(found, |answer| answer == 1)
    }
}
