//! The calls that draw primes.

use super::generate::{Form, Search, generate_prime, lanes};
use super::small_primes::Sieve;
use crate::error::{Error, ensure};
use crate::random::with_source;
use crate::wipe::{Searches, wiped};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

/// One draw in 256 or more outlasts the sieve, so this many fill eight lanes but for a chance of
/// under 2^-128.
const DRAWS_IN_STEP: u32 = 1 << 15;

/// A random odd prime of exactly `bits` bits, drawn uniformly from those whose 2-adicity is at most
/// 64. For the factors of a modulus, see [`PrimeSearch::top_two_bits`].
///
/// The time depends on the candidates that were rejected, which are independent of the result.
///
/// # Errors
///
/// [`Error::BitLength`] unless `bits` is from 2 to the width of the type, or a `Generator` error.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::{is_prime, random_prime};
/// # let mut rng = quadres::SysRng;
///
/// let p = random_prime::<{ U256::LIMBS }, _>(200, &mut rng)?;
/// assert!(is_prime(&p) && p.bit_width() == 200);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn random_prime<const L: usize, R: TryCryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<Zeroizing<Uint<L>>, Error> {
    wiped::<Searches<L>, _>(|| {
        with_source(rng, |source| generate_prime(bits, Form::ANY, source).map(Zeroizing::new))
    })
}

/// A random prime `p` of exactly `bits` bits for which `(p - 1) / 2` is a prime as [`random_prime`]
/// draws them. So `p` is 3 modulo 4.
///
/// At 1024 bits it takes a fraction of a second on average, and now and then several times that.
/// [`PrimeSearch`] can show progress, stop, and use several threads.
///
/// # Errors
///
/// [`Error::BitLength`] unless `bits` is from 3 to the width of the type, or a `Generator` error.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::{is_safe_prime, random_safe_prime};
/// # let mut rng = quadres::SysRng;
///
/// let p = random_safe_prime::<{ U256::LIMBS }, _>(200, &mut rng)?;
/// assert!(is_safe_prime(&p) && p.bit_width() == 200);
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn random_safe_prime<const L: usize, R: TryCryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<Zeroizing<Uint<L>>, Error> {
    PrimeSearch::new(bits).safe().run(rng)
}

/// A description of the primes to draw, which can be searched for at once or a step at a time.
///
/// Candidates are independent, so a search has no state and holds no secret. Stop whenever you like,
/// or copy it to several threads, each with a generator of its own, and take the first result.
///
/// ```
/// use quadres::crypto_bigint::U256;
/// use quadres::primality::{PrimeSearch, is_safe_prime};
/// # let mut rng = quadres::SysRng;
///
/// let search = PrimeSearch::<{ U256::LIMBS }>::new(256).safe().top_two_bits();
/// let p = loop {
///     if let Some(p) = search.step(&mut rng)? {
///         break p;
///     }
///     // Show progress here, or give up.
/// };
/// assert!(is_safe_prime(&p));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct PrimeSearch<const L: usize> {
    bits: u32,
    form: Form,
    is_safe: bool,
}

