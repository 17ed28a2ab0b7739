//! The strong Lucas test.

use super::{Secrecy, find_discriminant};
use crate::ct::{Mask, uint, words};
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::{Uint, Word};

/// With `n + 1 = 2^s d` and `d` odd: whether `U_d = 0`, or `V_(d 2^r) = 0` for some `r < s`.
/// Takes an odd `n > 1`.
#[inline(never)]
pub(super) fn passes_strong_lucas<const L: usize>(n: &Modulus<L>, secrecy: Secrecy) -> Mask {
    let Some(discriminant) = find_discriminant(n.as_uint(), secrecy) else {
        return Mask::FALSE;
    };
    let minus_q = discriminant.quarter(n);
    // n + 1 may overflow, so the loop runs to (n + 1) / 2. It passes every d 2^r on the way.
    let index = uint::add(&uint::shift_right(n.as_uint(), 1), &Uint::ONE).0;
    let (twos, _) = uint::split_twos(&index);
    let bits = match secrecy {
        Secrecy::Public => words::bit_width_vartime(index.as_words()),
        Secrecy::Secret => Uint::<L>::BITS,
    };

    // Modulo x^2 = x - Q, the power x^k = a + b x has U_k = b and V_k = 2a + b.
    let (mut a, mut b) = (n.one(), Montgomery::ZERO);
    let mut passes = Mask::FALSE;
    for position in (0..bits).rev() {
        let (a_squared, sum_squared) = (n.square(&a), n.square(&n.add(&a, &b)));
        a = n.add(&a_squared, &n.mul(&n.square(&b), &minus_q));
        b = n.sub(&sum_squared, &a_squared);

        let (next_a, next_b) = (n.mul(&b, &minus_q), n.add(&a, &b));
        let bit = uint::bit(&index, position);
        a.assign(bit, &next_a);
        b.assign(bit, &next_b);

        passes |= Mask::equal(position as Word, twos as Word) & b.is_zero();
        passes |= !Mask::count_below(twos, position) & n.add(&n.add(&a, &b), &a).is_zero();
    }
    passes
}
