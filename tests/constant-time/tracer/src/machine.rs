//! The registers of the traced code, and the switch to and from it.

use iced_x86::Register;
use std::arch::x86_64::__cpuid_count;
use std::arch::{asm, naked_asm};
use std::mem::offset_of;
use std::sync::atomic::AtomicU64;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

// The components of an XSAVE area (Intel SDM, volume 1, chapter 13).
const XMM: usize = 1;
const YMM_HIGH: usize = 2;
const OPMASK: usize = 5;
const ZMM_HIGH: usize = 6;
const ZMM_16_UP: usize = 7;
const COMPONENTS: u32 = 1 << XMM | 1 << YMM_HIGH | 1 << OPMASK | 1 << ZMM_HIGH | 1 << ZMM_16_UP;
const MXCSR_WORD: usize = 3;
const IN_USE_WORD: usize = 64;

/// The first word of each component.
static OFFSETS: LazyLock<[usize; 8]> = LazyLock::new(|| {
    std::array::from_fn(|component| match component {
        XMM => 20,
        _ => __cpuid_count(0xd, component as u32).ebx as usize / 8,
    })
});

// While a block runs, every register is its own, so these cannot be local to a thread.
static CODE: AtomicU64 = AtomicU64::new(0);
static OWN_STACK: AtomicU64 = AtomicU64::new(0);
static THEIR_STACK: AtomicU64 = AtomicU64::new(0);

