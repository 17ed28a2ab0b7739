//! The crate's one error type.

use core::fmt;

/// Why an operation was refused. It never holds a secret.
///
/// ```
/// use quadres::crypto_bigint::U64;
/// use quadres::{Error, Prime};
///
/// let error = Prime::new_vartime(&U64::from(15u8)).unwrap_err();
/// assert_eq!(error, Error::NotPrime);
/// assert_eq!(error.to_string(), "the number is not prime");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// A slice has the wrong length.
    BufferLength {
        /// The length that the other arguments call for, in items of that slice.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// Ciphertexts were to be decrypted to bytes, but their number is no multiple of eight.
    PartialByte,
    /// A vector for the result could not be allocated.
    OutOfMemory,

    /// The random generator reported a failure.
    GeneratorFailed,
    /// The random generator repeated itself, or left part of a request unfilled. The
    /// [front page](crate#randomness) says exactly what is caught.
    GeneratorStuck,
    /// The random generator gave no usable value in so many draws that it must be broken.
    GeneratorBiased,

    /// A modulus is zero.
    ZeroModulus,
    /// A modulus or a prime that must be odd is even.
    EvenModulus,
    /// Residues of different moduli, or sums under different keys, were combined.
    ModulusMismatch,
    /// A result does not fit the integer type.
    Overflow,
    /// A size in bits is outside the range that the operation and the integer type allow.
    BitLength {
        /// The least size allowed.
        min: u32,
        /// The greatest size allowed.
        max: u32,
    },
    /// A test was asked for zero rounds, which would pass anything.
    ZeroRounds,

    /// A number that must be prime is not.
    NotPrime,
    /// A prime stands twice where primes must be distinct.
    RepeatedPrime,
    /// A prime in a factorisation has the exponent zero.
    ZeroExponent,
    /// A prime that must be 3 modulo 4 is not, or a modulus cannot be a product of two of them.
    NotBlum,
    /// A higher power of two than `2^bound` divides `p - 1`.
    TwoAdicityAboveBound {
        /// The bound that was exceeded.
        bound: u32,
    },
    /// A number that must be a unit shares a factor with the modulus.
    NotUnit,
    /// A number that must be a square is not.
    NotSquare,
    /// A number is not a root of the square that it should be a root of.
    NotRoot,
    /// A number that must be below the modulus is not.
    NotReduced,
    /// Claimed factors are not a proper factorisation of the modulus.
    WrongFactors,
    /// A result failed its own check, so the hardware or the memory is faulty. It was withheld.
    FaultDetected,

    /// A modulus has fewer than 2047 bits.
    ModulusTooSmall,
    /// A modulus has a small prime factor.
    SmallFactor,
    /// A modulus that must be composite is prime.
    PrimeModulus,
    /// A modulus is a perfect power.
    PerfectPower,
    /// A key's `y` is not a non-residue modulo both primes.
    NotPseudoSquare,

    /// A ciphertext is zero, as a placeholder is.
    CiphertextZero,
    /// A ciphertext is not below the modulus, which for Paillier is `n^2`.
    CiphertextTooLarge,
    /// A ciphertext shares a factor with the modulus.
    CiphertextNotUnit,
    /// A ciphertext has the Jacobi symbol -1, so it is damaged or belongs to another key.
    CiphertextSymbol,

    /// An encoding ends early.
    Truncated,
    /// Bytes follow the end of an encoding.
    TrailingBytes,
    /// The bytes are not an encoding of this kind of object.
    WrongTag,
    /// An encoding is of a format version that this release does not know.
    UnknownVersion {
        /// The version found.
        version: u8,
    },
    /// An encoding is for integers of another width.
    WrongWidth {
        /// The width of the type that decodes, in bits.
        expected: u32,
        /// The width found, in bits.
        actual: u32,
    },

    /// An exponent, or the absolute value of a signed one, is not below `2^bits`.
    ExponentAboveBound {
        /// The bound on its length.
        bits: u32,
    },
    /// A public exponent shares a factor with `(p - 1)(q - 1)`, so its powers cannot be undone.
    ExponentNotInvertible,

    /// A plaintext is not below the modulus, or a signed one is beyond half of it.
    PlaintextOutOfRange,
    /// One prime divides the other less 1, so `n` shares a factor with `(p - 1)(q - 1)`.
    NotCoprimeToPhi,

    /// A Goldwasser–Micali key's `y` is not -1, so a proof of its modulus would say nothing about `y`.
    NotMinusOne,
    /// A commitment of a proof is not allowed. The `w` of a modulus proof must be reduced, with the Jacobi symbol -1.
    /// Those of the other proofs must be reduced units, and for ring-Pedersen parameters not 1.
    ProofCommitment,
    /// A challenge of a modulus proof is not a unit below the modulus.
    ProofChallenge,
    /// A response of a proof is out of range. In a proof of no small factor, that is how such a factor shows.
    ProofOutOfRange,
    /// A response of a proof does not fit its challenge: the proof is forged or damaged, or is
    /// for another modulus or context.
    ProofMismatch,

    /// The budget ran out before a number was factored.
    FactorsNotFound {
        /// The length of the composite factor that could not be split.
        bits: u32,
    },

    /// Text is not a number in any form that is known.
    MalformedNumber {
        /// The offset, in bytes, of the first part that could not be read.
        position: usize,
    },
    /// A number in text, or a value on the way to it, is too wide for the integer type. Or a number is too long for the
    /// module `any`.
    NumberTooLarge {
        /// The width of the type, or the limit.
        bits: u32,
    },
    /// A number in text has a decimal point or a negative exponent.
    NotInteger,
    /// Text has a power of a power, and no brackets to say which comes first.
    AmbiguousPower,
    /// Text has too many brackets inside each other.
    BracketsTooDeep,
    /// A comma or a space in text may lie either between numbers or inside one.
    AmbiguousSeparator {
        /// The offset, in bytes, of the number that it may belong to.
        position: usize,
    },
    /// Text has too many numbers or too few.
    NumberCount {
        /// How many it has.
        actual: usize,
    },

    /// A stored secret key and its public key disagree: one is damaged, or is of another key.
    KeyMismatch,

    /// A number was to be drawn from a range that has none.
    EmptyRange,
    /// A number is not a safe prime above 7.
    NotSafePrime,
    /// The `s` and `t` of ring-Pedersen parameters are equal, or one of them is 1.
    TrivialParameters,
    /// A Paillier generator is no unit below `n^2`, or its order is no multiple of `n`.
    NotGenerator,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::BufferLength { expected, actual } => {
                return write!(f, "a buffer has length {actual}, but {expected} is needed");
            }
            Self::PartialByte => "the number of ciphertexts is not a multiple of eight",
            Self::OutOfMemory => "there is not enough memory for the result",
            Self::GeneratorFailed => "the random generator failed",
            Self::GeneratorStuck => {
                "the random generator is stuck: it repeats itself, or leaves bytes unfilled"
            }
            Self::GeneratorBiased => "the random generator gave no usable value in many draws",
            Self::ZeroModulus => "the modulus is zero",
            Self::EvenModulus => "the modulus is even, but must be odd",
            Self::ModulusMismatch => "the operands have different moduli",
            Self::Overflow => "the result overflows the integer width",
            Self::BitLength { min, max } => {
                return write!(f, "the size must be from {min} to {max} bits");
            }
            Self::ZeroRounds => "a test needs at least one round",
            Self::NotPrime => "the number is not prime",
            Self::RepeatedPrime => "the primes are not distinct",
            Self::ZeroExponent => "a prime of the factorisation has the exponent zero",
            Self::NotBlum => "the primes are not both 3 modulo 4",
            Self::TwoAdicityAboveBound { bound } => {
                return write!(
                    f,
                    "the prime's 2-adicity is above the bound {bound}: \
                     raise it with SecretPrime::with_two_adicity_bound"
                );
            }
            Self::NotUnit => "the number shares a factor with the modulus",
            Self::NotSquare => "the number is not a square",
            Self::NotRoot => "the number is not a root of the expected square",
            Self::NotReduced => "the number is not below the modulus",
            Self::WrongFactors => "the factors are not a proper factorisation of the modulus",
            Self::FaultDetected => "a result failed its own check and was withheld",
            Self::ModulusTooSmall => {
                "the modulus is under 2048 bits, which only an _insecure constructor allows"
            }
            Self::SmallFactor => "the modulus has a small prime factor",
            Self::PrimeModulus => "the modulus is prime",
            Self::PerfectPower => "the modulus is a perfect power",
            Self::NotPseudoSquare => "y is not a non-residue modulo both primes",
            Self::KeyMismatch => {
                "the secret key and the public key disagree: one is damaged, or is of another key"
            }
            Self::EmptyRange => "the range to draw from is empty",
            Self::NotSafePrime => "the number is not a safe prime above 7",
            Self::TrivialParameters => "the ring-Pedersen bases are equal, or one of them is 1",
            Self::NotGenerator => "the number is no generator for this Paillier key",
            Self::CiphertextZero => "a ciphertext is zero",
            Self::CiphertextTooLarge => "a ciphertext is not below the modulus",
            Self::CiphertextNotUnit => "a ciphertext shares a factor with the modulus",
            Self::CiphertextSymbol => {
                "a ciphertext has Jacobi symbol -1: it is damaged or belongs to another key"
            }
            Self::Truncated => "the encoding is truncated",
            Self::TrailingBytes => "bytes follow the end of the encoding",
            Self::WrongTag => "the encoding has the wrong tag",
            Self::UnknownVersion { version } => {
                return write!(f, "the encoding has the unknown format version {version}");
            }
            Self::WrongWidth { expected, actual } => {
                return write!(f, "the encoding has a width of {actual} bits, not {expected}");
            }
            Self::ExponentAboveBound { bits } => {
                return write!(f, "the exponent is longer than its bound of {bits} bits");
            }
            Self::ExponentNotInvertible => "the exponent shares a factor with (p - 1)(q - 1)",
            Self::PlaintextOutOfRange => "the plaintext is out of the key's range",
            Self::NotCoprimeToPhi => "the modulus shares a factor with (p - 1)(q - 1)",
            Self::NotMinusOne => "y is not -1, so a proof of the modulus would say nothing about y",
            Self::ProofCommitment => {
                "a commitment of the proof is not below the modulus, is 1, or has the wrong Jacobi symbol"
            }
            Self::ProofChallenge => "a challenge of the proof is not a unit below the modulus",
            Self::ProofOutOfRange => "a response of the proof is out of range",
            Self::ProofMismatch => {
                "a response of the proof does not fit its challenge: \
                 it is forged, damaged, or for another modulus or context"
            }
            Self::FactorsNotFound { bits } => {
                return write!(
                    f,
                    "a composite of {bits} bits was not split within the budget: give its factors"
                );
            }
            Self::MalformedNumber { position } => {
                return write!(
                    f,
                    "the text is not a number from byte {position} on: \
                     write it like 65537, 0x10001, 01:00:01 or 2^16+1"
                );
            }
            Self::NumberTooLarge { bits } => {
                return write!(f, "the number, or a part of it, is over {bits} bits");
            }
            Self::NotInteger => {
                "the number has a decimal point or a negative exponent: write an integer"
            }
            Self::AmbiguousPower => "a^b^c can be read in two ways: write a^(b^c) or (a^b)^c",
            Self::BracketsTooDeep => "the brackets are nested too deeply: write it with fewer",
            Self::AmbiguousSeparator { position } => {
                return write!(
                    f,
                    "the text at byte {position} can be one number or several: \
                     put a comma and a space between numbers, and neither inside one"
                );
            }
            Self::NumberCount { actual } => {
                return write!(f, "the text has {actual} numbers, which is too many or too few");
            }
        })
    }
}

impl core::error::Error for Error {}

/// Fails with `error` unless `condition` holds.
#[inline(always)]
pub(crate) fn ensure(condition: bool, error: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(error) }
}

#[inline]
pub(crate) fn ensure_length(actual: usize, expected: usize) -> Result<(), Error> {
    ensure(actual == expected, Error::BufferLength { expected, actual })
}
