//! Other libraries' keys, whose generator is not `n + 1`.
//!
//! Every unit modulo `n^2` is a ciphertext of some `a`. As a generator, it multiplies each plaintext by that `a`.

use super::{Ciphertext, PublicKey, SecretKey};
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::Digits;
use crate::wipe::{Both, Products, SquaredPowers, in_own_frame, wiped};
use core::slice;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

impl<const L: usize> PublicKey<L> {
    /// `generator^plaintext r^n mod n^2` for a fresh `r`, which is [`Self::encrypt`] for a key with its own generator.
    ///
    /// Sums, differences, products with scalars and [`Self::rerandomize`] work under any generator. [`Self::add_plain`]
    /// and the calls that take or give randomness do not.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], or an error of the random generator. [`Error::NotGenerator`] for a `generator` that is no
    /// unit below `n^2`, and for some others, such as 1. Only the secret key can tell every one that is no generator.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let generator = Ciphertext::from_uint(U256::from(5652u32)); // n = 77
    /// let ciphertext = public.encrypt_with_generator(&generator, &U128::from(42u8), &mut rng)?;
    /// assert_eq!(key.decrypt_with_generator(&generator, &ciphertext)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_with_generator<R: TryCryptoRng + ?Sized>(
        &self,
        generator: &Ciphertext<L>,
        plaintext: &Uint<L>,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<Both<SquaredPowers<L>, Products<L>>, _>(|| {
            self.check_plaintext(plaintext)?;
            self.check_generator(generator)?;
            let (unit, squared) = (self.draw_unit(rng)?, self.squared());
            let bases = [squared.enter(&generator.0), squared.to_montgomery(unit.as_words())];
            let mut product: Digits<L> = Digits::PLAIN_ONE;
            squared.multiply_powers(
                &mut product,
                &bases,
                &[*plaintext, *self.n()],
                self.modulus.bits(),
            );
            Ok(Ciphertext(squared.n.join_plain(&product)))
        })
    }

    /// Refuses what is no unit, and the square roots of `1 + k n` unless `k` is a unit. Those include 1 and -1.
    #[inline(never)]
    fn check_generator(&self, generator: &Ciphertext<L>) -> Result<(), Error> {
        let square = self.add(generator, generator).map_err(|_| Error::NotGenerator)?;
        let square: Digits<L> = self.modulus().split_plain(&square.0);
        let is_none =
            uint::equal(&square.low(), &Uint::ONE) & !self.modulus.is_unit(&square.high());
        // The generator is public.
        ensure(!declassify(is_none), Error::NotGenerator)
    }
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`Self::decrypt`] for a key with its own generator. It costs two decryptions, so add ciphertexts up first where you can.
    ///
    /// # Errors
    ///
    /// [`Error::NotGenerator`] unless `generator` is a unit below `n^2` whose order is a multiple of `n`, and those
    /// of [`Self::decrypt`]. The range of `ciphertext` is checked before that order, which takes a decryption.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let [generator, ciphertext, power] = [5652u32, 4624, 606].map(|x| Ciphertext::from_uint(U256::from(x))); // n = 77
    /// assert_eq!(key.decrypt_with_generator(&generator, &ciphertext)?, U128::from(42u8));
    /// assert_eq!(key.decrypt_with_generator(&power, &ciphertext), Err(quadres::Error::NotGenerator)); // 23^n
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_with_generator(
        &self,
        generator: &Ciphertext<L>,
        ciphertext: &Ciphertext<L>,
    ) -> Result<Uint<L>, Error> {
        wiped::<Both<SquaredPowers<H>, Both<Products<L>, Products<L>>>, _>(|| {
            let (public, n) = (self.public_key(), self.factors.modulus());
            public.check_generator(generator)?;
            public.check_ranges(slice::from_ref(ciphertext))?;
            let scale: Uint<L> = self.plaintext_of(&generator.0)?;
            let (inverse, is_unit) = in_own_frame(|| n.inverse(&n.to_montgomery(&scale)));
            // The caller is told, and the generator is refused.
            ensure(declassify(is_unit), Error::NotGenerator)?;
            Ok(n.mul_integer(&self.plaintext_of(&ciphertext.0)?, &inverse))
        })
    }
}
