//! Factoring what can be factored quickly.

use super::Factorization;
use super::congruence::non_zero;
use super::elliptic_curves::Effort;
use super::perfect_power::exact_root;
use super::prime_power::divide_out;
use super::rho::{find_factor, product_cost};
use crate::error::Error;
use crate::primality::is_prime_vartime;
use crypto_bigint::{Limb, NonZero, U64, Uint};

/// Trial division goes further for a longer number, whose other steps cost more.
const LEAST_TRIAL_LIMIT: u32 = 1 << 10;
const GREATEST_TRIAL_LIMIT: u32 = 1 << 16;

/// The bound on the search for a factor of a 64-bit number, in products. A walk modulo a prime below
/// 2^32 stays open for 2^20 steps with probability about e^-128, and this pays for forty that long.
const PRODUCTS_FOR_64_BITS: u64 = 1 << 28;

/// What the rho method gets before elliptic curves take over. It finds most primes of up to 30 bits.
const PRODUCTS_BEFORE_CURVES: u64 = 1 << 17;

impl<'a, const L: usize> Factorization<'a, L> {
    /// Factors `n` by trial division, perfect powers, Pollard's rho method and elliptic curves. The primes go in
    /// `room`, in ascending order; `Uint::<L>::BITS / 4 + 1` places are enough for any `n`. Leaks
    /// everything.
    ///
    /// `hints` are numbers that may share factors with `n`, such as those that it is the product of.
    /// They may repeat, overlap or be wrong: they change only what is found in time.
    ///
    /// `budget` bounds the search. A product modulo a number of `w` 64-bit words costs about `w^2 + 12`, and a desktop
    /// CPU spends a billion in a second or two. On average, a prime of 40 bits takes 0.4 million products, one of 50 bits
    /// 2 million, and one of 65 bits 25 million. The largest prime takes none.
    /// Composites of up to 64 bits are split for free, so with any budget every 64-bit number
    /// is factored, as is every prime power, and every product of such numbers that are all in `hints`.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], [`Error::FactorsNotFound`] if the budget runs out, or
    /// [`Error::BufferLength`] if `room` does.
    ///
    /// ```
    /// # use quadres::{Error, composite::Factorization, crypto_bigint::U256};
    /// let mut room = [(U256::ZERO, 0); 65];
    /// let n = Factorization::find_vartime(&U256::from(360u32), &[], 0, &mut room)?;
    /// assert_eq!(n.factors(), [(2u8, 3), (3, 2), (5, 1)].map(|(p, k)| (U256::from(p), k)));
    ///
    /// let [p, q] = [89, 127].map(|bits| (U256::ONE << bits) - U256::ONE);
    /// let refused = Factorization::find_vartime(&(p * q), &[], 1 << 16, &mut room);
    /// assert_eq!(refused.unwrap_err(), Error::FactorsNotFound { bits: 216 });
    /// let n = Factorization::find_vartime(&(p * q), &[q], 0, &mut room)?;
    /// assert_eq!(n.factors(), [(p, 1), (q, 1)]);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn find_vartime(
        n: &Uint<L>,
        hints: &[Uint<L>],
        budget: u64,
        room: &'a mut [(Uint<L>, u32)],
    ) -> Result<Self, Error> {
        Self::find_with_progress_vartime(n, hints, budget, room, drop)
    }

    /// [`Self::find_vartime`] for a long search. Before each elliptic curve, `progress` is told what is left of the budget.
    ///
    /// # Errors
    ///
    /// Those of [`Self::find_vartime`].
    ///
    /// ```
    /// # use quadres::{composite::Factorization, crypto_bigint::U128};
    /// let n = U128::from((1u128 << 101) - 1);
    /// let (mut room, mut last) = ([(U128::ZERO, 0); 2], 0);
    /// let n = Factorization::find_with_progress_vartime(&n, &[], 1 << 30, &mut room, |left| last = left)?;
    /// assert_eq!(n.factors()[0], (U128::from(7_432_339_208_719u64), 1));
    /// assert!(0 < last && last < 1 << 30);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn find_with_progress_vartime(
        n: &Uint<L>,
        hints: &[Uint<L>],
        budget: u64,
        room: &'a mut [(Uint<L>, u32)],
        mut progress: impl FnMut(u64),
    ) -> Result<Self, Error> {
        let effort: Effort<'_> = Effort::new(budget, &mut progress);
        let mut search = Search { rest: *non_zero(n)?, hints, effort, room, count: 0 };
        search.divide_by_small_primes()?;
        for hint in hints.iter().chain([n]).filter_map(Uint::to_nz_vartime) {
            // Each turn takes a prime out of the rest.
            while let Some(part) = shared_factor(&search.rest, &hint) {
                let prime = search.prime_factor(part)?;
                search.record(&prime)?;
            }
        }
        Ok(Self { factors: &search.room[..search.count], product: *n })
    }
}

/// The greatest common divisor, unless it is 1.
fn shared_factor<const L: usize>(a: &Uint<L>, b: &NonZero<Uint<L>>) -> Option<NonZero<Uint<L>>> {
    // One division spares most of the steps if `b` is short.
    Some(b.gcd_unsigned_vartime(&a.rem_vartime(b))).filter(|divisor| **divisor != Uint::ONE)
}

