//! The hash from which every proof takes its challenges. `docs/formats.md` specifies it.

use crypto_bigint::Uint;
use shake::{ExtendableOutput, Shake256, Shake256Reader, Update};

/// Each field follows its length, so no two lists of fields give the same bytes.
pub(crate) struct Transcript(Shake256);

impl Transcript {
    /// The `domain` names the kind of proof.
    #[inline(never)]
    pub(crate) fn new(domain: &[u8], context: &[u8]) -> Self {
        let mut hash = Shake256::default();
        for field in [domain, context] {
            hash.update(&(field.len() as u64).to_be_bytes());
            hash.update(field);
        }
        Self(hash)
    }

    #[inline(never)]
    pub(crate) fn append<const L: usize>(&mut self, integer: &Uint<L>) {
        self.0.update(&(Uint::<L>::BYTES as u64).to_be_bytes());
        integer.as_words().iter().rev().for_each(|word| self.0.update(&word.to_be_bytes()));
    }

    pub(crate) fn into_stream(self) -> Shake256Reader {
        self.0.finalize_xof()
    }

    #[cfg(feature = "key-proofs")]
    pub(crate) fn into_bytes<const N: usize>(self) -> [u8; N] {
        let mut bytes = [0; N];
        self.0.finalize_xof_into(&mut bytes);
        bytes
    }
}
