//! The public key, and what can be checked with it alone.

use super::Ciphertext;
use crate::ct::words::{self, ANY_WIDTH};
use crate::ct::{Mask, Steady, declassify, uint};
use crate::error::{Error, ensure};
use crate::keys::{PublicModulus, Strength, first_refused};
use crate::modular::{HighDigits, Modulus, Montgomery, SquaredModulus};
use crate::widths::SAVES_MEMORY;
use crate::wipe::{Products, wiped};
use core::fmt;
use crypto_bigint::{Int, Uint, Word};

/// A public key: a modulus `n` of up to `L` limbs.
///
/// Operations hide plaintexts, scalars and randomness. The key and the ciphertexts are public.
///
/// ```
/// use quadres::paillier::{PublicKey2048, SecretKey2048};
///
/// let key = SecretKey2048::generate(&mut quadres::SysRng)?;
/// assert_eq!(&PublicKey2048::new(key.public_key().n())?, key.public_key());
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct PublicKey<const L: usize> {
    pub(crate) modulus: PublicModulus<L>,
    /// A microcontroller spares the room, and works them out in each call.
    high_digits: [HighDigits<L>; !SAVES_MEMORY as usize],
}

impl<const L: usize> PublicKey<L> {
    /// To be given its modulus, and then [`Self::complete`]d.
    pub(super) const EMPTY: Self =
        Self { modulus: PublicModulus::EMPTY, high_digits: [HighDigits::EMPTY; _] };

