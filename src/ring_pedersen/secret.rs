//! The owner's side: the primes, and the logarithm of `s`.

use super::Parameters;
use super::numbers::Numbers;
use crate::composite::Semiprime;
use crate::ct::{declassify, uint};
use crate::encoding::{HEADER_LEN, Kind, Reader, Writer};
use crate::error::{Error, ensure};
use crate::keys::{ImportDepth, PublicModulus, Strength, ensure_long_primes};
use crate::modular::Modulus;
use crate::primality::{generate_safe_prime, is_secret_safe_prime};
use crate::prime::SecretPrime;
use crate::random::{COIN_TOSSES, Source, with_source};
use crate::widths::LimbCounts;
use crate::wipe::{Both, IfTight, Moved, Powers, Products, in_own_frame, wiped};
use core::fmt;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::ZeroizeOnDrop;

/// Each half then has several safe primes to draw from.
const MIN_GENERATED_BITS: u32 = 24;

type Depth<const L: usize, const H: usize> = Both<
    Both<Both<ImportDepth<H>, Powers<L>>, IfTight<Products<L>>>,
    Moved<SecretParameters<L, H>>,
>;

/// Ring-Pedersen parameters with their secrets: two safe primes of up to `H` limbs, and `λ`. `L = 2 * H`.
///
/// Keep them apart from any Paillier key. Everything runs in constant time and clears the stack that it used, and
/// they are wiped on drop. The [module's example](super) shows them in use.
#[derive(Clone)]
pub struct SecretParameters<const L: usize, const H: usize> {
    public: Parameters<L>,
    pub(crate) factors: Semiprime<L, H>,
    /// `s = t^lambda`.
    pub(crate) lambda: Uint<L>,
}

impl<const L: usize, const H: usize> SecretParameters<L, H> {
    /// The length of the encoding, in bytes.
    pub const ENCODED_LEN: usize = HEADER_LEN + 3 * Uint::<L>::BYTES;

