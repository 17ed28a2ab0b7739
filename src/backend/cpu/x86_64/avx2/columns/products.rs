//! Whole products and their halves, a block at a time.
//!
//! Every operand and result has [`PAD`] more groups at each end. A function here returns `None` if
//! one is too short.

use super::blocks::{self, PAD, Sums};
use super::layout::{BLOCK, Digits, Layout, Parts, Register, each_column};
use crate::backend::kernels::lanes::Vector;
use core::marker::PhantomData;

/// The columns below the high half that are summed with it. All lower ones together are under
/// 2^-40 of its unit.
const GUARD: usize = 2;

/// Turns the sums of one block after another into groups of digits.
struct Carries<Y> {
    digits: Digits,
    carry: Register,
    /// The last column's product of high halves, which belongs to the next group.
    overlap: Register,
    layout: PhantomData<Y>,
}

impl<Y: Layout> Carries<Y> {
    #[inline(always)]
    fn new(digits: Digits) -> Self {
        let zero = digits.simd.splat(0);
        Self { digits, carry: zero, overlap: zero, layout: PhantomData }
    }

    /// The sum of whole parts may have wrapped round, but what is left of it fits.
    #[inline(always)]
    fn settle(&mut self, sums: Sums, addend: Option<&[Parts; BLOCK]>) -> [Parts; BLOCK] {
        let simd = self.digits.simd;
        let halves = each_column!(column => {
            let [lows, highs, all] = sums[column];
            let (low, high) = (simd.add(lows, self.overlap), simd.sub(simd.sub(all, lows), highs));
            self.overlap = highs;
            match addend {
                Some(groups) => [
                    simd.add(low, Y::as_sum(simd, groups[column][0])),
                    simd.add(high, Y::as_sum(simd, groups[column][1])),
                ],
                None => [low, high],
            }
        });
        Y::settle(self.digits, halves, &mut self.carry)
    }
}

/// The blocks that cover `len` groups of `padded`, from its place `start`.
#[inline(always)]
fn blocks_of(padded: &mut [Parts], start: usize, len: usize) -> Option<&mut [[Parts; BLOCK]]> {
    padded.get_mut(start..)?.as_chunks_mut().0.get_mut(..len.div_ceil(BLOCK))
}

/// Sets `wide` to `x y`. The groups above both are zero.
#[inline(always)]
pub(super) fn product<Y: Layout>(
    digits: Digits,
    groups: usize,
    wide: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
) -> Option<()> {
    let (simd, mut carries) = (digits.simd, Carries::<Y>::new(digits));
    for (index, out) in blocks_of(wide, PAD, 2 * groups)?.iter_mut().enumerate() {
        let sums = match BLOCK * index {
            first if first < groups => blocks::rising(simd, x, y, first + PAD),
            first => blocks::falling(simd, x, y, groups, first),
        };
        *out = carries.settle(sums?, None);
    }
    Some(())
}

/// Sets `wide` to `a^2`. The groups above `a` are zero.
#[inline(always)]
pub(super) fn square<Y: Layout>(
    digits: Digits,
    groups: usize,
    wide: &mut [Parts],
    a: &[Parts],
) -> Option<()> {
    let (simd, mut carries) = (digits.simd, Carries::<Y>::new(digits));
    for (index, out) in blocks_of(wide, PAD, 2 * groups)?.iter_mut().enumerate() {
        let sums = match BLOCK * index {
            first if first < groups => blocks::rising_square(simd, a, first / 2),
            first => blocks::falling_square(simd, a, groups, first / 2),
        };
        *out = carries.settle(sums?, None);
    }
    Some(())
}

/// Sets `out` to the low half of `x y`. The groups below `x` are zero.
/// The short block comes first, where it wastes least.
#[inline(always)]
pub(super) fn low_half<Y: Layout>(
    digits: Digits,
    groups: usize,
    out: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
) -> Option<()> {
    let (first_top, mut carries) = ((groups - 1) % BLOCK, Carries::<Y>::new(digits));
    for (index, out) in blocks_of(out, first_top, groups)?.iter_mut().enumerate() {
        *out = carries.settle(blocks::rising(digits.simd, x, y, first_top + BLOCK * index)?, None);
    }
    Some(())
}

/// Sets `out` to the high half of `x y + wide`, whose low half must be zero. The groups on both sides
/// of `x`, below `y` and above `wide` are zero. Those below `out` are left with arbitrary digits.
#[inline(always)]
pub(super) fn high_half<Y: Layout>(
    digits: Digits,
    groups: usize,
    out: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
    wide: &mut [Parts],
) -> Option<()> {
    let (simd, mut carries) = (digits.simd, Carries::<Y>::new(digits));
    // The columns that are left out would make the sum whole. Half a unit rounds it up in their place.
    let [_, top, _] = wide.get_mut(PAD + groups - 1)?;
    *top = simd.add(*top, simd.shift_left(simd.load(&Y::TOP_DIGIT), digits.bits - 1));

    let (first, len) = (groups - GUARD, groups + GUARD);
    let addends = blocks_of(wide, PAD + first, len)?;
    for (index, (out, addend)) in
        blocks_of(out, PAD - GUARD, len)?.iter_mut().zip(addends).enumerate()
    {
        let sums = blocks::falling(simd, x, y, groups, first + BLOCK * index)?;
        *out = carries.settle(sums, Some(addend));
    }
    Some(())
}
