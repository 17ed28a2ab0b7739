//! The short operations on 2048-bit integers against GMP's, which are variable time.

use crate::inputs::{self, COUNT, gmp};
use crate::race::{Table, Target};
use crypto_bigint::{U256, U1024, U2048, Uint, nlimbs};
use quadres::primality::random_prime;
use quadres::vartime::PublicInt;
use quadres::{Modulus, SecretInt};
use rug::{Assign, Complete, Integer};

const L: usize = U2048::LIMBS;

/// Holds a product of two values.
type Wide = SecretInt<{ nlimbs(4096 + 64) }>;

/// A product of two primes, so that the values below it are units.
struct Ring<'a> {
    table: &'a Table,
    n: Modulus<L>,
    values: Vec<U2048>,
    their_n: Integer,
    theirs: Vec<Integer>,
}

impl<'a> Ring<'a> {
    fn new(table: &'a Table) -> Self {
        let rng = &mut inputs::rng(0);
        let [p, q]: [U1024; 2] = [(); 2].map(|()| *random_prime(1024, rng).expect("a prime"));
        let n = p.resize::<L>().wrapping_mul(&q).to_odd().expect("both are odd");
        let values: Vec<U2048> = inputs::below(&n, 1);
        let theirs: Vec<Integer> = values.iter().map(gmp).collect();
        Self { table, n: Modulus::new(&n), values, their_n: gmp(&n), theirs }
    }

    /// Each side gets the places of two operands. GMP writes to an integer that has its memory already.
    fn row<T>(
        &self,
        (work, target): (&str, Target),
        (ours, export): (impl Fn(usize, usize) -> T, impl Fn(T) -> Integer),
        theirs: impl Fn(&mut Integer, &Integer, &Integer),
    ) {
        let ours = |index: usize| ours(index % COUNT, (index + 1) % COUNT);
        let theirs = |index: usize, out: &mut Integer| {
            theirs(out, &self.theirs[index % COUNT], &self.theirs[(index + 1) % COUNT]);
        };
        let out: &mut Integer = &mut Integer::new();
        for index in 0..4 {
            theirs(index, out);
            assert_eq!(export(ours(index)), *out, "GMP disagrees on {work}");
        }
        let work: String = format!("{work}, 2048 bits");
        self.table.calls((&work, 1), ("GMP", target), ours, |index| theirs(index, out));
    }

    fn invert(&self, out: &mut Integer, a: &Integer) {
        out.assign(a.invert_ref(&self.their_n).expect("it is a unit"));
    }

    fn multiply(&self, out: &mut Integer, a: &Integer, b: &Integer) {
        out.assign(a * b);
        *out %= &self.their_n;
    }

    fn power(&self, out: &mut Integer, base: &Integer, exponent: &Integer) {
        out.assign(base.pow_mod_ref(exponent, &self.their_n).expect("it is a unit"));
    }

    fn residues(&self) {
        let residues: Vec<_> = self.values.iter().map(|value| self.n.residue(value)).collect();
        let export = |result: quadres::Residue<'_, L>| gmp(&result.retrieve());
        let inverse = |a: usize, _| residues[a].invert_or_zero().0;
        let row = ("`Residue` inverse", Some((0.5, 1.0)));
        self.row(row, (inverse, export), |out, a, _| self.invert(out, a));
        let product = |a: usize, b: usize| &residues[a] * &residues[b];
        self.row(("`Residue` product", None), (product, export), |out, a, b| {
            self.multiply(out, a, b)
        });
        let sum = |a: usize, b: usize| &residues[a] + &residues[b];
        self.row(("`Residue` sum", None), (sum, export), |out, a, b| {
            out.assign(a + b);
            if *out >= self.their_n {
                *out -= &self.their_n;
            }
        });
        let size: U256 = self.values[0].resize::<{ U256::LIMBS }>() >> 1u32;
        let (exponent, their_exponent) = (size.as_int().wrapping_neg(), -gmp(&size));
        let power = |a: usize, _| self.n.pow_signed(&self.values[a], &exponent, 255);
        self.row(
            ("`pow_signed` to 255 bits", None),
            (power, |power| gmp(&power.expect("it is in bounds").unwrap())),
            |out, a, _| self.power(out, a, &their_exponent),
        );
    }

    fn secret_integers(&self) {
        let import = |value: &U2048| Wide::from_uint(value).expect("it fits");
        let wide: Vec<Wide> = self.values.iter().map(import).collect();
        let narrow: Vec<SecretInt<{ L + 1 }>> =
            wide.iter().map(|value| value.resize().expect("it fits")).collect();
        fn export<const W: usize>(result: Result<SecretInt<W>, quadres::Error>) -> Integer {
            gmp(result.expect("it fits").as_int().as_uint())
        }
        let sum = |a: usize, b: usize| narrow[a].add(&narrow[b]);
        self.row(("`SecretInt::add`", None), (sum, export), |out, a, b| out.assign(a + b));
        let product = |a: usize, b: usize| wide[a].mul(&narrow[b]);
        self.row(("`SecretInt::mul`", None), (product, export), |out, a, b| {
            out.assign(a * b);
        });
        let long: Wide = product(0, 1).expect("it fits");
        let their_long: Integer = (&self.theirs[0] * &self.theirs[1]).complete();
        self.row(
            ("`SecretInt::reduce` of a product", None),
            (|_, _| long.reduce(&self.n), |remainder| gmp(&remainder)),
            |out, _, _| out.assign(&their_long % &self.their_n),
        );
    }

    fn public_integers(&self) {
        let n: &U2048 = self.n.as_uint();
        let import = |value: &U2048| PublicInt::new_vartime(value, false);
        let values: Vec<PublicInt<L>> = self.values.iter().map(import).collect();
        let export = |result: Result<Option<U2048>, quadres::Error>| {
            gmp(&result.expect("n is not zero").expect("it is a unit"))
        };
        let product = |a: usize, b: usize| values[a].mul_mod_vartime(&values[b], n).map(Some);
        self.row(("`mul_mod_vartime`", None), (product, export), |out, a, b| {
            self.multiply(out, a, b)
        });
        let inverse = |a: usize, _| values[a].invert_mod_vartime(n);
        self.row(("`invert_mod_vartime`", None), (inverse, export), |out, a, _| {
            self.invert(out, a)
        });
        let power = |a: usize, b: usize| values[a].pow_mod_vartime(&values[b], n);
        self.row(("`pow_mod_vartime`", None), (power, export), |out, a, b| self.power(out, a, b));
        let symbol = |a: usize, b: usize| values[a].kronecker_vartime(&values[b]).to_i8();
        self.row(("`kronecker_vartime`", None), (symbol, Integer::from), |out, a, b| {
            out.assign(a.kronecker(b));
        });
        let text: String = self.their_n.to_string();
        let parse = |_, _| PublicInt::<L>::parse_vartime(&text);
        let export = |number: Result<PublicInt<L>, _>| -> Integer {
            let magnitude: Uint<L> = *number.expect("it is decimal").magnitude();
            gmp(&magnitude)
        };
        self.row(("`parse_vartime` of decimal digits", None), (parse, export), |out, _, _| {
            out.assign(Integer::parse(&text).expect("it is decimal"));
        });
    }
}

pub fn run(table: &Table) {
    let ring: Ring<'_> = Ring::new(table);
    ring.residues();
    ring.secret_integers();
    ring.public_integers();
}
