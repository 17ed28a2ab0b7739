//! Divsteps on machine words, one pair at a time.

use crate::backend::common::token::Token;
use crate::backend::symbols::divsteps::{Divsteps, Round};
use crate::ct::Mask;
use crate::ct::word::LACKS_WIDE_PRODUCT;
use crate::ct::words::bits_at;
use crypto_bigint::{Word, cpubits};

/// The room for a symbol. A digit has at least half a word, so each operand takes at most twice its words.
pub(crate) type SymbolRoom<const L: usize> = [[Word; L]; 4];

cpubits! {
    32 => {
        pub(crate) type Signed = i32;
        type SignedWide = i64;
    }
    64 => {
        pub(crate) type Signed = i64;
        type SignedWide = i128;
    }
}

/// `2^STEPS (f', g') = (u f + v g, q f + r g)`.
#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    pub(crate) u: Signed,
    pub(crate) v: Signed,
    pub(crate) q: Signed,
    pub(crate) r: Signed,
}

/// A run of divsteps, decided from low words. The flags are those of a [`Round`].
pub(crate) struct Transition {
    pub(crate) matrix: Matrix,
    pub(crate) flips: u32,
    pub(crate) row_negative: u32,
}

/// The kernel that turns low words into a matrix.
pub(crate) trait Stepper: Token {
    /// At most `Word::BITS - 2`: the last step needs three good bits.
    const STEPS: u32;

    /// `zeta` is `-(delta + 1/2)`, negative exactly when an odd `g` causes a swap.
    fn transition(self, zeta: &mut Signed, f: Signed, g: Signed) -> Transition;
}

#[inline(always)]
pub(crate) fn sign_flag(value: Signed) -> u32 {
    (value as Word >> (Word::BITS - 1)) as u32
}

/// The flips due to reciprocity and to halving. `rises` is the XOR of `!old_f & new_f` over the
/// steps, and `halvings` that of `new_f`.
#[inline(always)]
pub(crate) fn low_bit_flips(rises: Signed, halvings: Signed) -> u32 {
    ((rises ^ halvings) >> 1 ^ halvings >> 2) as u32 & 1
}

pub(crate) struct ScalarDivsteps<K> {
    kernel: K,
    zeta: Signed,
}

impl<K> ScalarDivsteps<K> {
    pub(crate) fn new(kernel: K) -> Self {
        Self { kernel, zeta: -1 }
    }
}

impl<K: Stepper> Divsteps for ScalarDivsteps<K> {
    const LANES: usize = 1;
    const STEPS: u32 = K::STEPS;

    type Digit = Signed;

    #[inline(always)]
    fn split<'a>(&self, digits: &mut [Signed], integer: impl Fn(usize) -> &'a [Word]) {
        for (index, digit) in digits.iter_mut().enumerate() {
            *digit = bits_at(integer(0), index as u32 * K::STEPS, K::STEPS) as Signed;
        }
    }

    fn round(&mut self, f: &mut [Signed], g: &mut [Signed]) -> Round {
        let kernel = self.kernel;
        kernel.enter(
            &mut self.zeta,
            f,
            g,
            #[inline(always)]
            move |zeta, f, g| {
                let transition = kernel.transition(zeta, low_word::<K>(f), low_word::<K>(g));
                Round {
                    flips: transition.flips,
                    row_negative: transition.row_negative,
                    negative: sign_flag(apply::<K>(transition.matrix, f, g)),
                }
            },
        )
    }

    fn shorten(&self, below: &mut Signed, top: &Signed) -> u32 {
        *below |= top << K::STEPS;
        (!Mask::is_zero((top ^ top >> 1) as Word)).bit() as u32
    }

    fn is_unit(&self, top: &Signed) -> u32 {
        Mask::is_zero(top.wrapping_add(1) as Word & !2).bit() as u32
    }
}

