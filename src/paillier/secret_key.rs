//! The secret key.

use super::PublicKey;
use crate::composite::Semiprime;
use crate::ct::uint;
use crate::error::Error;
use crate::keys::{ImportDepth, PublicModulus, Strength, ensure_long_primes};
use crate::modular::{Modulus, Montgomery};
use crate::primality::Form;
use crate::prime::SecretPrime;
use crate::random::{COIN_TOSSES, with_source};
use crate::widths::LimbCounts;
use crate::wipe::{in_own_frame, wiped};
use core::fmt;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::ZeroizeOnDrop;

/// A secret key: two primes of up to `H` limbs, and their [`PublicKey`], with `L = 2 * H`.
///
/// Everything runs in constant time and clears the stack that it used. The key is wiped on drop;
/// [`with_wiped_stack`](crate::with_wiped_stack) also clears the copies that moves leave behind.
///
/// ```
/// use quadres::paillier::SecretKey2048;
///
/// let key = SecretKey2048::generate(&mut quadres::SysRng)?;
/// assert_eq!(key.public_key().n().bit_width(), 2048);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct SecretKey<const L: usize, const H: usize> {
    public: PublicKey<L>,
    pub(crate) factors: Semiprime<L, H>,
    /// `1 / p mod q`.
    pub(super) p_inverse: Montgomery<H>,
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// A new key whose modulus fills `L` limbs exactly. The primes are 3 modulo 4 and far apart.
    ///
    /// For safe primes, give two results of a [`PrimeSearch`](crate::primality::PrimeSearch) with
    /// `safe` and `top_two_bits` to [`Self::from_primes`].
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] if that is under 2048 bits, or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{Error, paillier::SecretKey};
    /// let small = SecretKey::<8, 4>::generate(&mut quadres::SysRng);
    /// assert_eq!(small.unwrap_err(), Error::ModulusTooSmall);
    /// ```
    pub fn generate<R: TryCryptoRng + ?Sized>(rng: &mut R) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::draw(Uint::<L>::BITS, Strength::Secure, rng)
    }

    /// [`Self::generate`] for a modulus of exactly `bits` bits, however few, for tests and teaching.
    ///
    /// # Errors
    ///
    /// [`Error::BitLength`] unless `bits` is from 16 to the width of `L` limbs, or a `Generator`
    /// error.
    ///
    /// ```
    /// # use quadres::paillier::SecretKey;
    /// let key = SecretKey::<2, 1>::generate_insecure(40, &mut quadres::SysRng)?;
    /// assert_eq!(key.public_key().n().bit_width(), 40);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn generate_insecure<R: TryCryptoRng + ?Sized>(
        bits: u32,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::draw(bits, Strength::Insecure, rng)
    }

    /// A key from any two distinct odd primes, such as safe primes or those of another library's key.
    ///
    /// Each prime must pass [`is_prime`](crate::primality::is_prime) and eight Miller–Rabin rounds
    /// with random bases.
    ///
    /// # Errors
    ///
    /// [`Error::EvenModulus`], [`Error::NotPrime`], [`Error::RepeatedPrime`],
    /// [`Error::NotCoprimeToPhi`], [`Error::ModulusTooSmall`] under 2047 bits, [`Error::SmallFactor`]
    /// for a prime under 512 bits, or a `Generator` error. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U1024, paillier::SecretKey2048};
    /// let toy = SecretKey2048::from_primes(&U1024::from(7u8), &U1024::from(11u8), &mut quadres::SysRng);
    /// assert_eq!(toy.unwrap_err(), Error::ModulusTooSmall);
    /// ```
    pub fn from_primes<R: TryCryptoRng + ?Sized>(
        p: &Uint<H>,
        q: &Uint<H>,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::import([p, q], Strength::Secure, rng)
    }

    /// [`Self::from_primes`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::from_primes`].
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::Uint, paillier::SecretKey};
    /// let (p, q) = (Uint::from(3u8), Uint::from(7u8));
    /// let refused = SecretKey::<2, 1>::from_primes_insecure(&p, &q, &mut quadres::SysRng);
    /// assert_eq!(refused.unwrap_err(), Error::NotCoprimeToPhi); // 3 divides 7 - 1
    /// ```
    pub fn from_primes_insecure<R: TryCryptoRng + ?Sized>(
        p: &Uint<H>,
        q: &Uint<H>,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::import([p, q], Strength::Insecure, rng)
    }

    /// The public half.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(key.public_key().n(), &U128::from(77u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn public_key(&self) -> &PublicKey<L> {
        &self.public
    }

    /// `p` and `q`, in the order that they were given, for export. A copy is the caller's to wipe.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(key.primes(), [&U64::from(7u8), &U64::from(11u8)]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn primes(&self) -> [&Uint<H>; 2] {
        self.factors.moduli().map(Modulus::as_uint)
    }

    /// The modulus with its primes, for powers by the Chinese remainder theorem and for `phi`.
    ///
    /// Square roots work too, but in a key that was imported or decoded they are slow: its primes have the widest
    /// [bound on their 2-adicity](SecretPrime).
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(*key.semiprime().phi(), U128::from(6u8 * 10));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn semiprime(&self) -> &Semiprime<L, H> {
        &self.factors
    }

    fn draw<R: TryCryptoRng + ?Sized>(
        bits: u32,
        strength: Strength,
        rng: &mut R,
    ) -> Result<Self, Error> {
        strength.check_modulus(bits)?;
        wiped::<ImportDepth<H>, _>(|| {
            // Only `p = 2q + 1` is refused, which takes an odd length and a tiny one.
            for _ in 0..COIN_TOSSES {
                let [p, q] = &with_source(rng, |source| {
                    Semiprime::<L, H>::draw_factors(bits, Form::BLUM_FACTOR, source)
                })?;
                match Self::build([p, q], SecretPrime::from_blum, strength, |_| Ok(())) {
                    Err(Error::NotCoprimeToPhi) => {}
                    result => return result,
                }
            }
            Err(Error::GeneratorBiased)
        })
    }

    fn import<R: TryCryptoRng + ?Sized>(
        primes: [&Uint<H>; 2],
        strength: Strength,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<ImportDepth<H>, _>(|| {
            Self::validate(primes, strength, |factors| factors.test_with_random_bases(rng))
        })
    }

    /// Makes the checks that every imported key gets, and then `last_check`.
    pub(crate) fn validate(
        primes: [&Uint<H>; 2],
        strength: Strength,
        last_check: impl FnOnce(&Semiprime<L, H>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        primes.into_iter().try_for_each(|prime| SecretPrime::test(prime).map(drop))?;
        Self::build(primes, SecretPrime::with_selfridge_non_residue, strength, |factors| {
            ensure_long_primes(primes, strength)?;
            last_check(factors)
        })
    }

    /// Takes odd numbers above 1. It fills the key in place, since each move would take that much more of a
    /// microcontroller's stack.
    #[inline(never)]
    pub(super) fn build(
        primes: [&Uint<H>; 2],
        prepare: fn(Modulus<H>) -> SecretPrime<H>,
        strength: Strength,
        last_check: impl FnOnce(&Semiprime<L, H>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let public = PublicKey::EMPTY;
        let mut key = Self { public, factors: Semiprime::EMPTY, p_inverse: Montgomery::ZERO };
        key.factors.set_primes(primes, |prime| Ok(prepare(prime)))?;
        in_own_frame(|| {
            key.factors.ensure_coprime_to_phi()?;
            key.public.modulus = PublicModulus::publish(key.factors.modulus(), strength)?;
            key.public.complete();
            Ok(())
        })?;
        in_own_frame(|| {
            let [p, q] = key.factors.moduli();
            // Linking showed that they are coprime.
            key.p_inverse = q.inverse(&q.to_montgomery(p.as_uint())).0;
        });
        last_check(&key.factors)?;
        Ok(key)
    }
}

impl<const L: usize, const H: usize> Drop for SecretKey<L, H> {
    fn drop(&mut self) {
        uint::wipe(&mut self.p_inverse.0);
    }
}

impl<const L: usize, const H: usize> ZeroizeOnDrop for SecretKey<L, H> {}

impl<const L: usize, const H: usize> fmt::Debug for SecretKey<L, H> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretKey").finish_non_exhaustive()
    }
}
