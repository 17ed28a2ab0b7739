//! The microcontrollers' generators, adapted to a search that tests two candidates at once.

#[path = "../../../bare-metal/probes/src/generators.rs"]
mod one_lane;

pub use one_lane::{noise, opening};

use crate::width::BITS;
use quadres::rand_core::{Rng, TryCryptoRng};
use std::sync::OnceLock;

/// Whether SIMD128 takes the sweep's primes in pairs.
const HAS_TWO_LANES: bool = cfg!(target_feature = "simd128") && BITS / 2 >= 448;

/// Candidates for the second lane, which pass the sieve.
static PARTNERS: OnceLock<[Vec<u8>; 2]> = OnceLock::new();

pub(crate) fn prepare() {
    let mut rng = noise(7);
    let partner = |()| loop {
        let mut bytes: Vec<u8> = vec![0; BITS as usize / 16];
        rng.fill_bytes(&mut bytes);
        bytes[0] |= 3;
        *bytes.last_mut().unwrap() |= 0xc0;
        let remainder =
            |d: u32| bytes.iter().rfold(0, |rest, &byte| (rest << 8 | u32::from(byte)) % d);
        if (3..1 << 16).step_by(2).all(|divisor| remainder(divisor) != 0) {
            return bytes;
        }
    };
    PARTNERS.set([(); 2].map(partner)).unwrap();
}

/// A script that leads to primes has them at draws 0 and 9. Each is then followed by a partner, so
/// that the later draws keep their parts.
pub fn script<'a>(len: usize, scripted: impl Fn(u32) -> Option<&'a [u8]>) -> impl TryCryptoRng {
    let partners = PARTNERS.get().filter(|_| HAS_TWO_LANES && scripted(9).is_some());
    one_lane::script(len, move |draw| match (partners, draw) {
        (None, _) | (_, 0) => scripted(draw),
        (Some([first, _]), 1) => Some(first.as_slice()),
        (Some(_), 2..=10) => scripted(draw - 1),
        (Some([_, second]), 11) => Some(second.as_slice()),
        (Some(_), _) => scripted(draw - 2),
    })
}
