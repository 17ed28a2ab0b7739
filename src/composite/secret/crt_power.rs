//! Powers modulo a semiprime, by halves.

use super::Semiprime;
use super::semiprime::release;
use crate::ct::{Mask, uint, words};
use crate::error::Error;
use crate::modular::{Modulus, pow_each};
use crate::wipe::{Both, PowerBatches, Products, wiped};
use core::array;
use core::hint::black_box;
use crypto_bigint::{Uint, Word};

/// `exponent` modulo `p - 1`, except that a non-zero multiple gives `p - 1`. That keeps the powers
/// of 0 right. One bit at a time, since `p - 1` is even and must not meet a division.
fn reduce_exponent<const H: usize, const E: usize>(p: &Modulus<H>, exponent: &Uint<E>) -> Uint<H> {
    let (order, mut remainder) = (p.predecessor(), Uint::<H>::ZERO);
    for position in (0..Uint::<E>::BITS).rev() {
        let mut carry = words::bits_at(exponent.as_words(), position, 1);
        for word in remainder.as_mut_words() {
            (*word, carry) = (*word << 1 | carry, *word >> (Word::BITS - 1));
        }
        remainder = uint::reduce_once(&remainder, Mask::from_low_bit(carry), &order);
    }
    uint::assign(uint::is_zero(&remainder) & !uint::is_zero(exponent), &mut remainder, &order);
    remainder
}

impl<const L: usize, const H: usize> Semiprime<L, H> {
    /// `base^exponent mod n` by the Chinese remainder theorem, for any base, with `0^0 = 1`.
    ///
    /// Each half is checked against the power with the complementary exponent, worked out
    /// separately from the inputs. That doubles the work. On the portable and AVX2 back ends it still
    /// takes at most about half the time of [`Modulus::pow`]; with AVX-512 it takes about as long.
    ///
    /// # Errors
    ///
    /// [`Error::FaultDetected`] if a check fails.
    ///
    /// ```
    #[doc = include_str!("semiprime.example")]
    /// assert_eq!(n.pow(&U128::from(192u8), &U64::from(2u8))?, U128::from(228u8)); // n = 43 * 71
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow<const E: usize>(
        &self,
        base: &Uint<L>,
        exponent: &Uint<E>,
    ) -> Result<Uint<L>, Error> {
        wiped::<Both<PowerBatches<H>, Products<H>>, _>(|| {
            // Lanes 0 and 1 are x^e modulo p and q. Lanes 2 and 3 are x^(p - 1 - e), and likewise
            // for q. The barriers keep the compiler from sharing work between the two.
            let moduli = self.moduli();
            let bases: [_; 4] =
                array::from_fn(|lane| moduli[lane % 2].to_montgomery(black_box(base)));
            let exponents: [_; 4] = array::from_fn(|lane| {
                let reduced = reduce_exponent(moduli[lane % 2], black_box(exponent));
                if lane < 2 {
                    reduced
                } else {
                    uint::sub(&moduli[lane % 2].predecessor(), &reduced).0
                }
            });
            let mut powers = bases;
            pow_each(&mut powers, |lane| (moduli[lane % 2], &exponents[lane % 4]));

            let result = self.recombine(&[powers[0], powers[1]]);
            let halves = self.halves(&result);
            let [p_holds, q_holds] = self.each_half(|half, prime| {
                let mut power_of_zero = prime.one();
                power_of_zero.assign(!uint::is_zero(exponent), &bases[half + 2]);
                let for_zero = halves[half].equals(&power_of_zero) & bases[half + 2].is_zero();
                for_zero | prime.mul(&halves[half], &powers[half + 2]).equals(&prime.one())
            });
            release(result, p_holds & q_holds & uint::less(&result, self.modulus().as_uint()))
        })
    }
}
