//! How digits lie in registers.
#![expect(unsafe_code)]

use crate::backend::common::vector::Vector;
use crate::backend::cpu::Avx2;
use crate::backend::interface::{Job, MODULO_SQUARE};
use core::arch::x86_64::__m256i;
use crypto_bigint::Word;

pub(super) type Register = __m256i;

/// A group of digits as the multiplier reads it: its low half, its high half, and their sum. The
/// product of two groups then takes three instructions in place of four.
pub(super) type Parts = [Register; 3];

/// The columns whose sums fill twelve of the sixteen registers.
pub(super) const BLOCK: usize = 4;

pub(super) type Block = [Parts; BLOCK];

/// How a value is cut into groups of digits.
#[derive(Clone, Copy)]
pub(crate) struct Grouping {
    pub(super) groups: usize,
    pub(super) bits: u32,
}

impl Grouping {
    /// The longest digits whose columns fit in 64 bits, and enough of them for four spare bits.
    pub(crate) const fn of<Y: Arrangement>(limbs: usize, job: Job) -> Self {
        let (mut bits, products): (u32, usize) = (29, if job == MODULO_SQUARE { 2 } else { 1 });
        loop {
            let groups = (limbs * Word::BITS as usize + 4).div_ceil(Y::GROUP * bits as usize);
            // A column has so many products for each digit. All else in it is less than one more.
            if products * groups * Y::GROUP < 1 << (64 - 2 * bits) {
                return Self { groups, bits };
            }
            bits -= 1;
        }
    }

    /// The registers of a value in a table.
    pub(super) const fn registers<Y: Arrangement>(self) -> usize {
        (self.groups * Y::GROUP * Y::LANES).div_ceil(size_of::<Register>() / size_of::<u32>())
    }
}

/// Splits sums into digits and carries.
#[derive(Clone, Copy)]
pub(crate) struct Splitter {
    pub(super) simd: Avx2,
    pub(super) bits: u32,
}

impl Splitter {
    #[inline(always)]
    pub(super) fn digit(self, sum: Register) -> Register {
        self.simd.and(sum, self.simd.splat((1 << self.bits) - 1))
    }

    #[inline(always)]
    pub(super) fn carry(self, sum: Register) -> Register {
        self.simd.shift_right(sum, self.bits)
    }
}

/// In a table, a value is *packed*: each digit takes 32 bits.
pub(crate) trait Arrangement {
    /// The values that are worked on at once.
    const LANES: usize;
    /// The digits of one value in a group.
    const GROUP: usize;
    const WINDOW_BITS: u32;
    /// Half a group whose lowest digit is 1.
    const LOW_DIGIT: [u64; 4];
    /// Half a group whose top digit is 1, as far as [`Self::as_sum`] reads it.
    const TOP_DIGIT: [u64; 4];

    /// The place of a digit among the 32-bit pieces of a packed value.
    fn place(lane: usize, digit: usize) -> usize;

    /// `groups` may be longer than the value, and is zero there.
    fn unpack(simd: Avx2, groups: &mut [Parts], packed: &[Register]);

    fn pack(simd: Avx2, packed: &mut [Register], groups: &[Parts]);

    /// Half of a group that came from [`Self::finish`], in the form of a column's sum.
    fn as_sum(simd: Avx2, half: Register) -> Register;

    /// Starts to turn the sums for the halves of some groups into digits. `carry` starts at zero,
    /// and only one of this and [`Self::finish`] uses it.
    fn settle(
        splitter: Splitter,
        sums: [[Register; 2]; BLOCK],
        carry: &mut Register,
        out: &mut Block,
    );

    /// Completes that. It is a pass of its own, since one long chain of operations would stall the CPU.
    #[inline(always)]
    fn finish(_: Splitter, _carry: &mut Register, _out: &mut Block) {}
}

/// The parts of a group that has its low half in the low 32 bits of each lane, and its high half
/// above. The multiplier ignores what is left above each part.
#[inline(always)]
pub(super) fn parts_of(simd: Avx2, both: Register) -> Parts {
    let high = simd.shift_right(both, 32);
    [both, high, simd.add(both, high)]
}

#[inline(always)]
pub(super) fn words_of(registers: &mut [Register]) -> &mut [Word] {
    let count = size_of_val(registers) / size_of::<Word>();
    // SAFETY: a register is aligned words, and any bits are valid for both.
    unsafe { core::slice::from_raw_parts_mut(registers.as_mut_ptr().cast(), count) }
}

/// An array of `$body` for each `$index` of a block. A closure might not be inlined, and would then
/// miss the instruction set.
macro_rules! each_column {
    ($index:ident => $body:expr) => { each_column!(@ $index $body; 0 1 2 3) };
    (@ $index:ident $body:expr; $($value:literal)*) => {
        [$({
            let $index: usize = $value;
            $body
        }),*]
    };
}
pub(super) use each_column;
