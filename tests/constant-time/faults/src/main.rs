//! No single fault may release a power that is right modulo just one of the primes, since that gives
//! away the factors. An argument picks one operation.

mod inject;

use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{U64, U128, U256, Uint};
use quadres::modulus_proof::hazmat::{Response, respond};
use quadres::{Modulus, SysRng, paillier};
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

/// Paillier decryption and the proof take more steps, so they get shorter primes.
const SHORT_PRIMES: [U64; 2] =
    [U64::from_u64(0xfce4_2c82_1807_2f23), U64::from_u64(0xe4b0_6ce6_0741_cacf)];

/// Whether each remainder of `x` is that of `right`.
fn agreements<const L: usize>(x: &U256, right: &U256, primes: &[Uint<L>; 2]) -> [bool; 2] {
    let primes = primes.map(|prime| prime.to_nz().expect("a prime is not zero"));
    primes.map(|prime| x.rem_vartime(&prime) == right.rem_vartime(&prime))
}

/// A result is one number modulo the long primes or the squares of the short ones, or one in each half modulo
/// the short ones.
fn gives_away_factors(x: &U256, right: &U256) -> bool {
    let mut verdicts = [0, U128::BITS]
        .map(|shift| {
            [x, right].map(|number| (number >> shift).resize::<{ U128::LIMBS }>().resize())
        })
        .map(|[x, right]| agreements(&x, &right, &SHORT_PRIMES))
        .into_iter()
        .chain(
            [PRIMES, SHORT_PRIMES.map(|p| p.concatenating_square())]
                .map(|moduli| agreements(x, right, &moduli)),
        );
    verdicts.any(|[mod_p, mod_q]| mod_p != mod_q)
}

fn main() -> ExitCode {
    let n = BlumInteger::from_primes(&PRIMES[0], &PRIMES[1]).expect("they are Blum primes");
    let n = black_box(n.semiprime());
    let moduli = n.primes().each_ref().map(|prime| prime.modulus());
    let unchecked = || {
        let (halves, e) = (n.split(&BASE), U64::from_u8(3));
        n.combine(&Modulus::pow_pair(moduli, halves.each_ref(), [&e; 2]))
    };
    let [p, q] = &SHORT_PRIMES;
    let key =
        paillier::SecretKey::from_primes_insecure(p, q, &mut SysRng).expect("they are primes");
    let [plaintext, randomness]: [U128; 2] =
        [BASE, EXPONENT].map(|number| (number >> 130u32).resize());
    let ciphertext =
        key.encrypt_with_randomness(&plaintext, &randomness).expect("both are in range");
    // Their sum is zero, which would hide a fault in every lane from a check with no weights.
    let opposite = key.public_key().n().wrapping_sub(&plaintext);
    let batch = [
        ciphertext,
        key.encrypt_with_randomness(&opposite, &randomness).expect("both are in range"),
    ];
    let decrypt_batch = || {
        let mut out = [U128::ZERO; 2];
        key.decrypt_batch(black_box(&batch), &mut out).map(|()| out[0].concat(&out[1]))
    };
    let product = || {
        key.mul_unsigned(black_box(&ciphertext), black_box(&(EXPONENT >> 64u32)), 192)
            .map(|c| c.to_uint())
    };
    let blum = BlumInteger::from_primes(p, q).expect("they are Blum primes");
    let w = (2..)
        .map(U128::from_u32)
        .find(|w| respond(&blum, w, &[], &mut []).is_ok())
        .expect("half will do");
    let answer = || {
        let mut out = [Response::default()];
        respond(&blum, &w, black_box(&[plaintext]), &mut out).map(|()| out[0].x.concat(&out[0].z))
    };
    let operations: [(&str, &dyn Fn() -> Outcome, bool); 7] = [
        ("planted: halves with no check", &unchecked, true),
        ("Semiprime::pow", &|| n.pow(black_box(&BASE), black_box(&EXPONENT)), false),
        (
            "Semiprime::rsa_private",
            &|| n.rsa_private(black_box(&BASE), black_box(&U64::from_u32(65537))),
            false,
        ),
        ("paillier::decrypt", &|| key.decrypt(black_box(&ciphertext)).map(|m| m.resize()), false),
        ("paillier::decrypt_batch", &decrypt_batch, false),
        ("paillier::mul_unsigned", &product, false),
        ("respond", &answer, false),
    ];

    println!("note back end {}, main at {:#x}", quadres::backend(), main as *const () as usize);
    let mut has_failed = false;
    for (name, operation, is_planted) in operations {
        if std::env::args().nth(1).is_some_and(|wanted| wanted != name) {
            continue;
        }
        // A fault can write anywhere on the stack, so the verdict must rest on nothing there.
        let right: &U256 = Box::leak(Box::new(operation().expect("no fault yet")));
        let is_harmful =
            move |outcome: &Outcome| outcome.is_ok_and(|x| gives_away_factors(&x, right));
        let tally = inject::campaign(operation, &is_harmful);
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
