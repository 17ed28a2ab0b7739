//! The roots of a quadratic modulo a public prime power. `docs/square-roots.md` derives the cases.

use super::Congruence;
use super::prime_power::{LocalSquare, checked_power, divide_out};
use crypto_bigint::{NonZero, Uint};

/// `a x^2 + b x + c`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quadratic<const L: usize> {
    pub(super) a: Uint<L>,
    pub(super) b: Uint<L>,
    pub(super) c: Uint<L>,
}

impl<const L: usize> Quadratic<L> {
    fn map(&self, change: impl Fn(&Uint<L>) -> Uint<L>) -> Self {
        Self { a: change(&self.a), b: change(&self.b), c: change(&self.c) }
    }

    /// The value and the derivative at `x`. Takes coefficients below `n`.
    fn at(&self, x: &Uint<L>, n: &NonZero<Uint<L>>) -> (Uint<L>, Uint<L>) {
        let a_x = self.a.mul_mod_vartime(x, n);
        let a_x_plus_b = a_x.add_mod(&self.b, n);
        (a_x_plus_b.mul_mod_vartime(x, n).add_mod(&self.c, n), a_x_plus_b.add_mod(&a_x, n))
    }
}

/// A quadratic modulo `p^k`, with the factors `p` that all coefficients share taken out of both.
/// Its roots are one or two classes.
pub(super) struct LocalQuadratic<const L: usize> {
    polynomial: Quadratic<L>,
    /// `p^precision`.
    modulus: NonZero<Uint<L>>,
    precision: u32,
    leads_with_unit: bool,
    /// `b / 2`, and the equation for `a x + b / 2`. Where the square cannot be completed, the
    /// derivative is a unit everywhere.
    completed: Option<(Uint<L>, LocalSquare<L>)>,
}

impl<const L: usize> LocalQuadratic<L> {
    /// `None` if there is no root. Takes a prime power that fits the type.
    pub(super) fn new(polynomial: &Quadratic<L>, prime: &Uint<L>, exponent: u32) -> Option<Self> {
        let prime = prime.to_nz_vartime()?;
        let valuation = |mut value: Uint<L>| {
            if value.is_zero_vartime() { exponent } else { divide_out(&mut value, &prime) }
        };
        let power = checked_power(&prime, exponent)?;
        let reduced = polynomial.map(|coefficient| coefficient.rem_vartime(&power));
        let [in_a, in_b, in_c] = [reduced.a, reduced.b, reduced.c].map(valuation);
        let shared = in_a.min(in_b).min(in_c);
        let (content, precision) = (checked_power(&prime, shared)?, exponent - shared);
        let polynomial = reduced.map(|coefficient| coefficient.wrapping_div_vartime(&content));
        let modulus = power.wrapping_div_vartime(&content).to_nz_vartime()?;

        let Quadratic { a, b, c } = &polynomial;
        let leads_with_unit = in_a == shared && precision > 0;
        let completed = if leads_with_unit && (prime.bit_vartime(0) || !b.bit_vartime(0)) {
            let half_b = half(b, &modulus);
            let square = half_b.mul_mod_vartime(&half_b, &modulus);
            let discriminant = square.sub_mod(&a.mul_mod_vartime(c, &modulus), &modulus);
            Some((half_b, LocalSquare::new(&discriminant, &prime, precision)?))
        } else {
            // Modulo p, what is left is x^2 + x + c for p = 2, or else b x + c.
            let has_root = if leads_with_unit { in_c > shared } else { in_b == shared };
            has_root.then_some(None)?
        };
        Some(Self { polynomial, modulus, precision, leads_with_unit, completed })
    }

    /// The modulus of each class.
    pub(super) fn spacing(&self) -> Option<NonZero<Uint<L>>> {
        self.completed.as_ref().map_or(Some(self.modulus), |(_, square)| square.spacing())
    }

    pub(super) fn has_two_classes(&self) -> bool {
        self.completed.as_ref().map_or(self.leads_with_unit, |(_, square)| square.has_two_signs())
    }

    /// One class of roots.
    pub(super) fn root(&self) -> Option<Congruence<L>> {
        let Some((half_b, square)) = &self.completed else { return self.simple_root() };
        let Congruence { remainder: y, modulus: spacing } = square.root()?;
        let a_x = y.sub_mod(&half_b.rem_vartime(&spacing), &spacing);
        Congruence::solving(&self.polynomial.a, &a_x, &spacing)
    }

    /// Newton's iteration from 0. A step of `d` leaves the value `a d^2`, and `p` divides `a` or the
    /// first `d`. So `s` steps give a root modulo `p^(2^s - 1)`.
    fn simple_root(&self) -> Option<Congruence<L>> {
        let (mut x, n) = (Uint::ZERO, &self.modulus);
        for _ in 0..(self.precision + 1).next_power_of_two().ilog2() {
            let (value, derivative) = self.polynomial.at(&x, n);
            x = x.sub_mod(&Congruence::solving(&derivative, &value, n)?.remainder, n);
        }
        Some(Congruence { remainder: x, modulus: *n })
    }

    /// Moves `class`, which holds roots modulo several prime powers, to the other of the two classes
    /// here. It stays the same modulo the other primes.
    pub(super) fn other_class(&self, class: &Congruence<L>) -> Option<Congruence<L>> {
        let spacing = self.spacing()?;
        let others = class.modulus.wrapping_div_vartime(&spacing);
        // The two roots add up to -b / a, so the other is x - (2 a x + b) / a.
        let (_, derivative) = self.polynomial.at(&class.remainder, &self.modulus);
        let scaled = self.polynomial.a.mul_mod_vartime(&others, &spacing);
        let steps = Congruence::solving(&scaled, &derivative, &spacing)?.remainder;
        let remainder = class.remainder.sub_mod(&others.wrapping_mul(&steps), &class.modulus);
        Some(Congruence { remainder, modulus: class.modulus })
    }
}

/// A number below `n` whose double is `value` modulo `n`. Takes `value < n`, and an odd `n` if
/// `value` is odd.
fn half<const L: usize>(value: &Uint<L>, n: &Uint<L>) -> Uint<L> {
    if value.bit_vartime(0) {
        n.wrapping_sub(&n.wrapping_sub(value).unbounded_shr_vartime(1))
    } else {
        value.unbounded_shr_vartime(1)
    }
}
