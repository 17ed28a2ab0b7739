//! Races each kernel of this CPU against the next best of the crate's own, on the same work.
//!
//!     RUSTFLAGS='--cfg quadres_checks' cargo run --release --manifest-path benches/Cargo.toml --features kernels
//!
//! Words after `--` select the rows that contain one of them.

#[allow(dead_code, reason = "the race against the peers uses the rest")]
#[path = "peers/src/race.rs"]
mod race;

use chacha20::ChaCha8Rng;
use quadres::Backend::{self, Avx2, Avx512, Portable};
use quadres::crypto_bigint::{Odd, Random, Uint};
use quadres::primality::PrimeSearch;
use quadres::rand_core::SeedableRng;
use quadres::{Modulus, Symbol, gm, paillier, with_backend, without_kernels};
use std::hint::black_box;

/// Each call does the same amount.
type Work = Box<dyn FnMut()>;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

fn operands<const L: usize, const N: usize>() -> (Modulus<L>, [Uint<L>; N]) {
    let mut rng: ChaCha8Rng = rng();
    let ends: Uint<L> = Uint::ONE.shl_vartime(Uint::<L>::BITS - 1) | Uint::ONE;
    let n: Uint<L> = Uint::<L>::random_from_rng(&mut rng) | ends;
    let values: [Uint<L>; N] =
        std::array::from_fn(|_| Uint::random_from_rng(&mut rng).shr_vartime(1));
    (Modulus::new(&Odd::new(n).expect("the lowest bit is set")), values)
}

fn powers<const L: usize, const N: usize>() -> Work {
    let (n, values) = operands::<L, N>();
    Box::new(move || {
        n.pow_batch(&values, &values, black_box(&mut [Uint::ZERO; N])).expect("the lengths agree");
    })
}

fn symbols<const L: usize, const N: usize>() -> Work {
    let (n, values) = operands::<L, N>();
    Box::new(move || {
        n.jacobi_batch(&values, black_box(&mut [Symbol::ZERO; N])).expect("the lengths agree");
    })
}

fn inverse<const L: usize>() -> Work {
    let (n, [value]) = operands::<L, 1>();
    Box::new(move || _ = black_box(n.residue(&value).invert()))
}

fn gm_encryptions<const L: usize, const H: usize>() -> Work {
    let mut rng: ChaCha8Rng = rng();
    let key = gm::SecretKey::<L, H>::generate(&mut rng).expect("the generator is sound");
    let key: gm::PublicKey<L> = key.public_key().clone();
    Box::new(move || {
        let out = &mut [gm::Ciphertext::default(); 64];
        key.encrypt(b"8 bytes!", black_box(out), &mut rng).expect("the generator is sound");
    })
}

fn paillier_encryptions<const L: usize, const N: usize>() -> Work {
    let ((n, values), mut rng) = (operands::<L, N>(), rng());
    let key = paillier::PublicKey::new_insecure(n.as_uint()).expect("the modulus is composite");
    Box::new(move || {
        let out = &mut [paillier::Ciphertext::default(); N];
        key.encrypt_batch(&values, black_box(out), &mut rng).expect("the generator is sound");
    })
}

fn paillier_decryption<const L: usize, const H: usize>() -> Work {
    let key = paillier::SecretKey::<L, H>::generate(&mut rng()).expect("the generator is sound");
    let sent = key.encrypt(&Uint::ONE, &mut rng()).expect("the generator is sound");
    Box::new(move || _ = black_box(key.decrypt(&sent)))
}

/// The same search each time. It finds the same prime with any sieve, after the same draws.
fn safe_prime<const L: usize>() -> Work {
    let search: PrimeSearch<L> = PrimeSearch::new(Uint::<L>::BITS).safe();
    Box::new(move || _ = black_box(search.run(&mut rng())))
}

/// What a kernel races against.
#[derive(Clone, Copy)]
enum Rival {
    Without(&'static [&'static str]),
    Below(Backend),
}

struct Row {
    backend: Backend,
    rival: Rival,
    work: &'static str,
    make: fn() -> Work,
}

macro_rules! rows {
    ($($backend:ident, $rival:expr => $($make:expr),*;)*) => {
        [$($(Row { backend: $backend, rival: $rival, work: stringify!($make), make: $make }),*),*]
    };
}

fn main() {
    use Rival::{Below, Without};

    let rows = rows! {
        Avx512, Without(&["FusedLanes"]) => powers::<4, 8>, powers::<8, 8>, powers::<16, 8>;
        Avx512, Without(&["Lanes"]) =>
            powers::<32, 8>, powers::<64, 8>, gm_encryptions::<32, 16>, paillier_encryptions::<32, 8>;
        Avx512, Without(&["Spread<2>"]) => powers::<8, 2>, powers::<16, 2>, powers::<32, 2>, paillier_decryption::<32, 16>;
        Avx512, Without(&["Spread<1>"]) => powers::<9, 1>, powers::<16, 1>, powers::<32, 1>, powers::<64, 1>;
        Avx512, Below(Avx2) => symbols::<4, 16>, symbols::<16, 16>;
        Avx2, Without(&["Columns<InLanes>"]) =>
            powers::<8, 8>, powers::<16, 8>, powers::<32, 8>, powers::<48, 8>,
            paillier_encryptions::<32, 8>, paillier_decryption::<32, 16>;
        Avx2, Without(&["Columns<Across>"]) => powers::<24, 1>, powers::<32, 1>, powers::<64, 1>, paillier_encryptions::<32, 1>;
        Avx2, Without(&["Lanes"]) => gm_encryptions::<32, 16>;
        Avx2, Below(Portable) => powers::<4, 1>, powers::<16, 1>;
        Avx2, Without(&["LaneSymbols"]) => symbols::<4, 16>, symbols::<16, 16>;
        Avx2, Without(&["WideSymbol"]) => symbols::<4, 1>, symbols::<16, 1>, symbols::<32, 1>;
        Avx2, Without(&["WideInverse"]) => inverse::<4>, inverse::<6>, inverse::<16>, inverse::<32>;
        Avx2, Without(&["Sieve"]) => safe_prime::<8>;
    };
    let words: Vec<String> = std::env::args().skip(1).collect();
    println!(
        "| back end | against | work, with limbs and values | time | gain |\n|---|---|---|--:|--:|"
    );
    for Row { backend, rival, work, make } in rows {
        let name: String = match rival {
            Without(kernels) => format!("{backend} | without {} | {work}", kernels.join(", ")),
            Below(other) => format!("{backend} | {other} | {work}"),
        };
        if !(words.is_empty() || words.iter().any(|word| name.contains(word))) {
            continue;
        }
        let timing = with_backend(backend, || {
            let (mut ours, mut theirs): (Work, Work) = (make(), make());
            race::race(
                &mut |_| ours(),
                &mut [&mut |_| match rival {
                    Without(kernels) => without_kernels(kernels, &mut theirs),
                    Below(other) => with_backend(other, &mut theirs).expect("it is below this one"),
                }],
            )
        });
        match timing {
            Some(timing) => {
                println!("| {name} | {} | {:.2} |", race::duration(timing.ours), timing.ratio)
            }
            None => println!("| {name} | not measured: this CPU lacks it | |"),
        }
    }
}
