//! Each operation on the caller's numbers, for a key of one width. Where there is a secret, the fixed type's call clears its
//! own stack, and these clear the copies above it.

use crate::any::generator::Generator;
use crate::any::modulus::TOO_LARGE;
use crate::any::numbers::{Input, Output};
use crate::any::widths::{MAX_BITS, MAX_LIMBS};
use crate::error::Error;
use crate::paillier::{Ciphertext, PublicKey, SecretKey};
use crate::wipe::{Both, Moved, Products, wiped};
use crypto_bigint::{Uint, Word};

pub(super) type Inputs<'a, 'b> = &'a mut dyn Iterator<Item = Input<'b>>;

/// Its range is checked later, by the call that takes it.
#[inline(always)]
fn read(input: Input<'_>, target: &mut [Word]) -> Result<(), Error> {
    input.read(0, target);
    input.ensure_within(target.len() as u32 * Word::BITS, Error::CiphertextTooLarge)
}

#[inline(always)]
fn ciphertext<const L: usize>(input: Input<'_>) -> Result<Ciphertext<L>, Error> {
    let mut ciphertext = Ciphertext::default();
    read(input, ciphertext.0.as_flattened_mut()).map(|()| ciphertext)
}

#[inline(always)]
fn write<const L: usize>(
    result: &Result<Ciphertext<L>, Error>,
    out: Output<'_>,
) -> Result<(), Error> {
    out.write(result.as_ref().map_err(|error| *error)?.0.as_flattened());
    Ok(())
}

#[inline(never)]
pub(super) fn encrypt<const L: usize>(
    key: &PublicKey<L>,
    plaintext: Input<'_>,
    out: Output<'_>,
    rng: &mut Generator<'_>,
) -> Result<(), Error> {
    wiped::<Products<L>, _>(|| {
        plaintext.ensure_within(MAX_BITS, TOO_LARGE)?;
        plaintext.ensure_within(Uint::<L>::BITS, Error::PlaintextOutOfRange)?;
        write(&key.encrypt(&plaintext.integer(), rng), out)
    })
}

#[inline(never)]
pub(super) fn add<const L: usize>(
    key: &PublicKey<L>,
    [a, b]: [Input<'_>; 2],
    out: Output<'_>,
) -> Result<(), Error> {
    write(&key.add(&ciphertext(a)?, &ciphertext(b)?), out)
}

#[inline(never)]
pub(super) fn sum<const L: usize>(
    key: &PublicKey<L>,
    inputs: Inputs<'_, '_>,
    out: Output<'_>,
) -> Result<(), Error> {
    write(&key.sum_of_stream(|target| inputs.next().map(|input| read(input, target))), out)
}

#[inline(never)]
pub(super) fn mul<const L: usize>(
    key: &PublicKey<L>,
    a: Input<'_>,
    scalar: Input<'_>,
    out: Output<'_>,
) -> Result<(), Error> {
    wiped::<Both<Products<L>, Moved<Uint<MAX_LIMBS>>>, _>(|| {
        scalar.ensure_within(MAX_BITS, TOO_LARGE)?;
        write(
            &key.mul_unsigned(&ciphertext(a)?, &scalar.integer::<MAX_LIMBS>(), scalar.bits()),
            out,
        )
    })
}

#[inline(never)]
pub(super) fn decrypt<const L: usize, const H: usize>(
    key: &SecretKey<L, H>,
    prime_bits: u32,
    input: Input<'_>,
    out: Output<'_>,
) -> Result<(), Error> {
    wiped::<Products<L>, _>(|| {
        out.write(key.decrypt_bounded(&ciphertext(input)?, prime_bits)?.as_words());
        Ok(())
    })
}
