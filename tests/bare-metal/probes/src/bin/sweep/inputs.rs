//! The contents of `inputs.bin`, which `driver/inputs.py` writes. Integers are little-endian.

use quadres::crypto_bigint::{Uint, Word};

const BITS: u32 = match option_env!("SWEEP_BITS") {
    None => 512,
    Some(text) => match u32::from_str_radix(text, 10) {
        Ok(bits) => bits,
        Err(_) => panic!("SWEEP_BITS is not a number"),
    },
};
pub const L: usize = (BITS / Word::BITS) as usize;
pub const H: usize = L / 2;

pub type Bytes<const N: usize> = [[u8; size_of::<Word>()]; N];

fn bytes<const N: usize>(read: &mut impl FnMut(&mut [u8])) -> Bytes<N> {
    let mut bytes = [[0; _]; N];
    read(bytes.as_flattened_mut());
    bytes
}

pub fn integer<const N: usize>(bytes: Bytes<N>) -> Uint<N> {
    Uint::from_words(bytes.map(Word::from_le_bytes))
}

pub struct Public {
    /// Of 2-adicity 1, 2 and more.
    pub primes: [Uint<H>; 3],
    pub blum_integer: Uint<L>,
}

impl Public {
    pub fn read(read: &mut impl FnMut(&mut [u8])) -> Self {
        Self { primes: [(); 3].map(|()| integer(bytes(read))), blum_integer: integer(bytes(read)) }
    }
}

/// The secret primes of one variant.
pub struct Secrets {
    /// Of any length and 2-adicity.
    pub prime: Uint<H>,
    /// Primes as key generation draws them. `q` is a non-residue modulo `p`.
    pub p: Bytes<H>,
    pub q: Bytes<H>,
    /// A candidate that 3 divides, and a non-residue modulo all three primes.
    pub decoy: Bytes<H>,
}

impl Secrets {
    pub fn read(read: &mut impl FnMut(&mut [u8])) -> Self {
        Self { prime: integer(bytes(read)), p: bytes(read), q: bytes(read), decoy: bytes(read) }
    }
}
