//! Turns the product of two secrets into two shares that add up to it, modulo the order of secp256k1.
//!
//!     cargo run --release --example share_product
//!
//! Alice encrypts her secret, and proves that it is short. Without that proof she could encrypt a number above Bob's
//! mask, and read his secret in the answer. The proof is written here on the crate's public calls. It is the
//! "encryption in range" of Canetti, Gennaro, Goldfeder, Makriyannis and Peled (IACR ePrint 2021/060).
//!
//! The example `key_setup` shows how each side first checks the other's keys. A protocol also makes Bob prove his
//! answer, against a point on the curve. That needs a curve, so it is not in this crate.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom", "key-proofs"] }
//!     shake = { version = "0.1", default-features = false }

use quadres::crypto_bigint::{U64, U256, U2048, U3072, U4096, Uint};
use quadres::paillier::{Ciphertext2048, PublicKey2048, SecretKey2048};
use quadres::ring_pedersen::{Parameters2048, SecretParameters2048};
use quadres::zeroize::Zeroizing;
use quadres::{Error, Modulus, SecretInt, SysRng, with_wiped_stack};
use shake::{ExtendableOutput, Shake256, Update};

const ORDER: U256 =
    U256::from_be_hex("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141");
const SECRET_BITS: u32 = 256;
/// The proof shows only this length. The rest covers a challenge of 256 bits, and hides the secret.
const PROVED_BITS: u32 = 768;

/// Wide enough for every number here.
type Int = SecretInt<{ U3072::LIMBS }>;
type Share = Zeroizing<U256>;

/// The keys that both sides know: Alice's for encryption, and Bob's for commitments.
struct Setup<'a> {
    key: &'a PublicKey2048,
    parameters: &'a Parameters2048,
    order: Modulus<{ U256::LIMBS }>,
}

/// Alice's ciphertext, and the first message of her proof.
struct Commitments {
    secret_encrypted: Ciphertext2048,
    mask_encrypted: Ciphertext2048,
    secret_committed: U2048,
    mask_committed: U2048,
}

/// Each response is a mask, with the challenge times what it hides.
struct Offer {
    commitments: Commitments,
    value: Int,
    blinding: Int,
    randomness: U2048,
}

fn power_of_two(bits: u32) -> Result<Int, Error> {
    Int::from_uint(&U64::ONE)?.shl(bits)
}

