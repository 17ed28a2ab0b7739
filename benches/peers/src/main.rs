//! Races quadres against its peers, after checking that their answers agree.
//!
//!     cargo run --release --manifest-path benches/peers/Cargo.toml [-- WORD...]
//!
//! Words select the rows that contain one of them, and a word after `^` leaves its rows out. The row
//! `scaling` redraws `docs/cost-by-width.svg`.

mod aws_lc;
mod crypto_mb;
mod encryption;
mod fields;
mod inputs;
mod integers;
mod modulus_proof;
mod multiplier;
mod openssl_bn;
mod plot;
mod powers;
mod primes;
mod protocols;
mod race;
mod residues;
mod safe_primes;
mod scaling;
mod symbols;

use race::Table;

#[path = "."]
mod best {
    use quadres as library;
    pub mod key_proofs;
    pub mod other_powers;
    pub mod paillier;
    pub mod rsa;
}

#[path = "."]
#[expect(clippy::duplicate_mod, reason = "the same rows, for the copy of the crate that is capped")]
mod avx2 {
    use quadres_avx2 as library;
    pub mod key_proofs;
    pub mod other_powers;
    pub mod paillier;
    pub mod rsa;
}

fn main() -> std::io::Result<()> {
    let filters: Vec<String> = std::env::args().skip(1).collect();
    println!("back end: {}; {}", quadres::backend(), openssl::version::version());
    let table = Table::new(filters.clone());

    let has_ifma = quadres::backend() == quadres::Backend::Avx512;
    table.section("Best back end");
    powers::best(&table);
    symbols::best(&table);
    fields::run(&table);
    residues::run(&table);
    integers::run(&table);
    best::other_powers::run(&table);
    primes::run(&table);
    best::rsa::run(&table);
    encryption::run(&table);
    protocols::run(&table);
    best::paillier::run(&table);
    best::key_proofs::run(&table);
    modulus_proof::run(&table);
    safe_primes::run(&table);

    if has_ifma && quadres_avx2::backend() == quadres_avx2::Backend::Avx2 {
        table.section("Capped at AVX2, BMI2 and ADX");
        powers::avx2(&table);
        symbols::avx2(&table);
        avx2::other_powers::run(&table);
        avx2::rsa::run(&table);
        avx2::paillier::run(&table);
        avx2::key_proofs::run(&table);
    } else {
        println!("\nNot measured: the rows for AVX-512 IFMA, which this CPU lacks.");
    }

    table.section("Capped at portable");
    powers::portable(&table);

    if table.wants("multiplier") {
        multiplier::run();
    }
    if table.wants("scaling") {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/cost-by-width.svg");
        std::fs::write(path, plot::draw(&scaling::run()))?;
    }
    Ok(())
}
