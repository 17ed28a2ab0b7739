//! The party who tries to learn the factors.

use super::{Answer, Challenge, Claim, Offer, Reveal};
use crate::composite::factor_from_roots_vartime;
use crate::ct::declassify;
use crate::error::{Error, ensure};
use crate::keys::{PublicModulus, Strength};
use crate::primality::is_prime_vartime;
use crate::random::with_source;
use crate::wipe::{Batches, Both, Joined, Powers, Products, wiped};
use core::fmt;
use crypto_bigint::Uint;
use rand_core::TryCryptoRng;
use zeroize::{ZeroizeOnDrop, Zeroizing};

/// The test of the offer, and the draw of a unit.
type ChallengeDepth<const L: usize> = Both<Both<Powers<L>, Batches<L>>, Products<L>>;

/// Bob, after his challenge and before Alice's answer.
///
/// ```
#[doc = include_str!("textbook.example")]
/// assert_eq!(format!("{bob:?}"), "Bob { .. }");
/// # Ok::<(), quadres::Error>(())
/// ```
#[must_use]
pub struct Bob<const L: usize> {
    n: Uint<L>,
    square: Uint<L>,
    x: Zeroizing<Uint<L>>,
}

/// Bob, after conceding and before Alice's proof. The [module's example](super) shows it in use.
#[derive(Debug)]
#[must_use]
pub struct BobConceded<const L: usize> {
    n: Uint<L>,
}

/// What Alice's answer means for Bob. The [module's example](super) shows it in use.
#[derive(Debug)]
#[must_use]
pub enum BobOutcome<const L: usize> {
    /// He factored the modulus.
    Won,
    /// He could not. He has lost once Alice's proof passes.
    Conceded(BobConceded<L>),
}

fn check_offer<const L: usize>(
    Offer(n): &Offer<L>,
    strength: Strength,
) -> Result<PublicModulus<L>, Error> {
    let modulus = PublicModulus::validate_vartime(n, strength)?;
    ensure(!n.bit_vartime(1), Error::NotBlum).map(|()| modulus)
}

impl<const L: usize> Bob<L> {
    /// Checks Alice's modulus as far as that is possible without the factors, and squares a random
    /// unit.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`], [`Error::EvenModulus`], [`Error::SmallFactor`],
    /// [`Error::PerfectPower`], [`Error::PrimeModulus`] or [`Error::NotBlum`] if Alice cheated, or a
    /// `Generator` error.
    ///
    /// ```
    #[doc = include_str!("textbook.example")]
    /// let refused = Bob::challenge(&offer, &mut rng); // n = 43 * 71
    /// assert_eq!(refused.unwrap_err(), quadres::Error::ModulusTooSmall);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn challenge<R: TryCryptoRng + ?Sized>(
        offer: &Offer<L>,
        rng: &mut R,
    ) -> Result<(Self, Challenge<L>), Error> {
        wiped::<ChallengeDepth<L>, _>(|| {
            let modulus = check_offer(offer, Strength::Secure)?;
            // Alice may have hidden a middling factor in n, so the draw is not taken on trust.
            let mut x = Uint::ZERO;
            with_source(rng, |source| modulus.tested_unit(&mut x, source))?;
            Ok(Self::with_secret(&modulus, &x))
        })
    }

    /// [`Self::challenge`] with the caller's `x`, and without the checks of size and small factors,
    /// for tests and teaching.
    ///
    /// # Errors
    ///
    /// [`Error::NotUnit`] if `x` shares a factor with the modulus, or the others of
    /// [`Self::challenge`].
    ///
    /// ```
    #[doc = include_str!("textbook.example")]
    /// let refused = Bob::challenge_insecure(&offer, &U128::from(86u8)); // n = 43 * 71
    /// assert_eq!(refused.unwrap_err(), quadres::Error::NotUnit);
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn challenge_insecure(
        offer: &Offer<L>,
        x: &Uint<L>,
    ) -> Result<(Self, Challenge<L>), Error> {
        wiped::<ChallengeDepth<L>, _>(|| {
            let modulus = check_offer(offer, Strength::Insecure)?;
            // The challenge would show it.
            ensure(declassify(modulus.is_unit(x)), Error::NotUnit)?;
            Ok(Self::with_secret(&modulus, x))
        })
    }

    fn with_secret(modulus: &PublicModulus<L>, x: &Uint<L>) -> (Self, Challenge<L>) {
        let square = modulus.n.mul_integer(x, &modulus.n.to_montgomery(x));
        (Self { n: *modulus.as_uint(), square, x: Zeroizing::new(*x) }, Challenge(square))
    }

    /// Checks Alice's answer and tries to factor the modulus with it. Send her the claim either way.
    ///
    /// It leaks `x`, which is harmless: Alice is bound by her answer.
    ///
    /// # Errors
    ///
    /// [`Error::NotReduced`] or [`Error::NotRoot`] if Alice cheated.
    ///
    /// ```
    #[doc = include_str!("textbook.example")]
    /// // n = 43 * 71 and x = 192. Alice answers 1399, which is 0x0577.
    /// let answer = Answer::decode(b"QRES\x13\x01\x00\x10\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x05\x77")?;
    /// assert!(matches!(bob.claim_vartime(&answer)?.0, BobOutcome::Won));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn claim_vartime(
        self,
        Answer(root): &Answer<L>,
    ) -> Result<(BobOutcome<L>, Claim<L>), Error> {
        wiped::<Both<Joined<L>, Both<Joined<L>, Products<L>>>, _>(|| {
            let n = self.n.to_nz_vartime().ok_or(Error::ZeroModulus)?;
            ensure(*root < self.n, Error::NotReduced)?;
            ensure(root.mul_mod_vartime(root, &n) == self.square, Error::NotRoot)?;
            Ok(match factor_from_roots_vartime(&n, &self.x, root)? {
                Some((factor, _)) => (BobOutcome::Won, Claim(factor)),
                None => (BobOutcome::Conceded(BobConceded { n: self.n }), Claim(Uint::ZERO)),
            })
        })
    }
}

impl<const L: usize> BobConceded<L> {
    /// Checks that the modulus was a Blum integer. If so, Alice has won.
    ///
    /// # Errors
    ///
    /// [`Error::WrongFactors`], [`Error::NotPrime`] or [`Error::NotBlum`] if Alice cheated.
    ///
    /// ```
    #[doc = include_str!("textbook.example")]
    /// let (alice, answer) = alice.answer(&challenge, &mut rng)?;
    /// if let (BobOutcome::Conceded(bob), claim) = bob.claim_vartime(&answer)? {
    ///     let AliceOutcome::Won(reveal) = alice.settle(&claim)? else { unreachable!() };
    ///     assert_eq!(bob.verify(&reveal), Ok(()));
    /// }
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn verify(self, Reveal(p): &Reveal<L>) -> Result<(), Error> {
        let (q, remainder) = self.n.div_rem_vartime(&p.to_nz_vartime().ok_or(Error::WrongFactors)?);
        ensure(
            remainder.is_zero_vartime() && *p != Uint::ONE && q != Uint::ONE,
            Error::WrongFactors,
        )?;
        // They are distinct, since the modulus is no square.
        ensure(is_prime_vartime(p) && is_prime_vartime(&q), Error::NotPrime)?;
        ensure(p.bit_vartime(1) && q.bit_vartime(1), Error::NotBlum)
    }
}

impl<const L: usize> ZeroizeOnDrop for Bob<L> {}

impl<const L: usize> fmt::Debug for Bob<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Bob").finish_non_exhaustive()
    }
}
