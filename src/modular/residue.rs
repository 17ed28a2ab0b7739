//! Values modulo a [`Modulus`].

use super::{Modulus, Montgomery};
use crate::ct::{Mask, Steady, declassify, uint};
use crate::error::{Error, ensure};
use crate::wipe::{Inverses, Powers, wiped};
use core::{fmt, ops};
use crypto_bigint::Uint;
use subtle::{Choice, ConstantTimeEq, CtOption};
use zeroize::ZeroizeOnDrop;

/// A secret value modulo a borrowed [`Modulus`], made by [`Modulus::residue`].
///
/// It is held in Montgomery form, which never shows: integers go in, and [`Self::retrieve`] gives
/// one back. `+`, `-` and `*` take residues by value or by reference. It is wiped on drop. To
/// keep one in the struct that owns its modulus, [`Self::detach`] it.
///
/// # Panics
///
/// An operator cannot return an error, so it panics if the two moduli differ. Where they may, use
/// [`Self::try_add`], [`Self::try_sub`] or [`Self::try_mul`]. Whether they differ is all that leaks.
///
/// ```
/// use quadres::Modulus;
/// use quadres::crypto_bigint::{Odd, U64};
///
/// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
/// let (a, b) = (n.residue(&U64::from(11u8)), n.residue(&U64::from(5u8)));
/// assert_eq!((a.square() * &b - &a).retrieve(), U64::from(48u8));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Residue<'a, const L: usize> {
    pub(super) modulus: &'a Modulus<L>,
    pub(super) value: Montgomery<L>,
}

impl<const L: usize> Modulus<L> {
    /// `value mod n`, for further arithmetic.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!((-n.residue(&U64::from(10u8))).retrieve(), U64::from(4u8));
    /// ```
    pub fn residue(&self, value: &Uint<L>) -> Residue<'_, L> {
        let _steady = Steady::new();
        Residue { modulus: self, value: self.to_montgomery(value) }
    }
}

impl<'a, const L: usize> Residue<'a, L> {
    /// Zero.
    ///
    /// ```
    /// # use quadres::{Modulus, Residue, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!(Residue::zero(&n).retrieve(), U64::ZERO);
    /// ```
    pub fn zero(modulus: &'a Modulus<L>) -> Self {
        Self { modulus, value: Montgomery::ZERO }
    }

    /// One, which is zero modulo 1.
    ///
    /// ```
    /// # use quadres::{Modulus, Residue, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!((-Residue::one(&n)).retrieve(), U64::from(6u8)); // modulo 7
    /// ```
    pub fn one(modulus: &'a Modulus<L>) -> Self {
        Self { modulus, value: modulus.one() }
    }

    /// The modulus that it borrows.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!(n.residue(&U64::ONE).modulus().as_uint(), &U64::from(7u8));
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &'a Modulus<L> {
        self.modulus
    }
}

impl<const L: usize> Residue<'_, L> {
    fn with_value(&self, value: Montgomery<L>) -> Self {
        Self { modulus: self.modulus, value }
    }

    #[inline(always)]
    fn ensure_same_modulus(&self, other: &Residue<'_, L>) -> Result<(), Error> {
        ensure(
            core::ptr::eq(self.modulus, other.modulus) || self.has_equal_modulus(other),
            Error::ModulusMismatch,
        )
    }

    #[cold]
    #[inline(never)]
    fn has_equal_modulus(&self, other: &Residue<'_, L>) -> bool {
        // Mixing moduli is a fault of the program, not a property of its secrets.
        declassify(uint::equal(self.modulus.as_uint(), other.modulus.as_uint()))
    }

    /// The value as an integer below the modulus.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!(n.residue(&U64::from(10u8)).retrieve(), U64::from(3u8)); // modulo 7
    /// ```
    #[must_use]
    pub fn retrieve(&self) -> Uint<L> {
        let _steady = Steady::new();
        self.modulus.to_integer(&self.value)
    }

    /// The square, faster than a product.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// assert_eq!(n.residue(&U64::from(3u8)).square().retrieve(), U64::from(2u8)); // modulo 7
    /// ```
    pub fn square(&self) -> Self {
        let _steady = Steady::new();
        self.with_value(self.modulus.square(&self.value))
    }

    /// The power, with a secret exponent, as in [`Modulus::pow`].
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// let cube = n.residue(&U64::from(3u8)).pow(&U64::from(3u8));
    /// assert_eq!(cube.retrieve(), U64::from(6u8)); // modulo 7
    /// ```
    pub fn pow<const E: usize>(&self, exponent: &Uint<E>) -> Self {
        wiped::<Powers<L>, _>(|| self.with_value(self.modulus.power(&self.value, exponent)))
    }

    /// The power, with a public exponent, as in [`Modulus::pow_vartime`]. Leaks the exponent.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// let cube = n.residue(&U64::from(3u8)).pow_vartime(&U64::from(3u8));
    /// assert_eq!(cube.retrieve(), U64::from(6u8)); // modulo 7
    /// ```
    pub fn pow_vartime<const E: usize>(&self, exponent: &Uint<E>) -> Self {
        wiped::<Powers<L>, _>(|| self.with_value(self.modulus.power_vartime(&self.value, exponent)))
    }

    /// The inverse, or none if the value shares a factor with the modulus. Modulo 1, zero is its
    /// own inverse.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
    /// assert_eq!(n.residue(&U64::from(2u8)).invert().unwrap().retrieve(), U64::from(46u8));
    /// assert!(bool::from(n.residue(&U64::from(14u8)).invert().is_none()));
    /// ```
    #[must_use]
    pub fn invert(&self) -> CtOption<Self> {
        wiped::<Inverses<L>, _>(|| {
            let (inverse, is_inverse) = self.inverse();
            CtOption::new(inverse, is_inverse)
        })
    }

    /// [`Self::invert`] for when it is secret whether there is an inverse, since a `CtOption` of a
    /// type that is not `Copy` opens only by a branch. Returns zero and false for a non-unit.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// let n = Modulus::new(&Odd::new(U64::from(91u8)).unwrap());
    /// let (inverse, is_unit) = n.residue(&U64::from(14u8)).invert_or_zero();
    /// assert_eq!((inverse.retrieve(), bool::from(is_unit)), (U64::ZERO, false));
    /// ```
    pub fn invert_or_zero(&self) -> (Self, Choice) {
        wiped::<Inverses<L>, _>(|| self.inverse())
    }

    fn inverse(&self) -> (Self, Choice) {
        let (inverse, is_inverse) = self.modulus.inverse(&self.value);
        (self.with_value(inverse), is_inverse.into())
    }

    /// Takes the value of `other` if the secret `choice` is true.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusMismatch`] if the moduli differ.
    ///
    /// ```
    /// # use quadres::{Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(7u8)).unwrap());
    /// let mut x = n.residue(&U64::ONE);
    /// x.conditional_assign(&-&x, 1.into())?;
    /// assert_eq!(x.retrieve(), U64::from(6u8)); // modulo 7
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn conditional_assign(
        &mut self,
        other: &Residue<'_, L>,
        choice: Choice,
    ) -> Result<(), Error> {
        self.ensure_same_modulus(other)?;
        self.value.assign(choice.into(), &other.value);
        Ok(())
    }
}

