//! From an error of the crate to the argument at fault, and what to do about it.

use crate::request::{Argument, Request, is_prime};
use quadres::Error;

/// A refusal lists no more arguments than this.
const MAX_NAMED: usize = 3;

/// The arguments that are `at_fault`.
pub fn named(request: &Request, at_fault: &dyn Fn(&Argument) -> bool) -> String {
    let found = request.arguments.iter().filter(|argument| at_fault(argument));
    let mut names: Vec<String> = found.take(MAX_NAMED + 1).map(Argument::to_string).collect();
    if let Some(last) = names.get_mut(MAX_NAMED) {
        *last = "...".to_owned();
    }
    names.join(", ")
}

/// `widest` is the limit on the width, in bits.
pub fn explain(request: &Request, cause: Error, widest: u32) -> String {
    let operation = request.form.name();
    let called = |names: &[&str]| named(request, &|argument| names.contains(&argument.name));
    let moduli = |at_fault: &dyn Fn(&Argument) -> bool| {
        named(request, &|argument| argument.is_modulus() && at_fault(argument))
    };
    let is_composite = |argument: &Argument| !is_prime(argument.magnitude());
    let for_primes = match operation {
        "sqrt" | "secret-sqrt" => "give an odd prime, or use roots, which takes a composite or 2",
        "class" | "principal-root" => "give two odd primes, or use roots, which takes a composite",
        "jacobi" => "use kronecker, which takes any N",
        _ => "a key needs two distinct odd primes",
    };
    let (arguments, remedy) = match cause {
        Error::ZeroModulus => (moduli(&|n| n.bits() == 0), "give a modulus of at least 1"),
        Error::EvenModulus => (moduli(&|n| !n.magnitude().bit_vartime(0)), for_primes),
        Error::NotPrime => (moduli(&is_composite), for_primes),
        Error::NotBlum => {
            (moduli(&|p| !p.magnitude().bit_vartime(1)), "use roots, which takes any primes")
        }
        Error::FactorsNotFound { bits } => {
            let is_long = |n: &Argument| n.is_modulus() && n.bits() >= bits;
            // A test of a long number takes as long as the search did.
            let is_alone = request.arguments.iter().filter(|n| is_long(n)).count() == 1;
            (
                moduli(&|n| is_long(n) && (is_alone || is_composite(n))),
                "write it as P*Q, or search longer with --effort",
            )
        }
        Error::Overflow => {
            let arguments = moduli(&|_| true);
            return format!(
                "{arguments}: together the moduli are over {widest} bits; {}",
                narrower(widest)
            );
        }
        Error::NotUnit if operation.ends_with("encrypt") => {
            (called(&["R"]), "give an R that is coprime to N")
        }
        Error::NotUnit => (called(&["A"]), "use roots, which takes any A"),
        Error::NotRoot => (called(&["X", "Y"]), "give two numbers with the same square mod N"),
        Error::NotPseudoSquare | Error::NotReduced => {
            (called(&["Y"]), "give a Y below the modulus that is a square modulo neither prime")
        }
        Error::NotGenerator => (called(&["G"]), "give the G of the public key, or none for PQ + 1"),
        Error::PlaintextOutOfRange => (called(&["M"]), "give an M below N"),
        Error::CiphertextZero
        | Error::CiphertextTooLarge
        | Error::CiphertextNotUnit
        | Error::CiphertextSymbol => (called(&["C"]), "give one that was made with this key"),
        Error::NotCoprimeToPhi => {
            (moduli(&|_| true), "give primes of which neither divides the other less 1")
        }
        Error::RepeatedPrime | Error::PrimeModulus | Error::PerfectPower => {
            (moduli(&|_| true), "the modulus must be a product of two distinct odd primes")
        }
        _ => return cause.to_string(),
    };
    format!("{arguments}: {cause}; {remedy}")
}

/// The remedy for numbers that outgrow `widest` bits.
pub fn narrower(widest: u32) -> &'static str {
    if widest < quadres::crypto_bigint::U8192::BITS {
        "raise --bits"
    } else {
        "give smaller numbers"
    }
}
