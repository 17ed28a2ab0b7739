//! The sums for four columns of a product of groups. Each part of a group has its own sum.
//!
//! An operand has [`PAD`] more groups at each end. A function here returns `None` if it is too short.
#![expect(unsafe_code)]

use super::layout::{BLOCK, Block, Parts, Register, each_column};
use crate::backend::common::vector::Vector;
use crate::backend::cpu::Avx2;
use crate::backend::cpu::intrinsics::intrinsics;
use core::arch::asm;
use core::arch::x86_64::{_mm256_add_epi64, _mm256_mul_epu32};

/// The groups beside an operand, which a block at its end may read.
pub(super) const PAD: usize = BLOCK - 1;

/// Adds `x[i] y[x.len() - 1 - i + column]` to each column, for every `i`.
#[target_feature(enable = "avx2")]
#[inline]
fn add_steps(sums: &mut Block, x: &[Parts], y: &[Parts]) -> Option<()> {
    let (x, y_end) = (x.as_ptr_range(), y.get(..x.len() + PAD)?.as_ptr_range().end);
    let [[a0, b0, c0], [a1, b1, c1], [a2, b2, c2], [a3, b3, c3]] = sums;
    macro_rules! part {
        ($offset:literal: $($sum:ident $column:literal),*) => {
            concat!(
                "vmovdqa {factor}, [{x} + ", $offset, "]\n",
                $(
                    "vpmuludq {product}, {factor}, [{y} + 96*(", $column, " - 4) + ", $offset, "]\n",
                    "vpaddq {", stringify!($sum), "}, {", stringify!($sum), "}, {product}\n",
                )*
            )
        };
    }
    // SAFETY: each turn reads the next group of `x`, and four of `y` that end one lower each time.
    // So the last turn reads its first four.
    unsafe {
        asm!(
            "cmp {x}, {x_end}",
            "je 3f",
            ".p2align 4",
            "2:",
            part!(0: a0 0, a1 1, a2 2, a3 3),
            part!(32: b0 0, b1 1, b2 2, b3 3),
            part!(64: c0 0, c1 1, c2 2, c3 3),
            "add {x}, 96",
            "sub {y}, 96",
            "cmp {x}, {x_end}",
            "jne 2b",
            "3:",
            x = inout(reg) x.start => _,
            x_end = in(reg) x.end,
            y = inout(reg) y_end => _,
            a0 = inout(ymm_reg) *a0, a1 = inout(ymm_reg) *a1, a2 = inout(ymm_reg) *a2, a3 = inout(ymm_reg) *a3,
            b0 = inout(ymm_reg) *b0, b1 = inout(ymm_reg) *b1, b2 = inout(ymm_reg) *b2, b3 = inout(ymm_reg) *b3,
            c0 = inout(ymm_reg) *c0, c1 = inout(ymm_reg) *c1, c2 = inout(ymm_reg) *c2, c3 = inout(ymm_reg) *c3,
            factor = out(ymm_reg) _,
            product = out(ymm_reg) _,
            // With `readonly` the compiler would spill operands across the loop, and not read them again.
            options(nostack),
        );
    }
    Some(())
}

impl Avx2 {
    intrinsics! {
        Avx2:
        add_product(sum: Register, x: Register, y: Register) -> Register =
            _mm256_add_epi64(sum, _mm256_mul_epu32(x, y));
    }
}

/// Adds `$x[$i] $y[$j]` to each `$column`.
macro_rules! add_products {
    ($simd:ident, $sums:ident, $x:ident, $y:ident; $($column:literal: $i:literal $j:literal),*) => {
        add_products!(@ 0, $simd, $sums, $x, $y; $($column: $i $j),*);
        add_products!(@ 1, $simd, $sums, $x, $y; $($column: $i $j),*);
        add_products!(@ 2, $simd, $sums, $x, $y; $($column: $i $j),*);
    };
    (@ $part:literal, $simd:ident, $sums:ident, $x:ident, $y:ident; $($column:literal: $i:literal $j:literal),*) => {$(
        $sums[$column][$part] = $simd.add_product($sums[$column][$part], $x[$i][$part], $y[$j][$part]);
    )*};
}

