//! The challenges, from a hash of all that the prover has said. `docs/formats.md` specifies them.

use crate::modular::Modulus;
use crate::transcript::Transcript;
use crypto_bigint::{Uint, Word};
use shake::{Shake256Reader, XofReader};

const DOMAIN: &[u8] = b"quadres modulus proof, version 1";

/// The stream of challenges.
pub(super) struct Challenges<'a, const L: usize> {
    n: &'a Modulus<L>,
    stream: Shake256Reader,
}

impl<'a, const L: usize> Challenges<'a, L> {
    #[inline(never)]
    pub(super) fn new(context: &[u8], n: &'a Modulus<L>, w: &Uint<L>) -> Self {
        let mut transcript = Transcript::new(DOMAIN, context);
        transcript.append(n.as_uint());
        transcript.append(w);
        Self { n, stream: transcript.into_stream() }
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
