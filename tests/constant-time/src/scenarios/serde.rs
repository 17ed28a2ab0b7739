//! Secret keys through serde, with formats that do not look at the bytes.

use super::raw_format::Raw;
use crate::probe::{Probe, listed};
use crate::shared::gm::import;
use quadres::crypto_bigint::{U1024, U2048};
use quadres::gm::SecretKey2048;
use quadres::paillier;
use quadres::ring_pedersen::SecretParameters2048;
use serde_core::{Deserialize, Serialize};
use std::fmt::{self, Write};
use std::hint::black_box;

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

/// Two for each of two variants.
const SAFE_PRIMES: [&str; 4] = [
    "df91180753f1562bfc528ccf92748f8c4ff28199b70f7d6737a7f520f8768c05a90e242555fa7eb7cbddd2ad6445f711\
     12f18cbb5cf823ee0fc20867adf12c743db27ae8930aee40339b28ae0793655974222dd0e1936078e724ef6b89c83966\
     eacd5840cd6ac697cf34ee552911afa0177d44be424899ca121b56af1eacbfbb",
    "ece77a4ea40afd3671a9701c44261673a5b33d685bc7b45e9592c671d6db9c280b55cf98c7941441adb67cb4c82bf2aa\
     b07cb4a1e8ceeddc61037271a72ff372c29fbf4ef45ab6c0f62929191a3b855bfba6bfd6940e9aaf896f764bf345aca5\
     388929e9509d49a6d10a39f8e2ec8e26f577a579fa4d05d86ff03a55bd8340e7",
    "fcfce4ec1b8298a0c3873fad53a40fc4aa7a6918888741f87173c0cfd54aff3d19a21b408ef0ad3849fe5ac1fe944a0e\
     cb8fff8e8711936a0491c2c1336d49106ee3b88c20cc1528bf28bcee85100ceb6be52ab4017de4411c2ef806b65c4623\
     6cb9a88ad2991c29f5631a6931bd2115cdb0dc43f40ebed509e378fd2728f947",
    "df23204d01225acdafcdb4da98fc5c3d6394f2777a38afb10492cbba086aa954a875b38ba0b1b3eaa419273c0b242ddd\
     cfa0b49084b63e46ad45ec4fe1ed158db396256c1d2436c50b34b8f8fa2ffe1980acb850a9b6dcb9914919e943668561\
     cbcf2af11c4fce0b78142c0e5dc44a2c5e5aeda83d0af2ad4139e5db3e0b85eb",
];

pub fn ring_pedersen(probe: &mut Probe) {
    let [p, q] =
        [0, 1].map(|half| U1024::from_be_hex(SAFE_PRIMES[probe.variant as usize % 2 * 2 + half]));
    let (root, lambda): (U2048, U2048) =
        (probe.integer::<1>().resize(), probe.integer().shr_vartime(4));
    let t: U2048 = (root | U2048::from_u8(2)).wrapping_square();
    let fields = [
        &p.to_be_bytes()[..],
        &q.to_be_bytes(),
        &t.to_be_bytes(),
        &(lambda | U2048::from_u8(2)).to_be_bytes(),
    ];
    let mut bytes = [0; SecretParameters2048::ENCODED_LEN];
    bytes[8..]
        .iter_mut()
        .zip(fields.into_iter().flatten())
        .for_each(|(byte, field)| *byte = *field);
    bytes = probe.secret(bytes);
    bytes[..8].copy_from_slice(black_box(b"QRES\x42\x02\x01\x00"));
    let own = probe.watch(listed("SecretParameters::deserialize"), |_| {
        SecretParameters2048::deserialize(Raw(&bytes))
    });
    let own = own.unwrap();

    let mut text = String::with_capacity(2 * bytes.len());
    let shown = fmt::from_fn(|formatter| own.serialize(formatter));
    probe.watch(listed("SecretParameters::serialize"), |_| write!(text, "{shown}")).unwrap();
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
