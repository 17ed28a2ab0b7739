//! The rules against the CPU: whatever a rule calls clean must not change with the tainted bytes.

use super::rule::{Bytes, Flow};
use super::{Rule, Tracker};
use crate::block::{Block, decode};
use crate::code_cache::CodeCache;
use crate::exposure::absorb;
use crate::interface::{Finding, Leak};
use crate::machine::{Machine, Turn};
use iced_x86::{Code, InstructionInfoFactory, Register, RflagsBits};
use std::arch::{is_x86_feature_detected, naked_asm};

/// Lists of instructions, each followed by `ret`. They reach memory through `rsi`.
macro_rules! samples {
    ($name:ident: $($line:literal),* $(,)?) => {
        #[unsafe(naked)]
        unsafe extern "C" fn $name() {
            naked_asm!($(concat!($line, "\nret"),)* "ud2", options(raw));
        }
    };
}

samples!(with_avx2:
    "mov rax, rbx", "mov eax, ebx", "mov ax, bx", "mov al, bh", "mov ah, bl", "mov [rsi + 3], ebx",
    "mov rax, [rsi + 5]", "movzx eax, bh", "movzx eax, word ptr [rsi]", "movsx rax, bl", "cdqe", "cqo",
    "and rax, rbx", "and eax, 0xff00", "and rax, -256", "or eax, 0xff", "or rax, -1", "xor eax, eax",
    "xor al, al", "xor [rsi], rax", "not ebx", "andn rax, rbx, rcx", "test eax, 0x100", "test al, bl",
    "add rax, rbx", "add [rsi], al", "adc rax, 0", "sbb eax, eax", "sbb al, al", "sub ebx, ebx",
    "sub rax, rbx", "cmp rax, [rsi]", "inc rax", "dec ebx", "neg rax", "adcx rax, rbx", "adox rax, rbx",
    "lea rax, [rbx + 8*rcx]", "lea eax, [rbx + 1]", "mul rbx", "mul bl", "imul rax, rbx",
    "mulx rax, rbx, [rsi]", "shl rax, 1", "shl rax, 8", "shl eax, 13", "shl rax, 45", "shr rax, 32",
    "shr eax, 31", "shr rax, 7", "shl bl, 3", "shr ah, 1", "sar rax, 40", "shl rax, cl", "shr bl, cl",
    "rol rax, cl", "rol eax, 8", "shld rax, rbx, cl", "shrd rax, rbx, 9", "sarx rax, rbx, rcx",
    "bswap eax", "bt rax, rbx", "bsf rax, rbx", "bsr eax, ebx", "bsr eax, eax", "add ah, bl",
    "sub ax, [rsi]", "tzcnt rax, rbx", "bzhi rax, rbx, rcx",
    "xchg rax, rbx", "cmovb rax, rbx", "cmovne eax, [rsi]", "sete al", "setl bh", "stc", "cmc",
    "movd xmm1, eax", "movq xmm1, xmm2", "movq [rsi], xmm1", "movq rax, xmm1", "movups xmm1, [rsi + 1]",
    "movups [rsi + 7], xmm1", "movsd xmm1, xmm2", "movss xmm1, xmm2", "movlps xmm1, [rsi]",
    "movhps xmm1, [rsi]", "movlhps xmm1, xmm2", "movhlps xmm1, xmm2", "pinsrw xmm1, eax, 2",
    "pxor xmm1, xmm1", "pand xmm1, xmm2", "pcmpeqd xmm1, xmm1", "punpcklqdq xmm1, xmm2",
    "vmovdqu xmm1, xmm2", "vmovdqu [rsi], ymm1", "vmovq xmm1, rax", "vpxor xmm1, xmm2, xmm2",
    "vpandn ymm1, ymm2, [rsi]", "vpsubq ymm1, ymm2, ymm2", "vpaddq ymm1, ymm2, ymm3",
    "vpmuludq ymm1, ymm2, ymm3", "vpbroadcastq ymm1, xmm2", "vinserti128 ymm1, ymm2, xmm3, 1",
    "vextracti128 [rsi], ymm1, 1", "vblendvps ymm1, ymm2, ymm3, ymm4", "vmovmskps eax, ymm1",
    "vptest ymm1, ymm2", "vcmptrueps ymm1, ymm2, ymm2", "vpmaskmovq [rsi], ymm1, ymm2", "vzeroupper",
    "vpand ymm1, ymm2, [rsi]", "vpand ymm1, ymm2, [rip + SAMPLE_MASK]", "andps xmm1, [rip + SAMPLE_MASK]",
    "vpmaskmovq ymm1, ymm2, [rsi]", "vpmaskmovq xmm1, xmm1, [rsi + 3]",
);

