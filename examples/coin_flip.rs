//! Alice and Bob flip a coin at 2048 bits, each in a thread, with only bytes between them.
//!
//!     cargo run --release --example coin_flip
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres", features = ["getrandom"] }

use quadres::SysRng;
use quadres::coin_flip::{
    Alice2048, AliceOutcome, Answer, Bob, BobOutcome, Challenge, Claim, Offer, Reveal,
};
use quadres::crypto_bigint::U2048;
use std::sync::mpsc::{Receiver, Sender, channel};

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// All five messages have this length.
const LENGTH: usize = Offer::<{ U2048::LIMBS }>::ENCODED_LEN;

/// Stands in for an authenticated connection.
struct Link {
    outgoing: Sender<[u8; LENGTH]>,
    incoming: Receiver<[u8; LENGTH]>,
}

impl Link {
    fn send(
        &self,
        what: &str,
        encode: impl FnOnce(&mut [u8]) -> Result<(), quadres::Error>,
    ) -> Result<(), Failure> {
        let mut bytes = [0; LENGTH];
        encode(&mut bytes)?;
        println!("{what} ({LENGTH} bytes)");
        Ok(self.outgoing.send(bytes)?)
    }

    fn receive(&self) -> Result<[u8; LENGTH], Failure> {
        self.incoming.recv().map_err(|_| "the other party stopped, and so loses".into())
    }
}

/// Returns whether Alice won.
fn play_alice(link: Link) -> Result<bool, Failure> {
    let (alice, offer) = Alice2048::offer(&mut SysRng)?;
    link.send("Alice offers a fresh Blum integer", |out| offer.encode(out))?;
    let (alice, answer) = alice.answer(&Challenge::decode(&link.receive()?)?, &mut SysRng)?;
    link.send("Alice answers with one of the four roots", |out| answer.encode(out))?;
    match alice.settle(&Claim::decode(&link.receive()?)?)? {
        AliceOutcome::Won(reveal) => {
            link.send("Alice reveals her primes", |out| reveal.encode(out)).map(|()| true)
        }
        AliceOutcome::Lost => Ok(false),
    }
}

/// Returns whether Bob won.
fn play_bob(link: Link) -> Result<bool, Failure> {
    let offer = Offer::<{ U2048::LIMBS }>::decode(&link.receive()?)?;
    let (bob, challenge) = Bob::challenge(&offer, &mut SysRng)?;
    link.send("Bob sends the square of a secret", |out| challenge.encode(out))?;
    match bob.claim_vartime(&Answer::decode(&link.receive()?)?)? {
        (BobOutcome::Won, claim) => {
            link.send("Bob shows a factor", |out| claim.encode(out)).map(|()| true)
        }
        (BobOutcome::Conceded(bob), claim) => {
            link.send("Bob concedes", |out| claim.encode(out))?;
            bob.verify(&Reveal::decode(&link.receive()?)?)?;
            Ok(false)
        }
    }
}

fn main() -> Result<(), Failure> {
    let ((to_bob, from_alice), (to_alice, from_bob)) = (channel(), channel());
    let alice = std::thread::spawn(|| play_alice(Link { outgoing: to_bob, incoming: from_bob }));
    let bob_won = play_bob(Link { outgoing: to_alice, incoming: from_alice });
    match (alice.join().map_err(|_| "Alice's thread panicked")??, bob_won?) {
        (true, false) => println!("Alice wins."),
        (false, true) => println!("Bob wins."),
        _ => return Err("the parties disagree".into()),
    }
    Ok(())
}
