//! Lenstra's elliptic-curve method. `docs/square-roots.md` describes the two stages.

use super::curve::{BIT_PRODUCTS, Curve, NonUnit, Point, SUM_PRODUCTS, divide_each};
use super::rho::product_cost;
use crate::halt::OrHalt;
use crate::modular::{Modulus, Montgomery};
use core::{array, iter, slice};
use crypto_bigint::{NonZero, U64, U512, Uint, nlimbs};

/// The bound of the first stage grows by this with each curve. That keeps it near the best one for a prime
/// which so many curves would find.
const BOUND_STEP: u32 = 128;

/// It suits primes of 130 bits, and keeps every count here under 2^32.
const MAX_BOUND: u32 = 1 << 22;

/// The second stage goes so many times further, which takes two thirds of the time of the first.
const SECOND_STAGE_FACTOR: u32 = 80;

/// A giant step. Every prime above 7 is a multiple of it, plus or minus one of the baby steps.
const GIANT: u32 = 2 * 3 * 5 * 5 * 7;

/// How many numbers below half of it are coprime to it.
const BABIES: usize = 120;

/// So many points share an inverse.
const BLOCK: usize = 24;

/// An inverse, and each point's part of the work around it, in products.
const INVERSE_PRODUCTS: u64 = 64;
const DIVISION_PRODUCTS: u64 = 4;

/// What is left of a search, which goes on from one factor to the next.
pub(super) struct Effort<'a> {
    pub(super) budget: u64,
    /// A curve that has failed for a number would fail for its factors too.
    curves_tried: u32,
    progress: &'a mut dyn FnMut(u64),
}

/// Why the work on a curve ended early.
enum Stop<const W: usize> {
    Found(NonUnit<W>),
    BudgetSpent,
}

impl<const W: usize> From<NonUnit<W>> for Stop<W> {
    fn from(value: NonUnit<W>) -> Self {
        Self::Found(value)
    }
}

impl<'a> Effort<'a> {
    pub(super) fn new(budget: u64, progress: &'a mut dyn FnMut(u64)) -> Self {
        Self { budget, curves_tried: 0, progress }
    }

    /// A proper factor of an odd composite, or `None` once the budget is spent.
    pub(super) fn find_factor<const L: usize>(
        &mut self,
        n: &NonZero<Uint<L>>,
    ) -> Option<NonZero<Uint<L>>> {
        macro_rules! in_narrowest_of {
            ($($bits:literal),*) => {$(
                if const { $bits < Uint::<L>::BITS } && n.bit_width_vartime() <= $bits {
                    return self.try_curves::<{ nlimbs($bits) }>(&n.resize())?.resize().to_nz_vartime();
                }
            )*};
        }
        in_narrowest_of!(128, 192, 256, 384, 512, 1024, 2048, 4096);
        self.try_curves(n)?.to_nz_vartime()
    }

    #[inline(never)]
    fn try_curves<const W: usize>(&mut self, n: &Uint<W>) -> Option<Uint<W>> {
        let modulus: Modulus<W> = Modulus::from_odd_vartime(n);
        // Each curve takes from the budget.
        loop {
            self.curves_tried = self.curves_tried.checked_add(1)?;
            (self.progress)(self.budget);
            let value: Montgomery<W> = match self.try_curve(&modulus) {
                Ok(value) | Err(Stop::Found(NonUnit(value))) => value,
                Err(Stop::BudgetSpent) => return None,
            };
            let factor: Uint<W> = n.gcd_vartime(&value.0);
            if factor != *n && factor != Uint::ONE {
                return Some(factor);
            }
        }
    }

    fn pay<const W: usize>(&mut self, products: u64) -> Result<(), Stop<W>> {
        let cost: u64 = products * product_cost(Uint::<W>::BITS);
        self.budget = self.budget.checked_sub(cost).ok_or(Stop::BudgetSpent)?;
        Ok(())
    }

    fn try_curve<const W: usize>(&mut self, n: &Modulus<W>) -> Result<Montgomery<W>, Stop<W>> {
        let bound: u32 =
            self.curves_tried.saturating_add(1).saturating_mul(BOUND_STEP).min(MAX_BOUND);
        self.pay(2 * INVERSE_PRODUCTS)?;
        let (curve, mut x) = Curve::new(n, self.curves_tried.saturating_add(5))?;
        for factor in smooth_factors(bound) {
            self.pay(u64::from(factor.bit_width_vartime()) * BIT_PRODUCTS + INVERSE_PRODUCTS)?;
            divide_each(n, &[curve.multiple(&x, factor.as_words())], slice::from_mut(&mut x))?;
        }
        self.second_stage(n, &curve, &x, bound * SECOND_STAGE_FACTOR)
    }