#[inline(always)]
pub(crate) fn low_word<K: Stepper>(digits: &[Signed]) -> Signed {
    match digits {
        [low, high, ..] => low | high << K::STEPS,
        _ => 0,
    }
}

/// Applies the matrix in place, and returns the top digit of the new `f`. On Arm's microcontrollers, symbols and
/// inverses share one copy to save flash.
#[cfg_attr(target_arch = "arm", inline(never))]
#[cfg_attr(not(target_arch = "arm"), inline(always))]
pub(crate) fn apply<K: Stepper>(matrix: Matrix, f: &mut [Signed], g: &mut [Signed]) -> Signed {
    if const { LACKS_WIDE_PRODUCT } {
        return apply_by_halves::<K>(matrix, f, g);
    }
    let Matrix { u, v, q, r } = matrix;
    let digit_mask: Signed = (1 << K::STEPS) - 1;
    let times = |a: Signed, b: Signed| a as SignedWide * b as SignedWide;
    let mut digits = f.iter_mut().zip(g);
    let Some((mut f_out, mut g_out)) = digits.next() else {
        return 0;
    };
    let mut f_sum = times(u, *f_out) + times(v, *g_out);
    let mut g_sum = times(q, *f_out) + times(r, *g_out);
    debug_assert_eq!((f_sum | g_sum) as Signed & digit_mask, 0);
    for (f_in, g_in) in digits {
        // |u| + |v| and |q| + |r| are at most 2^STEPS, so each carry fits in a word.
        f_sum = (f_sum >> K::STEPS) + times(u, *f_in) + times(v, *g_in);
        g_sum = (g_sum >> K::STEPS) + times(q, *f_in) + times(r, *g_in);
        (*f_out, *g_out) = (f_sum as Signed & digit_mask, g_sum as Signed & digit_mask);
        (f_out, g_out) = (f_in, g_in);
    }
    (*f_out, *g_out) = ((f_sum >> K::STEPS) as Signed, (g_sum >> K::STEPS) as Signed);
    *f_out
}

/// [`apply`] with no product wider than a word, for an even number of steps. Halves are within
/// `2^(STEPS / 2)`, so a column of four products and a carry stays within `2^(STEPS + 3)`. Only a lane
/// that [`Divsteps::shorten`] has flagged can wrap.
#[inline(always)]
fn apply_by_halves<K: Stepper>(matrix: Matrix, f: &mut [Signed], g: &mut [Signed]) -> Signed {
    let half: u32 = K::STEPS / 2;
    let halves = |a: Signed| [a & ((1 << half) - 1), a >> half];
    let dot = |a: Signed, x: Signed, b: Signed, y: Signed, sum: Signed| {
        a.wrapping_mul(x).wrapping_add(b.wrapping_mul(y)).wrapping_add(sum)
    };
    let row = |[a, b]: [[Signed; 2]; 2], [x, y]: [[Signed; 2]; 2], carry: &mut Signed| {
        let [low, up] = halves(dot(a[0], x[0], b[0], y[0], *carry));
        let [high, up] = halves(dot(a[0], x[1], b[0], y[1], dot(a[1], x[0], b[1], y[0], up)));
        *carry = dot(a[1], x[1], b[1], y[1], up);
        low | high << half
    };
    let Matrix { u, v, q, r } = matrix;
    let (f_row, g_row) = ([halves(u), halves(v)], [halves(q), halves(r)]);
    let (mut f_carry, mut g_carry) = (0, 0);
    // The lowest digits come out as zero, and fall away.
    let (mut f_out, mut g_out) = (&mut 0, &mut 0);
    for (f_in, g_in) in f.iter_mut().zip(g) {
        let digits = [halves(*f_in), halves(*g_in)];
        (*f_out, *g_out) = (row(f_row, digits, &mut f_carry), row(g_row, digits, &mut g_carry));
        (f_out, g_out) = (f_in, g_in);
    }
    (*f_out, *g_out) = (f_carry, g_carry);
    f_carry
}
