//! The taint of the machine, carried from one instruction to the next.

use super::rule::{Bytes, Flow, Place, REGISTERS, Rule};
use super::shadow::{Shadow, first};
use super::timing::{Mxcsr, Promise};
use crate::exposure::{Exposure, address_of, divides, repeats};
use crate::interface::{Finding, Leak};
use crate::machine::Machine;
use iced_x86::{Instruction, Mnemonic, OpAccess, OpKind, Register};

/// A leak in a loop would otherwise fill the memory.
const MAX_FINDINGS: usize = 1 << 22;

pub struct Tracker {
    pub memory: Shadow,
    pub(super) registers: [u64; REGISTERS],
    /// In iced's numbering.
    pub(super) flags: u32,
    mxcsr: Mxcsr,
    pub findings: Vec<Finding>,
}

fn everywhere_if(taint: u64) -> u64 {
    if taint == 0 { 0 } else { u64::MAX }
}

/// The bytes of the elements that the opmask selects, for elements of `size` bytes.
fn selected_bytes(instruction: &Instruction, machine: &Machine, size: usize) -> u64 {
    let mask: u64 = machine.word(instruction.op_mask(), 0);
    (0..64).map(|byte| (mask >> (byte / size) & 1) << byte).sum()
}

/// Whether it copies a general register to some lanes. Compilers insert one lane that way.
pub fn inserts_lanes(instruction: &Instruction) -> bool {
    matches!(instruction.mnemonic(), Mnemonic::Vpbroadcastd | Mnemonic::Vpbroadcastq)
        && instruction.has_op_mask()
        && instruction.merging_masking()
        && instruction.op1_register().is_gpr()
}

/// The bytes that a move under an opmask takes.
fn masked_move(instruction: &Instruction, machine: &Machine) -> Option<u64> {
    use Mnemonic::{Vmovdqa32, Vmovdqa64, Vmovdqu8, Vmovdqu16, Vmovdqu32, Vmovdqu64};
    let moves = [Vmovdqa32, Vmovdqa64, Vmovdqu8, Vmovdqu16, Vmovdqu32, Vmovdqu64];
    (instruction.has_op_mask() && moves.contains(&instruction.mnemonic()))
        .then(|| selected_bytes(instruction, machine, instruction.memory_size().element_size()))
}

/// The bytes of memory that reach the result. Compilers let a masked load hang over the end of an array.
fn loaded_bytes(instruction: &Instruction, machine: &Machine) -> u64 {
    if let Some(moved) = masked_move(instruction, machine) {
        // What a masked store leaves in place does not mix with what it stores.
        return if instruction.op0_kind() == OpKind::Memory { 0 } else { moved };
    }
    if instruction.mnemonic() != Mnemonic::Vpmaskmovq || instruction.op2_kind() != OpKind::Memory {
        return u64::MAX;
    }
    let is_selected = |lane: &usize| machine.word(instruction.op1_register(), *lane) >> 63 == 1;
    (0..4).filter(is_selected).map(|lane| 0xff << (8 * lane)).sum()
}

/// A bit scan keeps its target only if the source is zero.
fn overwritten_by_bit_scan(instruction: &Instruction, machine: &Machine) -> Option<Register> {
    let (target, source) = (instruction.op0_register(), instruction.op1_register());
    let is_scan: bool = matches!(instruction.mnemonic(), Mnemonic::Bsf | Mnemonic::Bsr);
    let is_wide: bool = source.is_gpr32() || source.is_gpr64();
    (is_scan && is_wide && source != target && machine.get(source) != 0)
        .then(|| target.full_register())
}