    /// New parameters whose modulus fills `L` limbs exactly.
    ///
    /// Finding two safe primes takes seconds at 3072 bits. For progress or threads, give two results of a
    /// [`PrimeSearch`](crate::primality::PrimeSearch) with `safe` and `top_two_bits` to [`Self::from_safe_primes`].
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] if that is under 2048 bits, or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{Error, ring_pedersen::SecretParameters};
    /// let small = SecretParameters::<8, 4>::generate(&mut quadres::SysRng);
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
    /// [`Error::BitLength`] unless `bits` is from 24 to the width of `L` limbs, or a `Generator` error.
    ///
    /// ```
    /// # use quadres::ring_pedersen::SecretParameters;
    /// let own = SecretParameters::<2, 1>::generate_insecure(40, &mut quadres::SysRng)?;
    /// assert_eq!(own.parameters().modulus().as_uint().bit_width(), 40);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn generate_insecure<R: TryCryptoRng + ?Sized>(
        bits: u32,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::draw(bits, Strength::Insecure, rng)
    }

    /// New parameters on two distinct safe primes above 7. Each must pass
    /// [`is_safe_prime`](crate::primality::is_safe_prime) and eight Miller–Rabin rounds with random bases.
    ///
    /// # Errors
    ///
    /// [`Error::NotSafePrime`], [`Error::NotPrime`], [`Error::RepeatedPrime`], [`Error::ModulusTooSmall`] under
    /// 2047 bits, [`Error::SmallFactor`] for a prime under 512 bits, or a `Generator` error. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U1024, ring_pedersen::SecretParameters2048};
    /// let refused = SecretParameters2048::from_safe_primes(&U1024::MAX, &U1024::MAX, &mut quadres::SysRng);
    /// assert_eq!(refused.unwrap_err(), Error::NotSafePrime);
    /// ```
    pub fn from_safe_primes<R: TryCryptoRng + ?Sized>(
        p: &Uint<H>,
        q: &Uint<H>,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::import([p, q], Strength::Secure, rng)
    }

    /// [`Self::from_safe_primes`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::from_safe_primes`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::Uint, ring_pedersen::SecretParameters};
    /// let (p, q) = (Uint::from(23u8), Uint::from(47u8));
    /// assert!(SecretParameters::<2, 1>::from_safe_primes_insecure(&p, &q, &mut quadres::SysRng).is_ok());
    /// ```
    pub fn from_safe_primes_insecure<R: TryCryptoRng + ?Sized>(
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
    #[doc = include_str!("toy.example")]
    /// own.parameters().encode(&mut stored)?;
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn parameters(&self) -> &Parameters<L> {
        &self.public
    }

    /// The modulus with its primes, which makes powers faster.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// assert_eq!(&own.semiprime().pow(parameters.t(), &U64::ONE)?, parameters.t());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn semiprime(&self) -> &Semiprime<L, H> {
        &self.factors
    }

    /// Writes the primes, `t` and `λ`. The bytes are the caller's to protect and wipe.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Self::ENCODED_LEN`] bytes.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// own.encode(&mut stored)?;
    /// assert!(stored.starts_with(b"QRES\x42"));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        wiped::<Products<L>, _>(|| {
            let mut writer = Writer::new::<L>(out, Kind::RingPedersenSecret, Self::ENCODED_LEN)?;
            self.factors.moduli().into_iter().for_each(|prime| writer.integer(prime.as_uint()));
            [self.public.t(), &self.lambda].into_iter().for_each(|number| writer.integer(number));
            Ok(())
        })
    }

    /// Reads what [`Self::encode`] wrote, and tests the primes. Damage to `t` or `λ` can give other valid
    /// parameters, so compare [`Self::parameters`] with those that you have published.
    ///
    /// # Errors
    ///
    /// Those of [any decoder](crate::encoding), those of [`Self::from_safe_primes`] about the primes,
    /// [`Error::NotSquare`] or [`Error::NotUnit`] for `t`, [`Error::NotReduced`] for `t` or `λ`, or
    /// [`Error::TrivialParameters`].
    ///
    /// ```
    /// # use quadres::{Error, ring_pedersen::SecretParameters2048};
    /// assert_eq!(SecretParameters2048::decode(b"QRES\x42\x02\x01\x00").unwrap_err(), Error::Truncated);
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read(bytes, Strength::Secure)
    }

    /// [`Self::decode`] without the checks of size, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// own.encode(&mut stored)?;
    /// assert_eq!(SecretParameters::<_, { U64::LIMBS }>::decode_insecure(&stored)?.parameters(), parameters);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        Self::read(bytes, Strength::Insecure)
    }

    fn read(bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        wiped::<Depth<L, H>, _>(|| {
            let mut reader = Reader::new::<L>(bytes, Kind::RingPedersenSecret)?;
            let (p, q, t, lambda) =
                (reader.integer()?, reader.integer()?, reader.integer()?, reader.integer()?);
            reader.expect_remaining(0)?;
            let mut own = Self::on_tested_primes([&p, &q], strength)?;
            // The caller is told of either, and the parameters are refused.
            ensure(declassify(uint::less(&lambda, &own.order())), Error::NotReduced)?;
            own.set_bases(&t, &lambda)?;
            ensure(declassify(own.factors.is_square(&t)), Error::NotSquare)?;
            Ok(own)
        })
    }

    fn draw<R: TryCryptoRng + ?Sized>(
        bits: u32,
        strength: Strength,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let (min, max) = (MIN_GENERATED_BITS, Uint::<L>::BITS);
        strength.check_modulus(bits)?;
        ensure((min..=max).contains(&bits), Error::BitLength { min, max })?;
        wiped::<Depth<L, H>, _>(|| {
            with_source(rng, |source| {
                let p: Uint<H> = generate_safe_prime(bits.div_ceil(2), source)?;
                for _ in 0..COIN_TOSSES {
                    match Self::on_primes([&p, &generate_safe_prime(bits / 2, source)?], strength) {
                        Err(Error::RepeatedPrime) => {}
                        own => return own?.with_random_bases(source),
                    }
                }
                Err(Error::GeneratorBiased)
            })
        })
    }

    fn import<R: TryCryptoRng + ?Sized>(
        primes: [&Uint<H>; 2],
        strength: Strength,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<Depth<L, H>, _>(|| {
            let own = Self::on_tested_primes(primes, strength)?;
            own.factors.test_with_random_bases(rng)?;
            with_source(rng, |source| own.with_random_bases(source))
        })
    }

    #[inline(never)]
    fn on_tested_primes(primes: [&Uint<H>; 2], strength: Strength) -> Result<Self, Error> {
        for prime in primes {
            // The caller is told, and the number is refused. 5 and 7 would leave too few squares to choose from.
            let is_tiny: bool = declassify(uint::less(prime, &Uint::from_u8(8)));
            ensure(!is_tiny && is_secret_safe_prime(prime), Error::NotSafePrime)?;
        }
        let own = Self::on_primes(primes, strength)?;
        ensure_long_primes(primes, strength).map(|()| own)
    }

    /// Takes safe primes above 7, which are 3 modulo 4. The bases are still to be set.
    #[inline(never)]
    fn on_primes(primes: [&Uint<H>; 2], strength: Strength) -> Result<Self, Error> {
        let mut factors = Semiprime::EMPTY;
        factors.set_primes(primes, |prime| Ok(SecretPrime::from_blum(prime)))?;
        let modulus = PublicModulus::publish(factors.modulus(), strength)?;
        let public = Parameters::new(Numbers { modulus, s: Uint::ZERO, t: Uint::ZERO });
        Ok(Self { public, factors, lambda: Uint::ZERO })
    }

    /// The number of squares among the units.
    fn order(&self) -> Uint<L> {
        uint::shift_right(&self.factors.totient(), 2)
    }

    #[inline(never)]
    fn with_random_bases(mut self, source: &mut Source<'_>) -> Result<Self, Error> {
        // Only toy sizes ever need a second attempt. Even with 11 and 23, most succeed.
        for _ in 0..COIN_TOSSES {
            let n: &Modulus<L> = self.factors.modulus();
            let t: Uint<L> = n.to_integer(&n.square(&n.to_montgomery(&source.below(n.as_uint())?)));
            if self.set_bases(&t, &source.below(&self.order())?).is_ok() {
                return Ok(self);
            }
        }
        Err(Error::GeneratorBiased)
    }

    /// The power is taken without the primes, so a fault in it says nothing of them.
    #[inline(never)]
    fn set_bases(&mut self, t: &Uint<L>, lambda: &Uint<L>) -> Result<(), Error> {
        let (n, numbers) = (self.factors.modulus(), &mut self.public.numbers);
        numbers.s = in_own_frame(|| n.to_integer(&n.power(&n.to_montgomery(t), lambda)));
        (numbers.t, self.lambda) = (*t, *lambda);
        numbers.check()
    }
}

impl<const L: usize, const H: usize> Drop for SecretParameters<L, H> {
    fn drop(&mut self) {
        let numbers = &mut self.public.numbers;
        // The bases are public, but those of parameters that were refused never became so.
        [&mut self.lambda, &mut numbers.s, &mut numbers.t].into_iter().for_each(uint::wipe);
    }
}

impl<const L: usize, const H: usize> ZeroizeOnDrop for SecretParameters<L, H> {}

impl<const L: usize, const H: usize> fmt::Debug for SecretParameters<L, H> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretParameters").finish_non_exhaustive()
    }
}
