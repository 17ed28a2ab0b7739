//! The steps of the coin flip whose path varies.

use crate::inputs::{H, L};
use probes::generators::{noise, script};
use probes::measure;
use quadres::coin_flip::{Alice, Bob};
use quadres::composite::BlumInteger;
use quadres::crypto_bigint::Uint;

/// `Alice::offer` refuses a narrower type.
const SECURE_BITS: u32 = 2048;

#[inline(never)]
pub fn play([p, q]: &[Uint<H>; 2]) {
    let (alice, offer) = if const { Uint::<L>::BITS >= SECURE_BITS } {
        let [p, q] = &[p, q].map(Uint::to_le_bytes);
        // A prime takes eight more draws to confirm.
        let rng = &mut script(p.len(), |draw| match draw {
            0 => Some(&p[..]),
            9 => Some(&q[..]),
            _ => None,
        });
        measure("Alice::offer", || Alice::<L, H>::offer(rng)).unwrap()
    } else {
        Alice::offer_insecure(BlumInteger::<L, H>::from_primes(p, q).unwrap())
    };
    let (bob, challenge) = Bob::challenge_insecure(&offer, &Uint::from_u8(192)).unwrap();
    let (_, answer) = alice.answer(&challenge, &mut noise(5)).unwrap();
    assert!(measure("Bob::claim_vartime", || bob.claim_vartime(&answer)).is_ok());
}
