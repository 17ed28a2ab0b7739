//! A secret prime.

use super::smaller_root::checked_smaller_root;
use super::tonelli_shanks::Subgroup;
use crate::ct::{Mask, declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::{Modulus, Montgomery};
use crate::primality::{
    Form, MAX_GENERATED_TWO_ADICITY, Secrecy, find_discriminant, generate_prime, passes_baillie_psw,
};
use crate::random::{COIN_TOSSES, Source, with_source};
use crate::symbol::{Symbol, jacobi_of_odd};
use crate::wipe::{
    Batches, Both, IfTight, Logarithms, Moved, Powers, Products, Searches, Single, wiped,
};
use core::fmt;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use subtle::CtOption;
use zeroize::ZeroizeOnDrop;

/// A secret odd prime, for symbols and square roots that hide the prime as well as the operand.
///
/// The work of a root grows with the prime's 2-adicity, the `s` in `p - 1 = 2^s t` with `t` odd.
/// So every root does the work of a public bound on `s`. Only that bound and `L` leak, not the
/// prime's length. It is wiped on drop.
///
/// ```
/// use quadres::SecretPrime;
/// use quadres::crypto_bigint::U256;
/// # let mut rng = quadres::SysRng;
///
/// let p = SecretPrime::new(&U256::from(17u8), &mut rng)?;
/// assert_eq!(p.sqrt(&U256::from(2u8)).unwrap(), U256::from(6u8));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct SecretPrime<const L: usize> {
    modulus: Modulus<L>,
    /// Public: at least the 2-adicity, and below the width.
    bound: u32,
    /// Public: 1 if `generator` is still a non-residue, from which each root first works it out.
    /// As wide as `bound`, since padding would take on stale secrets from the stack and never be wiped.
    is_put_off: u32,
    /// A root of unity of order `2^s`.
    generator: Montgomery<L>,
}

impl<const L: usize> SecretPrime<L> {
    /// Fills a slot until a real prime takes it.
    pub(crate) const EMPTY: Self =
        Self { modulus: Modulus::EMPTY, bound: 0, is_put_off: 0, generator: Montgomery::ZERO };

    /// Checks `p` with [`is_prime`](crate::primality::is_prime), and prepares it with a bound of 64
    /// on its 2-adicity. That bound excludes one random prime in 2^64.
    ///
    /// The generator picks a non-residue, since the place of the least one would tell about `p`.
    ///
    /// # Errors
    ///
    /// [`Error::EvenModulus`], [`Error::NotPrime`], [`Error::TwoAdicityAboveBound`], or a
    /// `Generator` error. Which one it is leaks.
    ///
    /// ```
    /// # use quadres::{Error, SecretPrime, crypto_bigint::U64};
    /// # let mut rng = quadres::SysRng;
    /// assert_eq!(SecretPrime::new(&U64::from(91u8), &mut rng).unwrap_err(), Error::NotPrime);
    /// ```
    pub fn new<R: TryCryptoRng + ?Sized>(p: &Uint<L>, rng: &mut R) -> Result<Self, Error> {
        Self::with_two_adicity_bound(p, MAX_GENERATED_TWO_ADICITY, rng)
    }

    /// [`Self::new`] with a bound of the caller's, which is public. A bound of 1 admits the primes
    /// that are 3 modulo 4 and gives the fastest roots. The width in bits admits every prime.
    ///
    /// # Errors
    ///
    /// As for [`Self::new`].
    ///
    /// ```
    /// # use quadres::{Error, SecretPrime, crypto_bigint::U64};
    /// # let mut rng = quadres::SysRng;
    /// let p = U64::from(65537u32);
    /// let refused = SecretPrime::with_two_adicity_bound(&p, 15, &mut rng);
    /// assert_eq!(refused.unwrap_err(), Error::TwoAdicityAboveBound { bound: 15 });
    /// assert!(SecretPrime::with_two_adicity_bound(&p, 16, &mut rng).is_ok());
    /// ```
    pub fn with_two_adicity_bound<R: TryCryptoRng + ?Sized>(
        p: &Uint<L>,
        bound: u32,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<Both<Both<Powers<L>, Products<L>>, IfTight<Moved<Self>>>, _>(|| {
            let modulus = Self::test(p)?;
            let (twos, _) = uint::split_twos(&modulus.predecessor());
            let is_above = Mask::count_below(bound.min(Uint::<L>::BITS), twos);
            // The caller is told, and the prime is refused.
            ensure(!declassify(is_above), Error::TwoAdicityAboveBound { bound })?;
            with_source(rng, |source| Self::with_random_non_residue(modulus, bound, source))
        })
    }

