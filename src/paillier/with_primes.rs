//! What the primes make possible or faster, by the Chinese remainder theorem.

use super::{Ciphertext, SecretKey};
use crate::backend::Wide;
use crate::composite::release;
use crate::ct::{Mask, declassify, uint};
use crate::error::Error;
use crate::modular::{Digits, Montgomery, SquaredModulus, pow_each_squared};
use crate::wipe::{Both, PowerBatches, Products, SquaredPowers, in_own_frame, wiped};
use core::hint::black_box;
use core::{array, slice};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

type Depth<const L: usize, const H: usize> = Both<SquaredPowers<H>, Products<L>>;

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// The plaintext, below `n`. It is checked against faults before it is returned.
    ///
    /// # Errors
    ///
    /// The [errors of a ciphertext](super::PublicKey::check_ciphertexts), or [`Error::FaultDetected`].
    /// A ciphertext under another key mostly decrypts without an error, to a meaningless number.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = Ciphertext::from_uint(U256::from(3840u32)); // n = 77
    /// assert_eq!(key.decrypt(&ciphertext)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt(&self, ciphertext: &Ciphertext<L>) -> Result<Uint<L>, Error> {
        self.decrypt_bounded(ciphertext, Uint::<H>::BITS)
    }

    /// [`Self::decrypt`] for primes that are publicly below `2^prime_bits`.
    #[inline(always)]
    pub(crate) fn decrypt_bounded(
        &self,
        ciphertext: &Ciphertext<L>,
        prime_bits: u32,
    ) -> Result<Uint<L>, Error> {
        wiped::<Depth<L, H>, _>(|| {
            self.public_key().check_ranges(slice::from_ref(ciphertext))?;
            self.bounded_plaintext_of(&ciphertext.0, prime_bits)
        })
    }

    /// The randomness of a ciphertext, below `n`. It is checked against faults before it is returned.
    ///
    /// With the plaintext, it shows that a decryption is right to anyone who has verified a proof of the
    /// modulus. Under a malformed key, one ciphertext can be opened to several plaintexts.
    ///
    /// It gives away the plaintext of every ciphertext that differs from this one by
    /// [`add_plain`](super::PublicKey::add_plain).
    ///
    /// # Errors
    ///
    /// As for [`Self::decrypt`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = Ciphertext::from_uint(U256::from(3840u32)); // n = 77
    /// assert_eq!(*key.recover_randomness(&ciphertext)?, U128::from(23u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn recover_randomness(
        &self,
        ciphertext: &Ciphertext<L>,
    ) -> Result<Zeroizing<Uint<L>>, Error> {
        wiped::<Both<PowerBatches<H>, Products<L>>, _>(|| {
            self.public_key().check_ciphertexts(slice::from_ref(ciphertext))?;
            let n = self.factors.modulus();
            let (power, mut root) = ([n.remainder_of_wide(&ciphertext.0)], [Uint::ZERO]);
            self.factors.nth_roots(&power, &self.factors.nth_root_exponents(), &mut root)?;
            Ok(Zeroizing::new(root[0]))
        })
    }

    /// [`PublicKey::encrypt`](super::PublicKey::encrypt) in the time of a decryption, which is shorter.
    /// The ciphertexts have the same distribution.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], [`Error::FaultDetected`], or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = key.encrypt(&U128::from(42u8), &mut rng)?;
    /// assert_eq!(key.decrypt(&ciphertext)?, U128::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt<R: TryCryptoRng + ?Sized>(
        &self,
        plaintext: &Uint<L>,
        rng: &mut R,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<Depth<L, H>, _>(|| {
            self.public_key().check_plaintext(plaintext)?;
            // The power n permutes the units, so a uniform one can stand for the power of another.
            self.lift(plaintext, &self.public_key().draw_unit(rng)?)
        })
    }

    /// [`PublicKey::encrypt_with_randomness`](super::PublicKey::encrypt_with_randomness), with the same
    /// result and the same warning, but faster.
    ///
    /// # Errors
    ///
    /// [`Error::PlaintextOutOfRange`], [`Error::NotUnit`] or [`Error::FaultDetected`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let ciphertext = key.encrypt_with_randomness(&U128::from(42u8), &U128::from(23u8))?;
    /// assert_eq!(ciphertext.to_uint(), U256::from(3840u32)); // n = 77
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encrypt_with_randomness(
        &self,
        plaintext: &Uint<L>,
        randomness: &Uint<L>,
    ) -> Result<Ciphertext<L>, Error> {
        wiped::<Depth<L, H>, _>(|| {
            let public = self.public_key();
            public.check_plaintext(plaintext)?;
            public.check_randomness(slice::from_ref(randomness))?;
            self.lift(
                plaintext,
                &in_own_frame(|| self.factors.checked_power(randomness, public.n()))?,
            )
        })
    }

    /// The ciphertext of `plaintext` that is the unit `low` modulo `n`. That unit is itself a ciphertext
    /// of some number, so only the difference has to be added.
    #[inline(never)]
    fn lift(&self, plaintext: &Uint<L>, low: &Uint<L>) -> Result<Ciphertext<L>, Error> {
        let (n, present) = (self.factors.modulus(), self.plaintext_of(&[low.to_words(), [0; L]])?);
        let missing = uint::sub_mod(plaintext, &present, n.as_uint());
        Ok(Ciphertext(n.join_digits(low, &n.mul_integer(&missing, &n.to_montgomery(low)))))
    }

    #[inline(always)]
    pub(super) fn plaintext_of(&self, ciphertext: &Wide<L>) -> Result<Uint<L>, Error> {
        self.bounded_plaintext_of(ciphertext, Uint::<H>::BITS)
    }

    /// Modulo `p^2`, a ciphertext of `m` to the power `p - 1` is `1 - m q p`.
    ///
    /// The check decrypts `c^2 (1 + n)` beside it, from constants of its own, and must find `2m + 1`.
    /// A fault that hits all SIMD lanes alike scales or shifts both results, which breaks that too.
    #[inline(never)]
    fn bounded_plaintext_of(
        &self,
        ciphertext: &Wide<L>,
        prime_bits: u32,
    ) -> Result<Uint<L>, Error> {
        let (factors, primes) = (&self.factors, self.factors.moduli());
        let moduli: [_; 4] =
            array::from_fn(|lane| SquaredModulus::new(black_box(primes[lane % 2])));
        let mut values = [Digits::ZERO; 4];
        for (value, squared) in values.iter_mut().zip(&moduli) {
            *value = squared.to_montgomery(black_box(ciphertext).as_flattened());
        }
        self.ensure_unit(ciphertext, [&values[0], &values[1]])?;
        for (value, squared) in values[2..].iter_mut().zip(&moduli[2..]) {
            let n = squared.to_montgomery(factors.modulus().as_uint().as_words());
            *value = squared.mul(&squared.mul(value, value), &squared.add(&n, &squared.one()));
        }

        let orders = factors.each_half(|_, prime| prime.predecessor());
        pow_each_squared(&mut values, prime_bits, |lane| (&moduli[lane % 4], &orders[lane % 2]));
        in_own_frame(|| {
            let mut is_sound: Mask = factors.is_intact();
            for (value, squared) in values.iter_mut().zip(&moduli) {
                *value = squared.to_plain(value);
                is_sound &= uint::equal(&value.low(), &Uint::ONE);
            }
            let plaintext = self.plaintext_from([&values[0], &values[1]]);
            let halves = factors.halves(black_box(&plaintext));
            for (half, prime) in primes.into_iter().enumerate() {
                let twin: Montgomery<H> =
                    prime.add(&prime.add(&halves[half], &halves[half]), &prime.one());
                let expected = prime.mul_integer(primes[1 - half].as_uint(), &twin);
                is_sound &= uint::equal(&expected, &values[2 + half].high());
            }
            release(plaintext, is_sound & uint::less(&plaintext, factors.modulus().as_uint()))
        })
    }

    /// Takes the plain powers modulo `p^2` and `q^2`. The result is not yet checked.
    #[inline(always)]
    pub(super) fn plaintext_from(&self, powers: [&Digits<H>; 2]) -> Uint<L> {
        let inverses = [&self.factors.q_inverse, &self.p_inverse];
        self.factors.recombine(&self.factors.each_half(|half, prime| {
            prime.mul(&prime.to_montgomery(&powers[half].high()), inverses[half])
        }))
    }

    /// Takes a ciphertext, and the same modulo `p^2` and `q^2`.
    #[inline(always)]
    pub(super) fn ensure_unit(
        &self,
        ciphertext: &Wide<L>,
        halves: [&Digits<H>; 2],
    ) -> Result<(), Error> {
        let is_multiple = uint::is_zero(&halves[0].low()) | uint::is_zero(&halves[1].low());
        // Anyone with the public key can work this out.
        if declassify(is_multiple) {
            // If the public key disagrees, the fault is not the sender's.
            self.public_key().check_ciphertexts(&[Ciphertext(*ciphertext)])?;
            return Err(Error::FaultDetected);
        }
        Ok(())
    }
}
