//! Operations that are unsafe to use for anything but known-answer tests.

use super::{Ciphertext, PublicKey};
use crate::ct::declassify;
use crate::error::{Error, ensure};
use crate::wipe::{Batches, lend_bit, wiped};
use crypto_bigint::Uint;
use subtle::Choice;

/// Exactly `y^bit r^2 mod n`, in constant time.
///
/// Whoever knows or guesses `r` can read the bit, and two uses of one `r` show whether their bits
/// are equal.
///
/// # Errors
///
/// [`Error::NotUnit`] if `r` shares a factor with `n`.
///
/// ```
/// use quadres::crypto_bigint::U64;
/// use quadres::gm::{PublicKey, hazmat};
///
/// let key = PublicKey::new_insecure(&U64::from(91u8), &U64::from(5u8))?;
/// let ciphertext = hazmat::encrypt_bit_with_randomness(&key, 1.into(), &U64::from(11u8))?;
/// assert_eq!(ciphertext.as_uint(), &U64::from(59u8));
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn encrypt_bit_with_randomness<const L: usize>(
    key: &PublicKey<L>,
    bit: Choice,
    r: &Uint<L>,
) -> Result<Ciphertext<L>, Error> {
    lend_bit(bit, |bit| {
        wiped::<Batches<L>, _>(|| {
            // The ciphertext would show it.
            ensure(declassify(key.modulus.is_unit(r)), Error::NotUnit)?;
            let n = &key.modulus.n;
            let mut value = n.mul_integer(r, &n.to_montgomery(r));
            key.flip(&mut value, (*bit).into());
            Ok(Ciphertext(value))
        })
    })
}
