//! The challenges, from a hash of all that the prover has said. `docs/formats.md` specifies them.

use crate::modular::Modulus;
use crypto_bigint::{Uint, Word};
use shake::{ExtendableOutput, Shake256, Shake256Reader, Update, XofReader};

const DOMAIN: &[u8] = b"quadres modulus proof, version 1";

/// The stream of challenges.
pub(super) struct Challenges<'a, const L: usize> {
    n: &'a Modulus<L>,
    stream: Shake256Reader,
}

impl<'a, const L: usize> Challenges<'a, L> {
    #[inline(never)]
    pub(super) fn new(context: &[u8], n: &'a Modulus<L>, w: &Uint<L>) -> Self {
        // Each field follows its length, so no two inputs give the same bytes.
        let mut hash = Shake256::default();
        for field in [DOMAIN, context] {
            hash.update(&(field.len() as u64).to_be_bytes());
            hash.update(field);
        }
        for field in [n.as_uint(), w] {
            hash.update(&(Uint::<L>::BYTES as u64).to_be_bytes());
            field.as_words().iter().rev().for_each(|word| hash.update(&word.to_be_bytes()));
        }
        Self { n, stream: hash.finalize_xof() }
    }

    /// Each is the remainder of an integer of twice the width, so its bias is below `2^-BITS`.
    #[inline(never)]
    pub(super) fn fill(&mut self, challenges: &mut [Uint<L>]) {
        for challenge in challenges {
            let mut double = [[0; L]; 2];
            for word in double.as_flattened_mut().iter_mut().rev() {
                let mut bytes = [0; size_of::<Word>()];
                self.stream.read(&mut bytes);
                *word = Word::from_be_bytes(bytes);
            }
            *challenge = self.n.to_integer(&self.n.reduce_double(&double));
        }
    }
}
