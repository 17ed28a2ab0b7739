//! Keys, ciphertexts and proofs that cross between this crate and others. `run` starts it.

mod factor_proof;
mod fast;
mod key_files;
mod phe;
mod programs;
mod proof;

use fast_paillier::backend::Integer;
use quadres::crypto_bigint::Uint;

fn theirs<const L: usize>(x: &Uint<L>) -> Integer {
    Integer::from_bytes_msf(&x.to_be_bytes())
}

/// Takes a number that is not negative.
fn ours<const L: usize>(x: &Integer) -> Uint<L> {
    let bytes: Vec<u8> = x.to_bytes_msf();
    Uint::from_be_slice(&[vec![0; Uint::<L>::BYTES - bytes.len()], bytes].concat())
}

fn main() {
    fast::exchange();
    println!("fast-paillier: keys and ciphertexts work both ways");
    proof::exchange();
    factor_proof::exchange();
    println!(
        "paillier-zk: each side accepts the other's responses in both proofs, and refuses a damaged one"
    );
    phe::exchange();
    println!("python-paillier: keys and ciphertexts work both ways");
    programs::agree();
    println!("openssl and pheutil: their keys load at every size, and the results agree");
}
