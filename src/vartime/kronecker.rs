//! The Kronecker symbol.

use super::PublicInt;
use crate::symbol::{Symbol, jacobi_of_odd};
use crypto_bigint::Uint;

impl<const L: usize> PublicInt<L> {
    /// The Kronecker symbol `(self | n)`, which extends the Jacobi symbol to even and negative `n`,
    /// and to 0. Leaks both.
    ///
    /// ```
    /// # use quadres::{crypto_bigint::I64, vartime::PublicInt};
    /// let [a, n] = [5, 12].map(|value| PublicInt::from(I64::from(value)));
    /// assert_eq!(a.kronecker_vartime(&n).to_i8(), -1);
    /// ```
    pub fn kronecker_vartime(&self, n: &Self) -> Symbol {
        let a = self.magnitude();
        if n.magnitude().is_zero_vartime() {
            return if *a == Uint::ONE { Symbol::ONE } else { Symbol::ZERO };
        }
        let twos = n.magnitude().trailing_zeros_vartime();
        if twos > 0 && !a.bit_vartime(0) {
            return Symbol::ZERO;
        }
        let odd = n.magnitude().unbounded_shr_vartime(twos);
        // (a | 2) is -1 for a = 3 or -3 modulo 8, so the sign of a does not matter.
        let by_twos = twos % 2 == 1 && a.bit_vartime(1) != a.bit_vartime(2);
        // A negative a brings in (-1 | odd), and (a | -1) = -1 if n is negative too.
        let by_signs = self.is_negative() && odd.bit_vartime(1) != n.is_negative();
        let symbol = jacobi_of_odd(a, &odd);
        if by_twos == by_signs { symbol } else { -symbol }
    }
}
