//! The instructions that the tracker knows. Any other instruction is a failure.

use iced_x86::{Instruction, Mnemonic};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Each byte of the result depends only on that byte of the operands, and on any flag that is read.
    Bytewise,
    /// Any byte of a result may depend on any operand.
    Mixing,
}

const BYTEWISE: &str = "mov movzx cmov* push pop and andn or xor not test
    movd movq movaps movups movapd movupd movdqa movdqu movntdq movntps
    movdqa32 movdqa64 movdqu8 movdqu16 movdqu32 movdqu64 kmovb kmovw kmovd kmovq
    pand pandn por pxor andps andnps orps xorps andpd andnpd orpd xorpd
    pandd pandq pandnd pandnq pord porq pxord pxorq pternlogd pternlogq";

/// A name that ends in `*` stands for all that start so.
const MIXING: &str = "add adc adcx adox sub sbb inc dec neg cmp lea mul imul mulx div idiv
    shl shr sar sal shld shrd shlx shrx sarx rol ror rorx bswap movbe
    bt bts btr btc bsf bsr tzcnt lzcnt popcnt blsi blsr blsmsk bzhi bextr
    movsx movsxd cbw cwde cdqe cwd cdq cqo xchg xadd cmpxchg set* stc clc cmc
    j* call ret leave nop endbr64 pause prefetch* sfence lfence mfence cpuid xgetbv syscall
    ldmxcsr stmxcsr
    stos* movsb movsw movsq movsd movss movlps movhps movlpd movhpd movlhps movhlps movddup
    movshdup movsldup movmsk* zeroupper zeroall
    padd* psub* pmul* pmadd* psll* psrl* psra* prol* pror* pshld* pshrd* pabs* psign* pmin* pmax*
    pcmpeq* pcmpgt* pcmpb pcmpw pcmpd pcmpq pcmpub pcmpuw pcmpud pcmpuq ptest* testps testpd psadbw
    plzcnt* popcnt* ppopcnt* pmov* pack* punpck* unpck* pshuf* shuf* perm* palignr align*
    pblend* blend* pbroadcast* broadcast* pinsr* pextr* insert* extract*
    pmaskmov* maskmovps maskmovpd pgather* gather* pscatter* scatter*
    kand* kor* kxor* kxnor* knot* kshift* kunpck* ktest* kadd*";

/// The mnemonic in lower case, without the `v` of AVX.
pub fn name(instruction: &Instruction) -> String {
    let mnemonic: Mnemonic = instruction.mnemonic();
    format!("{mnemonic:?}").to_lowercase().trim_start_matches('v').to_owned()
}

pub fn kind(name: &str) -> Option<Kind> {
    let matches = |pattern: &str| match pattern.strip_suffix('*') {
        Some(start) => name.starts_with(start),
        None => name == pattern,
    };
    let lists = [(BYTEWISE, Kind::Bytewise), (MIXING, Kind::Mixing)];
    lists.into_iter().find(|(list, _)| list.split_whitespace().any(matches)).map(|(_, kind)| kind)
}