macro_rules! binary_operation {
    ($name:literal, $checked:ident, $Operator:ident::$operator:ident, $Assign:ident::$assign:ident, $answer:literal) => {
        impl<const L: usize> Residue<'_, L> {
            #[doc = concat!("The ", $name, ", without the operator's panic.")]
            ///
            /// # Errors
            ///
            /// [`Error::ModulusMismatch`] if the moduli differ.
            ///
            /// ```
            /// # use quadres::{Error, Modulus, crypto_bigint::{Odd, U64}};
            /// let [seven, nine] = [7u8, 9].map(|n| Modulus::new(&Odd::new(U64::from(n)).unwrap()));
            /// let (a, b) = (seven.residue(&U64::from(3u8)), seven.residue(&U64::from(5u8)));
            #[doc = concat!("assert_eq!(a.", stringify!($checked), "(&b)?.retrieve(), U64::from(", $answer, "u8));")]
            #[doc = concat!("let mixed = a.", stringify!($checked), "(&nine.residue(&U64::ONE));")]
            /// assert_eq!(mixed.unwrap_err(), Error::ModulusMismatch);
            /// # Ok::<(), Error>(())
            /// ```
            #[inline]
            pub fn $checked(&self, other: &Residue<'_, L>) -> Result<Self, Error> {
                let _steady = (stringify!($operator) == "mul").then(Steady::new);
                self.ensure_same_modulus(other)?;
                Ok(self.with_value(self.modulus.$operator(&self.value, &other.value)))
            }
        }

        binary_operation!(@right &Residue<'_, L>, $checked, $Operator::$operator, $Assign::$assign);
        binary_operation!(@right Residue<'_, L>, $checked, $Operator::$operator, $Assign::$assign);
    };
    (@right $Right:ty, $checked:ident, $Operator:ident::$operator:ident, $Assign:ident::$assign:ident) => {
        impl<'a, const L: usize> ops::$Operator<$Right> for &Residue<'a, L> {
            type Output = Residue<'a, L>;

            #[inline]
            #[track_caller]
            fn $operator(self, other: $Right) -> Residue<'a, L> {
                match self.$checked(&other) {
                    Ok(result) => result,
                    Err(_) => panic!("the residues have different moduli"),
                }
            }
        }

        impl<const L: usize> ops::$Operator<$Right> for Residue<'_, L> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $operator(self, other: $Right) -> Self {
                ops::$Operator::$operator(&self, other)
            }
        }

        impl<const L: usize> ops::$Assign<$Right> for Residue<'_, L> {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: $Right) {
                *self = ops::$Operator::$operator(&*self, other);
            }
        }
    };
}

binary_operation!("sum", try_add, Add::add, AddAssign::add_assign, 1);
binary_operation!("difference", try_sub, Sub::sub, SubAssign::sub_assign, 5);
binary_operation!("product", try_mul, Mul::mul, MulAssign::mul_assign, 1);

impl<'a, const L: usize> ops::Neg for &Residue<'a, L> {
    type Output = Residue<'a, L>;

    fn neg(self) -> Residue<'a, L> {
        self.with_value(self.modulus.neg(&self.value))
    }
}

impl<const L: usize> ops::Neg for Residue<'_, L> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// Residues of different moduli are unequal.
impl<const L: usize> ConstantTimeEq for Residue<'_, L> {
    fn ct_eq(&self, other: &Self) -> Choice {
        let same_modulus: Mask = uint::equal(self.modulus.as_uint(), other.modulus.as_uint());
        (same_modulus & self.value.equals(&other.value)).into()
    }
}

impl<const L: usize> Drop for Residue<'_, L> {
    fn drop(&mut self) {
        uint::wipe(&mut self.value.0);
    }
}

impl<const L: usize> ZeroizeOnDrop for Residue<'_, L> {}

impl<const L: usize> fmt::Debug for Residue<'_, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Residue").finish_non_exhaustive()
    }
}
