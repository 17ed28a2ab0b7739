//! Flipping a coin with someone you do not trust, by Blum's square-root protocol.
//!
//! | Step | Call | Message |
//! |---|---|---|
//! | Alice makes a fresh Blum integer `n` | [`Alice::offer`] | [`Offer`] |
//! | Bob squares a secret `x` | [`Bob::challenge`] | [`Challenge`] |
//! | Alice picks one of the four roots at random | [`Alice::answer`] | [`Answer`] |
//! | If it is neither `x` nor `-x`, Bob factors `n` and wins; else he concedes | [`Bob::claim_vartime`] | [`Claim`] |
//! | Alice checks his factor, or shows her primes | [`AliceAnswered::settle`] | [`Reveal`] |
//! | Bob checks that he had an even chance | [`BobConceded::verify`] | |
//!
//! Each call consumes its state, so no step can be skipped, repeated or reordered. An error ends
//! the run. A `Generator` error or a detected fault is one's own; any other means that the other party
//! cheated. Alice's primes and
//! Bob's `x` are handled in constant time until the result is known, and are wiped on drop.
//!
//! ```
//! use quadres::coin_flip::{Alice2048, AliceOutcome, Bob, BobOutcome};
//! # let mut rng = quadres::SysRng;
//!
//! let (alice, offer) = Alice2048::offer(&mut rng)?;
//! let (bob, challenge) = Bob::challenge(&offer, &mut rng)?;
//! let (alice, answer) = alice.answer(&challenge, &mut rng)?;
//! let (bob, claim) = bob.claim_vartime(&answer)?;
//! match (alice.settle(&claim)?, bob) {
//!     (AliceOutcome::Lost, BobOutcome::Won) => println!("Bob wins"),
//!     (AliceOutcome::Won(reveal), BobOutcome::Conceded(bob)) => {
//!         bob.verify(&reveal)?;
//!         println!("Alice wins");
//!     }
//!     _ => unreachable!("honest parties agree"),
//! }
//! # Ok::<(), quadres::Error>(())
//! ```
//!
//! A state cannot be used twice:
//!
//! ```compile_fail,E0382
//! # use quadres::coin_flip::{Alice2048, Bob};
//! # let mut rng = quadres::SysRng;
//! # let (alice, offer) = Alice2048::offer(&mut rng).unwrap();
//! # let (_, challenge) = Bob::challenge(&offer, &mut rng).unwrap();
//! let first = alice.answer(&challenge, &mut rng);
//! let second = alice.answer(&challenge, &mut rng);
//! ```
//!
//! # What it cannot prevent
//!
//! - **Walking away.** Bob learns the result first, and either party can stop. Agree beforehand that
//!   whoever stops or is caught cheating loses, and never restart a run.
//! - **Losing on purpose.** Bob can concede although he could factor `n`. The coin is fair only
//!   when both want to win, so it is no source of shared randomness.
//! - **An impostor.** Messages are not authenticated, and a transcript proves nothing to others.
//! - **Reuse of `n`.** Every finished run makes the factors public. Never use them for anything
//!   else, such as a Goldwasser–Micali key.

mod alice;
mod bob;
mod messages;
#[cfg(feature = "serde")]
mod serde;

pub use alice::{Alice, AliceAnswered, AliceOutcome};
pub use bob::{Bob, BobConceded, BobOutcome};
pub use messages::{Answer, Challenge, Claim, Offer, Reveal};

use crypto_bigint::{U1024, U2048};

/// [`Alice`] with a 2048-bit modulus.
pub type Alice2048 = Alice<{ U2048::LIMBS }, { U1024::LIMBS }>;
