//! Which widths each engine takes.

use crate::thresholds;
use crypto_bigint::Word;

/// Whether so many limbs have from `min` to `max` times 64 bits.
pub(super) const fn is_within(limbs: usize, min: usize, max: usize) -> bool {
    let bits = limbs * Word::BITS as usize;
    64 * min <= bits && bits <= 64 * max
}

/// Narrower values have no room for an engine's extra bits, and wider ones no room on the stack.
pub(super) const fn uses_digits(limbs: usize) -> bool {
    is_within(limbs, thresholds::MIN_IN_LANES, thresholds::MAX_SPREAD)
}
