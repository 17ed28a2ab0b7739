//! Valid moduli, primes and toy keys from a fuzzer's bytes.
//!
//! Any bytes give a value, even none, and the same bytes give the same value on every back end.
//! Nothing here is constant time or fit to be a secret.

use crate::composite::{BlumInteger, Congruence, Semiprime, Strength};
use crate::gm::{Ciphertext, PublicKey, SecretKey};
use crate::modular::Modulus;
use crate::paillier;
use crate::primality::is_prime_vartime;
use crate::prime::{Prime, SecretPrime};
use crate::symbol::{Symbol, jacobi_of_odd};
use crate::widths::LimbCounts;
use arbitrary::{Arbitrary, Error, Result, Unstructured};
use crypto_bigint::{Uint, Word};

/// A search for a longer prime would take most of a fuzzer's time.
const MAX_PRIME_BITS: u32 = 256;
const MAX_FACTOR_BITS: u32 = 64;

/// An integer below `2^max_bits`. Its length is chosen first, and its limbs are often all ones or
/// zero, which is where carries go wrong.
fn integer<const L: usize>(bytes: &mut Unstructured<'_>, max_bits: u32) -> Result<Uint<L>> {
    let max_bits = max_bits.min(Uint::<L>::BITS);
    let bits = if bytes.arbitrary()? { bytes.int_in_range(1..=max_bits)? } else { max_bits };
    let mut value = Uint::<L>::ZERO;
    for word in value.as_mut_words().iter_mut().take(bits.div_ceil(Word::BITS) as usize) {
        *word = match bytes.int_in_range(0..=3u8)? {
            0 => 0,
            1 => Word::MAX,
            _ => bytes.arbitrary()?,
        };
    }
    Ok(value.rem2k_vartime(bits))
}

/// The greatest prime `2^twos t + 1`, with an odd `t`, up to about a chosen integer, or else 3.
/// `taken` is skipped, and if that is 3 then 7 stands in.
fn prime<const L: usize>(
    bytes: &mut Unstructured<'_>,
    max_bits: u32,
    twos: u32,
    taken: &Uint<L>,
) -> Result<Uint<L>> {
    let odd_part = integer::<L>(bytes, max_bits.min(Uint::<L>::BITS) - twos)? | Uint::ONE;
    let next = |t: &Uint<L>| (*t > Uint::ONE).then(|| t.wrapping_sub(&Uint::from_u8(2)));
    core::iter::successors(Some(odd_part), next)
        .map(|t| t.unbounded_shl_vartime(twos) | Uint::ONE)
        .chain([3, 7].map(Uint::from_u8))
        .find(|n| n != taken && is_prime_vartime(n))
        .ok_or(Error::IncorrectFormat)
}

/// [`prime`], of any 2-adicity.
fn any_prime<const L: usize>(
    bytes: &mut Unstructured<'_>,
    max_bits: u32,
    taken: &Uint<L>,
) -> Result<Uint<L>> {
    let max_twos = if bytes.arbitrary()? { max_bits.min(Uint::<L>::BITS) - 1 } else { 4 };
    let twos = bytes.int_in_range(1..=max_twos)?;
    prime(bytes, max_bits, twos, taken)
}

/// Two distinct primes below `2^max_bits`.
fn factors<const L: usize>(bytes: &mut Unstructured<'_>, max_bits: u32) -> Result<[Uint<L>; 2]> {
    let p = any_prime(bytes, max_bits, &Uint::ZERO)?;
    Ok([p, any_prime(bytes, max_bits, &p)?])
}

/// The first number from `start` up, wrapping, that is a non-residue modulo each of the distinct
/// `primes`. More than a ninth of all numbers are, for one prime or two.
fn non_residue<const L: usize>(start: Uint<L>, primes: &[Uint<L>]) -> Result<Uint<L>> {
    (0..=u16::MAX)
        .map(|offset| start.wrapping_add(&Uint::from_u16(offset)))
        .find(|y| primes.iter().all(|p| jacobi_of_odd(y, p) == Symbol::MINUS_ONE))
        .ok_or(Error::IncorrectFormat)
}

