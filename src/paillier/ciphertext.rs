//! An encrypted number.

use crate::backend::Wide;
use crate::ct::words;
use core::fmt;
use crypto_bigint::Uint;
use subtle::{Choice, ConditionallySelectable};

/// An encrypted number under a modulus of `L` limbs: a public integer of twice that width.
///
/// It is checked when it is used, not when it is made. The default is a placeholder for filling
/// buffers, which every operation refuses.
///
/// ```
/// use quadres::crypto_bigint::U4096;
/// use quadres::paillier::Ciphertext2048;
///
/// assert_eq!(Ciphertext2048::default().to_uint(), U4096::ZERO);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Ciphertext<const L: usize>(pub(crate) Wide<L>);

/// The limb counts of a ciphertext's integer and of its modulus.
struct Widths<const W: usize, const L: usize>;

impl<const W: usize, const L: usize> Widths<W, L> {
    const MUST_FIT: () =
        assert!(W == 2 * L, "a ciphertext's integer needs twice the limbs of the modulus");
}

impl<const L: usize> Ciphertext<L> {
    /// A ciphertext from its integer, with `W = 2 * L`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = Ciphertext::from_uint(U256::from(3840u32)); // n = 77
    /// assert_eq!(key.decrypt(&ciphertext)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    ///
    /// Any other width is refused by the compiler:
    ///
    /// ```compile_fail,E0080
    /// # use quadres::{crypto_bigint::U2048, paillier::Ciphertext2048};
    /// let ciphertext = Ciphertext2048::from_uint(U2048::ONE);
    /// ```
    pub fn from_uint<const W: usize>(value: Uint<W>) -> Self {
        let () = Widths::<W, L>::MUST_FIT;
        let mut ciphertext = Self::default();
        words::copy(ciphertext.0.as_flattened_mut(), value.as_words());
        ciphertext
    }

    /// The ciphertext as an integer, with `W = 2 * L`.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U4096, paillier::Ciphertext2048};
    /// let integer: U4096 = Ciphertext2048::from_uint(U4096::ONE).to_uint();
    /// assert_eq!(integer, U4096::ONE);
    /// ```
    #[must_use]
    pub fn to_uint<const W: usize>(&self) -> Uint<W> {
        let () = Widths::<W, L>::MUST_FIT;
        let mut value = Uint::ZERO;
        words::copy(value.as_mut_words(), self.0.as_flattened());
        value
    }
}

impl<const L: usize> Default for Ciphertext<L> {
    fn default() -> Self {
        Self([[0; L]; 2])
    }
}

/// Lets a protocol pick or shuffle ciphertexts by a secret.
impl<const L: usize> ConditionallySelectable for Ciphertext<L> {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        let mut chosen = *a;
        for (half, other) in chosen.0.iter_mut().zip(&b.0) {
            words::assign::<L>(choice.into(), half, other);
        }
        chosen
    }
}

impl<const L: usize> fmt::Debug for Ciphertext<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [low, high] = self.0.map(Uint::from_words);
        write!(formatter, "Ciphertext(0x{high:X}{low:X})")
    }
}
