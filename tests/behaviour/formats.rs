//! The byte formats. The files in `tests/golden/v1` are frozen: every release must read them.

use crate::support::*;
use quadres::Error;
use quadres::encoding::{Header, Kind};
use quadres::gm::*;

const PUBLIC: &[u8] = include_bytes!("../golden/v1/public-key-2048.bin");
const SECRET: &[u8] = include_bytes!("../golden/v1/secret-key-2048.bin");
const CIPHERTEXTS: &[u8] = include_bytes!("../golden/v1/ciphertexts-2048.bin");
const TOY_PUBLIC: &[u8] = include_bytes!("../golden/v1/public-key-toy.bin");
const TOY_SECRET: &[u8] = include_bytes!("../golden/v1/secret-key-toy.bin");
const TOY_CIPHERTEXTS: &[u8] = include_bytes!("../golden/v1/ciphertexts-toy.bin");

fn written(length: usize, encode: impl FnOnce(&mut [u8]) -> Result<(), Error>) -> Vec<u8> {
    let mut bytes = vec![0xaa; length];
    encode(&mut bytes).unwrap();
    bytes
}

fn read_ciphertexts<const L: usize>(bytes: &[u8]) -> Result<Vec<Ciphertext<L>>, Error> {
    let mut ciphertexts = vec![Ciphertext::default(); Ciphertext::<L>::decoded_count(bytes)?];
    Ciphertext::decode_slice(bytes, &mut ciphertexts).map(|()| ciphertexts)
}

fn check_golden<const L: usize, const H: usize>(
    secret: SecretKey<L, H>,
    public: PublicKey<L>,
    files: [&[u8]; 3],
) {
    let ciphertexts = read_ciphertexts(files[2]).unwrap();
    assert_eq!((secret.public_key(), decrypt(&secret, &ciphertexts)), (&public, b"v1".to_vec()));
    assert_eq!(written(SecretKey::<L, H>::ENCODED_LEN, |out| secret.encode(out)), files[0]);
    assert_eq!(written(PublicKey::<L>::ENCODED_LEN, |out| public.encode(out)), files[1]);
    assert_eq!(
        written(Ciphertext::<L>::encoded_len(16), |out| Ciphertext::encode_slice(
            &ciphertexts,
            out
        )),
        files[2]
    );
}

#[test]
fn version_one_opens_and_is_written_back_unchanged() {
    check_golden(
        SecretKey2048::decode(SECRET).unwrap(),
        PublicKey::decode(PUBLIC).unwrap(),
        [SECRET, PUBLIC, CIPHERTEXTS],
    );
}

#[test]
fn a_generated_key_survives_storage() {
    let stored =
        SecretKey2048::decode(&written(SecretKey2048::ENCODED_LEN, |out| KEY.encode(out))).unwrap();
    assert_eq!(decrypt(&stored, &encrypt(KEY.public_key(), b"ok", &mut rng(0))), b"ok");
}

#[test]
fn a_damaged_secret_key_is_refused() {
    for place in [8, 100, 135, 136, 263] {
        let mut bytes = SECRET.to_vec();
        bytes[place] ^= 0x10;
        assert_eq!(SecretKey2048::decode(&bytes).unwrap_err(), Error::NotPrime, "{place}");
    }
    assert_eq!(
        SecretKey4096::decode(SECRET).unwrap_err(),
        Error::WrongWidth { expected: 4096, actual: 2048 }
    );
}

#[cfg(feature = "alloc")]
#[test]
fn vectors() {
    let key = SecretKey2048::decode(SECRET).unwrap();
    let ciphertexts = Ciphertext::decode_slice_to_vec(CIPHERTEXTS).unwrap();
    assert_eq!(*key.decrypt_to_vec(&ciphertexts).unwrap(), b"v1");
    assert_eq!(key.decrypt_to_vec(&ciphertexts[..9]).unwrap_err(), Error::PartialByte);
    assert_eq!(Ciphertext::encode_slice_to_vec(&ciphertexts), CIPHERTEXTS);
    assert_eq!((&key.encode_to_vec()[..], &key.public_key().encode_to_vec()[..]), (SECRET, PUBLIC));
    assert_eq!(
        decrypt(&key, &key.public_key().encrypt_to_vec(b"abc", &mut rng(0)).unwrap()),
        b"abc"
    );
}

