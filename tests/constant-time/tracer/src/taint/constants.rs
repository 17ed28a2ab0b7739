//! Operands in read-only memory. Vector instructions have these in place of immediates.

use iced_x86::Instruction;
use std::{fs, slice};

/// Whether the bytes from `start` up to `end` can be read, but not written.
fn is_read_only(start: u64, end: u64) -> bool {
    let holds_them = |mapping: &str| -> Option<bool> {
        let (range, permissions) = mapping.split_once(' ')?;
        let (low, high) = range.split_once('-')?;
        let [low, high] = [low, high].map(|address| u64::from_str_radix(address, 16).ok());
        Some(low? <= start && end <= high? && permissions.starts_with("r-"))
    };
    let mappings: String = fs::read_to_string("/proc/self/maps").unwrap_or_default();
    mappings.lines().any(|mapping| holds_them(mapping) == Some(true))
}

/// A bit for each byte of the memory operand that is not zero, if that operand is a constant.
pub fn nonzero_bytes(instruction: &Instruction) -> Option<u64> {
    let (start, len) = (instruction.ip_rel_memory_address(), instruction.memory_size().size());
    (instruction.is_ip_rel_memory_operand() && is_read_only(start, start + len as u64)).then(|| {
        // SAFETY: the bytes are mapped, and nothing can write them.
        let bytes: &[u8] = unsafe { slice::from_raw_parts(start as *const u8, len) };
        bytes.iter().enumerate().map(|(at, &byte)| u64::from(byte != 0) << at).sum()
    })
}
