//! Single-steps an operation, and before each instruction forks a copy for each kind of fault.

use iced_x86::{Decoder, DecoderOptions, Instruction, Register};
use std::arch::asm;
use std::ffi::{c_int, c_void};
use std::sync::Mutex;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{mem, ptr, slice};

const TRAP_FLAG: i64 = 1 << 8;
const HARMFUL: c_int = 77;

/// A copy that takes more CPU time than this is stuck in a loop.
const TIME_LIMIT_MICROSECONDS: i64 = 20_000;

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Skip,
    /// These damage the instruction's first register, before it runs.
    Zero,
    FlipBit,
}

#[derive(Default)]
pub struct Tally {
    pub trials: usize,
    /// Those that did harm, with the address of their instruction.
    pub harmful: Vec<(Fault, u64)>,
    is_copy: bool,
}

/// The operation never touches this or the heap, so the handler may.
static TALLY: Mutex<Tally> = Mutex::new(Tally { trials: 0, harmful: Vec::new(), is_copy: false });

/// Where a saved context keeps the first operand, if that is an integer register.
fn slot(instruction: &Instruction) -> Option<usize> {
    use libc::*;
    const SLOTS: [c_int; 16] = [
        REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI, REG_R8, REG_R9,
        REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15,
    ];
    let register: Register = instruction.op0_register().full_register();
    register.is_gpr64().then(|| SLOTS[register.number()] as usize)
}

extern "C" fn on_step(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the kernel passes the interrupted context.
    let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
    let address = registers[libc::REG_RIP as usize] as u64;
    // SAFETY: code is readable, and the operation's does not end a mapping.
    let code: &[u8] = unsafe { slice::from_raw_parts(address as *const u8, 15) };
    let instruction = Decoder::with_ip(64, code, address, DecoderOptions::NONE).decode();
    let mut tally = TALLY.lock().expect("the handler does not panic");
    if tally.is_copy {
        // It has popped flags that were saved before the fork.
        registers[libc::REG_EFL as usize] &= !TRAP_FLAG;
        return;
    }
    for fault in [Fault::Skip, Fault::Zero, Fault::FlipBit] {
        let (slot, value): (usize, i64) = match (fault, slot(&instruction)) {
            (Fault::Skip, _) => (libc::REG_RIP as usize, instruction.next_ip() as i64),
            (Fault::Zero, Some(slot)) => (slot, 0),
            (Fault::FlipBit, Some(slot)) => (slot, registers[slot] ^ 1 << (tally.trials % 5)),
            (_, None) => continue,
        };
        let mut status: c_int = 0;
        // SAFETY: the process has one thread. The copy damages only itself.
        unsafe {
            let copy = libc::fork();
            assert!(copy >= 0, "cannot fork");
            if copy == 0 {
                let mut limit: libc::itimerval = mem::zeroed();
                limit.it_value.tv_usec = TIME_LIMIT_MICROSECONDS;
                libc::setitimer(libc::ITIMER_PROF, &limit, ptr::null_mut());
                libc::close(libc::STDOUT_FILENO);
                libc::close(libc::STDERR_FILENO);
                registers[libc::REG_EFL as usize] &= !TRAP_FLAG;
                (registers[slot], tally.is_copy) = (value, true);
                return;
            }
            libc::waitpid(copy, &mut status, 0);
        }
        tally.trials += 1;
        if libc::WIFEXITED(status) && libc::WEXITSTATUS(status) == HARMFUL {
            tally.harmful.push((fault, address));
        }
    }
}

/// Tries every single fault in `operation`. A copy that crashes or hangs has released nothing.
pub fn campaign<R>(operation: &dyn Fn() -> R, is_harmful: &dyn Fn(&R) -> bool) -> Tally {
    // The first call looks up the CPU's features.
    assert!(!is_harmful(&operation()), "it does harm with no fault");
    // A fault can damage a register that the operation only saves for this function, so the verdict
    // must rest on none.
    static JUDGE: AtomicPtr<()> = AtomicPtr::new(ptr::null_mut());
    JUDGE.store(Box::into_raw(Box::new(is_harmful)).cast(), Ordering::SeqCst);
    let mut result: Option<R> = None;
    // SAFETY: the handler has the signature that SA_SIGINFO calls for. The assembly changes only the
    // trap flag.
    unsafe {
        libc::setrlimit(libc::RLIMIT_CORE, &mem::zeroed());
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_step as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGTRAP, &action, ptr::null_mut());
        asm!("pushfq", "or qword ptr [rsp], {}", "popfq", const TRAP_FLAG);
        result.replace(operation());
        asm!("pushfq", "and qword ptr [rsp], {}", "popfq", const !TRAP_FLAG);
    }
    let tally: Tally = mem::take(&mut TALLY.lock().expect("the handler does not panic"));
    if tally.is_copy {
        // SAFETY: this call stored a reference of that type there, and it is never freed.
        let is_harmful: &dyn Fn(&R) -> bool = unsafe { *JUDGE.load(Ordering::SeqCst).cast() };
        // SAFETY: the copy has nothing to clean up.
        unsafe { libc::_exit(if result.as_ref().is_some_and(is_harmful) { HARMFUL } else { 0 }) }
    }
    tally
}
