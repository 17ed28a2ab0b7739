//! The one switch between the two forms of a test.

/// Whether a test may leak the number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Secrecy {
    Public,
    Secret,
}
