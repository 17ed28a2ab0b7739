//! Single operations in the base field of BLS12-381. The peers have that prime at compile time.

use crate::fields::{BLS_BASE, from_blst, to_blst};
use crate::inputs::{self, COUNT};
use crate::race::{Table, Target};
use ark_bls12_381::Fq;
use ark_ff::{BigInt, PrimeField};
use blst::blst_fp;
use crypto_bigint::{Odd, U384};
use quadres::{Modulus, Residue};
use std::mem::MaybeUninit;

const BATCH: usize = 256;

type Element<'a> = Residue<'a, { U384::LIMBS }>;

struct Field<'a> {
    table: &'a Table,
    ours: Vec<Element<'a>>,
    theirs: Vec<blst_fp>,
}

impl<'a> Field<'a> {
    /// `theirs(out, a, b)` must write one element, and read at most two.
    fn row(
        &self,
        (work, target): (&str, Target),
        ours: impl Fn(&Element<'a>, &Element<'a>) -> Element<'a>,
        theirs: impl Fn(*mut blst_fp, &blst_fp, &blst_fp),
    ) {
        let ours = |index: usize| ours(&self.ours[index % COUNT], &self.ours[(index + 1) % COUNT]);
        let theirs = |index: usize, out: &mut MaybeUninit<blst_fp>| {
            theirs(
                out.as_mut_ptr(),
                &self.theirs[index % COUNT],
                &self.theirs[(index + 1) % COUNT],
            );
        };
        let out = &mut MaybeUninit::new(blst_fp::default());
        for index in 0..COUNT {
            theirs(index, out);
            // SAFETY: it was initialised above.
            assert_eq!(ours(index).retrieve(), from_blst(unsafe { out.assume_init_ref() }));
        }
        let work: String = format!("`Residue` {work}, 384 bits");
        self.table.calls((&work, 1), ("blst", target), ours, |index| theirs(index, out));
    }
}

fn batch_of_inverses(table: &Table, n: &Modulus<{ U384::LIMBS }>, values: &[U384]) {
    let import = |value: &U384| Fq::from_bigint(BigInt(value.to_words())).expect("it is reduced");
    let elements: Vec<Fq> = values.iter().map(import).collect();
    let ours = |index: usize| {
        let mut out: [U384; BATCH] = [U384::ZERO; BATCH];
        n.invert_batch(&values[index * BATCH % COUNT..][..BATCH], &mut out).map(|()| out)
    };
    let theirs = |index: usize| {
        let mut out: Vec<Fq> = elements[index * BATCH % COUNT..][..BATCH].to_vec();
        ark_ff::batch_inversion(&mut out);
        out
    };
    assert!(ours(0).expect("n is prime").iter().map(import).eq(theirs(0)), "arkworks disagrees");
    table.calls(("`invert_batch` of 256, 384 bits", BATCH), ("arkworks", None), ours, theirs);
}

pub fn run(table: &Table) {
    let p: Odd<U384> = Odd::new(BLS_BASE).expect("it is odd");
    let (n, values) = (Modulus::new(&p), inputs::below(&p, 0));
    let ours: Vec<Element<'_>> = values.iter().map(|value| n.residue(value)).collect();
    let field = Field { table, ours, theirs: values.iter().map(to_blst).collect() };
    let level: Target = Some((0.9, 1.05));
    // SAFETY: each function writes one element, and reads one or two.
    unsafe {
        field.row(("product", level), |a, b| a * b, |out, a, b| blst::blst_fp_mul(out, a, b));
        field.row(("square", None), |a, _| a.square(), |out, a, _| blst::blst_fp_sqr(out, a));
        field.row(("sum", level), |a, b| a + b, |out, a, b| blst::blst_fp_add(out, a, b));
        field.row(("difference", None), |a, b| a - b, |out, a, b| blst::blst_fp_sub(out, a, b));
        field.row(("negative", None), |a, _| -a, |out, a, _| blst::blst_fp_cneg(out, a, true));
        field.row(
            ("inverse", Some((1.0, 1.3))),
            |a, _| a.invert_or_zero().0,
            |out, a, _| blst::blst_fp_inverse(out, a),
        );
    }
    table.calls(
        ("`Modulus::residue`, 384 bits", 1),
        ("blst", None),
        |index| n.residue(&values[index % COUNT]),
        |index| to_blst(&values[index % COUNT]),
    );
    table.calls(
        ("`Residue::retrieve`, 384 bits", 1),
        ("blst", None),
        |index| field.ours[index % COUNT].retrieve(),
        |index| from_blst(&field.theirs[index % COUNT]),
    );
    batch_of_inverses(table, &n, &values);
}
