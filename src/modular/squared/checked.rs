//! The powers of `checked_power.rs`, modulo the squares of two primes.

use super::powers::on_squared_workbench;
use super::{Digits, SquaredModulus};
use crate::backend::{self, MODULO_SQUARE};
use crate::ct::{Mask, uint};
use crate::modular::batch::each_run_of;
use crate::modular::checked_power::{CheckedPower, climb};
use crate::widths::array_of;
use crypto_bigint::Uint;

/// Raises a base modulo each square to one exponent of `len` words.
#[inline(never)]
pub(crate) fn checked_powers_squared<const L: usize, const E: usize>(
    moduli: &[SquaredModulus<'_, L>; 2],
    bases: &[Digits<L>; 2],
    exponent: &Uint<E>,
    len: usize,
) -> [CheckedPower<Digits<L>, E>; 2] {
    let (mut results, exponents) = ([CheckedPower::EMPTY; 2], [*exponent; 2]);
    each_run_of(backend::engine_lanes::<L, MODULO_SQUARE>, &mut results, |offset, results| {
        let moduli = array_of(|lane| &moduli[(offset + lane).min(1)]);
        on_squared_workbench(moduli, results.len(), &mut |bench, value, room| {
            climb(bench, value, room, bases.get(offset..)?, &exponents, len, results)
        });
    });
    results
}

impl<const L: usize> SquaredModulus<'_, L> {
    /// Whether `claimed` is `base^exponent`, for a base that is a unit and an exponent of `len` words. These
    /// and the modulus must be worked out afresh, so that they share no fault with the `power`.
    pub(crate) fn confirms<const E: usize>(
        &self,
        power: &CheckedPower<Digits<L>, E>,
        claimed: &Digits<L>,
        base: &Digits<L>,
        exponent: &Uint<E>,
        len: usize,
    ) -> Mask {
        let telescopes = self.mul(&self.mul(claimed, &power.complement), base).equals(&power.top);
        telescopes & power.followed(exponent, len) & !uint::is_zero(&power.top.low())
    }
}