/// The right to run blocks. One thread has it at a time, since the switch uses the statics above.
pub struct Turn(#[expect(dead_code, reason = "it is only held")] MutexGuard<'static, ()>);

impl Turn {
    pub fn wait() -> Self {
        static LOCK: Mutex<()> = Mutex::new(());
        Self(LOCK.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[derive(Clone)]
#[repr(C, align(64))]
pub struct Machine {
    extended: [u64; 512],
    /// In the order of their encodings.
    pub general: [u64; 16],
    pub flags: u64,
}

/// Loads the general registers and the flags, and jumps to `code`.
#[unsafe(naked)]
unsafe extern "C" fn enter(machine: &mut Machine, code: u64) {
    naked_asm!(
        ".irp r, rbx,rbp,r12,r13,r14,r15,rdi",
        "push \\r",
        ".endr",
        "mov [rip + {own_stack}], rsp",
        "mov [rip + {code}], rsi",
        "push qword ptr [rdi + {flags}]",
        "popfq",
        ".set .Lload, {general}",
        ".irp r, rax,rcx,rdx,rbx,rsp,rbp,rsi,r8,r8,r9,r10,r11,r12,r13,r14,r15",
        "mov \\r, [rdi + .Lload]",
        ".set .Lload, .Lload + 8",
        ".endr",
        "mov rdi, [rdi + {general} + 8*7]",
        "jmp [rip + {code}]",
        own_stack = sym OWN_STACK,
        code = sym CODE,
        general = const offset_of!(Machine, general),
        flags = const offset_of!(Machine, flags),
    );
}

/// Where a block jumps at its end. It stores the registers, and returns from [`enter`].
#[unsafe(naked)]
pub unsafe extern "C" fn leave() {
    naked_asm!(
        "mov [rip + {their_stack}], rsp",
        "mov rsp, [rip + {own_stack}]",
        "push rdi",
        "mov rdi, [rsp + 8]",
        ".set .Lstore, {general}",
        ".irp r, rax,rcx,rdx,rbx,rsp,rbp,rsi,rdi,r8,r9,r10,r11,r12,r13,r14,r15",
        "mov [rdi + .Lstore], \\r",
        ".set .Lstore, .Lstore + 8",
        ".endr",
        "pop qword ptr [rdi + {general} + 8*7]",
        "mov rax, [rip + {their_stack}]",
        "mov [rdi + {general} + 8*4], rax",
        "pushfq",
        "pop qword ptr [rdi + {flags}]",
        ".irp r, rdi,r15,r14,r13,r12,rbp,rbx",
        "pop \\r",
        ".endr",
        "ret",
        own_stack = sym OWN_STACK,
        their_stack = sym THEIR_STACK,
        general = const offset_of!(Machine, general),
        flags = const offset_of!(Machine, flags),
    );
}

impl Machine {
    pub fn new() -> Self {
        let mut machine = Self { extended: [0; _], general: [0; _], flags: 0 };
        machine.extended[MXCSR_WORD] = 0x1f80;
        machine
    }

    /// # Safety
    ///
    /// `code` ends in a jump to [`leave`], and is sound to run with these registers. Unless it
    /// `uses_vectors`, it leaves the vector and mask registers alone.
    pub unsafe fn run(&mut self, _: &Turn, code: u64, uses_vectors: bool) {
        // SAFETY: the caller's promise. The XSAVE area is aligned, and is first in the machine.
        unsafe {
            if !uses_vectors {
                return enter(self, code);
            }
            asm!(
                "xrstor [rdi]",
                "call {enter}",
                "mov eax, {components}",
                "xor edx, edx",
                "xsave [rdi]",
                "vzeroupper",
                enter = sym enter,
                components = const COMPONENTS,
                in("rdi") self,
                in("rsi") code,
                in("eax") COMPONENTS,
                in("edx") 0,
                clobber_abi("C"),
            );
        }
    }

    /// A general register, or the base of a segment.
    pub fn get(&self, register: Register) -> u64 {
        match register {
            Register::FS => {
                let base: u64;
                // SAFETY: on Linux the first word of the thread's block holds its address.
                unsafe { asm!("mov {}, fs:[0]", out(reg) base, options(readonly, nostack)) };
                base
            }
            Register::CS | Register::DS | Register::ES | Register::SS => 0,
            _ => {
                assert!(register.is_gpr(), "cannot read {register:?}");
                let full: u64 = self.general[register.full_register().number()];
                full >> (8 * first_byte(register)) & u64::MAX >> (64 - 8 * register.size())
            }
        }
    }

    pub fn set(&mut self, register: Register, value: u64) {
        assert!(register.is_gpr64());
        self.general[register.number()] = value;
    }

    /// The component and the position of a word of a vector or mask register.
    fn locate(register: Register, word: usize) -> (usize, usize) {
        let (component, index) = match (register.number(), word) {
            (number, _) if register.is_k() => (OPMASK, number),
            (number @ 16.., _) => (ZMM_16_UP, 8 * (number - 16) + word),
            (number, 0..2) => (XMM, 2 * number + word),
            (number, 2..4) => (YMM_HIGH, 2 * number + word - 2),
            (number, _) => (ZMM_HIGH, 4 * number + word - 4),
        };
        (component, OFFSETS[component] + index)
    }

    /// A word of any register. A component that is not in use is zero, and may not have been saved.
    pub fn word(&self, register: Register, word: usize) -> u64 {
        if !register.is_k() && !register.is_vector_register() {
            return self.get(register);
        }
        let (component, index) = Self::locate(register, word);
        if self.extended[IN_USE_WORD] >> component & 1 == 0 { 0 } else { self.extended[index] }
    }

    #[cfg(test)]
    pub fn set_word(&mut self, register: Register, word: usize, value: u64) {
        if register.is_gpr() {
            return self.set(register, value);
        }
        let (component, index) = Self::locate(register, word);
        self.extended[IN_USE_WORD] |= 1 << component;
        self.extended[index] = value;
    }

    /// For iced's `virtual_address`: a register, or one element of a vector of indices.
    pub fn address_part(&self, register: Register, element: usize, size: usize) -> Option<u64> {
        Some(match register.is_vector_register() {
            true => self.word(register, element * size / 8) >> (element * size % 8 * 8),
            false => self.get(register),
        })
    }
}

/// Where a register starts in its full one.
pub fn first_byte(register: Register) -> usize {
    usize::from(matches!(register, Register::AH | Register::BH | Register::CH | Register::DH))
}
