//! Parameters that may be committed under.

use super::numbers::Numbers;
use crate::ct::{Mask, uint};
use crate::error::{Error, ensure};
use crate::halt::OrHalt;
use crate::modular::{CombTable, Combs, Modulus, Montgomery};
use crate::secret_int::SecretInt;
use crate::wipe::{Both, Exponents, PowerBatches, Products, wiped};
use core::fmt;
use core::ops::Range;
use crypto_bigint::{Int, Uint};

/// A third of a table is for `s`, and a comb needs two entries.
const MIN_ENTRIES: usize = 6;

/// What the exponents in a proof of no small factor have beyond the widths of the moduli.
const SLACK_BITS: u32 = 768;

/// Parameters whose proof has been verified, or one's own. `T` is [an optional table](Self::with_table).
///
/// They come from [`UnverifiedParameters`](super::UnverifiedParameters) or from
/// [`SecretParameters`](super::SecretParameters), and in no other way.
///
/// ```
#[doc = include_str!("toy.example")]
/// let again = UnverifiedParameters::decode_insecure(&stored)?.assume_verified();
/// assert_eq!(&again, parameters);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
pub struct Parameters<const L: usize, T = [Uint<L>; 0]> {
    pub(crate) numbers: Numbers<L>,
    table: T,
}

impl<const L: usize> Parameters<L> {
    /// The length of the encoding, in bytes.
    pub const ENCODED_LEN: usize = Numbers::<L>::ENCODED_LEN;

    pub(super) fn new(numbers: Numbers<L>) -> Self {
        Self { numbers, table: [] }
    }
}

/// The shape and the place of the part of a table for `s`, which is base 0, or for `t`. Takes [`MIN_ENTRIES`] or more.
fn layout<const L: usize>(entries: usize, base: usize) -> (Combs, Range<usize>) {
    let place: Range<usize> = if base == 0 { 0..entries / 3 } else { entries / 3..entries };
    (Combs::new((base as u32 + 1) * Uint::<L>::BITS + SLACK_BITS, place.len()).or_halt(), place)
}

impl<const L: usize, T: AsRef<[Uint<L>]>> Parameters<L, T> {
    /// The modulus `n`.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// assert_eq!(parameters.modulus().as_uint().bit_width(), 128);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(&self) -> &Modulus<L> {
        &self.numbers.modulus.n
    }

    /// The base of the value.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// assert!(parameters.s() < parameters.modulus().as_uint());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn s(&self) -> &Uint<L> {
        &self.numbers.s
    }

    /// The base of the blinding.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// assert_ne!(parameters.t(), parameters.s());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn t(&self) -> &Uint<L> {
        &self.numbers.t
    }

    /// Writes `n`, `s` and `t`, for [`UnverifiedParameters::decode`](super::UnverifiedParameters::decode).
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Parameters::ENCODED_LEN`] bytes.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// parameters.encode(&mut stored)?;
    /// assert!(stored.starts_with(b"QRES\x41"));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        self.numbers.encode(out)
    }

    /// The same parameters with a table, which makes commitments and proofs under them several times faster.
    ///
    /// The table is a `Vec`, a mutable slice or an array, as for a [`FixedBase`](crate::FixedBase). 768 entries are a
    /// good choice, and three times as many gain a tenth more. Filling it takes no longer than a proof or two without it.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] for under six entries.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// let faster = parameters.with_table(vec![U128::ZERO; 768])?;
    /// let x = SecretInt::<{ U64::LIMBS }>::from_int(&I64::from(-5))?;
    /// assert_eq!(faster.commit(&x, &x), parameters.commit(&x, &x));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn with_table<U: AsRef<[Uint<L>]> + AsMut<[Uint<L>]>>(
        &self,
        mut table: U,
    ) -> Result<Parameters<L, U>, Error> {
        let (n, actual) = (self.modulus(), table.as_ref().len());
        ensure(actual >= MIN_ENTRIES, Error::BufferLength { expected: MIN_ENTRIES, actual })?;
        for (base, number) in [self.s(), self.t()].into_iter().enumerate() {
            let (shape, place) = layout::<L>(actual, base);
            shape.fill(table.as_mut().get_mut(place).or_halt(), n, &n.to_montgomery(number));
        }
        Ok(Parameters { numbers: self.numbers.clone(), table })
    }

    /// `s^value t^blinding mod n`. The time depends on the widths of the two types.
    ///
    /// To hide the value, draw the blinding [within](SecretInt::random_within) `n` times 2^128 or more.
    ///
    /// ```
    #[doc = include_str!("toy.example")]
    /// type Wide = SecretInt<{ 3 * U128::LIMBS }>;
    /// let value = SecretInt::<{ U64::LIMBS }>::from_int(&I64::from(-5))?;
    /// let bound = Wide::from_uint(parameters.modulus().as_uint())?.shl(128)?;
    /// let commitment = parameters.commit(&value, &Wide::random_within(&bound, &mut rng)?);
    /// assert!(&commitment < parameters.modulus().as_uint());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn commit<const X: usize, const Y: usize>(
        &self,
        value: &SecretInt<X>,
        blinding: &SecretInt<Y>,
    ) -> Uint<L> {
        wiped::<Both<Both<PowerBatches<L>, Products<L>>, Both<Exponents<X>, Exponents<Y>>>, _>(
            || {
                self.commitment(
                    (value.as_int(), Uint::<X>::BITS),
                    (blinding.as_int(), Uint::<Y>::BITS),
                )
            },
        )
    }

    /// [`Self::commit`], which leaves the stack to its caller. Each exponent comes with a bound on its length.
    #[inline(never)]
    pub(crate) fn commitment<const X: usize, const Y: usize>(
        &self,
        value: (&Int<X>, u32),
        blinding: (&Int<Y>, u32),
    ) -> Uint<L> {
        let n = self.modulus();
        let (mut above, mut below) = (n.one(), n.one());
        for (power, is_negative) in [self.power_of_size(0, value), self.power_of_size(1, blinding)]
        {
            let (times_above, times_below) = (n.mul(&above, &power), n.mul(&below, &power));
            above.assign(!is_negative, &times_above);
            below.assign(is_negative, &times_below);
        }
        // Both bases are units.
        n.to_integer(&n.mul(&above, &n.inverse(&below).0))
    }

    /// `s` or `t` to the absolute value of an exponent, and its sign.
    #[inline(never)]
    fn power_of_size<const E: usize>(
        &self,
        base: usize,
        (exponent, bits): (&Int<E>, u32),
    ) -> (Montgomery<L>, Mask) {
        let (n, table) = (self.modulus(), self.table.as_ref());
        let (size, is_negative) = uint::size_and_sign(exponent);
        if table.len() >= MIN_ENTRIES {
            let (shape, place) = layout::<L>(table.len(), base);
            if bits <= shape.bits() {
                let entries: &[Uint<L>] = table.get(place).or_halt();
                return (CombTable { n, entries, shape }.power(&size, bits), is_negative);
            }
        }
        (
            n.bounded_power(&n.to_montgomery([self.s(), self.t()][base % 2]), &size, bits),
            is_negative,
        )
    }
}

impl<const L: usize, T> PartialEq for Parameters<L, T> {
    fn eq(&self, other: &Self) -> bool {
        self.numbers.equals(&other.numbers)
    }
}

impl<const L: usize, T> Eq for Parameters<L, T> {}

impl<const L: usize, T> fmt::Debug for Parameters<L, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.numbers.show("Parameters", formatter)
    }
}
