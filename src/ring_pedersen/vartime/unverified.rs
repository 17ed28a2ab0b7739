//! Parameters as they arrive.

use super::verifier::check_proof;
use crate::encoding::{Kind, Reader};
use crate::error::Error;
use crate::keys::{PublicModulus, Strength};
use crate::ring_pedersen::Parameters;
use crate::ring_pedersen::numbers::Numbers;
use core::fmt;
use crypto_bigint::Uint;

/// A stranger's parameters. They are well formed, but a commitment under them may give its value away, so
/// nothing takes them until they are [verified](Self::verify).
///
/// ```compile_fail,E0599
#[doc = include_str!("../toy.example")]
/// let x = SecretInt::<1>::from_int(&I64::ONE)?;
/// UnverifiedParameters::<{ U128::LIMBS }>::decode_insecure(&stored)?.commit(&x, &x);
/// # Ok::<(), quadres::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct UnverifiedParameters<const L: usize>(Numbers<L>);

impl<const L: usize> UnverifiedParameters<L> {
    /// Makes every check that needs no proof.
    ///
    /// # Errors
    ///
    /// Those of a [Paillier modulus](crate::paillier::PublicKey::new). For `s` and `t`, [`Error::NotReduced`],
    /// [`Error::NotUnit`], or [`Error::TrivialParameters`] if they are equal or one is 1.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U2048, ring_pedersen::UnverifiedParameters};
    /// let [n, s, t] = [253u8, 4, 9].map(U2048::from);
    /// assert_eq!(UnverifiedParameters::new(&n, &s, &t), Err(Error::ModulusTooSmall));
    /// ```
    pub fn new(n: &Uint<L>, s: &Uint<L>, t: &Uint<L>) -> Result<Self, Error> {
        Self::validate([n, s, t], Strength::Secure)
    }

    /// [`Self::new`] without the checks of size and small factors, for tests and teaching.
    ///
    /// # Errors
    ///
    /// The others of [`Self::new`].
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U64, ring_pedersen::UnverifiedParameters};
    /// let [n, s] = [253u8, 4].map(U64::from);
    /// assert_eq!(UnverifiedParameters::new_insecure(&n, &s, &s), Err(Error::TrivialParameters));
    /// ```
    pub fn new_insecure(n: &Uint<L>, s: &Uint<L>, t: &Uint<L>) -> Result<Self, Error> {
        Self::validate([n, s, t], Strength::Insecure)
    }

    /// Reads what [`Parameters::encode`] wrote.
    ///
    /// # Errors
    ///
    /// Those of [any decoder](crate::encoding), and of [`Self::new`].
    ///
    /// ```
    #[doc = include_str!("../toy.example")]
    /// assert_eq!(UnverifiedParameters::<{ U128::LIMBS }>::decode(&stored), Err(quadres::Error::ModulusTooSmall));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Secure)
    }

    /// [`Self::decode`] with the checks of [`Self::new_insecure`].
    ///
    /// # Errors
    ///
    /// The others of [`Self::decode`].
    ///
    /// ```
    #[doc = include_str!("../toy.example")]
    /// assert!(UnverifiedParameters::<{ U128::LIMBS }>::decode_insecure(&stored).is_ok());
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decode_insecure(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes, Strength::Insecure)
    }

    /// The same bytes as [`Parameters::encode`], to pass them on.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless `out` has [`Parameters::ENCODED_LEN`] bytes.
    ///
    /// ```
    #[doc = include_str!("../toy.example")]
    /// let mut copy = stored.map(|_| 0);
    /// UnverifiedParameters::<{ U128::LIMBS }>::decode_insecure(&stored)?.encode(&mut copy)?;
    /// assert_eq!(copy, stored);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn encode(&self, out: &mut [u8]) -> Result<(), Error> {
        self.0.encode(out)
    }

    /// Checks the [owner's proof](crate::ring_pedersen::SecretParameters::prove) that `s` is a power of `t`.
    ///
    /// # Errors
    ///
    /// Those of [any decoder](crate::encoding), [`Error::ProofOutOfRange`], [`Error::ProofCommitment`] or
    /// [`Error::ProofMismatch`].
    ///
    /// ```
    #[doc = include_str!("../toy.example")]
    /// let mut proof = [0; proof_len::<{ U128::LIMBS }>()];
    /// own.prove(b"run 1", &mut proof, &mut rng)?;
    /// let received = UnverifiedParameters::<{ U128::LIMBS }>::decode_insecure(&stored)?;
    /// assert!(received.verify(b"run 1", &proof).is_ok());
    /// assert_eq!(received.verify(b"run 2", &proof), Err(quadres::Error::ProofMismatch));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn verify(&self, context: &[u8], proof: &[u8]) -> Result<Parameters<L>, Error> {
        check_proof(&self.0, context, proof).map(|()| self.assume_verified())
    }

    /// Skips the proof. **Only for parameters that you verified before you stored them**, or that another library has
    /// verified. Under false ones, their owner reads what you commit to, your Paillier primes included.
    ///
    /// ```
    #[doc = include_str!("../toy.example")]
    /// assert_eq!(&UnverifiedParameters::decode_insecure(&stored)?.assume_verified(), parameters);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    #[must_use]
    pub fn assume_verified(&self) -> Parameters<L> {
        Parameters::new(self.0.clone())
    }

    fn read(bytes: &[u8], strength: Strength) -> Result<Self, Error> {
        let mut reader = Reader::new::<L>(bytes, Kind::RingPedersenParameters)?;
        let (n, s, t) = (reader.integer()?, reader.integer()?, reader.integer()?);
        reader.expect_remaining(0)?;
        Self::validate([&n, &s, &t], strength)
    }

    fn validate([n, s, t]: [&Uint<L>; 3], strength: Strength) -> Result<Self, Error> {
        let numbers =
            Numbers { modulus: PublicModulus::validate_vartime(n, strength)?, s: *s, t: *t };
        numbers.check().map(|()| Self(numbers))
    }
}

impl<const L: usize> PartialEq for UnverifiedParameters<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&other.0)
    }
}

impl<const L: usize> Eq for UnverifiedParameters<L> {}

impl<const L: usize> fmt::Debug for UnverifiedParameters<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show("UnverifiedParameters", formatter)
    }
}
