//! The part of QEMU's plugin interface that the tracer calls. Debian ships no header for it.

use std::ffi::{c_char, c_int, c_uint, c_void};

pub type Id = u64;
pub type Block = *mut c_void;
pub type Instruction = *mut c_void;
pub type Data = *mut c_void;

pub const NO_REGISTERS: c_int = 0;
pub const READS_AND_WRITES: c_int = 3;

unsafe extern "C" {
    pub fn qemu_plugin_register_vcpu_tb_trans_cb(id: Id, callback: unsafe extern "C" fn(Id, Block));
    pub fn qemu_plugin_register_vcpu_tb_exec_cb(
        block: Block,
        callback: unsafe extern "C" fn(c_uint, Data),
        flags: c_int,
        data: Data,
    );
    pub fn qemu_plugin_register_vcpu_mem_cb(
        instruction: Instruction,
        callback: unsafe extern "C" fn(c_uint, u32, u64, Data),
        flags: c_int,
        kinds: c_int,
        data: Data,
    );
    pub safe fn qemu_plugin_mem_is_store(info: u32) -> bool;
    pub fn qemu_plugin_tb_vaddr(block: Block) -> u64;
    pub fn qemu_plugin_tb_n_insns(block: Block) -> usize;
    pub fn qemu_plugin_tb_get_insn(block: Block, index: usize) -> Instruction;
    pub fn qemu_plugin_insn_data(instruction: Instruction) -> *const u8;
    pub fn qemu_plugin_insn_size(instruction: Instruction) -> usize;
    pub fn qemu_plugin_insn_symbol(instruction: Instruction) -> *const c_char;
}
