//! Square roots modulo a public prime power.

use super::Congruence;
use crate::prime::Prime;
use crate::symbol::{Symbol, jacobi_of_odd};
use crypto_bigint::{NonZero, Uint};

/// `base^exponent`, unless it overflows.
pub(super) fn checked_power<const L: usize>(
    base: &Uint<L>,
    exponent: u32,
) -> Option<NonZero<Uint<L>>> {
    let mut power = Uint::<L>::ONE;
    for position in (0..u32::BITS - exponent.leading_zeros()).rev() {
        power = power.checked_square().into_option()?;
        if exponent >> position & 1 == 1 {
            power = power.checked_mul(base).into_option()?;
        }
    }
    power.to_nz_vartime()
}

/// Divides a non-zero `value` by `divisor > 1` as often as that is exact, and returns how often.
pub(super) fn divide_out<const L: usize>(value: &mut Uint<L>, divisor: &NonZero<Uint<L>>) -> u32 {
    debug_assert!(!value.is_zero_vartime() && **divisor != Uint::ONE);
    let mut count = 0;
    while let (quotient, remainder) = value.div_rem_vartime(divisor)
        && remainder.is_zero_vartime()
    {
        (*value, count) = (quotient, count + 1);
    }
    count
}

/// The equation `x^2 = a mod p^k`, with the factors `p` taken out of `a`: `x = p^shift y`, where
/// `y^2 = unit mod p^precision`.
pub(super) struct LocalSquare<const L: usize> {
    prime: NonZero<Uint<L>>,
    shift: u32,
    unit: Uint<L>,
    precision: u32,
}

impl<const L: usize> LocalSquare<L> {
    /// `None` if `a` has no root. Takes a prime power that fits the type.
    pub(super) fn new(a: &Uint<L>, prime: &Uint<L>, exponent: u32) -> Option<Self> {
        let prime = prime.to_nz_vartime()?;
        let mut unit = a.rem_vartime(&checked_power(&prime, exponent)?);
        if unit.is_zero_vartime() {
            return Some(Self { prime, shift: exponent.div_ceil(2), unit, precision: 0 });
        }
        let valuation = divide_out(&mut unit, &prime);
        let is_square = if prime.bit_vartime(0) {
            jacobi_of_odd(&unit, &prime) == Symbol::ONE
        } else {
            // The unit is reduced, so this also covers the moduli 2 and 4.
            unit.as_words()[0] & 7 == 1
        };
        (valuation % 2 == 0 && is_square).then_some(Self {
            prime,
            shift: valuation / 2,
            unit,
            precision: exponent - valuation,
        })
    }

    /// The roots are `r` and `-r` modulo this, for one `r`.
    pub(super) fn spacing(&self) -> Option<NonZero<Uint<L>>> {
        // Modulo 2^k, adding 2^(k - 1) to an odd root gives another.
        let lost = u32::from(!self.prime.bit_vartime(0) && self.precision > 1);
        checked_power(&self.prime, self.shift + self.precision - lost)
    }

    /// Whether `r` and `-r` differ.
    pub(super) fn has_two_signs(&self) -> bool {
        self.precision >= if self.prime.bit_vartime(0) { 1 } else { 3 }
    }

    /// `r`, modulo the spacing.
    pub(super) fn root(&self) -> Option<Congruence<L>> {
        let y = match (self.precision, self.prime.bit_vartime(0)) {
            (0, _) => Uint::ZERO,
            (_, true) => self.lift_by_newton()?,
            (_, false) => self.lift_by_bits(),
        };
        let x = checked_power(&self.prime, self.shift)?.wrapping_mul(&y);
        Some(Congruence::reduced(&x, self.spacing()?))
    }

    /// Each step `y - (y^2 - unit) / 2y` doubles the precision.
    fn lift_by_newton(&self) -> Option<Uint<L>> {
        let mut y = Prime::from_tested_vartime(&self.prime).ok()?.sqrt(&self.unit).into_option()?;
        let n = checked_power(&self.prime, self.precision)?;
        for _ in 0..self.precision.next_power_of_two().ilog2() {
            let error = y.mul_mod_vartime(&y, &n).sub_mod(&self.unit, &n);
            y = y.sub_mod(&Congruence::solving(&y.add_mod(&y, &n), &error, &n)?.remainder, &n);
        }
        Some(y)
    }

    /// Adding `2^(i - 1)` to an odd `y` flips bit `i` of its square and no lower one, for `i >= 3`.
    fn lift_by_bits(&self) -> Uint<L> {
        let (mut y, mut square) = (Uint::<L>::ONE, Uint::<L>::ONE);
        for position in 3..self.precision {
            if square.bit_vartime(position) != self.unit.bit_vartime(position) {
                let step = Uint::ONE.unbounded_shl_vartime(position - 1);
                square = square.wrapping_add(
                    &y.wrapping_add(&y).wrapping_add(&step).unbounded_shl_vartime(position - 1),
                );
                y = y.wrapping_add(&step);
            }
        }
        y
    }
}
