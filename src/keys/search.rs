//! Finding the one bad ciphertext among many.

use crate::error::Error;

/// The first item that `check` refuses, for a check that passes a block exactly if it passes each item.
///
/// Blocks double until one fails, and that one is halved. So the work follows the place, not the length,
/// and skipping every bad item of a slice takes linear time.
#[inline(always)]
pub(crate) fn first_refused<T>(
    items: &[T],
    check: impl Fn(&[T]) -> Result<(), Error>,
) -> Option<(usize, Error)> {
    let (mut rest, mut place, mut len): (&[T], usize, usize) = (items, 0, 1);
    let mut has_failed: bool = false;
    while !rest.is_empty() {
        let (block, after) = rest.split_at(len.min(rest.len()));
        match check(block) {
            Err(error) if block.len() == 1 => return Some((place, error)),
            Err(_) => (rest, has_failed) = (block, true),
            Ok(()) => (rest, place) = (after, place + block.len()),
        }
        len = if has_failed { rest.len().div_ceil(2) } else { 2 * block.len() };
    }
    None
}