impl Setup<'_> {
    /// Every field has a fixed length. A real protocol also hashes the run and the prover.
    fn challenge(&self, sent: &Commitments) -> Result<Int, Error> {
        let (mut hash, mut bytes, ring) = (Shake256::default(), [0; 32], self.parameters);
        hash.update(b"share_product, encryption in range");
        for number in [
            self.key.n(),
            ring.modulus().as_uint(),
            ring.s(),
            ring.t(),
            &sent.secret_committed,
            &sent.mask_committed,
        ] {
            hash.update(&number.to_be_bytes());
        }
        for ciphertext in [sent.secret_encrypted, sent.mask_encrypted] {
            hash.update(&ciphertext.to_uint::<{ U4096::LIMBS }>().to_be_bytes());
        }
        hash.finalize_xof_into(&mut bytes);
        Int::from_be_bytes(&bytes)
    }

    fn encrypt(&self, value: &Int, randomness: &U2048) -> Result<Ciphertext2048, Error> {
        self.key.encrypt_with_randomness(&value.reduce(self.key.modulus()), randomness)
    }

    /// `first second^challenge`, with no result if that needs an inverse that does not exist.
    fn combine(
        n: &Modulus<{ U2048::LIMBS }>,
        bases: &[U2048; 2],
        challenge: &Int,
    ) -> Result<U2048, Error> {
        let product =
            n.pow_product_signed(bases, &[power_of_two(0)?.as_int(), challenge.as_int()], 256)?;
        product.into_option().ok_or(Error::NotUnit)
    }

    fn alice_offers<const W: usize>(&self, secret: &Uint<W>) -> Result<Offer, Error> {
        let (n, ring, rng) = (self.key.modulus(), self.parameters, &mut SysRng);
        let (secret, ring_size) =
            (Int::from_uint(secret)?, Int::from_uint(ring.modulus().as_uint())?);
        let mask = Int::random_within(&power_of_two(PROVED_BITS)?, rng)?;
        let blinding = Int::random_within(&ring_size.shl(SECRET_BITS)?, rng)?;
        let blinding_mask = Int::random_within(&ring_size.shl(PROVED_BITS)?, rng)?;
        let units = Zeroizing::new([*n.random_unit(rng)?, *n.random_unit(rng)?]);
        let commitments = Commitments {
            mask_encrypted: self.encrypt(&mask, &units[0])?,
            secret_encrypted: self.encrypt(&secret, &units[1])?,
            secret_committed: ring.commit(&secret, &blinding),
            mask_committed: ring.commit(&mask, &blinding_mask),
        };
        let challenge: Int = self.challenge(&commitments)?;
        Ok(Offer {
            commitments,
            value: mask.add(&secret.mul(&challenge)?)?,
            blinding: blinding_mask.add(&blinding.mul(&challenge)?)?,
            randomness: Self::combine(n, &units, &challenge)?,
        })
    }

    fn verify(
        &self,
        Offer { commitments: sent, value, blinding, randomness }: &Offer,
    ) -> Result<(), Error> {
        let (ring, challenge) = (self.parameters, self.challenge(sent)?);
        let committed: [U2048; 2] = [sent.mask_committed, sent.secret_committed];
        if !bool::from(value.is_within(&power_of_two(PROVED_BITS)?)) {
            return Err(Error::ProofOutOfRange);
        } else if committed.iter().any(|each| each >= ring.modulus().as_uint()) {
            return Err(Error::ProofCommitment);
        }
        let scaled = self.key.mul(&sent.secret_encrypted, challenge.as_int(), 256)?;
        let holds: bool = self.encrypt(value, randomness)?
            == self.key.add(&sent.mask_encrypted, &scaled)?
            && ring.commit(value, blinding)
                == Self::combine(ring.modulus(), &committed, &challenge)?;
        if holds { Ok(()) } else { Err(Error::ProofMismatch) }
    }

    /// An encryption of `a b - mask`, and Bob's share, which is the mask. That is 256 bits longer than any proved product.
    fn bob_answers(&self, secret: &U256, offer: &Offer) -> Result<(Ciphertext2048, Share), Error> {
        self.verify(offer)?;
        let mask = Int::random_within(&power_of_two(PROVED_BITS + 2 * SECRET_BITS)?, &mut SysRng)?;
        let product =
            self.key.mul_unsigned(&offer.commitments.secret_encrypted, secret, SECRET_BITS)?;
        // The fresh encryption also rerandomises the product.
        let masked = self
            .key
            .sub(&product, &self.key.encrypt(&mask.reduce(self.key.modulus()), &mut SysRng)?)?;
        Ok((masked, mask.reduce(&self.order)))
    }

    fn alice_opens(&self, key: &SecretKey2048, answer: &Ciphertext2048) -> Result<Share, Error> {
        Ok(Int::from_int(&self.key.plaintext_to_signed(&key.decrypt(answer)?)?)?
            .reduce(&self.order))
    }
}

/// Clears the copies that moves leave in a party's own frames. The guide says how to find the size.
fn privately<R>(step: impl FnOnce() -> R) -> R {
    with_wiped_stack::<{ 256 << 10 }, _>(step)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (alice, bob) =
        (SecretKey2048::generate(&mut SysRng)?, SecretParameters2048::generate(&mut SysRng)?);
    let order = Modulus::new(&ORDER.to_odd().expect("it is prime"));
    let setup = Setup { key: alice.public_key(), parameters: bob.parameters(), order };
    let (a, b) = (setup.order.random_unit(&mut SysRng)?, setup.order.random_unit(&mut SysRng)?);

    let offer: Offer = privately(|| setup.alice_offers(&a))?;
    let (answer, bobs_share) = privately(|| setup.bob_answers(&b, &offer))?;
    let alices_share: Share = privately(|| setup.alice_opens(&alice, &answer))?;

    // Only this test sees both sides.
    let [a, b, alices_share, bobs_share] =
        [a, b, alices_share, bobs_share].map(|each| setup.order.residue(&each));
    if (alices_share + bobs_share).retrieve() != (a * b).retrieve() {
        return Err("the shares do not add up to the product".into());
    }
    println!("The two shares add up to the product of the two secrets.");

    match setup.verify(&setup.alice_offers(&(U2048::ONE << 1500u32))?) {
        Err(cause @ Error::ProofOutOfRange) => println!("Bob refuses an offer of 2^1500: {cause}."),
        other => return Err(format!("an oversized secret went unnoticed: {other:?}").into()),
    }
    Ok(())
}