samples!(with_avx512:
    "vmovdqu64 zmm17, [rsi]", "vmovdqu64 ymm1, ymm17", "vmovdqa32 zmm1 {k1}, zmm2",
    "vmovdqa64 zmm1 {k1} {z}, zmm2", "vmovdqu8 [rsi] {k1}, ymm1", "vmovdqu64 [rsi] {k1}, zmm1",
    "vmovdqu32 zmm1 {k1}, [rsi]", "vpxord zmm1, zmm2, zmm2", "vpxorq zmm1 {k1}, zmm2, zmm2",
    "vpandq zmm1, zmm2, [rsi]{1to8}", "vpternlogq zmm1, zmm2, zmm3, 0x78",
    "vpternlogd zmm1, zmm1, zmm1, 0xff", "vpmadd52luq zmm1, zmm2, zmm3", "vpmadd52huq zmm1, zmm2, [rsi]",
    "vpsubd zmm1 {k1}, zmm2, zmm3", "valignq zmm1, zmm2, zmm3, 1", "vpbroadcastq zmm1, rax",
    "vpermt2q zmm1, zmm2, zmm3", "vptestmd k1, zmm1, zmm2", "vpcmpeqq k1 {k2}, zmm1, zmm1",
    "kmovw eax, k1", "kmovw k1, ebx", "kmovb k1, k2", "kmovq [rsi], k1", "kxorw k1, k2, k2",
    "kandw k1, k2, k3", "kortestw k1, k2", "vpandq zmm1, zmm2, [rip + SAMPLE_MASK]",
    "vpandq zmm1, zmm2, [rip + SAMPLE_MASK]{1to8}", "vpandq zmm1 {k1}, zmm2, [rip + SAMPLE_MASK]",
    "vpbroadcastq zmm1 {k1}, rax", "vpbroadcastd ymm1 {k1}, eax", "vpbroadcastq xmm1 {k1} {z}, rax",
    "vmovdqu64 ymm1 {k1} {z}, [rsi]", "vmovdqu32 xmm1 {k1} {z}, [rsi + 3]", "vmovdqu8 xmm1 {k1}, [rsi]",
);

samples!(with_constant_mask: "vpand ymm1, ymm2, [rip + SAMPLE_MASK]");
samples!(with_variable_mask: "vpand ymm1, ymm2, [rip + VARIABLE_MASK]");

#[repr(C, align(64))]
struct VectorMask([u64; 8]);

#[unsafe(no_mangle)]
static SAMPLE_MASK: VectorMask = VectorMask([0xff00, u64::MAX, 0, 1 << 63, 0, 1, 0, u64::MAX]);

#[unsafe(no_mangle)]
static mut VARIABLE_MASK: VectorMask = VectorMask([0; 8]);

/// Each flag, in iced's numbering and in the CPU's.
const FLAGS: [(u32, u32); 5] = [
    (RflagsBits::CF, 0),
    (RflagsBits::PF, 2),
    (RflagsBits::ZF, 6),
    (RflagsBits::SF, 7),
    (RflagsBits::OF, 11),
];
const MEMORY_WORDS: usize = 10;
const TRIALS: u64 = 300;

struct Bench {
    cache: CodeCache,
    tracker: Tracker,
    /// Each word of a register, but for the stack pointer and `rsi`.
    words: Vec<(Register, usize)>,
    memory: Box<[u64; MEMORY_WORDS]>,
}

fn random(seed: u64, position: usize) -> u64 {
    let mut digest = seed;
    (0..3).for_each(|_| absorb(&mut digest, position as u64 + 1));
    digest
}

/// Zeros and ones are common, since they decide carries and comparisons.
fn value(seed: u64, position: usize) -> u64 {
    [0, u64::MAX, random(seed, position)][(random(!seed, position) % 4).min(2) as usize]
}

fn bits_of_bytes(bytes: u64) -> u64 {
    (0..8).map(|byte| (bytes >> byte & 1) * (0xff << (8 * byte))).sum()
}

impl Bench {
    fn new(has_avx512: bool) -> Self {
        let general = (0..16u32).map(|number| Register::RAX + number);
        let (first, count) =
            if has_avx512 { (Register::ZMM0, 32) } else { (Register::YMM0, 16u32) };
        let masks = (0..if has_avx512 { 8u32 } else { 0 }).map(|number| Register::K0 + number);
        let words = (general.filter(|r| ![Register::RSP, Register::RSI].contains(r)))
            .chain((0..count).map(|number| first + number))
            .chain(masks)
            .flat_map(|register| (0..register.size() / 8).map(move |word| (register, word)));
        let (cache, tracker) = (CodeCache::new(), Tracker::new());
        Self { cache, tracker, words: words.collect(), memory: Box::new([0; _]) }
    }

