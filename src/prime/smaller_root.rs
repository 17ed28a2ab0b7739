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
    let mut smaller = p.to_integer(root);
    let negative = p.neg_integer(&smaller);
    uint::assign(uint::less(&negative, &smaller), &mut smaller, &negative);
    uint::assign(!is_root, &mut smaller, &Uint::ZERO);
    CtOption::new(smaller, is_root.into())
}
