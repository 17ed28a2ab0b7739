//! Secret keys through serde, with formats that do not look at the bytes.

use super::raw_format::Raw;
use crate::probe::{Probe, listed};
use crate::shared::gm::import;
use quadres::gm::SecretKey2048;
use quadres::paillier;
use serde_core::{Deserialize, Serialize};
use std::fmt::{self, Write};

pub fn play(probe: &mut Probe) {
    let key: SecretKey2048 = import(probe, 1);
    let bytes = key.encode_to_vec();
    let bytes: [u8; SecretKey2048::ENCODED_LEN] = bytes[..].try_into().unwrap();
    let read =
        probe.watch(listed("SecretKey::deserialize"), |_| SecretKey2048::deserialize(Raw(&bytes)));
    assert_eq!(probe.reveal(*read.unwrap().public_key().n()), probe.reveal(*key.public_key().n()));

    // A formatter is a text format. Only its own frames lie above the library's.
    let mut text = String::with_capacity(2 * bytes.len());
    let shown = fmt::from_fn(|formatter| key.serialize(formatter));
    probe.watch(listed("SecretKey::serialize"), |_| write!(text, "{shown}")).unwrap();
    assert_eq!(text.len(), 2 * bytes.len());
}

pub fn paillier(probe: &mut Probe) {
    let key: paillier::SecretKey2048 = crate::shared::paillier::import(probe);
    let mut bytes = [0; paillier::SecretKey2048::ENCODED_LEN];
    key.encode(&mut bytes).unwrap();
    let read = probe.watch(listed("paillier::SecretKey::deserialize"), |_| {
        paillier::SecretKey2048::deserialize(Raw(&bytes))
    });
    assert_eq!(probe.reveal(*read.unwrap().primes()[0]), probe.reveal(*key.primes()[0]));

    let mut text = String::with_capacity(2 * bytes.len());
    let shown = fmt::from_fn(|formatter| key.serialize(formatter));
    probe.watch(listed("paillier::SecretKey::serialize"), |_| write!(text, "{shown}")).unwrap();
    assert_eq!(text.len(), 2 * bytes.len());
}

/// The error then depends on the header, so each of its bytes is wrong in turn.
pub fn too_long(probe: &mut Probe) {
    for (kind, place) in
        [0x02, 0x22].into_iter().flat_map(|kind| (0..9).map(move |place| (kind, place)))
    {
        let mut bytes: [u8; 1024] = probe.secret([0; _]);
        bytes[..9].copy_from_slice(&[b'Q', b'R', b'E', b'S', kind, 1, 1, 0, 0]);
        bytes[place] ^= 0x40;
        let refused = probe.watch(listed("SecretKey::deserialize(too-long)"), |_| {
            SecretKey2048::deserialize(Raw(&bytes)).is_err()
                && paillier::SecretKey2048::deserialize(Raw(&bytes)).is_err()
        });
        assert!(refused);
    }
}
