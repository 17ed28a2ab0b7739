//! The strong Lucas test.

use super::{Secrecy, find_discriminant};
use crate::ct::{Mask, uint, words};
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::{Uint, Word};

/// With `n + 1 = 2^s d` and `d` odd: whether `U_d = 0`, or `V_(d 2^r) = 0` for some `r < s`.
/// Takes an odd `n > 1`.
///
/// If `x^2 - x + Q` has the roots `a` and `b`, that asks whether `(a / b)^d` is 1 or -1, or one of its repeated squares is -1.
/// So it follows the trace `T_k` of `(a / b)^k`, for two products a bit. The trace before a square of -1 is 0.
#[inline(never)]
pub(super) fn passes_strong_lucas<const L: usize>(n: &Modulus<L>, secrecy: Secrecy) -> Mask {
    let Some(discriminant) = find_discriminant(n.as_uint(), secrecy) else {
        return Mask::FALSE;
    };
    // Modulo a factor of Q, every U_k and V_k is 1.
    let (minus_inverse, is_q_unit) = n.inverse(&discriminant.quarter(n));
    let two: Montgomery<L> = n.add(&n.one(), &n.one());
    let first: Montgomery<L> = n.neg(&n.add(&minus_inverse, &two));
    // n + 1 may overflow, so the loop runs to (n + 1) / 2. It passes every d 2^r on the way.
    let index = uint::add(&uint::shift_right(n.as_uint(), 1), &Uint::ONE).0;
    let (twos, _) = uint::split_twos(&index);
    let bits = match secrecy {
        Secrecy::Public => words::bit_width_vartime(index.as_words()),
        Secrecy::Secret => Uint::<L>::BITS,
    };

    // `T_k` and `T_(k + 1)`, and the same for k = d once that is reached.
    let (mut traces, mut at_odd_part) = ([two, first], [two, first]);
    let mut passes = Mask::FALSE;
    for position in (0..bits).rev() {
        let (bit, [low, high]) = (uint::bit(&index, position), &mut traces);
        let between: Montgomery<L> = n.sub(&n.mul(low, high), &first);
        low.assign(bit, high);
        *high = n.sub(&n.square(low), &two);
        *low = *high;
        low.assign(bit, &between);
        high.assign(!bit, &between);

        passes |=
            !Mask::count_below(twos, position) & Mask::count_below(0, position) & low.is_zero();
        for (kept, trace) in at_odd_part.iter_mut().zip(&traces) {
            kept.assign(Mask::equal(position as Word, twos as Word), trace);
        }
    }
    let [low, high] = &at_odd_part;
    passes |= low.equals(&two) & high.equals(&first);
    passes |= n.add(low, &two).is_zero() & n.add(high, &first).is_zero();
    passes & is_q_unit
}
