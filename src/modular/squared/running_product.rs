//! Products of many integers modulo `n^2`.
//!
//! The integers are multiplied as they are, not in Montgomery form. Each product then divides by a power of
//! two. Those are counted, and made up for once, at the end.

use super::{Digits, SquaredModulus};
use crate::backend::{self, Engine, EngineJob, Params, Wide};
use crate::ct::word::mul_add_words;
use crate::ct::words;
use crate::modular::Modulus;
use crate::widths::SAVES_MEMORY;
use crypto_bigint::{U4096, U6144, U8192, Uint, Word};

/// Fewer integers do not repay setting up an engine.
const MIN_LONG_RUN: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct RunningProduct<const L: usize> {
    /// The product over `2^deficit`, plain.
    digits: Digits<L>,
    /// It grows by about twice the width of `n` for each product that is made, so it cannot overflow.
    deficit: u64,
}

impl<const L: usize> RunningProduct<L> {
    pub(crate) const ONE: Self = Self { digits: Digits::PLAIN_ONE, deficit: 0 };

    /// Multiplies by the `integer` of each item, which is below `n^2`.
    #[inline(always)]
    pub(crate) fn include_all<T>(
        &mut self,
        n: &Modulus<L>,
        items: &[T],
        integer: impl Fn(&T) -> &Wide<L>,
    ) {
        if const { long_product_for::<L>().is_some() } && items.len() >= MIN_LONG_RUN {
            let mut integers = items.iter().map(|item| integer(item).as_flattened());
            self.include_stream(n, &mut |target| {
                integers.next().map(|next| words::copy(target, next))
            });
        } else {
            items.iter().for_each(|item| self.include(n, &n.split_plain(integer(item))));
        }
    }

    /// The same for integers that arrive one by one.
    #[inline(always)]
    pub(crate) fn include_stream(&mut self, n: &Modulus<L>, next: Integers<'_>) {
        let mut product: Wide<L> = [[0; L]; 2];
        while next(product.as_flattened_mut()).is_some() {
            if let Some(long_product) = const { long_product_for::<L>() } {
                self.deficit += long_product(n, &mut product, next);
                return self.include(n, &n.split_plain(&product));
            }
            self.include(n, &n.split_plain(&product));
        }
    }

    pub(crate) fn include(&mut self, n: &Modulus<L>, plain: &Digits<L>) {
        backend::mul_squared(&mut self.digits.0, &plain.0, &n.params);
        self.deficit += u64::from(Uint::<L>::BITS);
    }

    /// The product, plain. The time depends on the deficit, which follows from the lengths of the slices.
    #[inline(never)]
    pub(crate) fn settled(&self, squared: &SquaredModulus<'_, L>) -> Digits<L> {
        // The top bits of the deficit give a power of two that fits one digit.
        let (mut top, mut lower_bits, mut steps): (u64, u64, u32) = (self.deficit, 0, 0);
        while top >= u64::from(Uint::<L>::BITS) {
            (top, lower_bits, steps) = (top >> 1, lower_bits << 1 | top & 1, steps + 1);
        }
        let mut first: [Word; L] = [0; L];
        words::or_bits_at(&mut first, top as u32, 1);
        let mut power = squared.to_montgomery(&first);
        for _ in 0..steps {
            power = squared.mul(&power, &power);
            if lower_bits & 1 == 1 {
                power = squared.add(&power, &power);
            }
            lower_bits >>= 1;
        }
        squared.mul(&self.digits, &power)
    }
}

/// Writes the next integer, if there is one.
type Integers<'a> = &'a mut dyn FnMut(&mut [Word]) -> Option<()>;

/// Multiplies an integer by all the others, over a power of two. Returns the exponent of that power.
type LongProduct<const L: usize> = fn(&Modulus<L>, &mut Wide<L>, Integers<'_>) -> u64;

/// Splitting an integer into digits takes longer than a whole product of twice the width in vectors. Stable
/// Rust cannot name that width for every `L`, so the three sizes of key are listed.
const fn long_product_for<const L: usize>() -> Option<LongProduct<L>> {
    match 2 * L {
        _ if SAVES_MEMORY => None,
        U4096::LIMBS => Some(long_product::<L, { U4096::LIMBS }>),
        U6144::LIMBS => Some(long_product::<L, { U6144::LIMBS }>),
        U8192::LIMBS => Some(long_product::<L, { U8192::LIMBS }>),
        _ => None,
    }
}

/// `W` is `2 * L`.
#[inline(never)]
fn long_product<const L: usize, const W: usize>(
    n: &Modulus<L>,
    product: &mut Wide<L>,
    next: Integers<'_>,
) -> u64 {
    let inverse = mul_add_words(n.params.neg_inverse, n.params.neg_inverse, 0, 0).0;
    let mut square =
        Params::<W> { n: Uint::ZERO, neg_inverse: inverse.wrapping_neg(), public_spare_bits: 0 };
    words::copy(square.n.as_mut_words(), n.join_digits(&Uint::ZERO, n.as_uint()).as_flattened());
    let job = &mut ProductJob { next, product: product.as_flattened_mut(), deficit: 0 };
    backend::run_engine(&square, job);
    job.deficit
}

struct ProductJob<'a, 'b> {
    next: Integers<'b>,
    /// Each further integer passes through it.
    product: &'a mut [Word],
    deficit: u64,
}

impl EngineJob for ProductJob<'_, '_> {
    const HAS_TABLE: bool = true;

    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        let (value, room) = room.split_at_mut_checked(engine.value_words())?;
        let factor = room.get_mut(..value.len())?;
        let radix_bits: u32 = self.product.len() as u32 * Word::BITS + engine.extra_bits();
        engine.load(value, &[self.product]);
        while (self.next)(self.product).is_some() {
            engine.load(factor, &[self.product]);
            engine.mul(value, factor);
            self.deficit += u64::from(radix_bits);
        }
        engine.store(value, &mut [self.product]);
        Some(())
    }
}
