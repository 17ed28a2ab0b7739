//! The key set-up of threshold ECDSA between two parties, and a third whose key has a small factor.
//!
//!     cargo run --release --example key_setup
//!
//! Each party makes a Paillier key and ring-Pedersen parameters, and proves both well formed. It then proves,
//! under the other's parameters, that its key has no small factor. All messages are bytes.
//!
//! The moduli have 2048 bits, to save time; 3072 are usual. The proofs that follow in such a protocol need an elliptic
//! curve, and are not in this crate.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["alloc", "getrandom", "key-proofs"] }

use quadres::crypto_bigint::{U1024, U2048, U4096, Uint};
use quadres::paillier::{PublicKey, SecretKey, SecretKey2048, SecretKey4096};
use quadres::primality::PrimeSearch;
use quadres::ring_pedersen::{
    self, Parameters2048, SecretParameters2048, UnverifiedParameters2048,
};
use quadres::zeroize::Zeroizing;
use quadres::{Error, SysRng, factor_proof, modulus_proof};
use std::io::{IsTerminal, stderr};

/// The width of everyone's parameters.
const M: usize = U2048::LIMBS;

/// A party whose Paillier modulus has `L` limbs.
struct Party<const L: usize, const H: usize> {
    name: &'static str,
    key: SecretKey<L, H>,
    own: SecretParameters2048,
}

/// The first message, which goes to everyone.
struct Announcement {
    name: &'static str,
    key: Vec<u8>,
    key_proof: Vec<u8>,
    parameters: Vec<u8>,
    parameters_proof: Vec<u8>,
}

/// A proof holds for one run and one prover. A real run has an identifier that all parties chose together.
fn context(prover: &str) -> Vec<u8> {
    format!("key set-up, run 1, {prover}").into_bytes()
}

/// Searches a step at a time, to show progress on a terminal.
fn safe_prime(name: &str) -> Result<Zeroizing<U1024>, Error> {
    let search = PrimeSearch::new(U1024::BITS).safe().top_two_bits();
    let (usual, shows_progress) = (search.expected_steps(), stderr().is_terminal());
    for step in 0..200 * usual {
        let found = search.step(&mut SysRng)?;
        if shows_progress {
            eprint!("\r\x1b[K");
        }
        match found {
            Some(prime) => return Ok(prime),
            None if shows_progress => {
                eprint!("{name} seeks a safe prime: step {step} of about {usual}")
            }
            None => {}
        }
    }
    Err(Error::GeneratorBiased)
}

impl<const L: usize, const H: usize> Party<L, H> {
    fn new(name: &'static str, key: SecretKey<L, H>) -> Result<Self, Error> {
        let (p, q) = (safe_prime(name)?, safe_prime(name)?);
        let own = SecretParameters2048::from_safe_primes(&p, &q, &mut SysRng)?;
        println!("{name} has a key and parameters.");
        Ok(Self { name, key, own })
    }

    fn announce(&self) -> Result<Announcement, Error> {
        let mut sent = Announcement {
            name: self.name,
            key: self.key.public_key().encode_to_vec(),
            key_proof: vec![0; modulus_proof::encoded_len::<L>()],
            parameters: vec![0; Parameters2048::ENCODED_LEN],
            parameters_proof: vec![0; ring_pedersen::proof_len::<M>()],
        };
        self.key.prove_modulus(&context(self.name), &mut sent.key_proof, &mut SysRng)?;
        self.own.parameters().encode(&mut sent.parameters)?;
        self.own.prove(&context(self.name), &mut sent.parameters_proof, &mut SysRng)?;
        Ok(sent)
    }

    /// The second message. Only `verify` gives parameters that the prover takes.
    fn answer(&self, theirs: &Announcement) -> Result<Vec<u8>, Error> {
        let received = UnverifiedParameters2048::decode(&theirs.parameters)?;
        let parameters: Parameters2048 =
            received.verify(&context(theirs.name), &theirs.parameters_proof)?;
        println!("{} has verified {}'s parameters.", self.name, theirs.name);
        let mut proof = vec![0; factor_proof::encoded_len::<L, M>()];
        self.key.prove_no_small_factor(
            &parameters,
            &context(self.name),
            &mut proof,
            &mut SysRng,
        )?;
        Ok(proof)
    }

    /// The other's key, of `K` limbs, once both of its proofs hold. It has at least 2047 bits; a protocol that needs
    /// more must check `key.n().bit_width()` too.
    fn accept<const K: usize>(
        &self,
        theirs: &Announcement,
        answer: &[u8],
    ) -> Result<PublicKey<K>, Error> {
        let key = PublicKey::<K>::decode(&theirs.key)?;
        key.verify_modulus(&context(theirs.name), &theirs.key_proof)?;
        println!(
            "{} has verified that {}'s modulus has two prime factors.",
            self.name, theirs.name
        );
        key.verify_no_small_factor(&self.own, &context(theirs.name), answer)?;
        println!("{} has verified that both are large, and accepts the key.", self.name);
        Ok(key)
    }
}

/// 65539 times a prime of 2048 bits. A wide type holds those, and only an `_insecure` call takes them.
fn lopsided_key() -> Result<SecretKey4096, Error> {
    let search = PrimeSearch::new(U2048::BITS).three_mod_four();
    let attempt = || {
        SecretKey::from_primes_insecure(
            &Uint::from(65539u32),
            &*search.run(&mut SysRng)?,
            &mut SysRng,
        )
    };
    // One prime in 65538 is refused, since it is 1 modulo the other.
    attempt().or_else(|_| attempt())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let alice = Party::new("Alice", SecretKey2048::generate(&mut SysRng)?)?;
    let bob = Party::new("Bob", SecretKey2048::generate(&mut SysRng)?)?;
    let (from_alice, from_bob) = (alice.announce()?, bob.announce()?);
    bob.accept::<{ U2048::LIMBS }>(&from_alice, &alice.answer(&from_bob)?)?;
    alice.accept::<{ U2048::LIMBS }>(&from_bob, &bob.answer(&from_alice)?)?;

    println!("\nMallory's modulus has the factor 65539.");
    let mallory = Party::new("Mallory", lopsided_key()?)?;
    match alice.accept::<{ U4096::LIMBS }>(&mallory.announce()?, &mallory.answer(&from_alice)?) {
        Err(cause @ Error::ProofOutOfRange) => println!("Alice refuses the key: {cause}."),
        other => return Err(format!("the small factor went unnoticed: {other:?}").into()),
    }
    Ok(())
}
