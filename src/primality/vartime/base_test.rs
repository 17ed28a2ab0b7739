//! The Fermat, Solovay–Strassen and Miller–Rabin tests on public numbers.

use super::without_base::if_odd_vartime;
use crate::ct::{declassify, uint};
use crate::error::{Error, ensure};
use crate::modular::Modulus;
use crate::primality::Secrecy;
use crate::primality::miller_rabin::passes_miller_rabin;
use crate::random::{COIN_TOSSES, with_source};
use crate::symbol::jacobi_of_odd;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

/// A compositeness test that takes a base `a`. Failing it proves that `n` is not prime.
///
/// With every test, 2 passes, and 0, 1 and the other even numbers fail.
///
/// ```
/// use quadres::crypto_bigint::U64;
/// use quadres::primality::BaseTest;
///
/// let (carmichael, base) = (U64::from(561u32), U64::from(37u8));
/// assert!(BaseTest::Fermat.passes_vartime(&carmichael, &base));
/// assert!(!BaseTest::MillerRabin.passes_vartime(&carmichael, &base));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BaseTest {
    /// `a^(n-1) = 1`. A Carmichael number passes with every base that is a unit.
    Fermat,
    /// `a^((n-1)/2) = (a | n)`, and that is not 0. A composite passes with at most half the bases.
    SolovayStrassen,
    /// With `n - 1 = 2^s t`: `a^t = 1`, or `a^(2^r t) = -1` for some `r < s`. A composite passes with
    /// at most a quarter of the bases.
    MillerRabin,
}

impl BaseTest {
    fn passes<const L: usize>(self, n: &Modulus<L>, base: &Uint<L>) -> bool {
        let a = n.to_montgomery(base);
        let passes = match self {
            Self::Fermat => n.power_vartime(&a, &n.predecessor()).equals(&n.one()),
            Self::SolovayStrassen => {
                let power = n.power_vartime(&a, &uint::shift_right(n.as_uint(), 1));
                let symbol = jacobi_of_odd(base, n.as_uint());
                symbol.positive() & power.equals(&n.one())
                    | symbol.negative() & power.equals(&n.neg(&n.one()))
            }
            Self::MillerRabin => passes_miller_rabin(n, &a, Secrecy::Public),
        };
        // The number and the base are public.
        declassify(passes | a.is_zero())
    }

    /// Whether `n` passes with `base`. A base that is a multiple of `n` proves nothing, so `n`
    /// passes. Leaks both.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::BaseTest};
    /// let n = U64::from(561u32);
    /// assert!(BaseTest::SolovayStrassen.passes_vartime(&n, &U64::from(2u8)));
    /// assert!(!BaseTest::SolovayStrassen.passes_vartime(&n, &U64::from(5u8)));
    /// ```
    #[must_use]
    pub fn passes_vartime<const L: usize>(self, n: &Uint<L>, base: &Uint<L>) -> bool {
        if_odd_vartime(n, |n| self.passes(n, base))
    }

    /// Checks that `n` passes with `rounds` bases drawn uniformly from 2 to `n - 2`. For a number that
    /// an opponent chose, take Miller–Rabin and 64 rounds. Leaks `n` and the bases.
    ///
    /// # Errors
    ///
    /// [`Error::NotPrime`] if it does not; [`Error::ZeroRounds`], or a `Generator` error.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, primality::BaseTest};
    /// # let mut rng = quadres::SysRng;
    /// let verdict = BaseTest::MillerRabin.check_random_vartime(&U64::from(561u32), 64, &mut rng);
    /// assert_eq!(verdict, Err(quadres::Error::NotPrime));
    /// ```
    pub fn check_random_vartime<const L: usize, R: TryCryptoRng + ?Sized>(
        self,
        n: &Uint<L>,
        rounds: u32,
        rng: &mut R,
    ) -> Result<(), Error> {
        ensure(rounds > 0, Error::ZeroRounds)?;
        if !n.bit_vartime(0) || *n <= Uint::from_u8(3) {
            // There are no bases to draw from, or none is needed.
            return ensure(self.passes_vartime(n, &Uint::ONE), Error::NotPrime);
        }
        let (modulus, choices) = (Modulus::from_odd(n), n.wrapping_sub(&Uint::from_u8(3)));
        with_source(rng, |source| {
            for _ in 0..rounds {
                let mut offset = Uint::ZERO;
                source.find(&mut offset, choices.bit_width_vartime(), COIN_TOSSES, |draw| {
                    uint::less(draw, &choices)
                })?;
                ensure(
                    self.passes(&modulus, &offset.wrapping_add(&Uint::from_u8(2))),
                    Error::NotPrime,
                )?;
            }
            Ok(())
        })
    }
}
