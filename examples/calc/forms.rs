//! The operations that `calc` knows, and what each takes.

use Role::{Factors, Integer, Modulus, Natural, Residue};

/// What an argument may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Any integer.
    Integer,
    /// Any integer. A negative one stands for its remainder.
    Residue,
    /// An integer that is not negative.
    Natural,
    /// The modulus of the residues, or one of its factors.
    Modulus,
    /// The same, for an operation that works out the primes.
    Factors,
}

pub struct Form {
    /// The name and the parameters. `...` after a list repeats its last parameter, or its pair. One in brackets may be left out.
    pub usage: &'static str,
    roles: &'static [Role],
    pub answer: &'static str,
}

const fn form(usage: &'static str, roles: &'static [Role], answer: &'static str) -> Form {
    Form { usage, roles, answer }
}

const BASE_TEST: &str = "pass or composite, with the base B";

#[rustfmt::skip]
pub static FORMS: [Form; 25] = [
    form("mul A B M", &[Integer, Integer, Modulus], "A * B mod M"),
    form("pow A E M", &[Integer, Integer, Modulus], "A^E mod M; a negative E raises the inverse, or gives none"),
    form("gcd A B", &[Integer, Integer], "the greatest common divisor"),
    form("inv A M", &[Integer, Modulus], "1 / A mod M, or none"),
    form("jacobi A N", &[Integer, Modulus], "-1, 0 or 1, for an odd N"),
    form("kronecker A N", &[Integer, Integer], "-1, 0 or 1, for any integers"),
    form("sqrt A P", &[Residue, Modulus], "the smaller root modulo an odd prime, or none"),
    form("secret-sqrt A P", &[Residue, Modulus], "the same, by the method that hides P"),
    form("prime N", &[Integer], "true or false"),
    form("fermat N B", &[Modulus, Residue], BASE_TEST),
    form("solovay-strassen N B", &[Modulus, Residue], BASE_TEST),
    form("miller-rabin N B", &[Modulus, Residue], BASE_TEST),
    form("lucas N", &[Natural], "pass or composite, by the strong Lucas test"),
    form("roots A N ...", &[Residue, Factors], "all square roots modulo the product, or none"),
    form("phi N ...", &[Factors], "Euler's phi of the product"),
    form("crt R M ...", &[Residue, Modulus], "X M: the least solution of all pairs and its modulus, or none"),
    form("linear A B N", &[Residue, Residue, Modulus], "X STEP: Ax = B mod N exactly for x = X mod STEP, or none"),
    form("quadratic A B C N", &[Residue, Residue, Residue, Factors], "all roots of Ax^2 + Bx + C mod N, or none"),
    form("class A P Q", &[Residue, Modulus, Modulus], "11, 10, 01 or 00: is the unit A a square mod P, and mod Q"),
    form("principal-root A P Q", &[Residue, Modulus, Modulus], "for Blum primes, the root that is a square, or none"),
    form("factor N X Y", &[Modulus, Residue, Residue], "the factors of N from two roots of one square, or none"),
    form("gm-encrypt N Y BIT R", &[Modulus, Residue, Natural, Residue], "Y^BIT * R^2 mod N"),
    form("gm-decrypt P Q Y C", &[Modulus, Modulus, Residue, Natural], "0 or 1"),
    form("paillier-encrypt N M R", &[Modulus, Residue, Residue], "(1 + N)^M * R^N mod N^2, for M below N and a unit R"),
    form("paillier-decrypt P Q C [G]", &[Modulus, Modulus, Natural, Natural], "the plaintext, below PQ, under the generator G or else PQ + 1"),
];

impl Form {
    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    pub fn takes_pairs(&self) -> bool {
        self.name() == "crt"
    }

    pub fn takes(&self, count: usize) -> bool {
        if self.usage.ends_with("...") {
            count >= self.roles.len() && (!self.takes_pairs() || count.is_multiple_of(2))
        } else {
            count == self.roles.len() || self.usage.ends_with(']') && count + 1 == self.roles.len()
        }
    }

    /// The name and the role of the argument at `index`.
    pub fn parameter(&self, index: usize) -> (&'static str, Role) {
        let index = if self.takes_pairs() { index % 2 } else { index.min(self.roles.len() - 1) };
        let name: &str = self.usage.split(' ').nth(index + 1).unwrap_or_default();
        (name.trim_matches(['[', ']']), self.roles[index])
    }
}