#[inline(always)]
fn zeros(simd: Avx2) -> Block {
    [[simd.splat(0); 3]; BLOCK]
}

#[inline(always)]
fn steps(_: Avx2, sums: &mut Block, x: &[Parts], y: &[Parts]) -> Option<()> {
    // SAFETY: the token proves AVX2.
    unsafe { add_steps(sums, x, y) }
}

#[inline(always)]
pub(super) fn added(simd: Avx2, x: Block, y: Block) -> Block {
    each_column!(column => {
        let ([x_low, x_high, x_all], [y_low, y_high, y_all]) = (x[column], y[column]);
        [simd.add(x_low, y_low), simd.add(x_high, y_high), simd.add(x_all, y_all)]
    })
}

#[inline(always)]
fn chunk<const N: usize>(operand: &[Parts], start: usize) -> Option<&[Parts; N]> {
    operand.get(start..)?.first_chunk()
}

/// The columns of `x y` that end with number `top`, in the half where they grow longer.
#[inline(always)]
pub(super) fn rising(simd: Avx2, x: &[Parts], y: &[Parts], top: usize) -> Option<Block> {
    let (mut sums, x_corner, y_corner) =
        (zeros(simd), chunk::<3>(x, top + 1)?, chunk::<3>(y, PAD)?);
    add_products!(simd, sums, x_corner, y_corner; 1: 0 0, 2: 0 1, 3: 0 2, 2: 1 0, 3: 1 1, 3: 2 0);
    steps(simd, &mut sums, x.get(PAD..PAD.max(top + 1))?, y.get(PAD..)?)?;
    Some(sums)
}

/// The columns from number `first` on, in the half where they grow shorter.
#[inline(always)]
pub(super) fn falling(
    simd: Avx2,
    x: &[Parts],
    y: &[Parts],
    groups: usize,
    first: usize,
) -> Option<Block> {
    let (start, end) = (PAD + first + 1 - groups, PAD + groups);
    let (mut sums, x_corner, y_corner) =
        (zeros(simd), chunk::<3>(x, start)?, chunk::<3>(y, groups)?);
    add_products!(simd, sums, x_corner, y_corner; 0: 0 2, 0: 1 1, 1: 1 2, 0: 2 0, 1: 2 1, 2: 2 2);
    let x = x.get(end.min(start + 3)..end)?;
    steps(simd, &mut sums, x, y.get(groups.checked_sub(x.len())?..)?)?;
    Some(sums)
}

/// The columns of `a^2` from number `2 middle` on, in the half where they grow longer.
#[inline(always)]
pub(super) fn rising_square(simd: Avx2, a: &[Parts], middle: usize) -> Option<Block> {
    let (mut sums, near) = (zeros(simd), chunk::<4>(a, PAD + middle)?);
    add_products!(simd, sums, near, near; 1: 0 1, 2: 0 2, 3: 0 3, 3: 1 2);
    steps(simd, &mut sums, a.get(PAD..PAD + middle)?, a.get(PAD + middle + 1..)?)?;
    let mut sums = added(simd, sums, sums);
    add_products!(simd, sums, near, near; 0: 0 0, 2: 1 1);
    Some(sums)
}

/// The same in the half where they grow shorter.
#[inline(always)]
pub(super) fn falling_square(
    simd: Avx2,
    a: &[Parts],
    groups: usize,
    middle: usize,
) -> Option<Block> {
    let (mut sums, near) = (zeros(simd), chunk::<3>(a, PAD + middle - 1)?);
    add_products!(simd, sums, near, near; 0: 0 2, 1: 1 2);
    let above = a.get(PAD + groups.min(middle + 2)..PAD + groups)?;
    steps(simd, &mut sums, above, a.get((PAD + middle - 1).checked_sub(above.len())?..)?)?;
    let mut sums = added(simd, sums, sums);
    add_products!(simd, sums, near, near; 0: 1 1, 2: 2 2);
    Some(sums)
}
