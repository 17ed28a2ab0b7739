//! Powers of one base from a table that the caller provides.

use super::comb::{CombTable, Combs, MAX_BITS};
use super::pow::ensure_bounded;
use super::{Modulus, Montgomery};
use crate::ct::uint;
use crate::error::{Error, ensure};
use crate::wipe::{Both, Exponents, Moved, PowerBatches, Products, wiped};
use core::fmt;
use crypto_bigint::{Int, Uint};
use subtle::CtOption;
use zeroize::ZeroizeOnDrop;

/// One tooth: the entries 1 and the base.
const MIN_ENTRIES: usize = 2;

/// A table for many powers of one base, such as the generator of a commitment.
///
/// The table is yours to provide: an array, a `Vec` or a mutable slice of integers. A longer one is
/// faster, and a power of two wastes nothing. Making it costs about one [`Modulus::pow`], and a product
/// for each entry.
///
/// | Entries | Products for each 100 bits of exponent, squarings included |
/// |--:|--:|
/// | none, as in [`Modulus::pow`] | 120 |
/// | 16 | 50 |
/// | 64 | 30 |
/// | 256 | 23, in SIMD lanes with AVX2 |
/// | 512 | 19, likewise |
///
/// The modulus, the base and the exponents may all be secret. It is wiped on drop, with its table.
///
/// ```
/// use quadres::crypto_bigint::{Odd, U256};
/// use quadres::{FixedBase, Modulus};
///
/// let n = Modulus::new(&Odd::new(U256::from(43u8)).unwrap());
/// let thirteen = FixedBase::new(&n, &U256::from(13u8), 256, [U256::ZERO; 64])?;
/// assert_eq!(thirteen.pow(&U256::from(11u8))?, U256::from(23u8));
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct FixedBase<const L: usize, T: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>> {
    modulus: Modulus<L>,
    /// The combs one after another, in Montgomery form.
    table: T,
    shape: Combs,
}

impl<const L: usize, T: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>> FixedBase<L, T> {
    /// Fills `table` for exponents below `2^bits`. Only `bits` and the table's length leak.
    ///
    /// With an array, this call takes three times the array's size of stack. So keep a large table in
    /// a `Vec`, or pass a slice.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] for a table of under two entries, or [`Error::BitLength`] for more
    /// than 2^24 bits.
    ///
    /// ```
    /// # use quadres::{FixedBase, Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(43u8)).unwrap());
    /// let mut table = [U64::ZERO; 16];
    /// let two = FixedBase::new(&n, &U64::from(2u8), 20, &mut table[..])?;
    /// assert_eq!(two.pow(&U64::from(6u8))?, U64::from(21u8)); // modulo 43
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn new(modulus: &Modulus<L>, base: &Uint<L>, bits: u32, table: T) -> Result<Self, Error> {
        ensure(bits <= MAX_BITS, Error::BitLength { min: 0, max: MAX_BITS })?;
        let actual = table.as_ref().len();
        let shape = Combs::new(bits, actual)
            .ok_or(Error::BufferLength { expected: MIN_ENTRIES, actual })?;
        wiped::<Both<Products<L>, Moved<Self>>, _>(|| {
            let mut table = table;
            shape.fill(table.as_mut(), modulus, &modulus.to_montgomery(base));
            Ok(Self { modulus: modulus.clone(), table, shape })
        })
    }

    /// Its copy of the modulus.
    ///
    /// ```
    /// # use quadres::{FixedBase, Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(43u8)).unwrap());
    /// let two = FixedBase::new(&n, &U64::from(2u8), 64, [U64::ZERO; 16])?;
    /// assert_eq!(two.modulus().as_uint(), n.as_uint());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Modulus<L> {
        &self.modulus
    }

    /// `base^exponent mod n`, with `0^0 = 1`. An exponent in a type that is shorter than the table's bound uses
    /// only that part of the table, and never costs more than it would with none.
    ///
    /// # Errors
    ///
    /// [`Error::ExponentAboveBound`] if the exponent is longer than the table allows.
    ///
    /// ```
    /// # use quadres::{Error, FixedBase, Modulus, crypto_bigint::{Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(43u8)).unwrap());
    /// let two = FixedBase::new(&n, &U64::from(2u8), 8, [U64::ZERO; 16])?;
    /// assert_eq!(two.pow(&U64::from(42u8)), Ok(U64::ONE)); // modulo 43
    /// assert_eq!(two.pow(&U64::from(256u32)), Err(Error::ExponentAboveBound { bits: 8 }));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow<const E: usize>(&self, exponent: &Uint<E>) -> Result<Uint<L>, Error> {
        wiped::<Both<PowerBatches<L>, Exponents<E>>, _>(|| {
            ensure_bounded(exponent, self.shape.bits())?;
            Ok(self.modulus.to_integer(&self.power(exponent)))
        })
    }

    /// The power for an exponent whose sign is secret too, as in [`Modulus::pow_signed`].
    ///
    /// **Do not pass a `Uint` through `as_int()`**, which makes it negative if its top bit is set.
    /// [`Self::pow`] takes it as it is.
    ///
    /// # Errors
    ///
    /// [`Error::ExponentAboveBound`] if its absolute value is longer than the table allows.
    ///
    /// ```
    /// # use quadres::{FixedBase, Modulus, crypto_bigint::{I64, Odd, U64}};
    /// # let n = Modulus::new(&Odd::new(U64::from(43u8)).unwrap());
    /// let two = FixedBase::new(&n, &U64::from(2u8), 8, [U64::ZERO; 16])?;
    /// assert_eq!(two.pow_signed(&I64::from(-1))?.unwrap(), U64::from(22u8)); // modulo 43
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn pow_signed<const E: usize>(
        &self,
        exponent: &Int<E>,
    ) -> Result<CtOption<Uint<L>>, Error> {
        wiped::<Both<PowerBatches<L>, Exponents<E>>, _>(|| {
            let (size, is_negative) = uint::size_and_sign(exponent);
            ensure_bounded(&size, self.shape.bits())?;
            Ok(self.modulus.inverted_where(is_negative, &self.power(&size)))
        })
    }

    fn power<const E: usize>(&self, exponent: &Uint<E>) -> Montgomery<L> {
        CombTable { n: &self.modulus, entries: self.table.as_ref(), shape: self.shape }
            .power(exponent, Uint::<E>::BITS)
    }
}

impl<const L: usize, T: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>> Drop for FixedBase<L, T> {
    fn drop(&mut self) {
        self.table.as_mut().iter_mut().for_each(uint::wipe);
    }
}

impl<const L: usize, T: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>> ZeroizeOnDrop for FixedBase<L, T> {}

impl<const L: usize, T: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>> fmt::Debug for FixedBase<L, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("FixedBase")
            .field("bits", &self.shape.bits())
            .finish_non_exhaustive()
    }
}
