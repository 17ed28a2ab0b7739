//! The public key, and what can be checked with it alone.

use super::Ciphertext;
use crate::backend::MAX_SYMBOL_LANES;
use crate::ct::{Mask, Steady, declassify, uint};
use crate::error::{Error, ensure};
use crate::keys::{PublicModulus, Strength, first_refused};
use crate::modular::Montgomery;
use crate::primality::is_perfect_square;
use crate::symbol::{Symbol, jacobi_each, jacobi_of_odd};
use core::fmt;
use crypto_bigint::Uint;

/// A public key: a modulus `n` of up to `L` limbs, and a pseudo-square `y`.
///
/// Operations hide the plain bits and the randomness. The key and the ciphertexts are public.
///
/// ```
/// use quadres::gm::{PublicKey2048, SecretKey2048};
///
/// let key = SecretKey2048::generate(&mut quadres::SysRng)?;
/// let (n, y) = (key.public_key().n(), key.public_key().y());
/// assert_eq!(&PublicKey2048::new(n, y)?, key.public_key());
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct PublicKey<const L: usize> {
    pub(crate) modulus: PublicModulus<L>,
    y: Uint<L>,
    y_factor: Montgomery<L>,
    /// Then no product is needed. An `Option` or a `bool` would leave unused bytes, which take on
    /// stale secrets from the stack during key generation.
    pub(crate) y_is_minus_one: Mask,
}

impl<const L: usize> PublicKey<L> {
    /// Fills a slot until a real key takes it.
    pub(super) const EMPTY: Self = Self {
        modulus: PublicModulus::EMPTY,
        y: Uint::ZERO,
        y_factor: Montgomery::ZERO,
        y_is_minus_one: Mask::FALSE,
    };

    /// Checks a key that was made elsewhere. `y` is reduced modulo `n`.
    ///
    /// Without the factors, nobody can check that `n` has exactly two prime factors, that they are
    /// large, or that `y` is no square. Under such a key, ciphertexts may be readable by others or
    /// by no one. A protocol that does not trust the key's owner needs a proof from them.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] under 2047 bits, [`Error::EvenModulus`], [`Error::SmallFactor`]
    /// for one below 1024, [`Error::PerfectPower`], [`Error::PrimeModulus`], or
    /// [`Error::NotPseudoSquare`] if `(y | n)` is not 1 or `y` is the square of an integer.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U2048, gm::PublicKey};
    /// assert_eq!(PublicKey::new(&U2048::MAX, &U2048::ONE), Err(Error::SmallFactor));
    /// ```
    pub fn new(n: &Uint<L>, y: &Uint<L>) -> Result<Self, Error> {
        Self::validate(n, y, Strength::Secure)
    }

    /// [`Self::new`] without the checks of size and small factors, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::new`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, gm::PublicKey};
    /// assert!(PublicKey::new_insecure(&U64::from(91u8), &U64::from(5u8)).is_ok());
    /// ```
    pub fn new_insecure(n: &Uint<L>, y: &Uint<L>) -> Result<Self, Error> {
        Self::validate(n, y, Strength::Insecure)
    }

    pub(super) fn validate(n: &Uint<L>, y: &Uint<L>, strength: Strength) -> Result<Self, Error> {
        let mut key =
            Self { modulus: PublicModulus::validate_vartime(n, strength)?, ..Self::EMPTY };
        key.set_y(y);
        // The key is public.
        let is_plausible = declassify(jacobi_of_odd(y, n).positive() & !is_perfect_square(&key.y));
        ensure(is_plausible, Error::NotPseudoSquare).map(|()| key)
    }

    /// Takes `y` on trust.
    pub(super) fn set_y(&mut self, y: &Uint<L>) {
        let n = &self.modulus.n;
        self.y_factor = n.to_montgomery(y);
        self.y = n.to_integer(&self.y_factor);
        self.y_is_minus_one = uint::equal(&self.y, &n.predecessor());
    }

