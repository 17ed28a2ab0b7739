//! Where the digits of spread values and of their moduli lie.
#![expect(unsafe_code)]

use crate::backend::cpu::x86_64::avx512::Avx512;
use crate::backend::cpu::x86_64::avx512::vector::{DIGIT_BITS, Register};
use crate::backend::interface::ParamsRef;
use crate::backend::kernels::lanes::Vector;
use crate::backend::kernels::room::Bits;

pub(super) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
pub(super) const SPARE_BITS: u32 = 64 - DIGIT_BITS;
pub(super) const LANES: usize = Avx512::LANES;

/// Holds 8192 bits. The registers that a width does not reach are optimised away.
pub(super) type Accumulator = [Register; 20];

/// Two slots to a limb leave zeros above the digits, which the kernel relies on.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Slots<const L: usize, const K: usize>([[[u64; L]; 2]; K]);

// SAFETY: any bits are valid. The alignment may add padding, but a value in a room is changed only
// through its slots, and never assigned whole.
unsafe impl<const L: usize, const K: usize> Bits for Slots<L, K> {}

impl<const L: usize, const K: usize> Slots<L, K> {
    pub(super) const ZERO: Self = Self([[[0; L]; 2]; K]);

    #[inline(always)]
    pub(super) fn get(&self) -> &[u64] {
        self.0.as_flattened().as_flattened()
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self) -> &mut [u64] {
        self.0.as_flattened_mut().as_flattened_mut()
    }

    #[inline(always)]
    pub(super) fn register(&self, simd: Avx512, index: usize) -> Register {
        simd.load(&self.get()[index * LANES..])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, simd: Avx512, index: usize, value: Register) {
        simd.store(&mut self.get_mut()[index * LANES..], value);
    }
}

pub(crate) struct SpreadEngine<'a, const L: usize, const K: usize> {
    pub(super) simd: Avx512,
    pub(super) moduli: &'a [ParamsRef<'a>],
    pub(super) n: Slots<L, K>,
    /// `n` without its lowest digit.
    pub(super) n_shifted: Slots<L, K>,
    /// In the top 52 bits, so that a wrapping product is a product modulo 2^52.
    pub(super) neg_inverse: [u64; K],
}

/// Repeats `$body` for each register in use. Loops this long are not always unrolled, and then the
/// accumulator lives in memory.
macro_rules! each_register {
    ($index:ident => $body:expr) => {
        each_register!(@ $index $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19)
    };
    (@ $index:ident $body:expr; $($value:literal)*) => {
        $(if const { $value < Self::REGISTERS } {
            const $index: usize = $value;
            $body
        })*
    };
}
pub(super) use each_register;

impl<const L: usize, const K: usize> SpreadEngine<'_, L, K> {
    pub(super) const DIGITS: usize = (64 * L + 2).div_ceil(DIGIT_BITS as usize);
    pub(super) const REGISTERS: usize = (K * Self::DIGITS).div_ceil(LANES);
}
