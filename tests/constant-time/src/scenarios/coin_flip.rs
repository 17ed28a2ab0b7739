//! The coin flip, as long as either party holds a secret.

use super::{CALLER_BYTES, SECURE_BITS};
use crate::probe::{Probe, listed};
use crate::secrecy;
use quadres::coin_flip::{Alice, AliceOutcome, Bob, Claim};
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::Uint;
use quadres::{Error, with_wiped_stack};

/// The length of a message of 8192 bits.
const MAX_ENCODED_LEN: usize = 8 + 1024;

/// A factor of 0 concedes.
fn claim_of<const L: usize>(factor: &Uint<L>) -> Claim<L> {
    let mut bytes = [0; MAX_ENCODED_LEN];
    bytes[..6].copy_from_slice(b"QRES\x14\x01");
    bytes[6..8].copy_from_slice(&(Uint::<L>::BYTES as u16).to_be_bytes());
    bytes[8..Claim::<L>::ENCODED_LEN].copy_from_slice(factor.to_be_bytes().as_ref());
    Claim::decode(&bytes[..Claim::<L>::ENCODED_LEN]).unwrap()
}

pub fn play<const L: usize, const H: usize>(probe: &mut Probe) {
    let [p, q] = probe.variant.blum_primes::<H>().map(|prime| probe.secret(prime));
    let n = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
    let start = || Alice::offer_insecure(n.clone());
    let given = n.clone();
    let (alice, offer) =
        probe.watch(listed("Alice::offer_insecure"), |_| Alice::offer_insecure(given));
    let offer = probe.publish(offer);

    // Bob checks the offer in variable time, so his steps are the same only for the same offer.
    let x = probe.odd::<L>();
    let (bob, challenge) = probe
        .watch(listed("Bob::challenge"), |rng| match Uint::<L>::BITS {
            ..SECURE_BITS => Bob::challenge_insecure(&offer, &x),
            _ => Bob::challenge(&offer, rng),
        })
        .unwrap();
    let challenge = probe.publish(challenge);
    let (dropped, sent) = Bob::challenge_insecure(&offer, &x).unwrap();
    let _ = probe.publish(sent);
    probe.watch_drop("drop(Bob)", dropped);
    probe.watch_drop("drop(Alice)", start().0);

    let (alice, answer) =
        probe.watch(listed("Alice::answer"), |rng| alice.answer(&challenge, rng)).unwrap();
    let answer = probe.reveal(answer);
    // The claim runs in variable time, so only what it leaves behind is checked.
    if !secrecy::is_tracked() {
        let claim = listed("Bob::claim_vartime");
        assert!(probe.watch(claim, |_| bob.claim_vartime(&answer)).is_ok());
    }
    let claim = claim_of(&Uint::ZERO);
    let outcome = probe.watch(listed("AliceAnswered::settle"), |_| alice.settle(&claim));
    assert!(matches!(outcome, Ok(AliceOutcome::Won(_))));

    let mut rng = probe.generator();
    let mut answered = || start().0.answer(&challenge, &mut rng).unwrap().0;
    let factor: Uint<L> = probe.variant.blum_primes::<H>()[1].resize();
    for (factor, expected) in [(factor, Ok(true)), (Uint::ONE, Err(Error::WrongFactors))] {
        let (alice, claim) = (answered(), claim_of(&factor));
        let outcome =
            probe.watch(listed("AliceAnswered::settle(factor)"), |_| alice.settle(&claim));
        assert_eq!(outcome.map(|outcome| matches!(outcome, AliceOutcome::Lost)), expected);
    }
    probe.watch_drop("drop(AliceAnswered)", answered());
    let answer = probe.watch(listed("with_wiped_stack(Alice)"), |rng| {
        with_wiped_stack::<CALLER_BYTES, _>(|| Some(start().0.answer(&challenge, rng).ok()?.1))
    });
    assert!(answer.is_some());

    if Uint::<L>::BITS == SECURE_BITS {
        let started = probe.watch(listed("Alice::offer"), Alice::<L, H>::offer);
        let _ = probe.publish(started.unwrap().1);
    }
}
