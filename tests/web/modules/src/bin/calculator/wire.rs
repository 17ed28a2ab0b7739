//! Little-endian operands and results. A list or a text starts with its length.

use probes::platform::{read, write};
use quadres::crypto_bigint::{Odd, Uint};

pub fn count() -> usize {
    let mut bytes = [0; 4];
    read(&mut bytes);
    u32::from_le_bytes(bytes) as usize
}

fn bytes_of(len: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = vec![0; len];
    read(&mut bytes);
    bytes
}

pub fn bytes() -> Vec<u8> {
    bytes_of(count())
}

pub fn text() -> String {
    String::from_utf8(bytes()).unwrap()
}

#[inline(never)]
pub fn integers<const L: usize>() -> Vec<Uint<L>> {
    (0..count()).map(|_| Uint::from_le_slice(&bytes_of(Uint::<L>::BYTES))).collect()
}

pub fn odd<const L: usize>(n: &Uint<L>) -> Odd<Uint<L>> {
    n.to_odd().unwrap()
}

#[inline(never)]
pub fn answer<const L: usize>(integers: &[Uint<L>]) {
    integers.iter().for_each(|integer| write(&integer.to_le_bytes()));
}
