//! Products with secret scalars, modulo the square of each prime.

use super::public_key::ensure_units;
use super::{Ciphertext, SecretKey};
use crate::backend::{self, MODULO_SQUARE, Wide};
use crate::composite::release;
use crate::ct::uint;
use crate::error::Error;
use crate::modular::{Digits, Montgomery, SquaredModulus, checked_powers_squared, ensure_bounded};
use crate::wipe::{Both, Moved, SquaredPowers, in_own_frame, wiped};
use core::hint::black_box;
use core::{array, slice};
use crypto_bigint::{Int, Uint, Word};
use subtle::ConditionallySelectable;

/// Whether scalars are long enough to repay the check against faults. Two halves that share vector registers are
/// not much faster than the whole, so they need longer ones.
fn gains_from_primes<const H: usize, const E: usize>(bits: u32) -> bool {
    let are_paired: bool = backend::engine_lanes::<H, MODULO_SQUARE>(2) == 2;
    bits.min(Uint::<E>::BITS) >= if are_paired { 1024 } else { 192 }
}

type Depth<const L: usize, const E: usize> = Both<SquaredPowers<L>, Moved<[Uint<E>; 4]>>;

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`PublicKey::mul_unsigned`](super::PublicKey::mul_unsigned), with the same result. It uses the
    /// primes where that is faster, and then checks the result against faults. That is from 192 `bits`, or
    /// with AVX-512 from 1024. The gain is small with SIMD, where the public key's product runs in vectors.
    ///
    /// # Errors
    ///
    /// Those of that call, or [`Error::FaultDetected`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(6u8), &mut rng)?;
    /// assert_eq!(key.mul_unsigned(&a, &U256::MAX, 256)?, public.mul_unsigned(&a, &U256::MAX, 256)?);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul_unsigned<const E: usize>(
        &self,
        a: &Ciphertext<L>,
        scalar: &Uint<E>,
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        if !gains_from_primes::<H, E>(bits) {
            return self.public_key().mul_unsigned(a, scalar, bits);
        }
        wiped::<Depth<L, E>, _>(|| {
            self.public_key().check_ranges(slice::from_ref(a))?;
            ensure_bounded(scalar, bits)?;
            self.power_by_halves(&a.0, scalar, bits)
        })
    }

    /// The same for [`PublicKey::mul`](super::PublicKey::mul), whose warning about `as_int()` holds here too.
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul_unsigned`].
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let a = public.encrypt(&U128::from(6u8), &mut rng)?;
    /// let product = key.decrypt(&key.mul(&a, &I256::from(-5), 256)?)?;
    /// assert_eq!(public.plaintext_to_signed(&product)?, I128::from(-30i8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn mul<const E: usize>(
        &self,
        a: &Ciphertext<L>,
        scalar: &Int<E>,
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        if !gains_from_primes::<H, E>(bits) {
            return self.public_key().mul(a, scalar, bits);
        }
        wiped::<Depth<L, E>, _>(|| {
            self.public_key().check_ranges(slice::from_ref(a))?;
            let (size, is_negative) = uint::size_and_sign(scalar);
            ensure_bounded(&size, bits)?;
            let base =
                Ciphertext::conditional_select(a, &self.checked_inverse(a)?, is_negative.into());
            self.power_by_halves(&base.0, &size, bits)
        })
    }

    /// It is checked whatever the scalar's sign, which a fault that spoilt only negative products would show.
    #[inline(never)]
    fn checked_inverse(&self, a: &Ciphertext<L>) -> Result<Ciphertext<L>, Error> {
        let squared = self.public_key().squared();
        let mut inverse = [squared.enter(&a.0)];
        ensure_units(squared.invert_each(&mut inverse, &mut [Montgomery::ZERO]))?;
        let inverse: Wide<L> = squared.n.join_plain(&squared.to_plain(&inverse[0]));
        let product =
            squared.mul(&squared.enter(black_box(&inverse)), &squared.enter(black_box(&a.0)));
        release(Ciphertext(inverse), product.equals(&squared.one()))
    }

    #[inline(never)]
    fn power_by_halves<const E: usize>(
        &self,
        base: &Wide<L>,
        exponent: &Uint<E>,
        bits: u32,
    ) -> Result<Ciphertext<L>, Error> {
        let (primes, len) = (self.factors.moduli(), E.min(bits.div_ceil(Word::BITS) as usize));
        // The barriers keep the compiler from sharing work between the powers and their check.
        let moduli = || array::from_fn(|half| SquaredModulus::new(black_box(primes[half])));
        let halves = |moduli: &[SquaredModulus<'_, H>; 2], integer: &Wide<L>| -> [Digits<H>; 2] {
            array::from_fn(|half| moduli[half].to_montgomery(black_box(integer).as_flattened()))
        };
        let first = &moduli();
        let bases = halves(first, base);
        self.ensure_unit(base, bases.each_ref())?;
        let powers = checked_powers_squared(first, &bases, exponent, len);
        let result = self.join_halves(first, [&powers[0].power, &powers[1].power]);
        in_own_frame(|| {
            let moduli = &moduli();
            let (claimed, bases) = (halves(moduli, &result), halves(moduli, base));
            let [p_holds, q_holds] = array::from_fn(|half| {
                moduli[half].confirms(
                    &powers[half],
                    &claimed[half],
                    &bases[half],
                    black_box(exponent),
                    len,
                )
            });
            let result = Ciphertext(result);
            self.public_key()
                .check_ranges(slice::from_ref(&result))
                .map_err(|_| Error::FaultDetected)?;
            release(result, p_holds & q_holds & self.factors.is_intact())
        })
    }

    /// The integer `low + high n` with the given values modulo `p^2` and `q^2`. It is not yet checked.
    ///
    /// Modulo `p^2` it exceeds `low` by `high q p`, so their high digits differ by `high q`.
    #[inline(never)]
    fn join_halves(&self, moduli: &[SquaredModulus<'_, H>; 2], halves: [&Digits<H>; 2]) -> Wide<L> {
        let (factors, inverses) = (&self.factors, [&self.factors.q_inverse, &self.p_inverse]);
        let low = factors.recombine(&factors.each_half(|half, _| Montgomery(halves[half].low())));
        let high = factors.recombine(&factors.each_half(|half, prime| {
            let of_low = Montgomery(moduli[half].to_montgomery(low.as_words()).high());
            prime.mul(&prime.sub(&of_low, &Montgomery(halves[half].high())), inverses[half])
        }));
        factors.modulus().join_digits(&low, &high)
    }
}