    /// A prime from [`random_prime`](crate::primality::random_prime), with a bound of 64.
    ///
    /// # Errors
    ///
    /// [`Error::BitLength`] unless `bits` is from 2 to the width of the type, or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{SecretPrime, crypto_bigint::U256};
    /// # let mut rng = quadres::SysRng;
    /// let p = SecretPrime::<{ U256::LIMBS }>::generate(256, &mut rng)?;
    /// assert_eq!(p.sqrt(&U256::from(49u8)).unwrap(), U256::from(7u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn generate<R: TryCryptoRng + ?Sized>(bits: u32, rng: &mut R) -> Result<Self, Error> {
        wiped::<Searches<L>, _>(|| {
            with_source(rng, |source| {
                Self::from_drawn(&generate_prime(bits, Form::ANY, source)?, Form::ANY, source)
            })
        })
    }

    /// Takes a prime that was drawn in this form.
    pub(crate) fn from_drawn(
        p: &Uint<L>,
        form: Form,
        source: &mut Source<'_>,
    ) -> Result<Self, Error> {
        Self::with_random_non_residue(Modulus::from_odd(p), form.two_adicity_bound(), source)
    }

    #[inline(always)]
    pub(crate) fn ensure_odd_above_one(p: &Uint<L>) -> Result<(), Error> {
        // The caller is told, and the number is refused.
        ensure(declassify(uint::bit(p, 0)), Error::EvenModulus)?;
        ensure(!declassify(uint::equal(p, &Uint::ONE)), Error::NotPrime)
    }

    /// Refuses all but an odd prime.
    #[inline(never)]
    pub(crate) fn test(p: &Uint<L>) -> Result<Modulus<L>, Error> {
        Self::ensure_odd_above_one(p)?;
        let modulus = Modulus::from_odd(p);
        ensure(passes_baillie_psw(&modulus, Secrecy::Secret), Error::NotPrime)?;
        Ok(modulus)
    }

    /// Takes a prime that is 3 modulo 4, whose subgroup is 1 and -1.
    pub(crate) fn from_blum(modulus: Modulus<L>) -> Self {
        Self { generator: modulus.neg(&modulus.one()), modulus, bound: 1, is_put_off: 0 }
    }

    /// Takes any odd prime, and finds a non-residue with no generator. For a composite, roots fail their checks.
    #[inline(never)]
    pub(crate) fn with_selfridge_non_residue(modulus: Modulus<L>) -> Self {
        let found = find_discriminant(modulus.as_uint(), Secrecy::Secret);
        let non_residue: Montgomery<L> =
            found.map_or(Montgomery::ZERO, |found| found.value(&modulus));
        Self::with_widest_bound(modulus, &non_residue)
    }

    /// Takes a prime whose 2-adicity is at most `bound`.
    pub(crate) fn with_non_residue(
        modulus: Modulus<L>,
        bound: u32,
        non_residue: &Montgomery<L>,
    ) -> Self {
        let mut generator: Montgomery<L> = *non_residue;
        Self::make_generator(&modulus, &mut generator);
        Self { modulus, bound: bound.min(Uint::<L>::BITS - 1), is_put_off: 0, generator }
    }

    /// Takes any odd prime, and puts off the power that makes its generator. That is little beside a
    /// root with the widest bound, and most keys never take one.
    pub(crate) fn with_widest_bound(modulus: Modulus<L>, non_residue: &Montgomery<L>) -> Self {
        Self { modulus, bound: Uint::<L>::BITS - 1, is_put_off: 1, generator: *non_residue }
    }

    /// Turns a non-residue into a root of unity of order `2^s`.
    #[inline(never)]
    fn make_generator(p: &Modulus<L>, value: &mut Montgomery<L>) {
        *value = p.power(value, &uint::split_twos(&p.predecessor()).1);
    }

    fn with_random_non_residue(
        modulus: Modulus<L>,
        bound: u32,
        source: &mut Source<'_>,
    ) -> Result<Self, Error> {
        if bound == 1 {
            return Ok(Self::from_blum(modulus));
        }
        // The share of non-residues is (1 - 1/p) / 2: a third for p = 3, and as good as a half for
        // any prime worth hiding.
        let is_non_residue = |draw: &Uint<L>| jacobi_of_odd(draw, modulus.as_uint()).negative();
        let mut draw = Uint::ZERO;
        source.find(&mut draw, Uint::<L>::BITS, 2 * COIN_TOSSES, is_non_residue)?;
        let non_residue = modulus.to_montgomery(&draw);
        Ok(Self::with_non_residue(modulus, bound, &non_residue))
    }

    /// The prime as a [`Modulus`], for powers, residues and batches of symbols.
    /// [`Modulus::as_uint`] then exposes the prime itself, and residues and symbols leave parts of it
    /// on the stack unless they run in [`with_wiped_stack`](crate::with_wiped_stack).
    ///
    /// ```
    /// # use quadres::{SecretPrime, crypto_bigint::U64};
    /// # let p = SecretPrime::new(&U64::from(43u8), &mut quadres::SysRng)?;
    /// assert_eq!(p.modulus().as_uint(), &U64::from(43u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Modulus<L> {
        &self.modulus
    }

    /// The Legendre symbol `(a | p)`, as in [`Prime::legendre`](crate::Prime::legendre).
    ///
    /// ```
    /// # use quadres::{SecretPrime, Symbol, crypto_bigint::U64};
    /// # let p = SecretPrime::new(&U64::from(17u8), &mut quadres::SysRng)?;
    /// assert_eq!(p.legendre(&U64::from(5u8)), Symbol::MINUS_ONE); // modulo 17
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn legendre(&self, a: &Uint<L>) -> Symbol {
        wiped::<Single<Batches<L>>, _>(|| jacobi_of_odd(a, self.modulus.as_uint()))
    }

    /// The Legendre symbol by Euler's criterion, `a^((p - 1) / 2)`. It is much slower than
    /// [`Self::legendre`] and shares no code with it, so each can check the other.
    ///
    /// ```
    /// # use quadres::{SecretPrime, Symbol, crypto_bigint::U64};
    /// # let p = SecretPrime::new(&U64::from(17u8), &mut quadres::SysRng)?;
    /// assert_eq!(p.euler_criterion(&U64::from(2u8)), Symbol::ONE); // modulo 17
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn euler_criterion(&self, a: &Uint<L>) -> Symbol {
        wiped::<Powers<L>, _>(|| {
            let p = &self.modulus;
            let power = p.power(&p.to_montgomery(a), &uint::shift_right(p.as_uint(), 1));
            Symbol::new(!power.is_zero(), !power.equals(&p.one()))
        })
    }

    /// The smaller square root of `a`, as in [`Prime::sqrt`](crate::Prime::sqrt).
    ///
    /// Whoever sees both `a` and its root learns a multiple of `p`.
    ///
    /// ```
    /// # use quadres::{SecretPrime, crypto_bigint::U64};
    /// # let p = SecretPrime::new(&U64::from(43u8), &mut quadres::SysRng)?;
    /// assert_eq!(p.sqrt(&U64::from(228u8)).unwrap(), U64::from(20u8)); // modulo 43
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn sqrt(&self, a: &Uint<L>) -> CtOption<Uint<L>> {
        wiped::<Both<Both<Powers<L>, Single<Batches<L>>>, IfTight<Logarithms<L>>>, _>(|| {
            let a = self.modulus.to_montgomery(a);
            checked_smaller_root(&self.modulus, &a, &self.root(&a))
        })
    }

    /// A square root of `a` if it has one.
    pub(crate) fn root(&self, a: &Montgomery<L>) -> Montgomery<L> {
        let p = &self.modulus;
        let (twos, odd_part) = uint::split_twos(&p.predecessor());
        let half_power = p.power(a, &uint::shift_right(&odd_part, 1));
        let mut generator: Montgomery<L> = self.generator;
        if self.is_put_off != 0 {
            Self::make_generator(p, &mut generator);
        }
        Subgroup { p, twos, bound: self.bound, generator: &generator, tables: None }
            .root(a, &half_power)
    }
}

impl<const L: usize> Drop for SecretPrime<L> {
    fn drop(&mut self) {
        uint::wipe(&mut self.generator.0);
    }
}

impl<const L: usize> ZeroizeOnDrop for SecretPrime<L> {}

impl<const L: usize> fmt::Debug for SecretPrime<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SecretPrime").finish_non_exhaustive()
    }
}
