//! No single fault may release a power that is right modulo just one of the primes, since that gives
//! away the factors. An argument picks one operation.

mod inject;

use quadres::Modulus;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{U64, U128, U256};
use std::hint::black_box;
use std::process::ExitCode;

const PRIMES: [U128; 2] = [
    U128::from_be_hex("dbc8fbbcbde5c0994164d8399f767c77"),
    U128::from_be_hex("d76d4330f1446beab0c11fdecb91ce53"),
];
const BASE: U256 =
    U256::from_be_hex("5a1c93e07b46d2f8813fc6a94d0e725bb7e41968c3a50fd22e98b1746fd30c85");
const EXPONENT: U256 =
    U256::from_be_hex("c47e0a935bd1286f39e5a7c10d84f2b6716b3e9dc0285af4e3d90741ac6b58f1");

type Outcome = Result<U256, quadres::Error>;

fn halves(x: &U256) -> [U128; 2] {
    PRIMES.map(|prime| x.rem_vartime(&prime.to_nz().expect("a prime is not zero")))
}

fn main() -> ExitCode {
    let n = BlumInteger::from_primes(&PRIMES[0], &PRIMES[1]).expect("they are Blum primes");
    let n = black_box(n.semiprime());
    let moduli = n.primes().each_ref().map(|prime| prime.modulus());
    let unchecked = || {
        let (halves, e) = (n.split(&BASE), U64::from_u8(3));
        n.combine(&Modulus::pow_pair(moduli, halves.each_ref(), [&e; 2]))
    };
    let operations: [(&str, &dyn Fn() -> Outcome, bool); 3] = [
        ("planted: halves with no check", &unchecked, true),
        ("Semiprime::pow", &|| n.pow(black_box(&BASE), black_box(&EXPONENT)), false),
        (
            "Semiprime::rsa_private",
            &|| n.rsa_private(black_box(&BASE), black_box(&U64::from_u32(65537))),
            false,
        ),
    ];

    println!("note back end {}, main at {:#x}", quadres::backend(), main as *const () as usize);
    let mut has_failed = false;
    for (name, operation, is_planted) in operations {
        if std::env::args().nth(1).is_some_and(|wanted| wanted != name) {
            continue;
        }
        // A fault can write anywhere on the stack, so the verdict must rest on nothing there.
        let right: &[U128; 2] = Box::leak(Box::new(halves(&operation().expect("no fault yet"))));
        let gives_away_factors = move |outcome: &Outcome| {
            outcome.is_ok_and(|x| (halves(&x)[0] == right[0]) != (halves(&x)[1] == right[1]))
        };
        let tally = inject::campaign(operation, &gives_away_factors);
        let (trials, harmful) = (tally.trials, &tally.harmful);
        let passes = trials > 0 && harmful.is_empty() != is_planted;
        let verdict = if passes { "ok  " } else { "FAIL" };
        println!("{verdict} {name}: {} of {trials} faults give away the factors", harmful.len());
        if !passes {
            println!("    the first: {:x?}", &harmful[..harmful.len().min(20)]);
        }
        has_failed |= !passes;
    }
    ExitCode::from(u8::from(has_failed))
}
