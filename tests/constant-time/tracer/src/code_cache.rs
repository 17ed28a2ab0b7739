//! Memory for the copies of blocks, and the few instructions that are added to them.

use crate::heap::{map, map_data};
use crate::machine;
use iced_x86::{ConstantOffsets, Instruction, Register};
use std::ptr;

const AREA_BYTES: u64 = 1 << 26;

/// A copy lies this near its original, so that a relative operand still reaches its target.
const REACH: u64 = 1 << 30;

/// The most instructions in a block.
pub const MAX_BLOCK: usize = 128;
const MAX_COPY_BYTES: u64 = 32 * (MAX_BLOCK as u64 + 1);

/// The base and the index register of each instruction of the last block, as they were before it.
pub type Log = [[u64; 2]; MAX_BLOCK];

pub struct CodeCache {
    /// The next free address and the end of each area.
    areas: Vec<(u64, u64)>,
    /// Below 2 GiB, so that a store needs no register for its address.
    log: *const Log,
}

/// A copy that is being written.
pub struct Writer<'a> {
    start: u64,
    next: &'a mut u64,
    log: u64,
}

impl CodeCache {
    pub fn new() -> Self {
        Self { areas: Vec::new(), log: map_data(size_of::<Log>(), libc::MAP_32BIT).cast() }
    }

    pub fn log(&self) -> &Log {
        // SAFETY: it stays mapped, and the engine does not hold this while a block runs.
        unsafe { &*self.log }
    }

    pub fn writer_near(&mut self, original: u64) -> Writer<'_> {
        let fits = |&(next, end): &(u64, u64)| {
            next.abs_diff(original) < REACH && next + MAX_COPY_BYTES <= end
        };
        let index: usize = self.areas.iter().position(fits).unwrap_or_else(|| {
            let protection = libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC;
            let mut hints = (1..REACH / AREA_BYTES - 1)
                .flat_map(|step| [-1, 1].map(|way| way * (step * AREA_BYTES) as i64))
                .filter_map(|offset| (original & !0xfff).checked_add_signed(offset));
            let area = |hint| map(hint, AREA_BYTES as usize, protection, libc::MAP_FIXED_NOREPLACE);
            let start = hints.find_map(area).expect("no room near the code") as u64;
            self.areas.push((start, start + AREA_BYTES));
            self.areas.len() - 1
        });
        let next: &mut u64 = &mut self.areas[index].0;
        Writer { start: *next, next, log: self.log as u64 }
    }
}

impl Writer<'_> {
    fn emit(&mut self, bytes: &[u8]) {
        assert!(*self.next + bytes.len() as u64 <= self.start + MAX_COPY_BYTES);
        // SAFETY: the area is writable, and has that much room.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), *self.next as *mut u8, bytes.len()) };
        *self.next += bytes.len() as u64;
    }

    /// Writes `mov [log + 8 * slot], register`.
    pub fn log(&mut self, slot: usize, register: Register) {
        let number = register.number() as u8;
        self.emit(&[0x48 | number >> 3 << 2, 0x89, (number & 7) << 3 | 4, 0x25]);
        self.emit(&(self.log as u32 + 8 * slot as u32).to_le_bytes());
    }

    /// Writes the instruction with its own bytes. Only a relative address changes.
    pub fn copy(&mut self, instruction: &Instruction, offsets: &ConstantOffsets) {
        let (mut bytes, len) = ([0u8; 15], instruction.len());
        // SAFETY: it was decoded from there.
        unsafe { ptr::copy_nonoverlapping(instruction.ip() as *const u8, bytes.as_mut_ptr(), len) };
        if instruction.is_ip_rel_memory_operand() {
            let distance = instruction.ip_rel_memory_address() as i64 - *self.next as i64;
            let distance = i32::try_from(distance - len as i64).expect("an operand is too far");
            bytes[offsets.displacement_offset()..][..4].copy_from_slice(&distance.to_le_bytes());
        }
        self.emit(&bytes[..len]);
    }

    /// Ends the copy with a jump back to the engine, and returns its address.
    pub fn finish(mut self) -> u64 {
        self.emit(&[0xff, 0x25, 0, 0, 0, 0]);
        self.emit(&(machine::leave as *const () as u64).to_le_bytes());
        self.start
    }
}
