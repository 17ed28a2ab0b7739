//! Jumps, calls and returns, carried out on a [`Machine`].

use crate::machine::Machine;
use iced_x86::{Code, ConditionCode, FlowControl, Instruction, OpKind, Register};

fn holds(condition: ConditionCode, flags: u64) -> bool {
    let [carry, parity, zero, sign, overflow] = [0, 2, 6, 7, 11].map(|bit| flags >> bit & 1 == 1);
    match condition {
        ConditionCode::None => panic!("a jump has an unknown condition"),
        ConditionCode::o => overflow,
        ConditionCode::no => !overflow,
        ConditionCode::b => carry,
        ConditionCode::ae => !carry,
        ConditionCode::e => zero,
        ConditionCode::ne => !zero,
        ConditionCode::be => carry || zero,
        ConditionCode::a => !carry && !zero,
        ConditionCode::s => sign,
        ConditionCode::ns => !sign,
        ConditionCode::p => parity,
        ConditionCode::np => !parity,
        ConditionCode::l => sign != overflow,
        ConditionCode::ge => sign == overflow,
        ConditionCode::le => zero || sign != overflow,
        ConditionCode::g => !zero && sign == overflow,
    }
}

/// # Safety
///
/// The machine's stack has room.
pub unsafe fn push(machine: &mut Machine, word: u64) {
    let top: u64 = machine.get(Register::RSP) - 8;
    machine.set(Register::RSP, top);
    // SAFETY: the caller's promise.
    unsafe { (top as *mut u64).write(word) };
}

/// # Safety
///
/// The machine's stack holds a word.
pub unsafe fn pop(machine: &mut Machine) -> u64 {
    let top: u64 = machine.get(Register::RSP);
    machine.set(Register::RSP, top + 8);
    // SAFETY: the caller's promise.
    unsafe { (top as *const u64).read() }
}

/// Does what `instruction` would, and returns the address of the next one.
///
/// # Safety
///
/// The instruction would be sound to run on this machine.
pub unsafe fn transfer(instruction: &Instruction, machine: &mut Machine) -> u64 {
    if instruction.code() == Code::Retnq {
        // SAFETY: the caller's promise, here and below.
        return unsafe { pop(machine) };
    }
    let target: u64 = match (instruction.op_count(), instruction.op0_kind()) {
        (1, OpKind::NearBranch64) => instruction.near_branch64(),
        (1, OpKind::Register) => machine.get(instruction.op0_register()),
        (1, OpKind::Memory) => {
            let slot = instruction.virtual_address(0, 0, |part, _, _| Some(machine.get(part)));
            // SAFETY: as above.
            unsafe { (slot.expect("every register is known") as *const u64).read_unaligned() }
        }
        _ => panic!("cannot follow {:?} at {:#x}", instruction.code(), instruction.ip()),
    };
    let is_taken: bool = match instruction.flow_control() {
        FlowControl::UnconditionalBranch | FlowControl::IndirectBranch => true,
        FlowControl::Call | FlowControl::IndirectCall => {
            // SAFETY: as above.
            unsafe { push(machine, instruction.next_ip()) };
            true
        }
        _ if instruction.code() == Code::Jrcxz_rel8_64 => machine.get(Register::RCX) == 0,
        _ if instruction.is_jcc_short_or_near() => {
            holds(instruction.condition_code(), machine.flags)
        }
        _ => panic!("cannot follow {:?} at {:#x}", instruction.code(), instruction.ip()),
    };
    if is_taken { target } else { instruction.next_ip() }
}
