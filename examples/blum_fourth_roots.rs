//! The prover's fourth roots in the Paillier–Blum modulus proof of threshold ECDSA.
//!
//!     cargo run --release --example blum_fourth_roots
//!
//! The prover publishes `w` with Jacobi symbol -1. For each challenge `y`, exactly one of `y`, `-y`,
//! `wy` and `-wy` is a square, and the prover shows a fourth root of it.
//!
//! This is one step of that proof: the example `prove_key` has all of it. Challenges must come from a
//! hash of the transcript: a verifier who picks them freely can factor the modulus with the answers.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom"] }

use quadres::SysRng;
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::{Random, U1024, U2048};
use quadres::subtle::{Choice, ConditionallySelectable};
use quadres::{Modulus, Symbol};
use std::error::Error;
use std::time::Instant;

const CHALLENGES: usize = 80;

type Blum = BlumInteger<{ U2048::LIMBS }, { U1024::LIMBS }>;
type PublicModulus = Modulus<{ U2048::LIMBS }>;

/// `root^4 = (-1)^negate w^use_w y`.
struct Response {
    root: U2048,
    negate: Choice,
    use_w: Choice,
}

fn adjusted(n: &PublicModulus, w: &U2048, y: &U2048, negate: Choice, use_w: Choice) -> U2048 {
    let product = n.residue(y) * n.residue(&U2048::conditional_select(&U2048::ONE, w, use_w));
    U2048::conditional_select(&product.retrieve(), &(-product).retrieve(), negate)
}

/// Constant time: the choice among the four is made from symbols, not by trying each.
fn respond(blum: &Blum, w: &U2048, y: &U2048) -> Result<Response, Box<dyn Error>> {
    let factors = blum.semiprime();
    let ([y_mod_p, y_mod_q], [w_mod_p, _]) =
        (factors.class(y).symbols(), factors.class(w).symbols());
    // w makes the two symbols agree. -1 then flips both, since the primes are 3 modulo 4.
    let use_w = (y_mod_p * y_mod_q).is_minus_one();
    let negate =
        (y_mod_p * Symbol::conditional_select(&Symbol::ONE, &w_mod_p, use_w)).is_minus_one();
    let root = blum.principal_fourth_root(&adjusted(factors.modulus(), w, y, negate, use_w))?;
    Ok(Response {
        root: root.into_option().ok_or("w does not have Jacobi symbol -1")?,
        negate,
        use_w,
    })
}

/// Needs no factors.
fn verify(n: &PublicModulus, w: &U2048, y: &U2048, response: &Response) -> bool {
    n.residue(&response.root).square().square().retrieve()
        == adjusted(n, w, y, response.negate, response.use_w)
}

fn main() -> Result<(), Box<dyn Error>> {
    let blum = Blum::generate(2048, &mut SysRng)?;
    let n = blum.semiprime().modulus();
    let draw = || U2048::try_random_from_rng(&mut SysRng).map(|value| n.residue(&value).retrieve());

    // Half of all draws have the symbol -1.
    let (candidates, mut symbols) =
        ((0..128).map(|_| draw()).collect::<Result<Vec<_>, _>>()?, [Symbol::ZERO; 128]);
    n.jacobi_batch(&candidates, &mut symbols)?;
    let w = &candidates[symbols
        .iter()
        .position(|&symbol| symbol == Symbol::MINUS_ONE)
        .ok_or("the generator is biased")?];

    let (start, mut counts) = (Instant::now(), [0; 4]);
    for _ in 0..CHALLENGES {
        let y = draw()?;
        let response = respond(&blum, w, &y)?;
        if !verify(n, w, &y, &response) {
            return Err("a response does not verify".into());
        }
        counts[usize::from(2 * response.use_w.unwrap_u8() + response.negate.unwrap_u8())] += 1;
    }
    println!(
        "{CHALLENGES} fourth roots modulo a 2048-bit Blum integer, found and verified in {:.1?}",
        start.elapsed()
    );
    for (form, count) in ["y", "-y", "wy", "-wy"].into_iter().zip(counts) {
        println!("{form:>5} was the square {count} times");
    }
    Ok(())
}
