//! Jacobi symbols against GMP's, which is variable time.

use crate::inputs::{self, COUNT, gmp};
use crate::race::{Table, Timing, by_back_end, race};
use crypto_bigint::{Odd, Uint, nlimbs};
use rug::Integer;
use std::hint::black_box;

const GMP: &str = "GMP `mpz_jacobi`";
const BATCH: usize = 64;

fn against_gmp<const L: usize, const N: usize>(
    n: &Odd<Uint<L>>,
    ours: impl Fn(&[Uint<L>; N]) -> [i8; N],
) -> Timing {
    let values = inputs::below(n, 1);
    let (their_n, their_values): (Integer, Vec<Integer>) =
        (gmp(n), values.iter().map(gmp).collect());
    let (batches, their_batches) = (values.as_chunks::<N>().0, their_values.as_chunks::<N>().0);
    let ours = |index: usize| ours(&batches[index % (COUNT / N)]);
    let peer = |index: usize| {
        their_batches[index % (COUNT / N)].each_ref().map(|value| value.jacobi(&their_n) as i8)
    };
    assert!((0..COUNT / N).all(|index| ours(index) == peer(index)), "GMP disagrees");
    race(&mut |index| _ = black_box(ours(index)), &mut [&mut |index| _ = black_box(peer(index))])
        .per_item(N)
}

pub fn single<const L: usize>() -> Timing {
    let n = inputs::modulus::<L>(0);
    against_gmp(&n, |[value]| [quadres::jacobi(value, &n).to_i8()])
}

/// Races `jacobi_batch` of the given build of the library.
macro_rules! batch {
    ($library:ident, $bits:literal) => {
        || {
            let n = inputs::modulus::<{ nlimbs($bits) }>(0);
            let modulus = $library::Modulus::new(&n);
            against_gmp(&n, |values| {
                let mut symbols = [$library::Symbol::ZERO; BATCH];
                modulus.jacobi_batch(values, &mut symbols).expect("the lengths agree");
                symbols.map($library::Symbol::to_i8)
            })
        }
    };
}

pub fn best(table: &Table) {
    let target = Some((1.0, 1.25));
    table.row("symbol, 256 bits", GMP, target, single::<{ nlimbs(256) }>);
    table.row("symbol, 1024 bits", GMP, target, single::<{ nlimbs(1024) }>);
    table.row("symbol, 2048 bits", GMP, target, single::<{ nlimbs(2048) }>);
    table.row("symbol, 4096 bits", GMP, target, single::<{ nlimbs(4096) }>);
    let target = by_back_end((7.0, 9.0), (6.0, 7.0));
    table.row("`jacobi_batch`, 256 bits", GMP, target, batch!(quadres, 256));
    let target = by_back_end((6.0, 8.0), (5.0, 6.0));
    table.row("`jacobi_batch`, 1024 bits", GMP, target, batch!(quadres, 1024));
    let target = by_back_end((4.5, 6.0), (4.0, 5.0));
    table.row("`jacobi_batch`, 2048 bits", GMP, target, batch!(quadres, 2048));
}

pub fn avx2(table: &Table) {
    table.row("`jacobi_batch`, 1024 bits", GMP, Some((5.0, 6.0)), batch!(quadres_avx2, 1024));
}
