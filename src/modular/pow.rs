//! Single powers.

use super::fixed_window::FixedWindow;
use super::ladder::{Ladder, PowerJob};
use super::sliding_window::SlidingWindow;
use super::{Modulus, Montgomery};
use crate::backend::{self, MAX_ENGINE_LANES};
use crate::ct::words;
use crate::wipe::{Powers, wiped};
use crypto_bigint::Uint;

impl<const L: usize> Modulus<L> {
    /// `base^exponent mod n`, with `0^0 = 1`.
    ///
    /// The time depends on the limb counts `L` and `E` alone, so a short exponent is faster in a
    /// short type.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64, U256}};
    /// let n = Modulus::new(&Odd::new(U256::from(43u8)).unwrap());
    /// assert_eq!(n.pow(&U256::from(13u8), &U64::from(11u8)), U256::from(23u8));
    /// ```
    #[must_use]
    pub fn pow<const E: usize>(&self, base: &Uint<L>, exponent: &Uint<E>) -> Uint<L> {
        wiped::<Powers<L>, _>(|| self.to_integer(&self.power(&self.to_montgomery(base), exponent)))
    }

    /// [`Self::pow`] for a public exponent, which is faster. It leaks the exponent, but neither
    /// the base nor the modulus.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U256}};
    /// let n = Modulus::new(&Odd::new(U256::from(3233u32)).unwrap());
    /// assert_eq!(n.pow_vartime(&U256::from(65u8), &U256::from(17u8)), U256::from(2790u32));
    /// ```
    #[must_use]
    pub fn pow_vartime<const E: usize>(&self, base: &Uint<L>, exponent: &Uint<E>) -> Uint<L> {
        wiped::<Powers<L>, _>(|| {
            self.to_integer(&self.power_vartime(&self.to_montgomery(base), exponent))
        })
    }

    pub(crate) fn power<const E: usize>(
        &self,
        base: &Montgomery<L>,
        exponent: &Uint<E>,
    ) -> Montgomery<L> {
        let exponents = &[exponent.as_words().as_slice()];
        self.climb(base, FixedWindow { exponents, bits: Uint::<E>::BITS })
    }

    /// Leaks the exponent.
    pub(crate) fn power_vartime<const E: usize>(
        &self,
        base: &Montgomery<L>,
        exponent: &Uint<E>,
    ) -> Montgomery<L> {
        self.climb(
            base,
            SlidingWindow {
                exponent: exponent.as_words(),
                bits: words::bit_width_vartime(exponent.as_words()),
            },
        )
    }

    fn climb(&self, base: &Montgomery<L>, ladder: impl Ladder) -> Montgomery<L> {
        let mut values = [*base];
        backend::run_engine(
            &self.params,
            &mut PowerJob::new([self; MAX_ENGINE_LANES], &mut values, ladder),
        );
        values[0]
    }
}