/// [`Search::prime_factor`] in a narrow type, and at no cost to the caller's budget.
#[inline]
fn prime_factor_of_64_bits(mut part: U64) -> Result<U64, Error> {
    let mut budget = PRODUCTS_FOR_64_BITS * product_cost(U64::BITS);
    while !is_prime_vartime(&part) {
        let (composite, bits) = (non_zero(&part)?, part.bit_width_vartime());
        part = exact_root(&part, LEAST_TRIAL_LIMIT.ilog2())
            .or_else(|| find_factor(&composite, &mut budget).map(NonZero::get))
            .ok_or(Error::FactorsNotFound { bits })?;
    }
    Ok(part)
}

struct Search<'a, 'h, const L: usize> {
    /// The number, without the primes that have been found.
    rest: Uint<L>,
    hints: &'h [Uint<L>],
    effort: Effort<'h>,
    room: &'a mut [(Uint<L>, u32)],
    count: usize,
}

impl<const L: usize> Search<'_, '_, L> {
    /// Moves every power of `prime` from the rest to the list.
    fn record(&mut self, prime: &NonZero<Uint<L>>) -> Result<(), Error> {
        let (expected, actual) = (Uint::<L>::BITS as usize / 4 + 1, self.room.len());
        let list =
            self.room.get_mut(..=self.count).ok_or(Error::BufferLength { expected, actual })?;
        let place = list[..self.count].partition_point(|(earlier, _)| *earlier < **prime);
        list.copy_within(place..self.count, place + 1);
        list[place] = (**prime, divide_out(&mut self.rest, prime));
        self.count += 1;
        Ok(())
    }

    /// Leaves 1, a prime, or a number with no factor below [`LEAST_TRIAL_LIMIT`].
    fn divide_by_small_primes(&mut self) -> Result<(), Error> {
        let limit = self.rest.bit_width_vartime().saturating_mul(16);
        let odd = (3..limit.clamp(LEAST_TRIAL_LIMIT, GREATEST_TRIAL_LIMIT)).step_by(2);
        for divisor in [2].into_iter().chain(odd) {
            if self.rest.cmp_vartime(&Uint::from_u32(divisor * divisor)).is_lt() {
                break;
            }
            // No composite divides the rest, since its primes came first.
            let limb = Limb::from_u32(divisor).to_nz().into_option();
            if limb.is_some_and(|limb| self.rest.rem_limb(limb).0 == 0) {
                self.record(&non_zero(&Uint::from_u32(divisor))?)?;
            }
        }
        Ok(())
    }

    /// A prime that divides `part`, which divides the rest and is not 1.
    fn prime_factor(&mut self, mut part: NonZero<Uint<L>>) -> Result<NonZero<Uint<L>>, Error> {
        // Each turn goes on with a proper factor, so there are fewer turns than bits.
        while let bits = part.bit_width_vartime()
            && bits > U64::BITS
        {
            // A fraction of the work of a primality test spares a long number one test for each of its small primes.
            part = match self.factor_by_walk(&part, u64::from(bits / 4)) {
                Some(factor) => factor,
                None if is_prime_vartime(&part) => return Ok(part),
                None => self.factor_of_composite(&part).ok_or(Error::FactorsNotFound { bits })?,
            };
        }
        non_zero(&prime_factor_of_64_bits(part.resize())?.resize())
    }

    /// The rho method, for at most so many products.
    fn factor_by_walk(
        &mut self,
        part: &NonZero<Uint<L>>,
        products: u64,
    ) -> Option<NonZero<Uint<L>>> {
        let budget: &mut u64 = &mut self.effort.budget;
        let mut share: u64 = (products * product_cost(part.bit_width_vartime())).min(*budget);
        *budget -= share;
        let factor = find_factor(part, &mut share);
        *budget += share;
        factor
    }

    fn factor_of_composite(&mut self, part: &NonZero<Uint<L>>) -> Option<NonZero<Uint<L>>> {
        // The test that it failed took a square for each bit, at the width of the type.
        let test = u64::from(part.bit_width_vartime() / 2) * product_cost(Uint::<L>::BITS);
        self.effort.budget = self.effort.budget.saturating_sub(test);
        self.factor_from_hints(part)
            .or_else(|| exact_root(part, LEAST_TRIAL_LIMIT.ilog2())?.to_nz_vartime())
            .or_else(|| self.factor_by_walk(part, PRODUCTS_BEFORE_CURVES))
            .or_else(|| self.effort.find_factor(part))
    }

    fn factor_from_hints(&self, part: &NonZero<Uint<L>>) -> Option<NonZero<Uint<L>>> {
        let hints = self.hints.iter().chain([&self.rest]).filter(|hint| !hint.is_zero_vartime());
        hints.copied().find_map(|mut hint| {
            // What is left is no multiple of the part, so the factor is proper.
            divide_out(&mut hint, part);
            shared_factor(&hint, part)
        })
    }
}
