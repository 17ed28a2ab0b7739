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
        match const { long_product_for::<L>() } {
            Some(long_product) if items.len() >= MIN_LONG_RUN => {
                let mut integers = items.iter().map(|item| integer(item).as_flattened());
                let (product, deficit) = long_product(n, &mut integers);
                self.include(n, &n.split_plain(&product));
                self.deficit += deficit;
            }
            _ => items.iter().for_each(|item| self.include(n, &n.split_plain(integer(item)))),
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

type Integers<'a, 'b> = &'a mut dyn Iterator<Item = &'b [Word]>;

/// Gives the product of one or more integers over a power of two, and the exponent of that power.
type LongProduct<const L: usize> = fn(&Modulus<L>, Integers<'_, '_>) -> (Wide<L>, u64);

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
    integers: Integers<'_, '_>,
) -> (Wide<L>, u64) {
    let inverse = mul_add_words(n.params.neg_inverse, n.params.neg_inverse, 0, 0).0;
    let mut square =
        Params::<W> { n: Uint::ZERO, neg_inverse: inverse.wrapping_neg(), public_spare_bits: 0 };
    words::copy(square.n.as_mut_words(), n.join_digits(&Uint::ZERO, n.as_uint()).as_flattened());
    let mut product: Wide<L> = [[0; L]; 2];
    let job = &mut ProductJob { integers, product: product.as_flattened_mut(), deficit: 0 };
    backend::run_engine(&square, job);
    let deficit: u64 = job.deficit;
    (product, deficit)
}

struct ProductJob<'a, 'b> {
    integers: Integers<'a, 'b>,
    product: &'a mut [Word],
    deficit: u64,
}

impl EngineJob for ProductJob<'_, '_> {
    const HAS_TABLE: bool = true;

    fn run<E: Engine + ?Sized>(&mut self, engine: &mut E, room: &mut [Word]) -> Option<()> {
        let (value, room) = room.split_at_mut_checked(engine.value_words())?;
        let factor = room.get_mut(..value.len())?;
        let radix_bits: u32 = self.product.len() as u32 * Word::BITS + engine.extra_bits();
        engine.load(value, &[self.integers.next()?]);
        for integer in &mut *self.integers {
            engine.load(factor, &[integer]);
            engine.mul(value, factor);
            self.deficit += u64::from(radix_bits);
        }
        engine.store(value, &mut [self.product]);
        Some(())
    }
}
