//! The last step of every square root.

use crate::ct::{Mask, uint};
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::Uint;
use subtle::CtOption;

/// The smaller of `root` and its negative, if it is a root of `a`. A wrong one is not let out.
pub(super) fn checked_smaller_root<const L: usize>(
    p: &Modulus<L>,
    a: &Montgomery<L>,
    root: &Montgomery<L>,
) -> CtOption<Uint<L>> {
    let is_root: Mask = p.square(root).equals(a);
    CtOption::new(smaller_or_zero(p, root, is_root), is_root.into())
}

/// The smaller of `root` and its negative, or zero unless it `is_right`.
#[inline(always)]
pub(super) fn smaller_or_zero<const L: usize>(
    p: &Modulus<L>,
    root: &Montgomery<L>,
    is_right: Mask,
) -> Uint<L> {
    let mut smaller = p.to_integer(root);
    let negative = p.neg_integer(&smaller);
    uint::assign(uint::less(&negative, &smaller), &mut smaller, &negative);
    uint::assign(!is_right, &mut smaller, &Uint::ZERO);
    smaller
}