/// Takes an odd prime.
fn secret<const L: usize>(p: &Uint<L>) -> Result<SecretPrime<L>> {
    let modulus = Modulus::from_odd(p);
    let bound = modulus.predecessor().trailing_zeros_vartime();
    let non_residue = modulus.to_montgomery(&non_residue(Uint::ONE, &[*p])?);
    Ok(SecretPrime::with_non_residue(modulus, bound, &non_residue))
}

/// The values made here are valid, so no constructor refuses them.
fn valid<T>(result: core::result::Result<T, crate::error::Error>) -> Result<T> {
    debug_assert!(result.is_ok());
    result.map_err(|_| Error::IncorrectFormat)
}

/// -1, 0 or 1. Needs the `arbitrary` feature.
///
/// ```
/// let symbol: quadres::Symbol = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert!((-1..=1).contains(&symbol.to_i8()));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl Arbitrary<'_> for Symbol {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        bytes.choose(&[Self::ZERO, Self::ONE, Self::MINUS_ONE]).copied()
    }
}

/// Any odd modulus from 1, often narrow or with limbs of all ones or zero. Needs the `arbitrary`
/// feature.
///
/// ```
/// let n: quadres::Modulus<4> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert!(n.as_uint().bit_vartime(0));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for Modulus<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        Ok(Self::from_odd(&(integer(bytes, Uint::<L>::BITS)? | Uint::ONE)))
    }
}

/// An odd prime of at most 256 bits, often of high 2-adicity. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::{Prime, crypto_bigint::Uint};
/// let p: Prime<2> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert_eq!(p.sqrt(&Uint::ONE).unwrap(), Uint::ONE);
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for Prime<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        valid(Self::from_tested_vartime(&any_prime(bytes, MAX_PRIME_BITS, &Uint::ZERO)?))
    }
}

/// As for [`Prime`], with its 2-adicity as its bound. Making it leaks it. Needs the `arbitrary`
/// feature.
///
/// ```
/// # use quadres::{SecretPrime, primality::is_prime};
/// let p: SecretPrime<2> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert!(is_prime(p.modulus().as_uint()));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for SecretPrime<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        secret(&any_prime(bytes, MAX_PRIME_BITS, &Uint::ZERO)?)
    }
}

/// A class with any modulus from 1. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::composite::Congruence;
/// let class: Congruence<2> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert!(class.remainder() < class.modulus());
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for Congruence<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let modulus = integer(bytes, Uint::<L>::BITS)?.max(Uint::ONE);
        valid(Self::new_vartime(&integer(bytes, Uint::<L>::BITS)?, &modulus))
    }
}

/// A product of two distinct odd primes of at most 64 bits. Making it leaks it. Needs the
/// `arbitrary` feature.
///
/// ```
/// # use quadres::composite::Semiprime;
/// let n: Semiprime<2, 1> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert!(*n.phi() < *n.modulus().as_uint());
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize, const H: usize> Arbitrary<'_> for Semiprime<L, H> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        let [p, q] = factors(bytes, MAX_FACTOR_BITS)?;
        valid(Self::from_primes(secret(&p)?, secret(&q)?))
    }
}

/// As for [`Semiprime`], with primes that are 3 modulo 4. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::{composite::BlumInteger, crypto_bigint::Uint};
/// let n: BlumInteger<2, 1> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert_eq!(n.principal_root(&Uint::ONE).unwrap().unwrap(), Uint::ONE);
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize, const H: usize> Arbitrary<'_> for BlumInteger<L, H> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        let p = prime(bytes, MAX_FACTOR_BITS, 1, &Uint::ZERO)?;
        valid(Self::from_primes(&p, &prime(bytes, MAX_FACTOR_BITS, 1, &p)?))
    }
}

/// An insecure key with primes of at most 64 bits and any `y`, whatever the width of the type. Only
/// [`SecretKey::decode_insecure`] reads its encoding. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::gm::{Ciphertext, SecretKey};
/// let key: SecretKey<2, 1> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// let one = Ciphertext::from_uint(*key.public_key().y());
/// assert!(bool::from(key.decrypt_bit(&one).unwrap()));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize, const H: usize> Arbitrary<'_> for SecretKey<L, H> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        let [p, q] = factors::<H>(bytes, MAX_FACTOR_BITS)?;
        let y = non_residue(integer(bytes, 2 * MAX_FACTOR_BITS)?, &[p.resize(), q.resize()])?;
        valid(Self::validate([&p, &q], &y, Strength::Insecure, |_| Ok(())))
    }
}

