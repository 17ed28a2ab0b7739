//! The powers that commitments spend their time on.

use crate::inputs;
use crate::powers::Work;
use crate::race::{Table, Timing, by_back_end, race};
use crypto_bigint::{U1024, U2048, Uint};
use quadres::composite::Semiprime;
use quadres::{FixedBase, Modulus};
use std::hint::black_box;

/// Races two ways to work out the same number.
fn against<const L: usize>(
    ours: impl Fn(usize) -> Uint<L>,
    peer: impl Fn(usize) -> Uint<L>,
) -> Timing {
    assert!((0..4).all(|index| ours(index) == peer(index)), "the two ways disagree");
    race(&mut |index| _ = black_box(ours(index)), &mut [&mut |index| _ = black_box(peer(index))])
}

fn two_bases() -> Timing {
    let work = Work::<{ U2048::LIMBS }>::new(0);
    let n = Modulus::new(&work.n);
    let input = |index: usize| (work.input(2 * index), work.input(2 * index + 1));
    against(
        |index| {
            let ((g, x), (h, y)) = input(index);
            n.pow_product(&[*g, *h], &[*x, *y]).expect("the lengths agree")
        },
        |index| {
            let ((g, x), (h, y)) = input(index);
            let [left, right] = Modulus::pow_pair([&n, &n], [g, h], [x, y]);
            (n.residue(&left) * n.residue(&right)).retrieve()
        },
    )
}

fn fixed_base(entries: usize) -> Timing {
    let work = Work::<{ U2048::LIMBS }>::new(0);
    let (n, base) = (Modulus::new(&work.n), work.input(0).0);
    let fixed = FixedBase::new(&n, base, U2048::BITS, vec![U2048::ZERO; entries]);
    let fixed = fixed.expect("the table is long enough");
    against(
        |index| fixed.pow(work.input(index).1).expect("the exponent is within the bound"),
        |index| n.pow(base, work.input(index).1),
    )
}

fn by_halves() -> Timing {
    let work = Work::<{ U2048::LIMBS }>::new(0);
    let n = Semiprime::<{ U2048::LIMBS }, { U1024::LIMBS }>::generate(2048, &mut inputs::rng(0));
    let n = n.expect("the generator is sound");
    against(
        |index| n.pow(work.input(index).0, work.input(index).1).expect("the hardware is sound"),
        |index| n.modulus().pow(work.input(index).0, work.input(index).1),
    )
}

pub fn run(table: &Table) {
    let target = by_back_end((1.35, 1.6), (1.35, 1.7));
    table.row(
        "`pow_product`, two bases, 2048 bits",
        "our `pow_pair` and a product",
        target,
        two_bases,
    );
    for (entries, target) in [(64, None), (256, Some((3.0, 5.0))), (512, Some((3.0, 5.0)))] {
        let work = format!("`FixedBase::pow`, {entries} entries, 2048 bits");
        table.row(&work, "our `pow`", target, || fixed_base(entries));
    }
    let target = by_back_end((1.5, 2.0), (2.5, 3.0));
    table.row("`Semiprime::pow`, 2048 bits", "our `pow`", target, by_halves);
}
