//! The secret key.

use super::PublicKey;
use crate::composite::Semiprime;
use crate::ct::declassify;
use crate::error::{Error, ensure};
use crate::keys::{ImportDepth, PublicModulus, Strength, ensure_long_primes};
use crate::modular::Modulus;
use crate::primality::Form;
use crate::prime::SecretPrime;
use crate::random::with_source;
use crate::symbol::jacobi_of_odd;
use crate::widths::LimbCounts;
use crate::wipe::{Searches, in_own_frame, wiped, wiped_for_key};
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
/// use quadres::gm::SecretKey2048;
///
/// let key = SecretKey2048::generate(&mut quadres::SysRng)?;
/// assert_eq!(key.public_key().n().bit_width(), 2048);
/// # Ok::<(), quadres::Error>(())
/// ```
///
/// Any other pair of limb counts is refused by the compiler:
///
/// ```compile_fail,E0080
/// let key = quadres::gm::SecretKey::<64, 16>::generate(&mut quadres::SysRng);
/// ```
#[derive(Clone)]
pub struct SecretKey<const L: usize, const H: usize> {
    public: PublicKey<L>,
    pub(super) factors: Semiprime<L, H>,
}

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// A new key whose modulus fills `L` limbs exactly. The primes are 3 modulo 4 and far apart,
    /// and `y` is -1.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] if that is under 2048 bits, or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{Error, gm::SecretKey};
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
    /// # use quadres::gm::SecretKey;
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

    /// A key that was made elsewhere, from any two distinct odd primes and any `y` that is a
    /// non-residue modulo both. `y` is reduced modulo `pq`.
    ///
    /// Each prime must pass [`is_prime`](crate::primality::is_prime) and eight Miller–Rabin rounds
    /// with random bases.
    ///
    /// # Errors
    ///
    /// [`Error::EvenModulus`], [`Error::NotPrime`], [`Error::NotPseudoSquare`],
    /// [`Error::RepeatedPrime`], [`Error::ModulusTooSmall`] under 2047 bits, [`Error::SmallFactor`]
    /// for a prime under 512 bits, or a `Generator` error. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::{U64, U128}, gm::SecretKey};
    /// # let mut rng = quadres::SysRng;
    /// let toy = SecretKey::from_primes(&U64::from(7u8), &U64::from(13u8), &U128::from(5u8), &mut rng);
    /// assert_eq!(toy.unwrap_err(), Error::ModulusTooSmall);
    /// ```
    pub fn from_primes<R: TryCryptoRng + ?Sized>(
        p: &Uint<H>,
        q: &Uint<H>,
        y: &Uint<L>,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::import([p, q], y, Strength::Secure, rng)
    }

    /// [`Self::from_primes`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::from_primes`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::{U64, U128}, gm::SecretKey};
    /// # let mut rng = quadres::SysRng;
    /// let (p, q, y) = (U64::from(7u8), U64::from(13u8), U128::from(5u8));
    /// assert!(SecretKey::from_primes_insecure(&p, &q, &y, &mut rng).is_ok());
    /// ```
    pub fn from_primes_insecure<R: TryCryptoRng + ?Sized>(
        p: &Uint<H>,
        q: &Uint<H>,
        y: &Uint<L>,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::import([p, q], y, Strength::Insecure, rng)
    }

    /// The public half.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// assert_eq!(key.public_key().n(), &U128::from(91u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn public_key(&self) -> &PublicKey<L> {
        &self.public
    }

    /// The factored modulus, which exposes the primes, for export or for a proof about the key.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let [p, _] = key.semiprime().primes();
    /// assert_eq!(p.modulus().as_uint(), &U64::from(7u8));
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
        wiped_for_key::<Searches<H>, H, _>(|| {
            let [p, q] = &with_source(rng, |source| {
                Semiprime::<L, H>::draw_factors(bits, Form::BLUM_FACTOR, source)
            })?;
            Self::build(|key| {
                key.factors.set_primes([p, q], |prime| Ok(SecretPrime::from_blum(prime)))?;
                in_own_frame(|| key.publish(&key.factors.modulus().predecessor(), strength))
            })
        })
    }

    fn import<R: TryCryptoRng + ?Sized>(
        primes: [&Uint<H>; 2],
        y: &Uint<L>,
        strength: Strength,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<ImportDepth<H>, _>(|| {
            Self::validate(primes, y, strength, |key| key.factors.test_with_random_bases(rng))
        })
    }

    /// Makes the checks that every imported key gets, and then `last_check`.
    pub(crate) fn validate(
        primes: [&Uint<H>; 2],
        y: &Uint<L>,
        strength: Strength,
        last_check: impl FnOnce(&Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        in_own_frame(|| primes.into_iter().try_for_each(|p| SecretPrime::test(p).map(drop)))?;
        Self::assemble(primes, y, strength, last_check)
    }

    /// [`Self::validate`] less the test of the primes, which are odd and above 1.
    #[inline(always)]
    pub(super) fn assemble(
        primes: [&Uint<H>; 2],
        y: &Uint<L>,
        strength: Strength,
        last_check: impl FnOnce(&Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        Self::build(|key| {
            key.factors.set_primes(primes, |prime| Self::with_y(prime, y))?;
            key.publish(y, strength)?;
            ensure_long_primes(primes, strength)?;
            last_check(key)
        })
    }

    /// Fills a key in place. It takes 3 KiB at GM-2048, and each move would take that much more of
    /// a microcontroller's stack. For the same reason, the steps have frames of their own.
    #[inline(never)]
    fn build(fill: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<Self, Error> {
        let mut key = Self { public: PublicKey::EMPTY, factors: Semiprime::EMPTY };
        fill(&mut key)?;
        Ok(key)
    }

    /// `y` serves as the prime's non-residue. The width bounds the 2-adicity, so every prime fits.
    fn with_y(prime: Modulus<H>, y: &Uint<L>) -> Result<SecretPrime<H>, Error> {
        // Montgomery form keeps the symbol, since the radix is a square.
        let y = prime.to_montgomery(y);
        // The caller is told, and the key is refused.
        ensure(
            declassify(jacobi_of_odd(&y.0, prime.as_uint()).negative()),
            Error::NotPseudoSquare,
        )?;
        Ok(SecretPrime::with_widest_bound(prime, &y))
    }

    #[inline(never)]
    fn publish(&mut self, y: &Uint<L>, strength: Strength) -> Result<(), Error> {
        self.public.modulus = PublicModulus::publish(self.factors.modulus(), strength)?;
        self.public.set_y(y);
        Ok(())
    }
}

impl<const L: usize, const H: usize> ZeroizeOnDrop for SecretKey<L, H> {}

impl<const L: usize, const H: usize> fmt::Debug for SecretKey<L, H> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretKey").finish_non_exhaustive()
    }
}
