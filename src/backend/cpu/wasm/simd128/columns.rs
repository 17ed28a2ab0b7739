//! Montgomery products, a block of columns at a time.
//!
//! The widening products of SIMD128 read packed 32-bit digits. So `K` values are interleaved digit by
//! digit, and four registers sum `8 / K` columns of each. What is left of a block is a small triangle
//! in which each quotient digit waits for the one before, and that is scalar.
#![expect(unsafe_code)]

use super::vector::hidden_zero;
use crate::backend::cpu::wasm::packed::Cut;
use core::arch::wasm32::*;
use core::array;
use core::ops::Range;

/// Zero digits on each side of an operand, which the edges of a block read.
const PAD: usize = 8;

impl Cut {
    /// Where operand number `slot` starts in the scratch space, or where the ones before it end.
    pub(super) const fn start(self, slot: usize) -> usize {
        PAD + slot * (self.span() + PAD)
    }
}

pub(super) const MODULUS: usize = 0;
const QUOTIENT: usize = 1;
/// The first slot for operands.
pub(super) const FREE: usize = 2;

/// What to reduce, by the slots of its operands.
#[derive(Clone, Copy)]
pub(super) enum Sum {
    Square(usize),
    Product([usize; 2]),
    /// Twice a product, and the quotient of the last reduction.
    TwiceAndQuotient([usize; 2]),
    /// Two products, and that quotient.
    TwoAndQuotient([usize; 2], [usize; 2]),
}

type Sums = [v128; 4];

/// Repeats `$body` with `$index` from 0 to 7. In a loop, the columns would not stay in registers.
macro_rules! each_column {
    ($index:ident => $body:expr) => { each_column!(@ $index $body; 0 1 2 3 4 5 6 7) };
    (@ $index:ident $body:expr; $($value:literal)*) => {
        $({
            let $index: usize = $value;
            $body
        })*
    };
}

/// Operands of `K` interleaved values, each between zeros.
pub(super) struct Columns<'a, const K: usize> {
    pub(super) cut: Cut,
    pub(super) neg_inverses: [u32; K],
    pub(super) scratch: &'a mut [[u32; K]],
}

/// Four digits. The read is volatile, or else the compiler would widen each half as it loads it,
/// and multiply by the slow `i64x2.mul`.
///
/// # Safety
///
/// Sixteen bytes from `digits` on must be readable.
#[inline(always)]
unsafe fn read(digits: *const u32) -> v128 {
    #[derive(Clone, Copy)]
    #[repr(C, packed(4))]
    struct Unaligned(v128);
    // SAFETY: the caller vouches for the bytes, and they have the alignment of a digit.
    unsafe { digits.cast::<Unaligned>().read_volatile().0 }
}