    /// The modulus.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.n(), &U128::from(7u8 * 13));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn n(&self) -> &Uint<L> {
        self.modulus.as_uint()
    }

    /// The pseudo-square, below `n`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.y(), &U128::from(5u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn y(&self) -> &Uint<L> {
        &self.y
    }

    /// Checks each ciphertext as decryption would, without the secret key, in SIMD batches.
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextZero`] or [`Error::CiphertextTooLarge`] for the first that is out of range.
    /// Otherwise [`Error::CiphertextNotUnit`] or [`Error::CiphertextSymbol`] for the first that
    /// has that fault.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let received = [59u8, 2].map(|value| Ciphertext::from_uint(U128::from(value))); // n = 91
    /// assert_eq!(public.check_ciphertexts(&received[..1]), Ok(()));
    /// assert_eq!(public.check_ciphertexts(&received), Err(quadres::Error::CiphertextSymbol));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn check_ciphertexts(&self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        let _steady = Steady::new();
        self.check_ranges(ciphertexts)?;
        ciphertexts.chunks(MAX_SYMBOL_LANES).try_for_each(|batch| {
            let symbols = &mut [Symbol::ZERO; MAX_SYMBOL_LANES][..batch.len()];
            jacobi_each(symbols, |index| {
                (batch.get(index).map_or(&Uint::ZERO, Ciphertext::as_uint), self.n())
            });
            symbols.iter().try_for_each(|&symbol| check_symbol(symbol))
        })
    }

    /// The place of the first ciphertext that [`Self::check_ciphertexts`] refuses, and why.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let received = [59u8, 2, 0].map(|value| Ciphertext::from_uint(U128::from(value))); // n = 91
    /// assert_eq!(public.find_bad_ciphertext(&received), Some((1, quadres::Error::CiphertextSymbol)));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn find_bad_ciphertext(&self, ciphertexts: &[Ciphertext<L>]) -> Option<(usize, Error)> {
        let _steady = Steady::new();
        first_refused(ciphertexts, |block| self.check_ciphertexts(block))
    }

    pub(super) fn check_ranges(&self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        ciphertexts.iter().try_for_each(|Ciphertext(value)| {
            // Every sound ciphertext passes, whatever its bit.
            ensure(!declassify(uint::is_zero(value)), Error::CiphertextZero)?;
            ensure(declassify(uint::less(value, self.n())), Error::CiphertextTooLarge)
        })
    }

    /// Multiplies a `value` below `n` by `y` where `flip` is true.
    pub(super) fn flip(&self, value: &mut Uint<L>, flip: Mask) {
        // The key is public.
        let flipped = if declassify(self.y_is_minus_one) {
            self.modulus.n.neg_integer(value)
        } else {
            self.modulus.n.mul_integer(value, &self.y_factor)
        };
        uint::assign(flip, value, &flipped);
    }
}

/// Takes a ciphertext's Jacobi symbol modulo `n`.
pub(super) fn check_symbol(symbol: Symbol) -> Result<(), Error> {
    // Anyone with the public key can work this symbol out.
    ensure(declassify(symbol.unit()), Error::CiphertextNotUnit)?;
    ensure(!declassify(symbol.negative()), Error::CiphertextSymbol)
}

impl<const L: usize> PartialEq for PublicKey<L> {
    fn eq(&self, other: &Self) -> bool {
        self.n() == other.n() && self.y == other.y
    }
}

impl<const L: usize> Eq for PublicKey<L> {}

impl<const L: usize> core::hash::Hash for PublicKey<L> {
    fn hash<S: core::hash::Hasher>(&self, state: &mut S) {
        (self.n(), &self.y).hash(state);
    }
}

impl<const L: usize> fmt::Debug for PublicKey<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PublicKey").field("n", self.n()).field("y", &self.y).finish()
    }
}
