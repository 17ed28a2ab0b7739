//! Switching off the library's stack clearing in this process, with no change to the build.

use crate::symbols::Symbols;
use std::collections::BTreeMap;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const CLEAR_STACK: &str = "wipe::stack::clear_stack::";

/// The low half of the address of the last instance that was called.
static LAST_CALLED: AtomicU32 = AtomicU32::new(0);

/// Every instance that clears something is longer than this.
type Patch = [u8; 11];

/// `mov dword ptr [rip + LAST_CALLED], address` and `ret`.
fn patch(address: u64) -> Patch {
    let distance = LAST_CALLED.as_ptr().expose_provenance() as i64 - (address as i64 + 10);
    let distance = i32::try_from(distance).expect("both are in this program");
    let ([a, b, c, d], [e, f, g, h]) = (distance.to_le_bytes(), (address as u32).to_le_bytes());
    [0xc7, 0x05, a, b, c, d, e, f, g, h, 0xc3]
}

/// Which instance would have cleared last. [`area`] names it.
pub fn last_called() -> u32 {
    LAST_CALLED.load(Relaxed)
}

/// The types that an instance clears. There are several if the compiler merged some of one size.
pub fn area(symbols: &Symbols, instance: u32) -> String {
    let names = symbols.named(CLEAR_STACK).filter(|&(address, _)| address as u32 == instance);
    let types = names.filter_map(|(_, name)| Some(name.split_once(CLEAR_STACK)?.1));
    types.collect::<Vec<&str>>().join(" or ")
}

/// While it lives, each instance of `clear_stack` only notes that it was called.
pub struct ClearingOff {
    memory: File,
    originals: BTreeMap<u64, Patch>,
}

impl ClearingOff {
    pub fn new(symbols: &Symbols) -> Self {
        let memory = File::options().read(true).write(true).open("/proc/self/mem");
        let memory = memory.expect("cannot open this process's memory");
        // The instance for no bytes has no room for a patch, and needs none.
        let instances = symbols.named(CLEAR_STACK).filter(|(_, name)| !name.contains("<[u8; 0"));
        let mut originals: BTreeMap<u64, Patch> = instances.map(|(at, _)| (at, [0; _])).collect();
        assert!(!originals.is_empty(), "no function is called clear_stack");
        for (&address, original) in &mut originals {
            memory.read_exact_at(original, address).expect("cannot read code");
            memory.write_all_at(&patch(address), address).expect("cannot patch code");
        }
        Self { memory, originals }
    }
}

impl Drop for ClearingOff {
    fn drop(&mut self) {
        for (&address, original) in &self.originals {
            self.memory.write_all_at(original, address).expect("cannot restore code");
        }
    }
}