    /// Checks a key that was made elsewhere.
    ///
    /// Without the factors, nobody can check that `n` has exactly two prime factors or that they are
    /// large. A protocol that does not trust the key's owner needs a proof from them.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] under 2047 bits, [`Error::EvenModulus`], [`Error::SmallFactor`]
    /// for one below 1024, [`Error::PerfectPower`] or [`Error::PrimeModulus`].
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U2048, paillier::PublicKey};
    /// assert_eq!(PublicKey::new(&U2048::MAX), Err(Error::SmallFactor));
    /// ```
    pub fn new(n: &Uint<L>) -> Result<Self, Error> {
        Self::validate(n, Strength::Secure)
    }

    /// [`Self::new`] without the checks of size and small factors, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::new`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, paillier::PublicKey};
    /// assert!(PublicKey::new_insecure(&U64::from(77u8)).is_ok());
    /// ```
    pub fn new_insecure(n: &Uint<L>) -> Result<Self, Error> {
        Self::validate(n, Strength::Insecure)
    }

    pub(crate) fn validate(n: &Uint<L>, strength: Strength) -> Result<Self, Error> {
        let mut key =
            Self { modulus: PublicModulus::validate_vartime(n, strength)?, ..Self::EMPTY };
        key.complete();
        Ok(key)
    }

    #[inline(never)]
    pub(super) fn complete(&mut self) {
        for kept in &mut self.high_digits {
            *kept = SquaredModulus::new(&self.modulus.n).high_digits();
        }
    }

    /// The modulus.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.n(), &U128::from(7u8 * 11));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn n(&self) -> &Uint<L> {
        self.modulus.as_uint()
    }

    /// `n` as a [`Modulus`], for arithmetic on plaintexts and randomness.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.modulus().pow(&U128::from(9u8), &U64::from(2u8)), U128::from(4u8)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Modulus<L> {
        &self.modulus.n
    }

    /// `n^2`.
    #[inline(always)]
    pub(super) fn squared(&self) -> SquaredModulus<'_, L> {
        match self.high_digits.first() {
            Some(kept) => SquaredModulus::with(self.modulus(), kept),
            None => SquaredModulus::new(self.modulus()),
        }
    }

    /// The plaintext that stands for a signed number: the number itself, plus `n` if it is negative.
    ///
    /// **Do not pass a `Uint` through `as_int()`**, which makes it negative if its top bit is set.
    /// A `Uint` below `n` is a plaintext already.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`] unless its absolute value is at most `(n - 1) / 2`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.plaintext_from_signed(&I128::from(-2i8))?, U128::from(75u8)); // n = 77
    /// assert!(public.plaintext_from_signed(&I128::from(39i8)).is_err());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn plaintext_from_signed(&self, value: &Int<L>) -> Result<Uint<L>, Error> {
        wiped::<Products<L>, _>(|| {
            let (size, is_negative) = uint::size_and_sign(value);
            let is_too_large = uint::less(&uint::shift_right(self.n(), 1), &size);
            // The caller is told, and the number is refused.
            ensure(!declassify(is_too_large), Error::PlaintextOutOfRange)?;
            Ok(uint::select(is_negative, &uint::sub(self.n(), &size).0, &size))
        })
    }

    /// The signed number that a plaintext stands for: the plaintext, less `n` if it is over half of `n`.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`] unless it is below `n`.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(public.plaintext_to_signed(&U128::from(75u8))?, I128::from(-2i8)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn plaintext_to_signed(&self, plaintext: &Uint<L>) -> Result<Int<L>, Error> {
        wiped::<Products<L>, _>(|| {
            self.check_plaintext(plaintext)?;
            let is_negative = uint::less(&uint::shift_right(self.n(), 1), plaintext);
            Ok(*uint::select(is_negative, &uint::sub(plaintext, self.n()).0, plaintext).as_int())
        })
    }

    /// Checks each ciphertext as decryption would, without the secret key.
    ///
    /// # Errors
    ///
    /// [`Error::CiphertextZero`] or [`Error::CiphertextTooLarge`] for the first that is not from 1 to
    /// below `n^2`. Otherwise [`Error::CiphertextNotUnit`] if one shares a factor with `n`. These
    /// three are the *errors of a ciphertext* that other calls mention.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let received = [3840u32, 14].map(|value| Ciphertext::from_uint(U256::from(value))); // n = 77
    /// assert_eq!(public.check_ciphertexts(&received[..1]), Ok(()));
    /// assert_eq!(public.check_ciphertexts(&received), Err(quadres::Error::CiphertextNotUnit));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn check_ciphertexts(&self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        let _steady = Steady::new();
        self.check_ranges(ciphertexts)?;
        self.check_units(ciphertexts)
    }

    /// The place of the first ciphertext that [`Self::check_ciphertexts`] refuses, and why. It checks
    /// blocks, not single ciphertexts, so it takes about as long as two sums of those before that place.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let received = [3840u32, 1, 14, 0].map(|value| Ciphertext::from_uint(U256::from(value))); // n = 77
    /// assert_eq!(public.find_bad_ciphertext(&received), Some((2, quadres::Error::CiphertextNotUnit)));
    /// assert_eq!(public.find_bad_ciphertext(&received[..2]), None);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn find_bad_ciphertext(&self, ciphertexts: &[Ciphertext<L>]) -> Option<(usize, Error)> {
        let _steady = Steady::new();
        first_refused(ciphertexts, |block| self.check_ciphertexts(block))
    }

    /// Takes ciphertexts that are in range.
    pub(super) fn check_units(&self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        let n = self.modulus();
        let each = ciphertexts.iter().map(|ciphertext| n.wide_over_radix(&ciphertext.0));
        each.reduce(|product, next| n.mul(&product, &next))
            .map_or(Ok(()), |product| self.check_unit(&product))
    }

    #[inline(never)]
    pub(super) fn check_ranges(&self, ciphertexts: &[Ciphertext<L>]) -> Result<(), Error> {
        let square = self.modulus().join_digits(&Uint::ZERO, self.n());
        ciphertexts.iter().try_for_each(|Ciphertext(value)| {
            ensure_range(value.as_flattened(), square.as_flattened())
        })
    }

    /// Takes a product of ciphertexts modulo `n`, which is a unit exactly if each of them is.
    pub(super) fn check_unit(&self, product: &Montgomery<L>) -> Result<(), Error> {
        ensure_units(self.modulus.is_unit(&product.0))
    }

    pub(super) fn check_plaintext(&self, plaintext: &Uint<L>) -> Result<(), Error> {
        // The caller is told, and the plaintext is refused.
        ensure(declassify(uint::less(plaintext, self.n())), Error::PlaintextOutOfRange)
    }

    pub(super) fn check_randomness(&self, randomness: &[Uint<L>]) -> Result<(), Error> {
        // The ciphertext would show it.
        ensure(declassify(self.modulus.are_units(randomness)), Error::NotUnit)
    }
}

#[inline(always)]
pub(super) fn ensure_range(ciphertext: &[Word], square: &[Word]) -> Result<(), Error> {
    // Every sound ciphertext passes, whatever it holds.
    ensure(!declassify(words::is_zero::<ANY_WIDTH>(ciphertext)), Error::CiphertextZero)?;
    ensure(declassify(words::less::<ANY_WIDTH>(ciphertext, square)), Error::CiphertextTooLarge)
}

pub(super) fn ensure_units(are_units: Mask) -> Result<(), Error> {
    // Every sound ciphertext passes.
    ensure(declassify(are_units), Error::CiphertextNotUnit)
}

impl<const L: usize> PartialEq for PublicKey<L> {
    fn eq(&self, other: &Self) -> bool {
        self.n() == other.n()
    }
}

impl<const L: usize> Eq for PublicKey<L> {}

impl<const L: usize> core::hash::Hash for PublicKey<L> {
    fn hash<S: core::hash::Hasher>(&self, state: &mut S) {
        self.n().hash(state);
    }
}

impl<const L: usize> fmt::Debug for PublicKey<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PublicKey").field("n", self.n()).finish()
    }
}
