//! What the calls that allocate have in common.

use crate::error::Error;
use alloc::vec;
use alloc::vec::Vec;

pub(crate) fn encoded(len: usize, encode: impl FnOnce(&mut [u8]) -> Result<(), Error>) -> Vec<u8> {
    let mut bytes = vec![0; len];
    let result = encode(&mut bytes);
    debug_assert_eq!(result, Ok(()), "only a wrong length makes encoding fail");
    bytes
}

/// For results that are much larger than their input, and so may not fit in memory.
pub(crate) fn placeholders<T: Clone + Default>(count: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| Error::OutOfMemory)?;
    items.resize(count, T::default());
    Ok(items)
}
