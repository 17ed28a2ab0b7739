//! Symbols and roots in the fields of well-known curves.
//!
//! The peers have their prime at compile time, and their operands and results stay in Montgomery
//! form. Ours takes the prime at run time, and converts on the way in and out.

use crate::inputs::{self, COUNT};
use crate::race::{Table, Timing, by_back_end, race};
use ark_ff::{BigInt, PrimeField};
use blst::blst_fp;
use crypto_bigint::modular::{ConstMontyForm, ConstPrimeMontyParams};
use crypto_bigint::{Odd, U256, Uint, const_prime_monty_params};
use quadres::Prime;
use quadres::subtle::CtOption;
use std::hint::black_box;

const_prime_monty_params!(
    P224,
    U256,
    "00000000ffffffffffffffffffffffffffffffff000000000000000000000001",
    22
);
const_prime_monty_params!(
    BlsScalar,
    U256,
    "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001",
    7
);

fn prime<const L: usize>(p: &Uint<L>) -> (Prime<L>, Vec<Uint<L>>) {
    (
        Prime::new_vartime(p).expect("a curve's prime"),
        inputs::below(&Odd::new(*p).expect("it is odd"), 0),
    )
}

/// Roots of squares, since a variable-time peer may stop early on anything else.
fn roots<const L: usize, T>(
    p: &Uint<L>,
    import: impl Fn(&Uint<L>) -> T,
    sqrt: impl Fn(&T) -> Option<T>,
    export: impl Fn(T) -> Uint<L>,
) -> Timing {
    let (prime, squares) = squares(p);
    let theirs: Vec<T> = squares.iter().map(import).collect();
    for (square, their_square) in squares.iter().zip(&theirs) {
        let root = export(sqrt(their_square).expect("a square has a root"));
        assert_eq!(prime.sqrt(square).into_option(), Some(root.min(p.wrapping_sub(&root))));
    }
    race(
        &mut |index| _ = black_box(prime.sqrt(&squares[index % COUNT])),
        &mut [&mut |index| _ = black_box(sqrt(&theirs[index % COUNT]))],
    )
}

fn against_crypto_bigint<P: ConstPrimeMontyParams<4>>() -> Timing {
    roots(
        P::PARAMS.modulus(),
        ConstMontyForm::<P, 4>::new,
        |square| square.sqrt().into_option(),
        |root| root.retrieve(),
    )
}

fn against_arkworks<const L: usize, F: PrimeField<BigInt = BigInt<L>>>() -> Timing {
    let import = |value: &Uint<L>| F::from_bigint(BigInt(value.to_words())).expect("it is reduced");
    roots(&Uint::from_words(F::MODULUS.0), import, F::sqrt, |root| {
        Uint::from_words(root.into_bigint().0)
    })
}

pub const BLS_BASE: Uint<6> = Uint::from_words(ark_bls12_381::Fq::MODULUS.0);

pub fn to_blst(value: &Uint<6>) -> blst_fp {
    let mut element = blst_fp::default();
    // SAFETY: the function reads six words and writes one element.
    unsafe { blst::blst_fp_from_uint64(&mut element, value.as_words().as_ptr()) };
    element
}

pub fn from_blst(element: &blst_fp) -> Uint<6> {
    let mut words = [0; 6];
    // SAFETY: the function reads one element and writes six words.
    unsafe { blst::blst_uint64_from_fp(words.as_mut_ptr(), element) };
    Uint::from_words(words)
}

fn blst_root() -> Timing {
    let sqrt = |square: &blst_fp| {
        let mut root = blst_fp::default();
        // SAFETY: the function reads one element and writes one.
        unsafe { blst::blst_fp_sqrt(&mut root, square) }.then_some(root)
    };
    roots(&BLS_BASE, to_blst, sqrt, |root| from_blst(&root))
}

const BATCH: usize = 64;

/// `peer(index)` takes the root of that square.
fn batch_of_roots<const L: usize>(
    prime: &Prime<L>,
    squares: &[Uint<L>],
    peer: impl Fn(usize),
) -> Timing {
    let mut out = [CtOption::new(Uint::ZERO, 0.into()); BATCH];
    let mut ours = |index: usize| {
        let squares = &squares[index * BATCH % COUNT..][..BATCH];
        prime.sqrt_batch(squares, black_box(&mut out)).expect("the lengths agree");
    };
    let mut theirs = |index: usize| (index * BATCH % COUNT..).take(BATCH).for_each(&peer);
    let timing = race(&mut ours, &mut [&mut theirs]).per_item(BATCH);
    ours(0);
    for (root, square) in out.iter().zip(squares) {
        assert_eq!(root.unwrap(), prime.sqrt(square).unwrap());
    }
    timing
}

fn squares<const L: usize>(p: &Uint<L>) -> (Prime<L>, Vec<Uint<L>>) {
    let (prime, values) = prime(p);
    let square = |value: &Uint<L>| prime.modulus().residue(value).square().retrieve();
    let squares = values.iter().map(square).collect();
    (prime, squares)
}

fn blst_batch() -> Timing {
    let (prime, squares) = squares(&BLS_BASE);
    let theirs: Vec<blst_fp> = squares.iter().map(to_blst).collect();
    batch_of_roots(&prime, &squares, |index| {
        // SAFETY: the function reads one element and writes one.
        assert!(unsafe { blst::blst_fp_sqrt(&mut blst_fp::default(), &theirs[index]) });
    })
}

fn batch_against_single<P: ConstPrimeMontyParams<4>>() -> Timing {
    let (prime, squares) = squares(P::PARAMS.modulus());
    batch_of_roots(&prime, &squares, |index| _ = black_box(prime.sqrt(&squares[index])))
}

fn blst_symbol() -> Timing {
    let (prime, values) = prime(&BLS_BASE);
    let theirs: Vec<blst_fp> = values.iter().map(to_blst).collect();
    let ours = |index: usize| prime.legendre(&values[index % COUNT]).to_i8() >= 0;
    // SAFETY: the function reads one element.
    let peer = |index: usize| unsafe { blst::blst_fp_is_square(&theirs[index % COUNT]) };
    assert!((0..COUNT).all(|index| ours(index) == peer(index)), "blst disagrees");
    race(&mut |index| _ = black_box(ours(index)), &mut [&mut |index| _ = black_box(peer(index))])
}

pub fn run(table: &Table) {
    table.row("symbol, BLS12-381 base field", "blst", Some((1.0, 1.3)), blst_symbol);
    table.row("root, BLS12-381 base field", "blst", Some((1.05, 1.2)), blst_root);
    table.row(
        "root, BLS12-381 base field",
        "arkworks",
        None,
        against_arkworks::<6, ark_bls12_381::Fq>,
    );
    table.row(
        "root, BLS12-381 scalar field",
        "arkworks",
        None,
        against_arkworks::<4, ark_bls12_381::Fr>,
    );
    table.row(
        "root, BLS12-381 scalar field",
        "crypto-bigint",
        Some((2.5, 4.0)),
        against_crypto_bigint::<BlsScalar>,
    );
    let target = by_back_end((3.0, 4.0), (1.1, 1.4));
    table.row("`sqrt_batch`, BLS12-381 base field", "blst", target, blst_batch);
    let work = "`sqrt_batch`, BLS12-381 scalar field";
    table.row(work, "our `sqrt`", None, batch_against_single::<BlsScalar>);
    table.row("`sqrt_batch`, P-224", "our `sqrt`", None, batch_against_single::<P224>);
    table.row("root, P-224", "crypto-bigint", Some((8.0, 15.0)), against_crypto_bigint::<P224>);
}