/// An insecure key, as for [`SecretKey`]. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::gm::PublicKey;
/// let key: PublicKey<2> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert_eq!(PublicKey::new_insecure(key.n(), key.y()).as_ref(), Ok(&key));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for PublicKey<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let [p, q] = factors::<L>(bytes, MAX_FACTOR_BITS.min(Uint::<L>::BITS / 2))?;
        let y = non_residue(integer(bytes, 2 * MAX_FACTOR_BITS)?, &[p, q])?;
        valid(Self::new_insecure(&p.wrapping_mul(&q), &y))
    }
}

/// Any integer, as a stranger might send it, so a key may refuse it. For valid ciphertexts, encrypt
/// arbitrary bits. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::gm::{Ciphertext, SecretKey};
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes");
/// let (key, ciphertext): (SecretKey<2, 1>, Ciphertext<2>) = bytes.arbitrary()?;
/// let refusal = key.public_key().check_ciphertexts(&[ciphertext]).err();
/// assert_eq!(key.decrypt_bit(&ciphertext).err(), refusal);
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for Ciphertext<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        integer(bytes, Uint::<L>::BITS).map(Self::from_uint)
    }
}

/// Two distinct primes below `2^max_bits`, neither of which divides the other less 1.
fn paillier_factors<const L: usize>(
    bytes: &mut Unstructured<'_>,
    max_bits: u32,
) -> Result<[Uint<L>; 2]> {
    let [p, q] = factors::<L>(bytes, max_bits)?;
    let divides =
        |a: &Uint<L>, b: &Uint<L>| a.gcd_vartime(&b.wrapping_sub(&Uint::ONE)) != Uint::ONE;
    Ok(if divides(&p, &q) || divides(&q, &p) { [7, 11].map(Uint::from_u8) } else { [p, q] })
}

/// An insecure key with primes of at most 64 bits, whatever the width of the type. Only
/// [`paillier::SecretKey::decode_insecure`] reads its encoding. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::{crypto_bigint::Uint, paillier::SecretKey};
/// let key: SecretKey<2, 1> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// let ciphertext = key.encrypt_with_randomness(&Uint::ONE, &Uint::ONE).unwrap();
/// assert_eq!(key.decrypt(&ciphertext), Ok(Uint::ONE));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize, const H: usize> Arbitrary<'_> for paillier::SecretKey<L, H> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let () = LimbCounts::<L, H>::MUST_FIT;
        let [p, q] = paillier_factors::<H>(bytes, MAX_FACTOR_BITS)?;
        valid(Self::validate([&p, &q], Strength::Insecure, |_| Ok(())))
    }
}

/// An insecure key, as for [`paillier::SecretKey`]. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::paillier::PublicKey;
/// let key: PublicKey<2> = arbitrary::Unstructured::new(b"any bytes").arbitrary()?;
/// assert_eq!(PublicKey::new_insecure(key.n()).as_ref(), Ok(&key));
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for paillier::PublicKey<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let [p, q] = paillier_factors::<L>(bytes, MAX_FACTOR_BITS.min(Uint::<L>::BITS / 2))?;
        valid(Self::new_insecure(&p.wrapping_mul(&q)))
    }
}

/// Any integer, as a stranger might send it, so a key may refuse it. For valid ciphertexts, encrypt
/// arbitrary numbers. Needs the `arbitrary` feature.
///
/// ```
/// # use quadres::paillier::{Ciphertext, SecretKey};
/// let mut bytes = arbitrary::Unstructured::new(b"any bytes");
/// let (key, ciphertext): (SecretKey<2, 1>, Ciphertext<2>) = bytes.arbitrary()?;
/// let refusal = key.public_key().check_ciphertexts(&[ciphertext]).err();
/// assert_eq!(key.decrypt(&ciphertext).err(), refusal);
/// # Ok::<(), arbitrary::Error>(())
/// ```
impl<const L: usize> Arbitrary<'_> for paillier::Ciphertext<L> {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        let low = integer::<L>(bytes, Uint::<L>::BITS)?;
        let high = if bytes.arbitrary()? { integer(bytes, Uint::<L>::BITS)? } else { Uint::ZERO };
        Ok(Self([low, high].map(Uint::to_words)))
    }
}