impl<const L: usize> PrimeSearch<L> {
    /// The primes of [`random_prime`]. The length is checked when the search runs.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::PrimeSearch};
    /// let p = PrimeSearch::<{ U64::LIMBS }>::new(40).run(&mut quadres::SysRng)?;
    /// assert_eq!(p.bit_width(), 40);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub const fn new(bits: u32) -> Self {
        Self { bits, form: Form::ANY, is_safe: false }
    }

    /// Only primes whose top two bits are set. The length of a product of two is then the sum of
    /// their lengths, and never one less.
    ///
    /// ```
    /// # use quadres::{SysRng, crypto_bigint::U64, primality::PrimeSearch};
    /// let search = PrimeSearch::<{ U64::LIMBS }>::new(32).top_two_bits();
    /// let (p, q) = (search.run(&mut SysRng)?, search.run(&mut SysRng)?);
    /// assert_eq!(p.wrapping_mul(&*q).bit_width(), 64);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub const fn top_two_bits(mut self) -> Self {
        self.form.has_top_two_bits = true;
        self
    }

    /// Only primes that are 3 modulo 4, as the factors of a Blum integer are.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::PrimeSearch};
    /// let p = PrimeSearch::<{ U64::LIMBS }>::new(4).three_mod_four().run(&mut quadres::SysRng)?;
    /// assert_eq!(*p, U64::from(11u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub const fn three_mod_four(mut self) -> Self {
        self.form.is_three_mod_four = true;
        self
    }

    /// Only the primes of [`random_safe_prime`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::PrimeSearch};
    /// let p = PrimeSearch::<{ U64::LIMBS }>::new(5).safe().run(&mut quadres::SysRng)?;
    /// assert_eq!(*p, U64::from(23u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub const fn safe(mut self) -> Self {
        self.is_safe = true;
        self.three_mod_four()
    }

    fn ensure_length(&self) -> Result<(), Error> {
        // From here up, every length has such a prime: 3, 7, 31 and 59 are the first.
        let min: u32 = match (self.is_safe, self.form == Form::BLUM_FACTOR) {
            (false, false) => 2,
            (true, false) => 3,
            (false, true) => 5,
            (true, true) => 6,
        };
        let max = Uint::<L>::BITS;
        ensure((min..=max).contains(&self.bits), Error::BitLength { min, max })
    }

    /// Searches until it finds a prime.
    ///
    /// # Errors
    ///
    /// [`Error::BitLength`] if the length is above the width of the type, or so small that it may have
    /// no such prime. Or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U64, primality::PrimeSearch};
    /// let search = PrimeSearch::<{ U64::LIMBS }>::new(5).safe().top_two_bits();
    /// assert_eq!(search.run(&mut quadres::SysRng), Err(Error::BitLength { min: 6, max: 64 }));
    /// ```
    pub fn run<R: TryCryptoRng + ?Sized>(&self, rng: &mut R) -> Result<Zeroizing<Uint<L>>, Error> {
        self.ensure_length()?;
        wiped::<Searches<L>, _>(|| {
            with_source(rng, |source| {
                match self.is_safe {
                    true => Search::<true>::new(source, self.bits, self.form).run(),
                    false => generate_prime(self.bits, self.form, source),
                }
                .map(Zeroizing::new)
            })
        })
    }

    /// Tests a few candidates, and returns a prime if one of them is. A step takes as long as two or
    /// three powers, and the last one as long as about twenty.
    ///
    /// # Errors
    ///
    /// As for [`Self::run`]. A generator's faults are caught only within one step, so bound your loop
    /// too: a sound generator outlasts 200 times [`Self::expected_steps`] with a chance below 2^-128.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::PrimeSearch};
    /// let found = PrimeSearch::<{ U64::LIMBS }>::new(2).step(&mut quadres::SysRng)?;
    /// assert_eq!(found.as_deref(), Some(&U64::from(3u8)));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn step<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<Option<Zeroizing<Uint<L>>>, Error> {
        self.ensure_length()?;
        wiped::<Searches<L>, _>(|| {
            let mut prime = Zeroizing::new(Uint::ZERO);
            let is_found = with_source(rng, |source| match self.is_safe {
                true => Search::<true>::new(source, self.bits, self.form)
                    .limited(DRAWS_IN_STEP)
                    .step(&mut prime),
                false => Search::<false>::new(source, self.bits, self.form)
                    .limited(DRAWS_IN_STEP)
                    .step(&mut prime),
            })?;
            Ok(is_found.then_some(prime))
        })
    }

    /// About how many steps a search takes on average, on this CPU. Each step has the same chance,
    /// so the steps taken so far say nothing about those to come.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U1024, primality::PrimeSearch};
    /// let search = PrimeSearch::<{ U1024::LIMBS }>::new(1024);
    /// assert!(search.safe().expected_steps() > 30 * search.expected_steps());
    /// ```
    #[must_use]
    pub fn expected_steps(&self) -> u32 {
        // By Mertens' theorem, one in bits / (e^gamma log2(reach)) of the sieve's survivors is prime.
        let bits = self.bits.clamp(3, Uint::<L>::BITS);
        let reach_bits = Sieve::new(bits - u32::from(self.is_safe)).reach().saturating_mul(3) / 2;
        let odds = (bits.saturating_mul(9) / 16).checked_div(reach_bits.max(2).ilog2());
        let odds = odds.unwrap_or(0).max(2);
        let candidates = if self.is_safe { odds.saturating_mul(odds) } else { odds };
        (candidates - 1).checked_div(lanes::<L>() as u32).unwrap_or(0) + 1
    }
}
