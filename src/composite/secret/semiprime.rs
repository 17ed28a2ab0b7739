//! The product of two secret primes, and the Chinese remainder theorem for it.

use crate::ct::{Mask, declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::{Modulus, Montgomery};
use crate::primality::{Form, generate_prime};
use crate::prime::SecretPrime;
use crate::random::{COIN_TOSSES, Source, with_source};
use crate::widths::LimbCounts;
use crate::wipe::{Batches, Both, Joined, Powers, Products, Searches, Single, in_own_frame, wiped};
use core::fmt;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::{ZeroizeOnDrop, Zeroizing};

/// Each half then has at least six primes to draw from.
const MIN_GENERATED_BITS: u32 = 16;

/// Generated primes differ within their top so many bits (FIPS 186-5, A.1.3), which defeats
/// Fermat's factoring method.
const DISTANCE_BITS: u32 = 100;

/// A value modulo `p` and modulo `q`.
pub(crate) type Halves<const H: usize> = [Montgomery<H>; 2];

/// `n = pq` for two distinct secret odd primes of `H` limbs, with `L = 2 * H`.
///
/// Everything runs in constant time, and it is wiped on drop. A result made by the Chinese
/// remainder theorem is checked before it is returned, since one faulty half gives away the factors.
///
/// ```
/// use quadres::SecretPrime;
/// use quadres::composite::Semiprime;
/// use quadres::crypto_bigint::{U64, U128};
/// # let mut rng = quadres::SysRng;
///
/// let p = SecretPrime::new(&U64::from(43u8), &mut rng)?;
/// let q = SecretPrime::new(&U64::from(71u8), &mut rng)?;
/// let n = Semiprime::from_primes(p, q)?;
/// assert_eq!(n.sqrt(&U128::from(228u8))?.unwrap(), U128::from(192u8));
/// # Ok::<(), quadres::Error>(())
/// ```
///
/// Any other pair of limb counts is refused by the compiler:
///
/// ```compile_fail,E0080
/// # use quadres::composite::Semiprime;
/// let n = Semiprime::<3, 2>::generate(64, &mut quadres::SysRng);
/// ```
#[derive(Clone)]
pub struct Semiprime<const L: usize, const H: usize> {
    n: Modulus<L>,
    pub(crate) primes: [SecretPrime<H>; 2],
    /// `1 / q mod p`.
    pub(crate) q_inverse: Montgomery<H>,
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// To be given its primes, and then linked.
    pub(crate) const EMPTY: Self =
        Self { n: Modulus::EMPTY, primes: [SecretPrime::EMPTY; 2], q_inverse: Montgomery::ZERO };

    /// The product of two primes, which keep their order and their bounds on the 2-adicity.
    ///
    /// # Errors
    ///
    /// [`Error::RepeatedPrime`] if they are equal.
    ///
    /// ```
    /// # use quadres::{Error, SecretPrime, composite::Semiprime, crypto_bigint::{U64, U128}};
    /// let p = SecretPrime::new(&U64::from(43u8), &mut quadres::SysRng)?;
    /// let square = Semiprime::<{ U128::LIMBS }, _>::from_primes(p.clone(), p);
    /// assert_eq!(square.unwrap_err(), Error::RepeatedPrime);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_primes(p: SecretPrime<H>, q: SecretPrime<H>) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        wiped::<Both<Powers<L>, Products<H>>, _>(|| Self::join([p.clone(), q.clone()]))
    }

    /// A random semiprime of exactly `bits` bits, whose primes have half that length and lie far
    /// apart. Their bound on the 2-adicity is 64. Use 2048 bits or more for security.
    ///
    /// # Errors
    ///
    /// [`Error::BitLength`] unless `bits` is from 16 to the width of `L` limbs, or a `Generator`
    /// error.
    ///
    /// ```
    /// # use quadres::{composite::Semiprime, crypto_bigint::{U128, U256}};
    /// let n = Semiprime::<{ U256::LIMBS }, { U128::LIMBS }>::generate(255, &mut quadres::SysRng)?;
    /// assert_eq!(n.modulus().as_uint().bit_width(), 255);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn generate<R: TryCryptoRng + ?Sized>(bits: u32, rng: &mut R) -> Result<Self, Error> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        wiped::<Both<Searches<H>, Joined<H>>, _>(|| {
            with_source(rng, |source| Self::draw(bits, Form::FACTOR, source))
        })
    }

    pub(crate) fn draw(bits: u32, form: Form, source: &mut Source<'_>) -> Result<Self, Error> {
        let [p, q] = &Self::draw_factors(bits, form, source)?;
        in_own_frame(|| {
            Self::join([
                SecretPrime::from_drawn(p, form, source)?,
                SecretPrime::from_drawn(q, form, source)?,
            ])
        })
    }

    #[inline(never)]
    pub(crate) fn draw_factors(
        bits: u32,
        form: Form,
        source: &mut Source<'_>,
    ) -> Result<[Uint<H>; 2], Error> {
        let (min, max) = (MIN_GENERATED_BITS, Uint::<L>::BITS);
        ensure((min..=max).contains(&bits), Error::BitLength { min, max })?;
        let p = generate_prime(bits.div_ceil(2), form, source)?;
        for _ in 0..COIN_TOSSES {
            let q = generate_prime(bits / 2, form, source)?;
            let (mut low, mut high) = (p, q);
            uint::order(&mut low, &mut high);
            let distance = uint::sub(&high, &low).0;
            let top_bits =
                uint::shift_right(&distance, (bits / 2 + 1).saturating_sub(DISTANCE_BITS));
            // At real sizes this never happens with a sound generator.
            if !declassify(uint::is_zero(&top_bits)) {
                return Ok([p, q]);
            }
        }
        Err(Error::GeneratorBiased)
    }

    pub(crate) fn join(primes: [SecretPrime<H>; 2]) -> Result<Self, Error> {
        let mut joined = Self { n: Modulus::EMPTY, primes, q_inverse: Montgomery::ZERO };
        joined.link()?;
        Ok(joined)
    }

    /// Works out the other fields from the primes.
    #[inline(never)]
    pub(crate) fn link(&mut self) -> Result<(), Error> {
        self.set_product()?;
        let [p, q] = self.moduli();
        let is_inverse: Mask;
        (self.q_inverse, is_inverse) = p.inverse(&p.to_montgomery(q.as_uint()));
        // Distinct primes always pass.
        ensure(declassify(is_inverse), Error::NotPrime)
    }

    #[inline(always)]
    fn set_product(&mut self) -> Result<(), Error> {
        let [p, q] = [self.primes[0].modulus(), self.primes[1].modulus()];
        // The caller is told, and the primes are refused.
        ensure(!declassify(uint::equal(p.as_uint(), q.as_uint())), Error::RepeatedPrime)?;
        in_own_frame(|| self.n.set_odd(&uint::mul_add_wide(p.as_uint(), q.as_uint(), &Uint::ZERO)));
        Ok(())
    }

    /// `n` as a [`Modulus`].
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(n.modulus().as_uint(), &U128::from(43u32 * 71));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Modulus<L> {
        &self.n
    }

    /// `p` and `q`.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// let [p, _] = n.primes(); // n = 43 * 71
    /// assert_eq!(p.modulus().as_uint(), &U64::from(43u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn primes(&self) -> &[SecretPrime<H>; 2] {
        &self.primes
    }

    pub(crate) fn moduli(&self) -> [&Modulus<H>; 2] {
        [self.primes[0].modulus(), self.primes[1].modulus()]
    }

    /// Euler's phi, `(p - 1)(q - 1)`. It is as secret as the primes.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(*n.phi(), U128::from(42u32 * 70)); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn phi(&self) -> Zeroizing<Uint<L>> {
        wiped::<Single<Batches<H>>, _>(|| Zeroizing::new(self.totient()))
    }

    /// [`Self::phi`], which leaves the stack to its caller.
    #[inline(always)]
    pub(crate) fn totient(&self) -> Uint<L> {
        let [p, q] = self.moduli();
        uint::mul_add_wide(&p.predecessor(), &q.predecessor(), &Uint::ZERO)
    }

    /// `[x mod p, x mod q]`. Together with `x`, either gives away the factors.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(*n.split(&U128::from(192u8)), [20u8, 50].map(U64::from)); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn split(&self, x: &Uint<L>) -> Zeroizing<[Uint<H>; 2]> {
        wiped::<Single<Batches<H>>, _>(|| {
            Zeroizing::new(self.each_half(|_, prime| prime.remainder(x)))
        })
    }

    /// The `x` below `n` with the given remainders modulo `p` and `q`, which need not be reduced.
    ///
    /// # Errors
    ///
    /// [`Error::FaultDetected`] if the result does not have those remainders.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(n.combine(&[20u8, 50].map(U64::from))?, U128::from(192u8)); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn combine(&self, remainders: &[Uint<H>; 2]) -> Result<Uint<L>, Error> {
        wiped::<Both<Single<Batches<H>>, Products<H>>, _>(|| {
            let halves = || {
                self.each_half(|half, prime| {
                    prime.to_montgomery(core::hint::black_box(&remainders[half]))
                })
            };
            let x = self.recombine(&halves());
            release(x, self.has_halves(&x, &halves()))
        })
    }

    pub(crate) fn each_half<T>(&self, value: impl Fn(usize, &Modulus<H>) -> T) -> [T; 2] {
        let [p, q] = self.moduli();
        [value(0, p), value(1, q)]
    }

    pub(crate) fn halves(&self, x: &Uint<L>) -> Halves<H> {
        self.each_half(|_, prime| prime.to_montgomery(x))
    }

    /// Garner's formula. The result is not yet checked.
    pub(crate) fn recombine(&self, [mod_p, mod_q]: &Halves<H>) -> Uint<L> {
        let [p, q] = self.moduli();
        let low = q.to_integer(mod_q);
        let high = p.mul(&p.sub(mod_p, &p.to_montgomery(&low)), &self.q_inverse);
        uint::mul_add_wide(q.as_uint(), &p.to_integer(&high), &low)
    }

    /// Whether the primes still multiply to `n`, and their constants still keep 1. A check by halves
    /// needs both: halves agree with a damaged prime too, and with wiped constants every half is zero.
    #[inline(never)]
    pub(crate) fn is_intact(&self) -> Mask {
        let [p, q] = self.moduli();
        let [mod_p, mod_q] =
            self.each_half(|_, prime| uint::equal(&prime.remainder(&Uint::<H>::ONE), &Uint::ONE));
        mod_p
            & mod_q
            & uint::equal(
                &uint::mul_add_wide(p.as_uint(), q.as_uint(), &Uint::ZERO),
                self.n.as_uint(),
            )
    }

    pub(super) fn has_halves(&self, x: &Uint<L>, expected: &Halves<H>) -> Mask {
        let [mod_p, mod_q] = self.halves(x);
        let is_reduced = uint::less(x, self.n.as_uint());
        self.is_intact() & is_reduced & mod_p.equals(&expected[0]) & mod_q.equals(&expected[1])
    }
}

/// Lets `result` out only if its check held.
pub(crate) fn release<T>(result: T, is_sound: Mask) -> Result<T, Error> {
    // On sound hardware the check always holds.
    ensure(declassify(is_sound), Error::FaultDetected).map(|()| result)
}

impl<const L: usize, const H: usize> Drop for Semiprime<L, H> {
    fn drop(&mut self) {
        uint::wipe(&mut self.q_inverse.0);
    }
}

impl<const L: usize, const H: usize> ZeroizeOnDrop for Semiprime<L, H> {}

impl<const L: usize, const H: usize> fmt::Debug for Semiprime<L, H> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Semiprime").finish_non_exhaustive()
    }
}
