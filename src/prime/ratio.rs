//! Square roots of ratios.

use super::Prime;
use super::smaller_root::smaller_or_zero;
use crate::ct::Steady;
use crypto_bigint::Uint;
use subtle::Choice;

impl<const L: usize> Prime<L> {
    /// The smaller square root of `u / v`, and whether there is one. It takes one power and no
    /// inverse.
    ///
    /// If `u / v` is no square, the root is that of `g u / v`, where `g` is [`Self::non_residue`].
    /// RFC 9380 wants the root of `Z u / v` there: multiply by a root of `Z / g`, which you can work
    /// out once. If `v` is 0 the root is 0, and it counts only if `u` is 0 too.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U64};
    /// let p = Prime::new_vartime(&U64::from(43u8))?;
    /// let (root, is_square) = p.sqrt_ratio(&U64::from(2u8), &U64::from(5u8));
    /// assert_eq!((root, bool::from(is_square)), (U64::from(3u8), true)); // 5 * 3^2 = 45
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn sqrt_ratio(&self, u: &Uint<L>, v: &Uint<L>) -> (Uint<L>, Choice) {
        let _steady = Steady::new();
        let p = self.modulus();
        let (mut u, v) = (p.to_montgomery(u), p.to_montgomery(v));
        // With h = (uv)^t, the square of this root is h u / v.
        let half_power = p.power_vartime(&p.mul(&u, &v), &self.half_exponent());
        let mut root = p.mul(&u, &half_power);
        let mut h = p.mul(&root, &p.mul(&v, &half_power));

        // Euler's criterion. Multiplying the root and h by g makes the square h g u / v.
        let is_non_square = !p.square_repeatedly(&h, self.twos - 1).equals(&p.one()) & !h.is_zero();
        for value in [&mut root, &mut h, &mut u] {
            value.assign(is_non_square, &p.mul(value, &self.generator));
        }
        let root = self.subgroup().corrected(root, h);
        let is_root = p.mul(&p.square(&root), &v).equals(&u);
        (smaller_or_zero(p, &root, is_root & !v.is_zero()), (is_root & !is_non_square).into())
    }

    /// The non-residue that [`Self::sqrt_ratio`] uses. For `p - 1 = 2^s t` with `t` odd, it has the
    /// order `2^s`: it is -1 if `p` is 3 modulo 4, and a root of -1 if `p` is 5 modulo 8.
    ///
    /// It is `D^t` for the first `D` of 5, -7, 9, -11, ... that is no square, in every release.
    ///
    /// ```
    /// # use quadres::{Prime, crypto_bigint::U64};
    /// assert_eq!(Prime::new_vartime(&U64::from(43u8))?.non_residue(), U64::from(42u8));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn non_residue(&self) -> Uint<L> {
        self.modulus().to_integer(&self.generator)
    }
}
