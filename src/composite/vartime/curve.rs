//! Points of a Montgomery curve modulo a public number, by their first coordinate alone.

use crate::ct::{declassify, words};
use crate::modular::{Modulus, Montgomery};
use crypto_bigint::Word;

/// What [`Curve::add`] takes, in products, and what a bit of [`Curve::multiple`] does.
pub(super) const SUM_PRODUCTS: u64 = 6;
pub(super) const BIT_PRODUCTS: u64 = 10;

/// `x / z`. Modulo a prime at which the point is the neutral one, `z` is zero.
#[derive(Clone, Copy)]
pub(super) struct Point<const W: usize> {
    x: Montgomery<W>,
    z: Montgomery<W>,
}

/// A value that shares a factor with the modulus, which is what the method is after.
pub(super) struct NonUnit<const W: usize>(pub(super) Montgomery<W>);

/// `y^2 = x^3 + A x^2 + x`, or its twist.
pub(super) struct Curve<'a, const W: usize> {
    n: &'a Modulus<W>,
    /// `(A + 2) / 4`.
    quarter: Montgomery<W>,
}

impl<'a, const W: usize> Curve<'a, W> {
    /// Suyama's curve for `sigma > 5`, whose order is a multiple of 12, and the `x` of a point on it.
    pub(super) fn new(n: &'a Modulus<W>, sigma: u32) -> Result<(Self, Montgomery<W>), NonUnit<W>> {
        let number = |value: u64| n.to_montgomery(&crypto_bigint::U64::from_u64(value));
        let cube = |value: &Montgomery<W>| n.mul(&n.square(value), value);
        let (u, v) = (number(u64::from(sigma).pow(2) - 5), number(4 * u64::from(sigma)));
        let quarter: Point<W> = Point {
            x: n.mul(&cube(&n.sub(&v, &u)), &n.add(&n.mul(&u, &number(3)), &v)),
            z: n.mul(&cube(&u), &n.mul(&v, &number(16))),
        };
        let mut both: [Montgomery<W>; 2] = [Montgomery::ZERO; 2];
        divide_each(n, &[quarter, Point { x: cube(&u), z: cube(&v) }], &mut both)?;
        Ok((Self { n, quarter: both[0] }, both[1]))
    }

    pub(super) fn point(&self, x: &Montgomery<W>) -> Point<W> {
        Point { x: *x, z: self.n.one() }
    }

    #[inline(never)]
    pub(super) fn double(&self, Point { x, z }: &Point<W>) -> Point<W> {
        let n: &Modulus<W> = self.n;
        let (plus, minus) = (n.square(&n.add(x, z)), n.square(&n.sub(x, z)));
        let gap: Montgomery<W> = n.sub(&plus, &minus);
        Point {
            x: n.mul(&plus, &minus),
            z: n.mul(&gap, &n.add(&minus, &n.mul(&gap, &self.quarter))),
        }
    }

    /// The sum of two points, whose difference must be known.
    pub(super) fn add(&self, a: &Point<W>, b: &Point<W>, difference: &Point<W>) -> Point<W> {
        let sum: Point<W> = self.add_at_distance(a, b, &difference.x);
        Point { x: self.n.mul(&sum.x, &difference.z), ..sum }
    }

    /// The same for a difference whose `z` is 1.
    #[inline(never)]
    fn add_at_distance(&self, a: &Point<W>, b: &Point<W>, x: &Montgomery<W>) -> Point<W> {
        let n: &Modulus<W> = self.n;
        let first: Montgomery<W> = n.mul(&n.sub(&a.x, &a.z), &n.add(&b.x, &b.z));
        let second: Montgomery<W> = n.mul(&n.add(&a.x, &a.z), &n.sub(&b.x, &b.z));
        let (plus, minus) = (n.square(&n.add(&first, &second)), n.square(&n.sub(&first, &second)));
        Point { x: plus, z: n.mul(&minus, x) }
    }

    /// The point at `x` times a `factor` other than zero, by Montgomery's ladder.
    pub(super) fn multiple(&self, x: &Montgomery<W>, factor: &[Word]) -> Point<W> {
        let mut pair: [Point<W>; 2] = [self.point(x), self.double(&self.point(x))];
        for position in (0..words::bit_width_vartime(factor) - 1).rev() {
            let bit: usize = words::bits_at(factor, position, 1) as usize;
            let sum: Point<W> = self.add_at_distance(&pair[0], &pair[1], x);
            (pair[bit], pair[1 - bit]) = (self.double(&pair[bit]), sum);
        }
        pair[0]
    }
}

/// Sets each of `out` to the `x / z` of a point, with one inverse for all.
#[inline(never)]
pub(super) fn divide_each<const W: usize>(
    n: &Modulus<W>,
    points: &[Point<W>],
    out: &mut [Montgomery<W>],
) -> Result<(), NonUnit<W>> {
    let mut product: Montgomery<W> = n.one();
    for (point, quotient) in points.iter().zip(&mut *out) {
        (*quotient, product) = (n.mul(&point.x, &product), n.mul(&product, &point.z));
    }
    let (mut inverse, exists) = n.inverse(&product);
    // Nothing here is secret.
    if !declassify(exists) {
        return Err(NonUnit(product));
    }
    for (point, quotient) in points.iter().zip(out).rev() {
        (*quotient, inverse) = (n.mul(quotient, &inverse), n.mul(&inverse, &point.z));
    }
    Ok(())
}
