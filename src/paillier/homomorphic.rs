//! Sums and differences of encrypted numbers.

use super::public_key::ensure_units;
use super::{Ciphertext, PublicKey};
use crate::ct::Steady;
use crate::error::Error;
use crate::modular::{Digits, Montgomery};
use crate::wipe::{Both, Moved, Powers, Single, wiped};
use core::slice;
use crypto_bigint::Uint;

impl<const L: usize> PublicKey<L> {
    /// A ciphertext of the sum, modulo `n`. See [when to rerandomise](super#when-to-rerandomise).
    /// For more than two, [`Self::sum`] is many times faster.
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(70u8), &mut rng)?;
    /// let b = public.encrypt(&U128::from(10u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.add(&a, &b)?)?, U128::from(3u8)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add(&self, a: &Ciphertext<L>, b: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        self.check_ranges(&[*a, *b])?;
        let squared = self.squared();
        self.leave(&squared.mul(&squared.enter(&a.0), &squared.n.split_plain(&b.0)))
    }

    /// A ciphertext of `a` less `b`, modulo `n`. See [when to rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(3u8), &mut rng)?;
    /// let b = public.encrypt(&U128::from(5u8), &mut rng)?;
    /// let difference = key.decrypt(&public.sub(&a, &b)?)?;
    /// assert_eq!(public.plaintext_to_signed(&difference)?, I128::from(-2i8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sub(&self, a: &Ciphertext<L>, b: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let _steady = Steady::new();
        self.check_ranges(&[*a, *b])?;
        let squared = self.squared();
        let mut b = [squared.enter(&b.0)];
        ensure_units(squared.invert_each(&mut b, &mut [Montgomery::ZERO]))?;
        self.leave(&squared.mul(&squared.n.split_plain(&a.0), &b[0]))
    }

    /// A ciphertext of the sum with a plaintext, modulo `n`. Whoever sees both ciphertexts can work
    /// the plaintext out, until you [rerandomise](super#when-to-rerandomise).
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], or the [errors of a ciphertext](Self::check_ciphertexts).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(40u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&public.add_plain(&a, &U128::from(2u8))?)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn add_plain(
        &self,
        a: &Ciphertext<L>,
        plaintext: &Uint<L>,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<Single<Both<Powers<L>, Moved<Ciphertext<L>>>>, _>(|| {
            self.check_plaintext(plaintext)?;
            self.check_ranges(slice::from_ref(a))?;
            let squared = self.squared();
            self.leave(&squared.mul(&squared.enter(&a.0), &self.generator_power(plaintext)))
        })
    }

    /// Takes a plain product of ciphertexts, and checks that they were units.
    pub(super) fn leave(&self, plain: &Digits<L>) -> Result<Ciphertext<L>, Error> {
        self.check_unit(&Montgomery(plain.low()))?;
        Ok(Ciphertext(self.modulus().join_plain(plain)))
    }
}