impl<const K: usize> Columns<'_, K> {
    /// The columns of a block.
    const WIDTH: usize = 8 / K;

    /// Adds `x[column - i] y[i]` to each column of the block from `first` on, for each `i` of
    /// `rows`. Both its ends are even.
    #[inline(always)]
    fn add_rows(
        &self,
        sums: &mut Sums,
        [x, y]: [usize; 2],
        first: usize,
        rows: Range<usize>,
    ) -> Option<()> {
        let (x, y) = (self.cut.start(x) + first, self.cut.start(y));
        let ys = self.scratch.get(y + rows.start..y + rows.end)?;
        let xs = self.scratch.get(x - rows.end..)?.get(..ys.len() + Self::WIDTH)?;
        let zero = hidden_zero();
        let mut window = xs.as_ptr().cast::<u32>().wrapping_add(ys.len() * K);
        for pair in ys.as_chunks::<2>().0 {
            // SAFETY: `window` starts `WIDTH` digits, or 32 bytes, before the end of `xs`. It moves
            // down by one digit for each of `ys`, and so ends at the start.
            window = unsafe { window.sub(2 * K) };
            for (row, digit) in pair.iter().enumerate() {
                let digit = match K {
                    1 => u32x4_splat(digit[0]),
                    _ => u64x2_splat(u64::from(digit[0]) | u64::from(digit[K - 1]) << 32),
                };
                // The compiler would widen a known splat before it multiplies.
                let digit = v128_xor(digit, zero);
                for half in 0..2 {
                    // SAFETY: the 32 bytes end no later than those of the window before this move.
                    let x = unsafe { read(window.add((2 - row) * K + 4 * half)) };
                    let (low, high) = (2 * half, 2 * half + 1);
                    sums[low] = u64x2_add(sums[low], u64x2_extmul_low_u32x4(x, digit));
                    sums[high] = u64x2_add(sums[high], u64x2_extmul_high_u32x4(x, digit));
                }
            }
        }
        Some(())
    }

    /// Eight digits of a slot from `index` on.
    #[inline(always)]
    fn block(&self, slot: usize, index: usize) -> Option<&[[u32; K]; 8]> {
        self.scratch.get(self.cut.start(slot) + index..)?.first_chunk()
    }

    /// The columns from `first` on of `sum`, and of the multiple of `n` that earlier blocks chose.
    /// Column `c` of lane `l` is number `c K + l`.
    #[inline(always)]
    fn columns(&self, sum: Sum, first: usize) -> Option<[u64; 8]> {
        let (digits, mut sums) = (self.cut.digits, [u64x2_splat(0); 4]);
        let start = (first + 1).saturating_sub(digits) & !1;
        let rows_below = |end: usize| start..end.min(digits.next_multiple_of(2));
        let (operands, end, doubles) = match sum {
            Sum::Square(a) => ([a, a], first / 2, true),
            Sum::TwiceAndQuotient(operands) => (operands, first + Self::WIDTH, true),
            Sum::Product(operands) | Sum::TwoAndQuotient(operands, _) => {
                (operands, first + Self::WIDTH, false)
            }
        };
        self.add_rows(&mut sums, operands, first, rows_below(end))?;
        if doubles {
            sums = sums.map(|sum| u64x2_add(sum, sum));
        } else if let Sum::TwoAndQuotient(_, operands) = sum {
            self.add_rows(&mut sums, operands, first, rows_below(end))?;
        }
        self.add_rows(&mut sums, [MODULUS, QUOTIENT], first, rows_below(first))?;

        let mut columns: [u64; 8] = array::from_fn(|index| match index % 2 {
            0 => u64x2_extract_lane::<0>(sums[index / 2]),
            _ => u64x2_extract_lane::<1>(sums[index / 2]),
        });
        match sum {
            // The rows that cross the diagonal.
            Sum::Square(a) => {
                let a = self.block(a, first / 2)?;
                for lane in 0..K {
                    for i in 0..Self::WIDTH / 2 {
                        let digit = u64::from(a[i][lane]);
                        columns[2 * i * K + lane] += digit * digit;
                        for j in i + 1..Self::WIDTH - i {
                            columns[(i + j) * K + lane] += 2 * digit * u64::from(a[j][lane]);
                        }
                    }
                }
            }
            Sum::TwiceAndQuotient(_) | Sum::TwoAndQuotient(..) if first < digits => {
                let quotient = self.block(QUOTIENT, first)?.as_flattened();
                for (column, &digit) in columns.iter_mut().zip(quotient) {
                    *column += u64::from(digit);
                }
            }
            _ => {}
        }
        Some(columns)
    }

    /// Carries through a block. Its first `low` columns each choose a digit of the quotient, and the
    /// others are digits of slot `out`. Columns past the last are zero, and land on the zeros after it.
    #[inline(always)]
    fn finish(
        &mut self,
        mut columns: [u64; 8],
        carries: &mut [u64; K],
        (first, low): (usize, usize),
        out: usize,
    ) -> Option<()> {
        let Cut { digits, bits } = self.cut;
        let mask: u32 = (1 << bits) - 1;
        if low > 0 {
            let (below, above) =
                self.scratch.split_at_mut_checked(self.cut.start(QUOTIENT) + first)?;
            let n = below.get(self.cut.start(MODULUS)..)?.first_chunk::<8>()?;
            let quotient = above.first_chunk_mut::<8>()?;
            each_column!(at => if at < Self::WIDTH && at < low {
                for lane in 0..K {
                    let total = columns[at * K + lane] + carries[lane];
                    let digit = (total as u32).wrapping_mul(self.neg_inverses[lane]) & mask;
                    let times = |index: usize| u64::from(digit) * u64::from(n[index][lane]);
                    (quotient[at][lane], carries[lane]) = (digit, (total + times(0)) >> bits);
                    for later in at + 1..Self::WIDTH {
                        columns[later * K + lane] += times(later - at);
                    }
                }
            });
        }
        if low < Self::WIDTH {
            let start = self.cut.start(out) + first - digits;
            let out = self.scratch.get_mut(start..)?.first_chunk_mut::<8>()?;
            each_column!(at => if at < Self::WIDTH && at >= low {
                for lane in 0..K {
                    let total = columns[at * K + lane] + carries[lane];
                    (out[at][lane], carries[lane]) = (total as u32 & mask, total >> bits);
                }
            });
        }
        Some(())
    }

    /// Sets slot `out` to `sum` over the radix. It may be an operand, since no later column needs a
    /// digit that is overwritten. Returns `None` only if the scratch space is too small.
    #[inline(never)]
    pub(super) fn reduce(&mut self, sum: Sum, out: usize) -> Option<()> {
        // A copy stays in registers. Squares are most of a power, so they get code of their own.
        let this = &mut Columns { scratch: &mut *self.scratch, ..*self };
        match sum {
            Sum::Square(a) => this.each_block(Sum::Square(a), out),
            _ => this.each_block(sum, out),
        }
    }

    #[inline(always)]
    fn each_block(&mut self, sum: Sum, out: usize) -> Option<()> {
        let (digits, carries, mut first) = (self.cut.digits, &mut [0; K], 0);
        while first < 2 * digits {
            let columns = self.columns(sum, first)?;
            // Only the block in the middle needs a test for each column.
            match digits.saturating_sub(first) {
                0 => self.finish(columns, carries, (first, 0), out)?,
                low if low < Self::WIDTH => self.finish(columns, carries, (first, low), out)?,
                _ => self.finish(columns, carries, (first, Self::WIDTH), out)?,
            }
            first += Self::WIDTH;
        }
        debug_assert_eq!(*carries, [0; K]);
        Some(())
    }
}
