//! Answers one request for each call of `main`: an operation, a width, and then the operands.
//! `hosts/calculator.mjs` is the other end.

mod arithmetic;
mod keys;
mod wire;

use probes::platform::write;
use quadres::crypto_bigint::{Word, nlimbs};

fn main() {
    let (name, bits): (String, u32) = (wire::text(), wire::count() as u32);
    macro_rules! at_widths {
        ($run:path: $($bits:literal)*) => {
            match bits {
                $($bits => { use $run as run; run::<{ nlimbs($bits) }>(&name) })*
                _ => panic!("no such width"),
            }
        };
    }
    match name.as_str() {
        "backend" => write(format!("{}, {}-bit limbs", quadres::backend(), Word::BITS).as_bytes()),
        "peer pow" | "peer pow_amm" => at_widths!(arithmetic::peer: 2048),
        "sqrt" => at_widths!(arithmetic::roots: 256),
        "safe prime" => at_widths!(keys::safe_prime: 256 1024),
        "gm decrypt" => keys::gm_decrypt(),
        "paillier" | "crt pow" => {
            keys::with_primes::<{ nlimbs(4096) }, { nlimbs(2048) }, { nlimbs(1024) }>(&name)
        }
        // One on each side of the thresholds that matter here, and the fullest columns.
        _ => at_widths!(arithmetic::run: 64 192 256 384 448 576 832 1024 2048 3520 4096 8192),
    }
}