#[cfg(feature = "serde")]
#[test]
fn serde_carries_the_same_bytes() {
    let json = |bytes: &[u8]| {
        format!("\"{}\"", bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    };
    let secret: SecretKey2048 = serde_json::from_str(&json(SECRET)).unwrap();
    let public: PublicKey2048 = serde_json::from_str(&json(PUBLIC)).unwrap();
    assert_eq!(
        [serde_json::to_string(&secret).unwrap(), serde_json::to_string(&public).unwrap()],
        [json(SECRET), json(PUBLIC)]
    );

    let ciphertexts = read_ciphertexts::<L2048>(CIPHERTEXTS).unwrap();
    assert_eq!(
        serde_json::from_str::<Vec<Ciphertext2048>>(&serde_json::to_string(&ciphertexts).unwrap())
            .unwrap(),
        ciphertexts
    );
    let binary = rmp_serde::to_vec(&(&public, ciphertexts[0], &secret)).unwrap();
    assert!(binary.ends_with(SECRET));
    let read: (PublicKey2048, Ciphertext2048, SecretKey2048) =
        rmp_serde::from_slice(&binary).unwrap();
    assert_eq!((&read.0, read.1, read.2.public_key()), (&public, ciphertexts[0], &public));

    let refusal =
        |text: &str| serde_json::from_str::<PublicKey<L128>>(text).unwrap_err().to_string();
    assert!(
        refusal(&json(TOY_PUBLIC)).contains("under 2048 bits")
            && refusal(&json(TOY_SECRET)).contains("wrong tag")
    );
    assert!(
        refusal(&json(&TOY_PUBLIC[..30])).contains("truncated")
            && refusal(&json(PUBLIC)).contains("length")
    );
}

#[cfg(feature = "serde")]
#[test]
fn serde_names_both_widths() {
    macro_rules! check {
        ($($bytes:expr, $Type:ty, $found:literal, $wanted:literal;)*) => {$(
            let hex: String = $bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            let binary = serde::de::value::BytesDeserializer::<serde::de::value::Error>::new($bytes);
            let expected = Error::WrongWidth { expected: $wanted, actual: $found }.to_string();
            for refusal in [
                serde_json::from_str::<$Type>(&format!("\"{hex}\"")).unwrap_err().to_string(),
                serde_json::from_value::<$Type>(hex.into()).unwrap_err().to_string(),
                <$Type as serde::Deserialize>::deserialize(binary).unwrap_err().to_string(),
            ] {
                assert!(refusal.starts_with(&expected), "{refusal}");
            }
        )*};
    }
    check! {
        PUBLIC, PublicKey<L128>, 2048, 128;
        SECRET, ToyKey, 2048, 128;
        CIPHERTEXTS, Ciphertext<L128>, 2048, 128;
        TOY_PUBLIC, PublicKey2048, 128, 2048;
        TOY_SECRET, SecretKey2048, 128, 2048;
        TOY_CIPHERTEXTS, Ciphertext2048, 128, 2048;
    }
    let padded: String = TOY_PUBLIC.iter().chain(&[0]).map(|byte| format!("{byte:02x}")).collect();
    let refusal = serde_json::from_value::<PublicKey<L128>>(padded.into()).unwrap_err();
    assert!(refusal.to_string().starts_with(&Error::TrailingBytes.to_string()));
}

#[test]
fn a_header_gives_the_kind_and_the_width() {
    let read = |bytes: &[u8]| Header::decode(bytes).map(|header| (header.kind(), header.bits()));
    for (wide, toy, kind) in [
        (PUBLIC, TOY_PUBLIC, Kind::GmPublicKey),
        (SECRET, TOY_SECRET, Kind::GmSecretKey),
        (CIPHERTEXTS, TOY_CIPHERTEXTS, Kind::GmCiphertexts),
    ] {
        assert_eq!(
            [wide, &wide[..8], toy].map(read),
            [2048, 2048, 128].map(|bits| Ok((kind, bits)))
        );
        assert!((0..8).all(|len| read(&wide[..len]) == Err(Error::Truncated)));
    }
    for tag in 4..=255 {
        let expected = match tag {
            0x11 => Ok(Kind::CoinFlipOffer),
            0x12 => Ok(Kind::CoinFlipChallenge),
            0x13 => Ok(Kind::CoinFlipAnswer),
            0x14 => Ok(Kind::CoinFlipClaim),
            0x15 => Ok(Kind::CoinFlipReveal),
            0x21 => Ok(Kind::PaillierPublicKey),
            0x22 => Ok(Kind::PaillierSecretKey),
            0x23 => Ok(Kind::PaillierCiphertexts),
            0x31 => Ok(Kind::ModulusProof),
            _ => Err(Error::WrongTag),
        };
        let bytes = [b'Q', b'R', b'E', b'S', tag, 1, 0xff, 0xff];
        assert_eq!(read(&bytes), expected.map(|kind| (kind, 8 * 0xffff)));
    }
    assert_eq!(read(b"QRES\x01\x02\x01\x00"), Err(Error::UnknownVersion { version: 2 }));
    assert_eq!(read(b"QREZ\x01\x01\x01\x00"), Err(Error::WrongTag));
}

#[cfg(feature = "getrandom")]
#[test]
fn the_system_generator_is_re_exported() {
    let ciphertext = KEY.public_key().encrypt_bit(1.into(), &mut quadres::SysRng).unwrap();
    assert!(bool::from(KEY.decrypt_bit(&ciphertext).unwrap()));
}

mod small {
    use super::*;

    type Decoder = fn(&[u8]) -> Result<(), Error>;

    const KINDS: [(&[u8], Decoder); 3] = [
        (TOY_PUBLIC, |bytes| PublicKey::<L128>::decode_insecure(bytes).map(drop)),
        (TOY_SECRET, |bytes| ToyKey::decode_insecure(bytes).map(drop)),
        (TOY_CIPHERTEXTS, |bytes| read_ciphertexts::<L128>(bytes).map(drop)),
    ];

    fn changed(bytes: &[u8], place: usize, value: u8) -> Vec<u8> {
        [&bytes[..place], &[value], &bytes[place + 1..]].concat()
    }

    #[test]
    fn version_one_opens_and_is_written_back_unchanged() {
        let (secret, public) = (
            ToyKey::decode_insecure(TOY_SECRET).unwrap(),
            PublicKey::decode_insecure(TOY_PUBLIC).unwrap(),
        );
        assert_eq!((public.n(), public.y()), (&small(91), &small(5)));
        check_golden(secret, public, [TOY_SECRET, TOY_PUBLIC, TOY_CIPHERTEXTS]);
    }

    #[test]
    fn each_fault_of_framing_is_named() {
        for (bytes, decode) in KINDS {
            assert!(
                (0..bytes.len()).all(|length| decode(&bytes[..length]) == Err(Error::Truncated))
            );
            assert_eq!(decode(&[bytes, &[0]].concat()), Err(Error::TrailingBytes));
            assert!(
                (0..5).all(|place| decode(&changed(bytes, place, b'x')) == Err(Error::WrongTag))
            );
            for version in [0, 2] {
                assert_eq!(
                    decode(&changed(bytes, 5, version)),
                    Err(Error::UnknownVersion { version })
                );
            }
            assert_eq!(
                decode(&changed(bytes, 6, 1)),
                Err(Error::WrongWidth { expected: 128, actual: 2176 })
            );
            for (other, _) in KINDS {
                assert_eq!(
                    decode(other),
                    if other == bytes { Ok(()) } else { Err(Error::WrongTag) }
                );
            }
        }
    }

    #[test]
    fn a_stated_count_must_be_backed_by_bytes() {
        for place in 8..16 {
            assert_eq!(
                read_ciphertexts::<L128>(&changed(TOY_CIPHERTEXTS, place, 0x80)),
                Err(Error::Truncated)
            );
        }
        assert_eq!(
            read_ciphertexts::<L128>(&changed(TOY_CIPHERTEXTS, 15, 15)),
            Err(Error::TrailingBytes)
        );
        assert_eq!(Ciphertext::<L128>::encoded_len(usize::MAX), usize::MAX);
    }

    #[test]
    fn stored_keys_are_validated() {
        assert_eq!(PublicKey::<L128>::decode(TOY_PUBLIC), Err(Error::ModulusTooSmall));
        assert_eq!(ToyKey::decode(TOY_SECRET).unwrap_err(), Error::ModulusTooSmall);
        for (bytes, decode) in &KINDS[..2] {
            assert_eq!(decode(&changed(bytes, 39, 2)), Err(Error::NotPseudoSquare));
            assert_eq!(decode(&changed(bytes, 39, 91 + 5)), Err(Error::NotReduced));
        }
    }

    #[test]
    fn buffers_must_have_the_exact_length() {
        let (key, mut out) = (toy_key(7, 13, 5), [0; 41]);
        let wrong = |expected, actual| Err(Error::BufferLength { expected, actual });
        assert_eq!(
            (key.encode(&mut out), key.public_key().encode(&mut out[..39])),
            (wrong(40, 41), wrong(40, 39))
        );
        assert_eq!(Ciphertext::<L128>::encode_slice(&[], &mut out), wrong(16, 41));
        assert_eq!(Ciphertext::<L128>::decode_slice(TOY_CIPHERTEXTS, &mut []), wrong(16, 0));
        assert_eq!(out, [0; 41]);
    }
}