    /// A multiple of each prime modulo which the point at `x` has a prime order up to `bound`. A giant and a baby step then meet.
    #[inline(never)]
    fn second_stage<const W: usize>(
        &mut self,
        n: &Modulus<W>,
        curve: &Curve<'_, W>,
        x: &Montgomery<W>,
        bound: u32,
    ) -> Result<Montgomery<W>, Stop<W>> {
        let block_products: u64 = BLOCK as u64 * DIVISION_PRODUCTS + INVERSE_PRODUCTS;
        self.pay(u64::from(GIANT / 4) * SUM_PRODUCTS + (BABIES / BLOCK) as u64 * block_products)?;
        let (one, two): (Point<W>, Point<W>) = (curve.point(x), curve.double(&curve.point(x)));
        let odd = (1..).step_by(2).zip(progression(curve, [one, curve.add(&two, &one, &one)], two));
        let mut coprime = odd.filter_map(|(k, point): (u32, _)| {
            [3, 5, 7].iter().all(|&prime| !k.is_multiple_of(prime)).then_some(point)
        });
        let mut babies: [Montgomery<W>; BABIES] = [Montgomery::ZERO; BABIES];
        for block in babies.as_chunks_mut().0 {
            next_block(n, &mut coprime, block)?;
        }

        let giant: Point<W> = curve.multiple(x, U64::from_u32(GIANT).as_words());
        let mut giants = progression(curve, [giant, curve.double(&giant)], giant);
        // Two products run side by side, since each waits for its last.
        let (mut block, mut products) = ([Montgomery::ZERO; BLOCK], [n.one(); 2]);
        for _ in 0..bound.div_ceil(GIANT * BLOCK as u32) {
            self.pay(BLOCK as u64 * (SUM_PRODUCTS + BABIES as u64) + block_products)?;
            next_block(n, &mut giants, &mut block)?;
            for giant in &block {
                for (index, baby) in babies.iter().enumerate() {
                    products[index % 2] = n.mul(&products[index % 2], &n.sub(giant, baby));
                }
            }
        }
        Ok(n.mul(&products[0], &products[1]))
    }
}

/// The points from `first` on, which lie `step` apart.
fn progression<const W: usize>(
    curve: &Curve<'_, W>,
    first: [Point<W>; 2],
    step: Point<W>,
) -> impl Iterator<Item = Point<W>> {
    iter::successors(Some(first), move |[a, b]| Some([*b, curve.add(b, &step, a)])).map(|[a, _]| a)
}

/// Sets `out` to the `x` of the next points of an endless series.
fn next_block<const W: usize>(
    n: &Modulus<W>,
    points: &mut dyn Iterator<Item = Point<W>>,
    out: &mut [Montgomery<W>; BLOCK],
) -> Result<(), NonUnit<W>> {
    divide_each(n, &array::from_fn::<_, BLOCK, _>(|_| points.next().or_halt()), out)
}

/// Numbers whose product is the least common multiple of all up to `bound`.
fn smooth_factors(bound: u32) -> impl Iterator<Item = U512> {
    let is_prime = |&k: &u32| (3..=k.isqrt()).step_by(2).all(|divisor| !k.is_multiple_of(divisor));
    let mut primes = iter::once(2).chain((3..=bound).step_by(2).filter(is_prime));
    iter::from_fn(move || {
        let mut product: U512 = U512::ONE;
        while product.leading_zeros_vartime() >= u32::BITS
            && let Some(prime) = primes.next()
        {
            product = product.wrapping_mul(&U64::from_u32(prime.pow(bound.ilog(prime))));
        }
        (product != U512::ONE).then_some(product)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigUint;
    use num_integer::Integer;

    #[test]
    fn the_first_stage_multiplies_by_the_least_common_multiple() {
        for bound in [2, 256, 961, 3000] {
            let big = |factor: U512| BigUint::from_bytes_le(&factor.to_le_bytes());
            let expected = (1..=bound).fold(BigUint::from(1u8), |all, k| all.lcm(&k.into()));
            assert_eq!(smooth_factors(bound).map(big).product::<BigUint>(), expected);
        }
    }

    #[test]
    fn the_baby_steps_are_counted_rightly() {
        assert_eq!((1..GIANT / 2).filter(|k| k.gcd(&GIANT) == 1).count(), BABIES);
        assert!(BABIES.is_multiple_of(BLOCK));
    }

    /// Modulo 1,000,003 every order is a multiple of 12 and under 2^20, so the second stage alone must find it.
    #[test]
    fn the_second_stage_finds_every_order_within_its_bound() {
        let (p, other) = (U64::from_u32(1_000_003), U64::from_u64((1 << 43) - 57));
        let n = Modulus::from_odd_vartime(&p.wrapping_mul(&other));
        for sigma in 6..30 {
            let (curve, mut x) = Curve::new(&n, sigma).ok().unwrap();
            // This leaves an order that is coprime to the giant step.
            let factor = U512::from_u32(GIANT).wrapping_pow_vartime(&U64::from_u8(20));
            let multiple = [curve.multiple(&x, factor.as_words())];
            let stop = divide_each(&n, &multiple, slice::from_mut(&mut x))
                .map_err(Stop::from)
                .and_then(|()| {
                    Effort::new(u64::MAX, &mut drop).second_stage(&n, &curve, &x, (1 << 20) / 12)
                });
            let (Ok(value) | Err(Stop::Found(NonUnit(value)))) = stop else { panic!("no budget") };
            assert_eq!(n.as_uint().gcd_vartime(&value.0), p, "{sigma}");
        }
    }
}
