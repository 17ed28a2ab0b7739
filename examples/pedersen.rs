//! Ring-Pedersen commitments to signed values, as threshold signatures use them.
//!
//!     cargo run --release --example pedersen
//!
//! The verifier makes the parameters. The committer must not: whoever knows their secrets can open a commitment
//! to any value. The example `key_setup` shows how they are sent and verified.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom", "key-proofs"] }

use quadres::crypto_bigint::{I256, U256, U2048, nlimbs};
use quadres::ring_pedersen::SecretParameters2048;
use quadres::{SecretInt, SysRng};
use std::error::Error;
use std::time::Instant;

type Value = SecretInt<{ U256::LIMBS }>;
/// Room for 256 bits beyond the modulus, and a sign.
type Blinding = SecretInt<{ nlimbs(2048 + 256 + 1) }>;

fn main() -> Result<(), Box<dyn Error>> {
    let verifier = SecretParameters2048::generate(&mut SysRng)?;
    let plain = verifier.parameters();
    let with_table = plain.with_table(vec![U2048::ZERO; 768])?;

    let bound = Blinding::from_uint(plain.modulus().as_uint())?.shl(256)?;
    let (value, blinding) =
        (Value::from_int(&I256::from(-42))?, Blinding::random_within(&bound, &mut SysRng)?);
    let start = Instant::now();
    let commitment: U2048 = with_table.commit(&value, &blinding);
    println!("A commitment to -42 took {:.2?} with a table.", start.elapsed());

    // Opening shows the value and the blinding.
    let start = Instant::now();
    let opens: bool = plain.commit(&value, &blinding) == commitment;
    println!("Checking it took {:.2?} with none.", start.elapsed());
    if !opens || plain.commit(&Value::from_int(&I256::from(42))?, &blinding) == commitment {
        return Err("the commitment does not open to -42 alone".into());
    }
    println!("It opens to -42, and not to 42.");
    Ok(())
}
