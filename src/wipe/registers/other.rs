//! On other targets the registers are left as they are.

#[inline(always)]
pub(crate) fn clear_integers() {}

#[inline(always)]
pub(crate) fn clear_vectors() {}
