//! Uniform draws, through the watch on the generator.

use super::SecretInt;
use crate::ct::{declassify, int, uint};
use crate::error::{Error, ensure};
use crate::modular::Modulus;
use crate::random::{COIN_TOSSES, with_source};
use crate::symbol::jacobi_of_odd;
use crate::wipe::{Batches, Both, Products, Single, wiped};
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::Zeroizing;

type Depth<const L: usize> = Both<Single<Batches<L>>, Products<L>>;

impl<const L: usize> SecretInt<L> {
    /// A number from `-bound` to `bound`, both included, within `2^-128` of uniform. The bound may be secret.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyRange`] for a negative bound, or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// let mask = SecretInt::random_within(&int(1000), &mut quadres::SysRng)?;
    /// assert!(bool::from(mask.is_within(&int(1000))));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn random_within<R: TryCryptoRng + ?Sized>(
        bound: &Self,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<Depth<L>, _>(|| {
            // The caller is told, and the bound is refused.
            ensure(!declassify(int::is_negative(bound.as_int())), Error::EmptyRange)?;
            with_source(rng, |source| source.within(bound.as_int()))
                .map(|drawn| Self(*drawn.as_uint()))
        })
    }

    /// A number from 0 to below `bound`, within `2^-128` of uniform. The bound may be secret.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyRange`] unless the bound is positive, or a `Generator` error.
    ///
    /// ```
    #[doc = include_str!("integer.example")]
    /// let die = SecretInt::random_below(&int(6), &mut quadres::SysRng)?;
    /// assert!(bool::from(die.is_reduced(&int(6))));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn random_below<R: TryCryptoRng + ?Sized>(
        bound: &Self,
        rng: &mut R,
    ) -> Result<Self, Error> {
        wiped::<Depth<L>, _>(|| {
            let is_empty = int::is_negative(bound.as_int()) | uint::is_zero(&bound.0);
            // The caller is told, and the bound is refused.
            ensure(!declassify(is_empty), Error::EmptyRange)?;
            with_source(rng, |source| source.below(&bound.0)).map(Self)
        })
    }
}

impl<const L: usize> Modulus<L> {
    /// A unit below `n`, within `2^-128` of uniform. The number of draws leaks, and so shows small factors of `n`.
    ///
    /// # Errors
    ///
    /// A `Generator` error.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(9u8)).unwrap());
    /// assert_ne!(n.random_unit(&mut quadres::SysRng)?.as_words()[0] % 3, 0);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn random_unit<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> Result<Zeroizing<Uint<L>>, Error> {
        wiped::<Depth<L>, _>(|| {
            with_source(rng, |source| {
                // Over a tenth are units even for the product of all small primes, so 8 attempts succeed half of the time.
                for _ in 0..8 * COIN_TOSSES {
                    let drawn: Uint<L> = source.below(self.as_uint())?;
                    // A rejected draw is thrown away and says nothing about the next one.
                    if declassify(jacobi_of_odd(&drawn, self.as_uint()).unit()) {
                        return Ok(Zeroizing::new(drawn));
                    }
                }
                Err(Error::GeneratorBiased)
            })
        })
    }
}
