//! Switching off the library's stack clearing in this process, with no change to the build.

use crate::symbols::Symbols;
use std::collections::BTreeMap;
use std::fs::File;
use std::os::unix::fs::FileExt;

const RETURN: u8 = 0xc3;

/// While it lives, each instance of `clear_stack` starts with a return instruction.
pub struct ClearingOff {
    memory: File,
    originals: BTreeMap<u64, [u8; 1]>,
}

impl ClearingOff {
    pub fn new(symbols: &Symbols) -> Self {
        let memory = File::options().read(true).write(true).open("/proc/self/mem");
        let memory = memory.expect("cannot open this process's memory");
        let mut originals: BTreeMap<_, _> =
            symbols.named(&["wipe::stack::clear_stack"]).map(|code| (code.start, [0])).collect();
        assert!(!originals.is_empty(), "no function is called clear_stack");
        for (&address, original) in &mut originals {
            memory.read_exact_at(original, address).expect("cannot read code");
            memory.write_all_at(&[RETURN], address).expect("cannot patch code");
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
