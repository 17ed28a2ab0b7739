//! Copies of the dead stack and of the registers, taken as an operation returns.

use super::patch;
use crate::probe::Window;
use std::arch::{asm, naked_asm};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What the stack is filled with beforehand.
pub const PAINT: u64 = 0xa5a5_a5a5_a5a5_a5a5;

/// The XSAVE components of the vector and mask registers, and the bytes that they can take.
const VECTOR_COMPONENTS: u32 = 0b1110_0110;
const XSAVE_WORDS: usize = 4096 / 8;
const XMM_WORDS: std::ops::Range<usize> = 160 / 8..416 / 8;
const FIRST_EXTENDED_WORD: usize = 576 / 8;

static STACK_WORDS: AtomicUsize = AtomicUsize::new(0);
static STACK_COPY: AtomicUsize = AtomicUsize::new(0);
static REGISTER_COPY: AtomicUsize = AtomicUsize::new(0);

#[repr(C, align(64))]
struct Registers {
    xsave: [u64; XSAVE_WORDS],
    /// The caller-saved ones.
    general: [u64; 9],
}

#[unsafe(naked)]
extern "C" fn paint() {
    naked_asm!(
        "mov rcx, [rip + {words}]",
        "imul rdi, rcx, -8",
        "add rdi, rsp",
        "mov rax, {paint}",
        "rep stosq",
        ".irp r, eax,edx,esi,edi,r8d,r9d,r10d,r11d",
        "xor \\r, \\r",
        ".endr",
        "ret",
        words = sym STACK_WORDS,
        paint = const PAINT,
    );
}

#[unsafe(naked)]
extern "C" fn copy() {
    naked_asm!(
        "xchg rbx, [rip + {registers}]",
        ".set .Lslot, {general}",
        ".irp r, rax,rcx,rdx,rsi,rdi,r8,r9,r10,r11",
        "mov [rbx + .Lslot], \\r",
        ".set .Lslot, .Lslot + 8",
        ".endr",
        "xchg rbx, [rip + {registers}]",
        "mov rdi, [rip + {registers}]",
        "mov eax, {components}",
        "xor edx, edx",
        "xsave [rdi]",
        "mov rcx, [rip + {words}]",
        "imul rsi, rcx, -8",
        "add rsi, rsp",
        "mov rdi, [rip + {stack}]",
        "rep movsq",
        "ret",
        registers = sym REGISTER_COPY,
        general = const std::mem::offset_of!(Registers, general),
        components = const VECTOR_COMPONENTS,
        words = sym STACK_WORDS,
        stack = sym STACK_COPY,
    );
}

/// Functions push callee-saved registers, so the checker's own values must not be in them.
fn with_zeroed_registers(mut body: &mut dyn FnMut()) {
    extern "C" fn enter(body: &mut &mut dyn FnMut()) {
        body();
    }
    // SAFETY: this is a C call on an aligned stack. `rbx` and `rbp` are restored, and every other
    // register that changes is listed.
    unsafe {
        asm!(
            "push rbx",
            "push rbp",
            ".irp r, ebx,ebp,r12d,r13d,r14d,r15d",
            "xor \\r, \\r",
            ".endr",
            "call {enter}",
            "pop rbp",
            "pop rbx",
            enter = sym enter,
            in("rdi") &raw mut body,
            out("r12") _, out("r13") _, out("r14") _, out("r15") _,
            clobber_abi("C"),
        );
    }
}

pub struct Capture {
    /// From the deepest word that was written up to the caller's frame.
    pub stack: Vec<u64>,
    pub registers: Vec<u64>,
    /// A result that came back in registers, which any later call may push.
    pub result: Vec<u8>,
    /// With the clearing off, the instance that would have done it.
    pub clearing: u32,
}

impl Capture {
    /// Whether `word` is register `index` of the result.
    pub fn returned(&self, index: usize, word: u64) -> bool {
        self.result.chunks(8).nth(index).is_some_and(|part| word.to_le_bytes().starts_with(part))
    }
}

/// Runs an operation, and looks at `bytes` of stack below it. The thread must have them.
pub fn capture(bytes: usize, run: &mut dyn FnMut(Window)) -> Capture {
    let mut stack = vec![0; bytes / 8];
    let mut registers = Registers { xsave: [0; _], general: [0; _] };
    STACK_WORDS.store(stack.len(), Relaxed);
    STACK_COPY.store(stack.as_mut_ptr().expose_provenance(), Relaxed);
    REGISTER_COPY.store((&raw mut registers).expose_provenance(), Relaxed);
    with_zeroed_registers(&mut || run(Window { open: paint, close: copy }));

    let untouched = stack.iter().take_while(|&&word| word == PAINT).count();
    let Registers { xsave, general } = &registers;
    Capture {
        stack: stack[untouched..].to_vec(),
        registers: [&xsave[XMM_WORDS], &xsave[FIRST_EXTENDED_WORD..], general].concat(),
        result: Vec::new(),
        clearing: patch::last_called(),
    }
}
