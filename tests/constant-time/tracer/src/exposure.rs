//! What an instruction shows to caches and to a clock.

use crate::interface::Leak;
use crate::machine::Machine;
use iced_x86::{Instruction, InstructionInfo, Mnemonic, OpKind, Register, UsedMemory};

/// The registers that form an instruction's addresses or mask its accesses, and the operands of a
/// division.
pub struct Exposure {
    pub instruction: Instruction,
    /// With the implicit ones: pushes, returns and string instructions.
    pub accesses: Vec<UsedMemory>,
    /// Each with the leak that a secret in it would be.
    pub registers: Vec<(Register, Leak)>,
    /// The bits of the opmask that select memory. Compilers leave anything in the others.
    pub lanes: u64,
}

/// Each round is a bijection, so a change in any one word changes the digest.
pub fn absorb(digest: &mut u64, word: u64) {
    *digest = (*digest ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
}

fn names_memory(instruction: &Instruction) -> bool {
    instruction.op_kinds().any(|kind| kind == OpKind::Memory)
        && !matches!(instruction.mnemonic(), Mnemonic::Lea | Mnemonic::Nop)
}

pub fn divides(instruction: &Instruction) -> bool {
    matches!(instruction.mnemonic(), Mnemonic::Div | Mnemonic::Idiv)
}

pub fn repeats(instruction: &Instruction) -> bool {
    instruction.is_string_instruction() && instruction.has_rep_prefix()
}

impl Exposure {
    pub fn of(instruction: Instruction, info: &InstructionInfo) -> Self {
        let accesses: Vec<UsedMemory> = info.used_memory().to_vec();
        let address = |parts: [Register; 2]| parts.map(|register| (register, Leak::Address));
        let mut registers: Vec<(Register, Leak)> =
            accesses.iter().flat_map(|access| address([access.base(), access.index()])).collect();
        if names_memory(&instruction) {
            registers.extend(address([instruction.memory_base(), instruction.memory_index()]));
            registers.push((other_selector(&instruction), Leak::AccessMask));
        }
        if repeats(&instruction) {
            registers.push((Register::RCX, Leak::Branch));
        }
        if divides(&instruction) {
            let [low, high] = dividend(&instruction);
            registers.extend([instruction.op0_register(), low, high].map(|r| (r, Leak::Division)));
        }
        let is_masked: bool = names_memory(&instruction) && instruction.has_op_mask();
        let lanes: u64 = if is_masked { u64::MAX >> (64 - lane_count(&instruction)) } else { 0 };
        registers.retain(|&(register, _)| register != Register::None && !register.is_ip());
        registers.sort();
        registers.dedup();
        Self { instruction, accesses, registers, lanes }
    }

    /// Whether the instruction shows more than the addresses that it reads and writes in full.
    pub fn is_more_than_an_address(instruction: &Instruction, info: &InstructionInfo) -> bool {
        let is_selective: bool = instruction.has_op_mask()
            || instruction.is_vsib()
            || other_selector(instruction) != Register::None;
        let prefetches: bool = info.used_memory().is_empty();
        instruction.is_string_instruction()
            || divides(instruction)
            || names_memory(instruction) && (is_selective || prefetches)
    }

    pub fn digest(&self, machine: &Machine) -> u64 {
        let mut digest: u64 = 0;
        for &(register, _) in &self.registers {
            for word in 0..register.size().div_ceil(8) {
                absorb(&mut digest, machine.word(register, word));
            }
        }
        if self.lanes != 0 {
            absorb(&mut digest, machine.word(self.instruction.op_mask(), 0) & self.lanes);
        }
        if let (true, [divisor]) = (divides(&self.instruction), &self.accesses[..]) {
            let start: u64 = address_of(divisor, 0, machine);
            for offset in 0..divisor.memory_size().size() as u64 {
                // SAFETY: the instruction is about to read the same bytes.
                absorb(&mut digest, unsafe { *((start + offset) as *const u8) }.into());
            }
        }
        digest
    }
}

/// `element` counts only in a gather or a scatter.
pub fn address_of(access: &UsedMemory, element: usize, machine: &Machine) -> u64 {
    let part = |register, element, size| machine.address_part(register, element, size);
    access.virtual_address(element, part).expect("every register is known")
}

/// At least the number of lanes of a masked instruction: as many elements as fill its widest
/// operand.
fn lane_count(instruction: &Instruction) -> usize {
    let memory = instruction.memory_size();
    let registers = (0..instruction.op_count()).map(|index| instruction.op_register(index));
    let vectors = registers.filter(|register| register.is_vector_register());
    let widest = vectors.map(Register::size).fold(memory.size(), usize::max);
    (widest / memory.element_size()).max(1)
}

/// A register other than base, index and opmask that decides which bytes are accessed.
fn other_selector(instruction: &Instruction) -> Register {
    use Mnemonic::{Bt, Btc, Btr, Bts, Vmaskmovpd, Vmaskmovps, Vpmaskmovd, Vpmaskmovq};
    match instruction.mnemonic() {
        Vmaskmovpd | Vmaskmovps | Vpmaskmovd | Vpmaskmovq | Bt | Btc | Btr | Bts => {
            instruction.op1_register()
        }
        // The mask of an AVX2 gather.
        _ if instruction.is_vsib() => instruction.op2_register(),
        _ => Register::None,
    }
}

fn dividend(instruction: &Instruction) -> [Register; 2] {
    let divisor_bytes = match instruction.op0_kind() {
        OpKind::Memory => instruction.memory_size().size(),
        _ => instruction.op0_register().size(),
    };
    match divisor_bytes {
        1 => [Register::AX, Register::None],
        2 => [Register::AX, Register::DX],
        4 => [Register::EAX, Register::EDX],
        _ => [Register::RAX, Register::RDX],
    }
}
