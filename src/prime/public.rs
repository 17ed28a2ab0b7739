//! A public prime.

use super::smaller_root::checked_smaller_root;
use super::tables::Tables;
use super::tonelli_shanks::Subgroup;
use crate::ct::Steady;
use crate::ct::uint;
use crate::error::{Error, ensure};
use crate::modular::{ConstModulus, Modulus, Montgomery};
use crate::primality::{Secrecy, const_non_residue_of_prime, find_discriminant, is_prime_vartime};
use crate::symbol::{Symbol, jacobi_of_odd};
use core::fmt;
use crypto_bigint::Uint;
use subtle::CtOption;

/// A public odd prime, given at run time, for symbols and square roots of secret values.
///
/// The time of an operation depends on the prime, never on the operand. Where the prime is secret,
/// use [`SecretPrime`](crate::SecretPrime).
///
/// ```
/// use quadres::Prime;
/// use quadres::crypto_bigint::U256;
///
/// let p = Prime::new_vartime(&U256::from(65537u32))?;
/// assert_eq!(p.sqrt(&U256::from(2u8)).unwrap(), U256::from(4080u32));
/// assert_eq!(p.legendre(&U256::from(3u8)).to_i8(), -1);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct Prime<const L: usize> {
    modulus: Modulus<L>,
    /// `s`, where `p - 1 = 2^s t` and `t` is odd.
    pub(super) twos: u32,
    /// A root of unity of order `2^s`.
    pub(super) generator: Montgomery<L>,
    tables: Tables,
}

impl<const L: usize> Prime<L> {
    /// Checks `p` with the Baillie–PSW test and prepares it. Leaks `p`.
    ///
    /// # Errors
    ///
    /// [`Error::NotPrime`], or [`Error::EvenModulus`] for 2.
    ///
    /// ```
    /// # use quadres::{Error, Prime, crypto_bigint::U64};
    /// assert!(Prime::new_vartime(&U64::from(43u8)).is_ok());
    /// assert_eq!(Prime::new_vartime(&U64::from(561u32)).unwrap_err(), Error::NotPrime);
    /// ```
    pub fn new_vartime(p: &Uint<L>) -> Result<Self, Error> {
        ensure(is_prime_vartime(p), Error::NotPrime)?;
        Self::from_tested_vartime(p)
    }

    /// [`Self::new_vartime`] for a `p` that has passed the test.
    pub(crate) fn from_tested_vartime(p: &Uint<L>) -> Result<Self, Error> {
        ensure(p.bit_vartime(0), Error::EvenModulus)?;
        let modulus = Modulus::from_odd_vartime(p);
        let (twos, odd_part) = uint::split_twos(&modulus.predecessor());
        let generator = match twos {
            1 => modulus.neg(&modulus.one()),
            _ => {
                let non_residue = find_discriminant(p, Secrecy::Public).ok_or(Error::NotPrime)?;
                modulus.power_vartime(&non_residue.value(&modulus), &odd_part)
            }
        };
        let mut prime = Self { modulus, twos, generator, tables: Tables::EMPTY };
        prime.tables.fill_vartime(&prime.modulus.to_const(), generator.0.as_words(), twos);
        Ok(prime)
    }

    /// [`Self::new_vartime`] for a `const` or a `static`, which firmware keeps in flash. It is `None`
    /// for all but an odd prime. At run time it is slower.
    ///
    /// The compiler runs the test, which suits the fields of curves: it takes a few seconds at 521
    /// bits. Wider primes take minutes, and need `#[allow(long_running_const_eval)]`.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U256};
    /// const P: U256 = U256::ONE.shl_vartime(255).wrapping_sub(&U256::from_u8(19));
    /// static FIELD: Prime<{ U256::LIMBS }> = Prime::new_const_vartime(&P).expect("P is prime");
    /// assert_eq!(FIELD.sqrt(&U256::from(49u8)).unwrap(), U256::from(7u8));
    /// ```
    ///
    /// A composite fails the build:
    ///
    /// ```compile_fail,E0080
    /// # use quadres::{Prime, crypto_bigint::U256};
    /// const P: U256 = U256::ONE.shl_vartime(255).wrapping_sub(&U256::from_u8(21));
    /// static FIELD: Prime<{ U256::LIMBS }> = Prime::new_const_vartime(&P).expect("P is prime");
    /// ```
    #[must_use]
    pub const fn new_const_vartime(p: &Uint<L>) -> Option<Self> {
        if !p.bit_vartime(0) || p.bit_width_vartime() < 2 {
            return None;
        }
        let modulus = ConstModulus::new(p);
        let Some(non_residue) = const_non_residue_of_prime(&modulus) else { return None };
        let twos = p.wrapping_sub(&Uint::ONE).trailing_zeros_vartime();
        let generator = match twos {
            1 => modulus.small(1, true),
            _ => modulus.pow(&non_residue, &p.unbounded_shr_vartime(twos)),
        };
        let mut tables = Tables::EMPTY;
        tables.fill_vartime(&modulus, &generator, twos);
        let modulus = modulus.to_modulus(p.leading_zeros_vartime());
        Some(Self { modulus, twos, generator: Montgomery(Uint::from_words(generator)), tables })
    }

    /// The prime as a [`Modulus`], for powers, residues and batches of symbols.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U64};
    /// let p = Prime::new_vartime(&U64::from(43u8))?;
    /// assert_eq!(p.modulus().pow(&U64::from(2u8), &U64::from(42u8)), U64::ONE);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub const fn modulus(&self) -> &Modulus<L> {
        &self.modulus
    }

    /// The Legendre symbol `(a | p)`: 1 for a non-zero square, -1 for a non-square, and 0 for a
    /// multiple of `p`.
    ///
    /// ```
    /// # use quadres::{Prime, Symbol, crypto_bigint::U64};
    /// let p = Prime::new_vartime(&U64::from(53u8))?;
    /// assert_eq!(p.legendre(&U64::from(29u8)), Symbol::ONE);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn legendre(&self, a: &Uint<L>) -> Symbol {
        let _steady = Steady::new();
        jacobi_of_odd(a, self.modulus.as_uint())
    }

    /// The smaller square root of `a`, or none if `a` is no square. The root of 0 is 0.
    ///
    /// It costs one power, and for `p - 1 = 2^s t` about `s log s` products more.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U64};
    /// let p = Prime::new_vartime(&U64::from(17u8))?;
    /// assert_eq!(p.sqrt(&U64::from(2u8)).unwrap(), U64::from(6u8));
    /// assert!(bool::from(p.sqrt(&U64::from(3u8)).is_none()));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn sqrt(&self, a: &Uint<L>) -> CtOption<Uint<L>> {
        let _steady = Steady::new();
        let p = &self.modulus;
        let a = p.to_montgomery(a);
        let half_power = p.power_vartime(&a, &self.half_exponent());
        checked_smaller_root(p, &a, &self.subgroup().root(&a, &half_power))
    }

    /// `(t - 1) / 2`.
    pub(super) fn half_exponent(&self) -> Uint<L> {
        uint::shift_right(self.modulus.as_uint(), self.twos + 1)
    }

    pub(super) fn subgroup(&self) -> Subgroup<'_, L> {
        let Self { modulus: p, twos, generator, tables } = self;
        Subgroup { p, twos: *twos, bound: *twos, generator, tables: Some(tables) }
    }
}

impl<const L: usize> fmt::Debug for Prime<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Prime").field(self.modulus.as_uint()).finish()
    }
}
