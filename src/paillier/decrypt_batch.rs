//! Many decryptions, with one more as the check of them all.

use super::{Ciphertext, SecretKey};
use crate::backend::MAX_ENGINE_LANES;
use crate::composite::release;
use crate::ct::{Mask, uint};
use crate::error::{Error, ensure_length};
use crate::modular::{Digits, MAX_TERMS, Montgomery, SquaredModulus, pow_each_squared};
use crate::wipe::{Both, Products, SquaredPowers, in_own_frame, wiped};
use core::array;
use crypto_bigint::{Uint, Word};

/// The ciphertexts whose halves fill the lanes.
const AT_ONCE: usize = MAX_ENGINE_LANES.div_ceil(2);

/// The lowest is always set, so faults in several plaintexts cancel in the check about once in 2^31.
const WEIGHT_BITS: u32 = 32;

impl<const L: usize, const H: usize> SecretKey<L, H> {
    /// [`Self::decrypt`] for each of `ciphertexts`, with one check against faults for them all.
    /// A long slice takes about half the time, and less with AVX-512.
    ///
    /// # Errors
    ///
    /// [`Error::BufferLength`] unless the slices have one length, or the
    /// [errors of a ciphertext](super::PublicKey::check_ciphertexts); `out` is then untouched.
    /// After [`Error::FaultDetected`] it is untouched or all zero.
    ///
    /// ```
    #[doc = include_str!("toy_key.example")]
    /// let (amounts, mut sent) = ([7u8, 0, 42].map(U128::from), [Ciphertext::default(); 3]);
    /// public.encrypt_batch(&amounts, &mut sent, &mut rng)?;
    /// let mut read = [U128::ZERO; 3];
    /// key.decrypt_batch(&sent, &mut read)?;
    /// assert_eq!(read, amounts);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn decrypt_batch(
        &self,
        ciphertexts: &[Ciphertext<L>],
        out: &mut [Uint<L>],
    ) -> Result<(), Error> {
        ensure_length(out.len(), ciphertexts.len())?;
        wiped::<Both<SquaredPowers<L>, Products<L>>, _>(|| {
            in_own_frame(|| self.public_key().check_ciphertexts(ciphertexts))?;
            match (ciphertexts, &mut *out) {
                ([], _) => Ok(()),
                ([only], [plaintext]) => self.plaintext_of(&only.0).map(|found| *plaintext = found),
                _ => {
                    self.decrypt_unchecked(ciphertexts, out);
                    self.check_plaintexts(ciphertexts, out).inspect_err(|_| out.fill(Uint::ZERO))
                }
            }
        })
    }

    #[inline(never)]
    fn decrypt_unchecked(&self, ciphertexts: &[Ciphertext<L>], out: &mut [Uint<L>]) {
        let primes = self.factors.moduli();
        let moduli: [_; 2] = array::from_fn(|half| SquaredModulus::new(primes[half]));
        let orders = self.factors.each_half(|_, prime| prime.predecessor());
        let mut values = [[Digits::ZERO; 2]; AT_ONCE];
        for (ciphertexts, out) in ciphertexts.chunks(AT_ONCE).zip(out.chunks_mut(AT_ONCE)) {
            let values = &mut values[..ciphertexts.len()];
            for (halves, ciphertext) in values.iter_mut().zip(ciphertexts) {
                for (value, squared) in halves.iter_mut().zip(&moduli) {
                    *value = squared.to_montgomery(ciphertext.0.as_flattened());
                }
            }
            pow_each_squared(values.as_flattened_mut(), Uint::<H>::BITS, |lane| {
                (&moduli[lane % 2], &orders[lane % 2])
            });
            for (plaintext, [mod_p, mod_q]) in out.iter_mut().zip(&*values) {
                *plaintext =
                    self.plaintext_from([&moduli[0].to_plain(mod_p), &moduli[1].to_plain(mod_q)]);
            }
        }
    }

    /// A weighted sum of the ciphertexts must decrypt to that of the plaintexts.
    ///
    /// The weights are secret. One fault can scale every lane alike, and a sender who knew the weights could
    /// hide that by plaintexts whose sum is zero.
    #[inline(never)]
    pub(super) fn check_plaintexts(
        &self,
        ciphertexts: &[Ciphertext<L>],
        plaintexts: &[Uint<L>],
    ) -> Result<(), Error> {
        let (n, p) = (self.factors.modulus(), self.factors.moduli()[0]);
        let (mut sum, mut is_reduced) = (Montgomery::ZERO, Mask::TRUE);
        let weighted = in_own_frame(|| {
            let (squared, mut stream) = (self.public_key().squared(), p.one());
            let (mut product, mut bases) = (Digits::PLAIN_ONE, [Digits::ZERO; MAX_TERMS]);
            let mut weights = [Uint::<1>::ZERO; MAX_TERMS];
            for (ciphertexts, plaintexts) in
                ciphertexts.chunks(MAX_TERMS).zip(plaintexts.chunks(MAX_TERMS))
            {
                let bases = &mut bases[..ciphertexts.len()];
                for ((base, weight), (ciphertext, plaintext)) in
                    bases.iter_mut().zip(&mut weights).zip(ciphertexts.iter().zip(plaintexts))
                {
                    stream = p.mul(&stream, &self.factors.q_inverse);
                    let bits: Word =
                        stream.0.as_words()[0] & Word::MAX >> (Word::BITS - WEIGHT_BITS);
                    (*base, *weight) = (squared.enter(&ciphertext.0), Uint::from_word(bits | 1));
                    sum =
                        n.add(&sum, &n.mul(&n.to_montgomery(plaintext), &n.to_montgomery(weight)));
                    is_reduced &= uint::less(plaintext, n.as_uint());
                }
                squared.multiply_powers(&mut product, bases, &weights, WEIGHT_BITS);
            }
            n.join_plain(&product)
        });
        let total = self.plaintext_of(&weighted).map_err(|_| Error::FaultDetected)?;
        release((), uint::equal(&total, &n.to_integer(&sum)) & is_reduced)
    }
}
