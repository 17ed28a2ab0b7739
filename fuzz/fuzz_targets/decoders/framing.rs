//! The byte format, written out a second time, and ways to damage it.

use quadres::Error;
use quadres::encoding::Header;
use quadres_fuzz::{BigUint, Input};

const HEADER_LEN: usize = 8;

/// The kind of an encoding, and the width in bits that its header gives.
#[derive(Clone, Copy)]
pub struct Frame {
    pub kind: u8,
    pub bits: u64,
}

/// A big-endian field of so many bits.
pub fn field(value: &BigUint, bits: u64) -> Vec<u8> {
    let mut bytes = value.to_bytes_le();
    bytes.resize(bits as usize / 8, 0);
    bytes.reverse();
    bytes
}

impl Frame {
    pub fn around(self, body: &[u8]) -> Vec<u8> {
        [b"QRES", &[self.kind, 1][..], &(self.bits as u16 / 8).to_be_bytes(), body].concat()
    }

    /// The encoding of `body`, mostly as it is, but sometimes damaged or replaced by raw bytes.
    pub fn damaged(self, input: &mut Input<'_>, body: &[u8]) -> Vec<u8> {
        let mut bytes = self.around(body);
        match input.below(16) {
            0 => bytes.truncate(input.below(bytes.len())),
            1 => bytes.extend((0..input.between(1, 24)).map(|_| input.byte())),
            2 => bytes[input.below(HEADER_LEN)] = input.byte(),
            3 => {
                let position = input.below(bytes.len());
                bytes[position] ^= 1 << input.below(8);
            }
            4 => bytes = self.around(input.remainder()),
            5 => bytes = input.remainder().to_vec(),
            _ => {}
        }
        bytes
    }

    /// What follows a sound header.
    pub fn open(self, bytes: &[u8]) -> Result<&[u8], Error> {
        let header =
            Header::decode(bytes).map(|header| (header.kind() as u8, header.bits().into()));
        assert_eq!(header == Ok((self.kind, self.bits)), bytes.starts_with(&self.around(&[])));
        if !self.around(&[]).starts_with(&bytes[..bytes.len().min(5)]) {
            return Err(Error::WrongTag);
        }
        let (&[.., version, high, low], body) =
            bytes.split_first_chunk::<HEADER_LEN>().ok_or(Error::Truncated)?;
        let (expected, actual) = (self.bits as u32, 8 * (256 * u32::from(high) + u32::from(low)));
        match version {
            1 if actual == expected => Ok(body),
            1 => Err(Error::WrongWidth { expected, actual }),
            _ => Err(Error::UnknownVersion { version }),
        }
    }

    /// The integers of an encoding with fields of these widths.
    pub fn parse<const N: usize>(
        self,
        bytes: &[u8],
        widths: [u64; N],
    ) -> Result<[BigUint; N], Error> {
        let mut body = exactly(self.open(bytes)?, u128::from(widths.iter().sum::<u64>() / 8))?;
        Ok(widths.map(|bits| BigUint::from_bytes_be(body.split_off(..bits as usize / 8).unwrap())))
    }
}

pub fn exactly(bytes: &[u8], len: u128) -> Result<&[u8], Error> {
    require(bytes.len() as u128 >= len, Error::Truncated)?;
    require(bytes.len() as u128 == len, Error::TrailingBytes).map(|()| bytes)
}

pub fn require(condition: bool, error: Error) -> Result<(), Error> {
    condition.then_some(()).ok_or(error)
}
