//! A public prime.

use super::smaller_root::checked_smaller_root;
use super::tables::Tables;
use super::tonelli_shanks::Subgroup;
use crate::ct::uint;
use crate::error::{Error, ensure};
use crate::modular::{Modulus, Montgomery};
use crate::primality::{Secrecy, find_discriminant, is_prime_vartime};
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
    twos: u32,
    /// A root of unity of order `2^s`. It and the tables are needed only for `s > 2`.
    generator: Montgomery<L>,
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
        let mut prime = Self { modulus, twos, generator: Montgomery::ZERO, tables: Tables::EMPTY };
        if twos > 2 {
            let non_residue = find_discriminant(p, Secrecy::Public).ok_or(Error::NotPrime)?;
            prime.generator =
                prime.modulus.power_vartime(&non_residue.value(&prime.modulus), &odd_part);
            prime.tables.fill_vartime(&prime.modulus, &prime.generator, twos);
        }
        Ok(prime)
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
    pub fn modulus(&self) -> &Modulus<L> {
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
        let p = &self.modulus;
        let a = p.to_montgomery(a);
        // (t - 1) / 2.
        let exponent = uint::shift_right(p.as_uint(), self.twos + 1);
        let root = match self.twos {
            // a^((p + 1) / 4).
            1 => p.mul(&a, &p.power_vartime(&a, &exponent)),
            // Atkin: 2 is a non-residue, so i = 2 a b^2 is a root of -1, and (i - 1)^2 = -2i.
            2 => {
                let doubled = p.add(&a, &a);
                let b = p.power_vartime(&doubled, &exponent);
                let i = p.mul(&doubled, &p.square(&b));
                p.mul(&p.mul(&a, &b), &p.sub(&i, &p.one()))
            }
            twos => {
                let subgroup = Subgroup {
                    p,
                    twos,
                    bound: twos,
                    generator: &self.generator,
                    tables: Some(&self.tables),
                };
                subgroup.root(&a, &p.power_vartime(&a, &exponent))
            }
        };
        checked_smaller_root(p, &a, &root)
    }
}

impl<const L: usize> fmt::Debug for Prime<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Prime").field(self.modulus.as_uint()).finish()
    }
}
