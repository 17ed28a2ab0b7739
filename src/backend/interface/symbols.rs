//! The operands and results of Jacobi symbols.

use crypto_bigint::Word;

/// A numerator and an odd denominator, of the same length.
pub(crate) type Pair<'a> = (&'a [Word], &'a [Word]);

/// The secret symbols of the first `lanes` pairs, with one bit for each in the other fields.
pub(crate) struct SymbolFlags {
    pub(crate) lanes: usize,
    /// The symbol is 0.
    pub(crate) not_coprime: u32,
    /// The symbol is -1, unless it is 0.
    pub(crate) negative: u32,
}
