//! The sizes that a key may have.

use crate::ct::{declassify, words};
use crate::error::{Error, ensure};
use crypto_bigint::Uint;

/// Two primes of 1024 bits often multiply to 2047.
pub(super) const MIN_MODULUS_BITS: u32 = 2047;

/// A wide type has room for lopsided primes. Much shorter ones than this have been found by
/// elliptic-curve factoring.
const MIN_PRIME_BITS: u32 = 512;

/// Whether toy sizes and small factors are refused.
#[derive(Clone, Copy, PartialEq, Eq)]
// As wide as the length beside it in a `PublicModulus`, so that a key has no padding to hold stale secrets.
#[repr(u32)]
pub(crate) enum Strength {
    Secure,
    Insecure,
}

impl Strength {
    pub(crate) fn check_modulus(self, bits: u32) -> Result<(), Error> {
        ensure(self == Self::Insecure || bits >= MIN_MODULUS_BITS, Error::ModulusTooSmall)
    }
}

pub(crate) fn ensure_long_primes<const H: usize>(
    primes: [&Uint<H>; 2],
    strength: Strength,
) -> Result<(), Error> {
    primes.into_iter().try_for_each(|prime| {
        let is_short = words::is_below_power_of_two(prime.as_words(), MIN_PRIME_BITS - 1);
        // The caller is told, and the key is refused.
        ensure(strength == Strength::Insecure || !declassify(is_short), Error::SmallFactor)
    })
}

/// Names the usual sizes of a scheme's `SecretKey`, `PublicKey` and `Ciphertext`.
macro_rules! key_sizes {
    () => {
        use crypto_bigint::{U1024, U1536, U2048, U3072, U4096};

        crate::keys::key_sizes! {
            2048: SecretKey2048, PublicKey2048, Ciphertext2048 = U2048, U1024;
            3072: SecretKey3072, PublicKey3072, Ciphertext3072 = U3072, U1536;
            4096: SecretKey4096, PublicKey4096, Ciphertext4096 = U4096, U2048;
        }
    };
    ($($bits:literal: $Secret:ident, $Public:ident, $Ciphertext:ident = $Full:ident, $Half:ident;)*) => {$(
        #[doc = concat!("A [`SecretKey`] with a ", $bits, "-bit modulus.")]
        pub type $Secret = SecretKey<{ $Full::LIMBS }, { $Half::LIMBS }>;
        #[doc = concat!("A [`PublicKey`] with a ", $bits, "-bit modulus.")]
        pub type $Public = PublicKey<{ $Full::LIMBS }>;
        #[doc = concat!("A [`Ciphertext`] under a ", $bits, "-bit modulus.")]
        pub type $Ciphertext = Ciphertext<{ $Full::LIMBS }>;
    )*};
}
pub(crate) use key_sizes;
