//! Whole products and their halves, a block at a time.
//!
//! Every operand and result has [`PAD`] more groups at each end. A function here returns `None` if
//! one is too short.

use super::blocks::{self, PAD};
use super::layout::{Arrangement, BLOCK, Block, Parts, Register, Splitter, each_column};
use crate::backend::common::vector::Vector;
use crate::backend::cpu::Avx2;

/// The columns below the high half that are summed with it. All lower ones together are under
/// 2^-40 of its unit.
const GUARD: usize = 2;

/// The sums for the halves of each group. That of whole parts may have wrapped round, but what is left
/// of it fits. `overlap` is the last column's product of high halves, which belongs to the next group.
#[inline(always)]
fn halves<Y: Arrangement>(
    simd: Avx2,
    sums: Block,
    overlap: &mut Register,
    addend: Option<&Block>,
) -> [[Register; 2]; BLOCK] {
    each_column!(column => {
        let [lows, highs, all] = sums[column];
        let (low, high) = (simd.add(lows, *overlap), simd.sub(simd.sub(all, lows), highs));
        *overlap = highs;
        match addend {
            Some(groups) => [
                simd.add(low, Y::as_sum(simd, groups[column][0])),
                simd.add(high, Y::as_sum(simd, groups[column][1])),
            ],
            None => [low, high],
        }
    })
}

/// Sets each block of `out` to the digits of `sums(its number)`, plus that block of `addends`.
#[inline(always)]
fn fill<Y: Arrangement>(
    splitter: Splitter,
    out: &mut [Block],
    addends: Option<&[Block]>,
    sums: impl Fn(usize) -> Option<Block>,
) -> Option<()> {
    let (mut carry, mut overlap) = (splitter.simd.splat(0), splitter.simd.splat(0));
    for (index, block) in out.iter_mut().enumerate() {
        let addend = match addends {
            Some(addends) => Some(addends.get(index)?),
            None => None,
        };
        let halves = halves::<Y>(splitter.simd, sums(index)?, &mut overlap, addend);
        Y::settle(splitter, halves, &mut carry, block);
    }
    for block in out {
        Y::finish(splitter, &mut carry, block);
    }
    Some(())
}

/// The blocks that cover `len` groups of `padded`, from its place `start`.
#[inline(always)]
fn blocks_of(padded: &mut [Parts], start: usize, len: usize) -> Option<&mut [Block]> {
    padded.get_mut(start..)?.as_chunks_mut().0.get_mut(..len.div_ceil(BLOCK))
}

/// Block number `index` of the columns of `x y`. The groups above both are zero.
#[inline(always)]
fn product_block(simd: Avx2, groups: usize, [x, y]: [&[Parts]; 2], index: usize) -> Option<Block> {
    match BLOCK * index {
        first if first < groups => blocks::rising(simd, x, y, first + PAD),
        first => blocks::falling(simd, x, y, groups, first),
    }
}

/// Sets `wide` to `x y`. The groups above both are zero.
#[inline(always)]
pub(super) fn product<Y: Arrangement>(
    splitter: Splitter,
    groups: usize,
    wide: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
) -> Option<()> {
    fill::<Y>(
        splitter,
        blocks_of(wide, PAD, 2 * groups)?,
        None,
        #[inline(always)]
        |index| product_block(splitter.simd, groups, [x, y], index),
    )
}

/// Sets `wide` to two products plus `addend`, which is as long. With no `second`, the `first` counts twice.
#[inline(always)]
pub(super) fn two_products<Y: Arrangement>(
    splitter: Splitter,
    groups: usize,
    wide: &mut [Parts],
    first: [&[Parts]; 2],
    second: Option<[&[Parts]; 2]>,
    addend: &mut [Parts],
) -> Option<()> {
    let simd = splitter.simd;
    fill::<Y>(
        splitter,
        blocks_of(wide, PAD, 2 * groups)?,
        Some(blocks_of(addend, PAD, 2 * groups)?),
        #[inline(always)]
        |index| {
            let sums = product_block(simd, groups, first, index)?;
            Some(match second {
                Some(second) => {
                    blocks::added(simd, sums, product_block(simd, groups, second, index)?)
                }
                None => blocks::added(simd, sums, sums),
            })
        },
    )
}

/// Sets `wide` to `a^2`. The groups above `a` are zero.
#[inline(always)]
pub(super) fn square<Y: Arrangement>(
    splitter: Splitter,
    groups: usize,
    wide: &mut [Parts],
    a: &[Parts],
) -> Option<()> {
    fill::<Y>(
        splitter,
        blocks_of(wide, PAD, 2 * groups)?,
        None,
        #[inline(always)]
        |index| match BLOCK * index {
            first if first < groups => blocks::rising_square(splitter.simd, a, first / 2),
            first => blocks::falling_square(splitter.simd, a, groups, first / 2),
        },
    )
}

/// Sets `out` to the low half of `x y`. The groups below `x` are zero.
/// The short block comes first, where it wastes least.
#[inline(always)]
pub(super) fn low_half<Y: Arrangement>(
    splitter: Splitter,
    groups: usize,
    out: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
) -> Option<()> {
    let first_top = (groups - 1) % BLOCK;
    fill::<Y>(
        splitter,
        blocks_of(out, first_top, groups)?,
        None,
        #[inline(always)]
        |index| blocks::rising(splitter.simd, x, y, first_top + BLOCK * index),
    )
}

/// Sets `out` to the high half of `x y + wide`, whose low half must be zero. The groups on both sides
/// of `x`, below `y` and above `wide` are zero. Those below `out` are left with arbitrary digits.
#[inline(always)]
pub(super) fn high_half<Y: Arrangement>(
    splitter: Splitter,
    groups: usize,
    out: &mut [Parts],
    x: &[Parts],
    y: &[Parts],
    wide: &mut [Parts],
) -> Option<()> {
    let simd = splitter.simd;
    // The columns that are left out would make the sum whole. Half a unit rounds it up in their place.
    let [_, top, _] = wide.get_mut(PAD + groups - 1)?;
    *top = simd.add(*top, simd.shift_left(simd.load(&Y::TOP_DIGIT), splitter.bits - 1));

    let (first, len) = (groups - GUARD, groups + GUARD);
    let addends = blocks_of(wide, PAD + first, len)?;
    fill::<Y>(
        splitter,
        blocks_of(out, PAD - GUARD, len)?,
        Some(addends),
        #[inline(always)]
        |index| blocks::falling(simd, x, y, groups, first + BLOCK * index),
    )
}
