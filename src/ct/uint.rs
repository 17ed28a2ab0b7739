//! Operations on `Uint`s whose conditions are [`Mask`]s, so that they stay behind our barrier.

use super::Mask;
use super::words::{self, End};
use crate::widths::{LimbCounts, in_line_if_narrow, is_wide};
use crypto_bigint::{Int, Uint};

/// The wrapped sum, and whether it wrapped.
#[inline]
pub(crate) fn add<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> (Uint<L>, Mask) {
    let mut sum = *a;
    let carry = words::add::<L>(sum.as_mut_words(), b.as_words());
    (sum, carry)
}

/// The wrapped difference, and whether it wrapped.
#[inline]
pub(crate) fn sub<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> (Uint<L>, Mask) {
    let mut difference = *a;
    let borrow = words::sub::<L>(difference.as_mut_words(), b.as_words());
    (difference, borrow)
}

#[inline]
pub(crate) fn select<const L: usize>(mask: Mask, if_true: &Uint<L>, if_false: &Uint<L>) -> Uint<L> {
    let mut result = *if_false;
    assign(mask, &mut result, if_true);
    result
}

/// Overwrites `target` where `mask` is true.
#[inline]
pub(crate) fn assign<const L: usize>(mask: Mask, target: &mut Uint<L>, value: &Uint<L>) {
    words::assign::<L>(mask, target.as_mut_words(), value.as_words());
}

#[inline]
pub(crate) fn is_zero<const L: usize>(a: &Uint<L>) -> Mask {
    words::is_zero::<L>(a.as_words())
}

#[inline]
pub(crate) fn equal<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> Mask {
    words::equal::<L>(a.as_words(), b.as_words())
}

#[inline]
pub(crate) fn less<const L: usize>(a: &Uint<L>, b: &Uint<L>) -> Mask {
    words::less::<L>(a.as_words(), b.as_words())
}

/// Zeroes `a` with stores that the compiler must keep.
#[inline]
pub(crate) fn wipe<const L: usize>(a: &mut Uint<L>) {
    words::wipe::<L>(a.as_mut_words());
}

/// The absolute value, and whether `a` is negative.
pub(crate) fn size_and_sign<const L: usize>(a: &Int<L>) -> (Uint<L>, Mask) {
    let (a, is_negative) = (a.as_uint(), bit(a.as_uint(), Uint::<L>::BITS - 1));
    (select(is_negative, &sub(&Uint::ZERO, a).0, a), is_negative)
}

/// Bit `position` of `a`. The position is public.
#[inline]
pub(crate) fn bit<const L: usize>(a: &Uint<L>, position: u32) -> Mask {
    Mask::from_low_bit(words::bits_at(a.as_words(), position, 1))
}

/// `a` shifted right by a public amount.
#[inline]
pub(crate) fn shift_right<const L: usize>(a: &Uint<L>, shift: u32) -> Uint<L> {
    if const { is_wide(L) } {
        let mut shifted = *a;
        words::shift_right(shifted.as_mut_words(), shift);
        shifted
    } else {
        a.unbounded_shr_vartime(shift)
    }
}

/// Subtracts `n` once if needed. Takes `x + carry * 2^BITS < 2n`, returns a value below `n`.
#[inline]
pub(crate) fn reduce_once<const L: usize>(x: &Uint<L>, carry: Mask, n: &Uint<L>) -> Uint<L> {
    let mut reduced = Uint::ZERO;
    words::reduce_once::<L>(reduced.as_mut_words(), x.as_words(), carry, n.as_words());
    reduced
}

/// `a + b mod n`, for `a, b < n`.
#[inline]
pub(crate) fn add_mod<const L: usize>(a: &Uint<L>, b: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    in_line_if_narrow::<L, _>(|| {
        let (sum, carry) = add(a, b);
        reduce_once(&sum, carry, n)
    })
}

/// `a - b mod n`, for `a, b < n`.
#[inline]
pub(crate) fn sub_mod<const L: usize>(a: &Uint<L>, b: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    in_line_if_narrow::<L, _>(|| {
        let (difference, borrow) = sub(a, b);
        add(&difference, &select(borrow, n, &Uint::ZERO)).0
    })
}

/// Shifts a non-zero `a` left until its top bit is set.
pub(crate) fn align_to_top<const L: usize>(a: &Uint<L>) -> Uint<L> {
    let mut aligned = *a;
    words::shift_out_zeros(aligned.as_mut_words(), End::Top);
    aligned
}

/// Writes a non-zero `a` as `2^s t` with `t` odd, and returns `(s, t)`.
pub(crate) fn split_twos<const L: usize>(a: &Uint<L>) -> (u32, Uint<L>) {
    let mut odd = *a;
    (words::shift_out_zeros(odd.as_mut_words(), End::Bottom), odd)
}

/// `a b + c` at twice the width. It cannot overflow.
pub(crate) fn mul_add_wide<const L: usize, const H: usize>(
    a: &Uint<H>,
    b: &Uint<H>,
    c: &Uint<H>,
) -> Uint<L> {
    let () = LimbCounts::<L, H>::MUST_FIT;
    let mut sum = c.resize::<L>();
    words::mul_add_wide::<H>(sum.as_mut_words(), a.as_words(), b.as_words());
    sum
}

/// The square root, rounded down, and what is left of `n` beyond its square. By long-hand extraction.
#[inline(always)]
pub(crate) fn square_root<const L: usize>(n: &Uint<L>) -> (Uint<L>, Uint<L>) {
    let (mut remainder, mut root) = (*n, Uint::<L>::ZERO);
    for position in (0..Uint::<L>::BITS / 2).rev() {
        let mut trial = root;
        words::or_bits_at(trial.as_mut_words(), 2 * position, 1);
        let (smaller, borrow) = sub(&remainder, &trial);
        assign(!borrow, &mut remainder, &smaller);
        root = shift_right(&root, 1);
        words::or_bits_at(root.as_mut_words(), 2 * position, (!borrow).bit());
    }
    (root, remainder)
}

/// Swaps `a` and `b` if `b` is the smaller.
pub(crate) fn order<const L: usize>(a: &mut Uint<L>, b: &mut Uint<L>) {
    let (swap, first) = (less(b, a), *a);
    assign(swap, a, b);
    assign(swap, b, &first);
}