impl Tracker {
    pub fn new() -> Self {
        Self {
            memory: Shadow::new(),
            registers: [0; _],
            flags: 0,
            mxcsr: Mxcsr::new(),
            findings: Vec::new(),
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new();
    }

    pub fn untaint(&mut self, register: Register) {
        self.write_register(&Bytes::of(register).expect("it is tracked"), 0);
    }

    /// Call it at the end of an operation, which is at `address`.
    pub fn check_mxcsr(&mut self, address: u64) {
        if !self.mxcsr.is_as_it_was() {
            self.findings.push(Finding { address, leak: Leak::Mxcsr });
        }
    }

    /// For an instruction that reads a secret.
    #[inline(always)]
    fn check_promise(&mut self, rule: &Rule) {
        match rule.promise {
            Promise::None => self.report(rule, Leak::UnlistedInstruction),
            Promise::UnderMxcsr if !self.mxcsr.multiply() => self.report(rule, Leak::Mxcsr),
            _ => {}
        }
    }

    fn follow_mxcsr(&mut self, machine: &Machine, rule: &Rule, exposure: &Exposure) {
        match exposure.instruction.mnemonic() {
            Mnemonic::Lfence => self.mxcsr.fence(),
            Mnemonic::Ldmxcsr | Mnemonic::Vldmxcsr => {
                let address: u64 = address_of(&exposure.accesses[0], 0, machine);
                // SAFETY: the instruction is about to read the same bytes.
                if !self.mxcsr.write(unsafe { (address as *const u32).read_unaligned() }) {
                    self.report(rule, Leak::Mxcsr);
                }
            }
            _ => {}
        }
    }

    #[cold]
    fn report(&mut self, rule: &Rule, leak: Leak) {
        if self.findings.len() < MAX_FINDINGS {
            self.findings.push(Finding { address: rule.address, leak });
        }
    }

    fn register(&self, bytes: &Bytes) -> u64 {
        self.registers[usize::from(bytes.register)] >> bytes.offset & bytes.mask
    }

    fn write_register(&mut self, bytes: &Bytes, taint: u64) {
        let register: &mut u64 = &mut self.registers[usize::from(bytes.register)];
        *register = *register & !bytes.replaced | (taint & bytes.mask) << bytes.offset;
    }

    /// Checks and follows an instruction. `load` and `store` stand for its memory accesses.
    #[inline(always)]
    fn follow(
        &mut self,
        rule: &Rule,
        load: impl Fn(&Shadow, usize, usize) -> u64,
        store: impl Fn(&mut Shadow, usize, usize, u64),
    ) {
        for (bytes, leak) in &rule.exposed {
            if self.register(bytes) != 0 {
                self.report(rule, *leak);
            }
        }
        let mut taint: u64 = everywhere_if((self.flags & rule.flags_read).into());
        for place in &rule.reads {
            taint |= match place {
                Place::Register(bytes) => self.register(bytes),
                Place::Memory(access, len) => load(&self.memory, *access, *len),
            };
        }
        if rule.branches {
            if taint != 0 {
                self.report(rule, Leak::Branch);
            }
            taint = 0;
        }
        if taint != 0 {
            self.check_promise(rule);
        }
        let result: u64 = match rule.flow {
            Flow::Mix => everywhere_if(taint),
            Flow::Bytewise(kept) => {
                taint &= kept;
                taint
            }
            Flow::Upwards => taint | taint.wrapping_neg(),
            Flow::Shift(bits) => {
                let [near, far] = [bits.unsigned_abs() / 8, bits.unsigned_abs().div_ceil(8)];
                if bits > 0 { taint << near | taint << far } else { taint >> near | taint >> far }
            }
            Flow::ZeroUpperHalves => {
                return self.registers[16..32].iter_mut().for_each(|taint| *taint &= first(16));
            }
            Flow::Unknown => return self.report(rule, Leak::UnknownInstruction),
        };
        for place in &rule.writes {
            match place {
                Place::Register(bytes) => self.write_register(bytes, result),
                Place::Memory(access, len) => store(&mut self.memory, *access, *len, result),
            }
        }
        let flags: u32 = everywhere_if(taint) as u32 & rule.flags_written;
        self.flags = self.flags & !rule.flags_replaced | flags;
    }

    /// Follows an instruction whose only access, if any, is to all of its operand at `address`.
    #[inline]
    pub fn step(&mut self, rule: &Rule, address: u64) {
        self.follow(
            rule,
            |memory, _, len| memory.get(address, len),
            |memory, _, len, taint| memory.set(address, first(len), taint),
        );
    }

    /// Follows any instruction, which is about to run on `machine`.
    pub fn step_on(&mut self, machine: &Machine, rule: &Rule, exposure: &Exposure) {
        let Exposure { instruction, accesses, lanes, .. } = exposure;
        self.follow_mxcsr(machine, rule, exposure);
        if repeats(instruction) {
            return self.repeat(machine, rule, exposure);
        }
        if inserts_lanes(instruction) {
            return self.insert_lanes(machine, instruction);
        }
        if *lanes != 0 {
            let mask = Bytes::of(instruction.op_mask()).expect("it is tracked");
            if self.register(&mask) & first(lanes.count_ones().div_ceil(8) as usize) != 0 {
                self.report(rule, Leak::AccessMask);
            }
        }
        if let Some(target) = overwritten_by_bit_scan(instruction, machine) {
            self.untaint(target);
        }
        // Every element of a gather or a scatter counts, whether its mask is set or not.
        let addresses = |access: usize| {
            let access = &accesses[access];
            let elements: usize = match access.vsib_size() {
                0 => 1,
                size => access.index().size() / size as usize,
            };
            (0..elements).map(|element| address_of(access, element, machine) & first(47))
        };
        let moved: Option<u64> = masked_move(instruction, machine);
        let loaded: u64 = loaded_bytes(instruction, machine);
        let load = |memory: &Shadow, access: usize, len: usize| {
            addresses(access).fold(0, |taint, address| taint | memory.get(address, len)) & loaded
        };
        let divides_by_memory: bool = divides(instruction) && !accesses.is_empty();
        if divides_by_memory && load(&self.memory, 0, instruction.memory_size().size()) != 0 {
            self.report(rule, Leak::Division);
        }
        self.follow(rule, load, |memory, access, len, taint| {
            let is_certain: bool =
                matches!(accesses[access].access(), OpAccess::Write | OpAccess::ReadWrite)
                    && exposure.registers.iter().all(|&(_, leak)| leak != Leak::AccessMask);
            let selected: u64 = match moved {
                Some(selected) => selected & first(len),
                None if is_certain && *lanes == 0 => first(len),
                // A store that may skip some bytes cannot take their taint away.
                None => first(len) & taint,
            };
            addresses(access).for_each(|address| memory.set(address, selected, taint));
        });
    }

    /// The lanes that a clean opmask leaves out keep the taint that they had.
    fn insert_lanes(&mut self, machine: &Machine, instruction: &Instruction) {
        let [target, source, mask]: [Bytes; 3] =
            [instruction.op0_register(), instruction.op1_register(), instruction.op_mask()]
                .map(|register| Bytes::of(register).expect("it is tracked"));
        let selected: u64 = selected_bytes(instruction, machine, instruction.op1_register().size());
        let taint: u64 = self.register(&target) & !selected
            | everywhere_if(self.register(&source)) & selected
            | everywhere_if(self.register(&mask));
        self.write_register(&Bytes { replaced: u64::MAX, ..target }, taint);
    }

    fn repeat(&mut self, machine: &Machine, rule: &Rule, exposure: &Exposure) {
        use Mnemonic::{Movsb, Movsd, Movsq, Stosb, Stosd, Stosq};
        const DOWNWARDS: u64 = 1 << 10;
        for (bytes, leak) in &rule.exposed {
            if self.register(bytes) != 0 {
                self.report(rule, *leak);
            }
        }
        let size: usize = exposure.instruction.memory_size().size();
        let [source, target, count] =
            [Register::RSI, Register::RDI, Register::RCX].map(|name| machine.get(name));
        let len: u64 = count * size as u64;
        match exposure.instruction.mnemonic() {
            _ if machine.flags & DOWNWARDS != 0 => self.report(rule, Leak::UnknownInstruction),
            Movsb | Movsd | Movsq => self.memory.copy(source, target, len),
            Stosb | Stosd | Stosq => {
                self.memory.fill(target, len, self.registers[0] & first(size) != 0);
            }
            _ => self.report(rule, Leak::UnknownInstruction),
        }
        if rule.promise != Promise::Fixed && self.memory.any(target, len) {
            self.check_promise(rule);
        }
    }
}