    /// Runs the block on random values, whose tainted bytes are changed by `variation`. Returns the
    /// bits that are clean afterwards, or `None` if a taint was reported.
    fn clean_bits(&mut self, block: &Block, seed: u64, variation: u64) -> Option<Vec<u64>> {
        let (mut machine, address) = (Machine::new(), self.memory.as_mut_ptr() as u64);
        let Self { tracker, words, memory, cache } = self;
        let mut inputs = (0..).map(|position| {
            let bits = random(seed + 1, position);
            let taint = [1 << (bits >> 8 & 7), bits >> 8 & 0xff, 0, 0, 0][bits as usize % 5];
            (value(seed, position) ^ value(variation, position) & bits_of_bytes(taint), taint)
        });
        let slot = |register| usize::from(Bytes::of(register).unwrap().register);
        tracker.registers.fill(0);
        tracker.findings.clear();
        for (&(register, word), (value, taint)) in words.iter().zip(&mut inputs) {
            machine.set_word(register, word, value);
            tracker.registers[slot(register)] |= taint << (8 * word);
        }
        for (word, (value, taint)) in inputs.by_ref().take(MEMORY_WORDS).enumerate() {
            memory[word] = value;
            tracker.memory.set(address + 8 * word as u64, 0xff, taint);
        }
        tracker.flags = 0;
        for ((flag, bit), (value, taint)) in FLAGS.into_iter().zip(inputs) {
            machine.flags |= (value & 1) << bit;
            tracker.flags |= flag * (taint as u32 & 1);
        }
        machine.set(Register::RSI, address);

        let copy = match &block.body[..] {
            [] => block.last.copy.unwrap(),
            _ => block.copy,
        };
        if block.body.is_empty() {
            tracker.step_on(&machine, &block.last.rule, &block.last.exposure);
        }
        // SAFETY: the instruction touches only registers and `memory`.
        unsafe { machine.run(&Turn::wait(), copy, true) };
        if let [plain] = &block.body[..] {
            tracker.step(&plain.rule, plain.address(cache.log()[0]));
        }

        let in_registers = words.iter().map(|&(register, word)| {
            (machine.word(register, word), tracker.registers[slot(register)] >> (8 * word))
        });
        let in_memory = (0..MEMORY_WORDS)
            .map(|word| (memory[word], tracker.memory.get(address + 8 * word as u64, 8)));
        let in_flags = FLAGS
            .map(|(flag, bit)| (machine.flags >> bit & 1, u64::from(tracker.flags & flag != 0)));
        let outputs = in_registers.chain(in_memory).chain(in_flags);
        let clean = outputs.map(|(value, taint)| value & !bits_of_bytes(taint));
        let is_about_time =
            |finding: &Finding| matches!(finding.leak, Leak::UnlistedInstruction | Leak::Mxcsr);
        tracker.findings.iter().all(is_about_time).then(|| clean.collect())
    }

    /// The instructions whose rule, after `change`, misses a flow of taint.
    fn unsound(&mut self, samples: unsafe extern "C" fn(), change: fn(&mut Rule)) -> Vec<Code> {
        let (mut address, mut unsound) = (samples as *const () as u64, Vec::new());
        loop {
            // SAFETY: the samples are instructions, up to `ud2`.
            let instruction = unsafe { decode(address) }.0;
            if instruction.code() == Code::Ud2 {
                return unsound;
            }
            // SAFETY: as above.
            let mut block = unsafe { Block::translate(address, &mut self.cache) };
            block.body.iter_mut().for_each(|plain| change(&mut plain.rule));
            let pairs: Vec<_> = (0..TRIALS)
                .filter_map(|trial| {
                    let mut run = |variation| self.clean_bits(&block, 4 * trial, variation);
                    run(4 * trial + 2).zip(run(4 * trial + 3))
                })
                .collect();
            assert!(!pairs.is_empty(), "{:?} is always reported", instruction.code());
            if pairs.iter().any(|(first, second)| first != second) {
                unsound.push(instruction.code());
            }
            address = instruction.next_ip() + 1;
        }
    }
}

#[test]
#[ignore = "needs AVX-512 IFMA, or the emulator"]
fn the_rules_for_avx512_are_sound() {
    assert!(is_x86_feature_detected!("avx512ifma"));
    assert_eq!(Bench::new(true).unsound(with_avx512, |_| ()), []);
}

#[test]
fn clean_results_do_not_depend_on_tainted_operands() {
    let mut bench = Bench::new(is_x86_feature_detected!("avx512ifma"));
    assert_eq!(bench.unsound(with_avx2, |_| ()), []);

    let without_carries = bench.unsound(with_avx2, |rule| rule.flow = Flow::Bytewise(u64::MAX));
    assert!(without_carries.contains(&Code::Add_rm64_r64), "{without_carries:?}");
    let without_flags = bench.unsound(with_avx2, |rule| rule.flags_read = 0);
    assert!(without_flags.contains(&Code::Cmovb_r64_rm64), "{without_flags:?}");
}

#[test]
fn only_zeros_that_cannot_change_clear_a_taint() {
    let flow = |samples: unsafe extern "C" fn()| {
        // SAFETY: the samples start with an instruction.
        let instruction = unsafe { decode(samples as *const () as u64) }.0;
        Rule::of(&instruction, InstructionInfoFactory::new().info(&instruction)).flow
    };
    assert!(flow(with_constant_mask) == Flow::Bytewise(0x8000_ff02));
    assert!(flow(with_variable_mask) == Flow::Bytewise(u64::MAX));

    let one_byte_short = |rule: &mut Rule| rule.flow = Flow::Bytewise(0x8000_ff00);
    assert_eq!(Bench::new(false).unsound(with_constant_mask, one_byte_short).len(), 1);
}
