//! Races the module `any` against the narrowest fixed type that holds the same numbers.
//!
//!     cargo run --release --manifest-path benches/Cargo.toml --features any-size --bin any_size
//!
//! A cell is the module's time over the fixed type's. Words after `--` select sizes.

#[allow(dead_code, reason = "the race against the peers uses the rest")]
#[path = "peers/src/race.rs"]
mod race;

use chacha20::ChaCha8Rng;
use quadres::crypto_bigint::{U64, Uint, nlimbs};
use quadres::rand_core::SeedableRng;
use quadres::{Error, Modulus, any, jacobi, paillier};
use std::hint::black_box;

fn ratio<A, B>(
    mut front: impl FnMut() -> Result<A, Error>,
    mut fixed: impl FnMut() -> Result<B, Error>,
) -> f64 {
    let front = &mut |_| _ = black_box(front().expect("the input is sound"));
    race::race(&mut |_| _ = black_box(fixed().expect("the input is sound")), &mut [front]).ratio
}

/// `W` is `2 * L`.
fn row<const H: usize, const L: usize, const W: usize>() -> Result<(), Error> {
    let [mut rng, mut other_rng] = [0, 1].map(ChaCha8Rng::seed_from_u64);
    let key = paillier::SecretKey::<L, H>::generate_insecure(Uint::<L>::BITS, &mut rng)?;
    let (public, e, [p, q]) =
        (key.public_key(), U64::from(65537u32), key.primes().map(Uint::to_be_bytes));
    let (n, odd) = (public.modulus(), public.n().to_odd().expect("it is odd"));
    let x: Uint<L> = *public.draw_randomness(&mut rng)?;
    let sent: paillier::Ciphertext<L> = public.encrypt(&x, &mut rng)?;
    let (x_bytes, sent_bytes) = (x.to_be_bytes(), sent.to_uint::<W>().to_be_bytes());
    let (many, many_bytes) = (vec![sent; 1024], sent_bytes.repeat(1024));

    let any_key = any::paillier::SecretKey::from_primes_insecure(&p, &q, &mut rng)?;
    let (any_rsa, any_public) =
        (any::RsaPrivateKey::from_primes(&p, &q, &[1, 0, 1])?, any_key.public_key());
    let (any_n, mut buffer): (any::Modulus, Vec<u8>) =
        (any_rsa.modulus(), vec![0; 3 * x_bytes.len()]);
    let (short, long) = buffer.split_at_mut(x_bytes.len());
    let ratios: [f64; 9] = [
        ratio(|| any_n.pow(&x_bytes, &x_bytes, short), || Ok(n.pow(&x, &x))),
        ratio(|| any_n.pow_vartime(&x_bytes, &[1, 0, 1], short), || Ok(n.pow_vartime(&x, &e))),
        ratio(|| any_n.jacobi(&x_bytes), || Ok(jacobi(black_box(&x), &odd))),
        ratio(|| any_rsa.rsa_private(&x_bytes, short), || key.semiprime().rsa_private(&x, &e)),
        ratio(
            || any_public.encrypt(&x_bytes, long, &mut other_rng),
            || public.encrypt(&x, &mut rng),
        ),
        ratio(|| any_public.add(&sent_bytes, &sent_bytes, long), || public.add(&sent, &sent)),
        ratio(|| any_public.sum(many_bytes.chunks(sent_bytes.len()), long), || public.sum(&many)),
        ratio(
            || any_public.mul_unsigned(&sent_bytes, &x_bytes[..32], long),
            || public.mul_unsigned(&sent, &x.resize::<{ nlimbs(256) }>(), 256),
        ),
        ratio(|| any_key.decrypt(&sent_bytes, short), || key.decrypt(&sent)),
    ];
    println!("| {} | {} |", Uint::<L>::BITS, ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
    Ok(())
}

/// A modulus can be one limb shorter than a key.
fn odd_row<const L: usize>() -> Result<(), Error> {
    let (x, odd) = (
        Uint::<L>::MAX.wrapping_sub(&Uint::from(12345u32)),
        Uint::<L>::MAX.to_odd().expect("it is odd"),
    );
    let (n, any_n) = (Modulus::new(&odd), any::Modulus::from_be_bytes(&odd.to_be_bytes())?);
    let (x_bytes, mut out) = (x.to_be_bytes(), vec![0; Uint::<L>::BYTES]);
    let [power, short, symbol]: [f64; 3] = [
        ratio(|| any_n.pow(&x_bytes, &x_bytes, &mut out), || Ok(n.pow(&x, &x))),
        ratio(
            || any_n.pow_vartime(&x_bytes, &[1, 0, 1], &mut out),
            || Ok(n.pow_vartime(&x, &U64::from(65537u32))),
        ),
        ratio(|| any_n.jacobi(&x_bytes), || Ok(jacobi(black_box(&x), &odd))),
    ];
    println!("| {} | {power:.2} | {short:.2} | {symbol:.2} | | | | | | |", Uint::<L>::BITS);
    Ok(())
}

fn main() -> Result<(), Error> {
    let table = race::Table::new(std::env::args().skip(1).collect());
    println!("back end: {}\n", quadres::backend());
    println!(
        "| bits | power | to 65537 | symbol | RSA | encrypt | add | sum | product | decrypt |"
    );
    println!("|--:{}|", "|--:".repeat(9));
    macro_rules! rows {
        ($($bits:literal)*; $($odd:literal)*) => {
            $(if table.wants(stringify!($bits)) {
                row::<{ nlimbs($bits / 2) }, { nlimbs($bits) }, { nlimbs(2 * $bits) }>()?;
            })*
            $(if table.wants(stringify!($odd)) {
                odd_row::<{ nlimbs($odd) }>()?;
            })*
        };
    }
    // After the usual sizes come the least that each width takes, which lose the most.
    rows!(
        1024 2048 3072 4096 6144 1152 1408 1664 1920 2176 2688 3200 3712 4224 5248 6272 7296;
        1088 1344 1600 1856 2112 2624 3136 3648 4160 5184 6208 7232
    );
    Ok(())
}
