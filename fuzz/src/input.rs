//! From a few of the fuzzer's bytes to choices, and to the library's carry-prone integers.

use crate::{BigUint, Generator, big, uint, width};
use libfuzzer_sys::arbitrary::{Arbitrary, Unstructured};
use num_traits::One;
use quadres::crypto_bigint::{U512, U2048, U16384};
use quadres::fuzzing;

/// The most that a shape of `quadres::fuzzing` takes.
const SHAPE_BYTES: usize = 32;

/// The fuzzer's bytes. Past their end, choices come from a generator that they seeded, so that a
/// short input still gives a full and varied case.
#[derive(Clone)]
pub struct Input<'a> {
    bytes: &'a [u8],
    rest: Generator,
}

impl<'a> Input<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let seed =
            bytes.iter().fold(0, |hash, &byte| Generator::new(hash ^ u64::from(byte)).word());
        Self { bytes, rest: Generator::new(seed) }
    }

    pub fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or_else(|| self.rest.word() as u8)
    }

    /// Takes all the bytes that are left.
    pub fn remainder(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.bytes)
    }

    /// A value from the library's `arbitrary` feature, made from all the bytes that are left.
    pub fn arbitrary<T: Arbitrary<'a>>(&mut self) -> T {
        Unstructured::new(self.remainder()).arbitrary().expect("any bytes give a value")
    }

    /// A choice among at most 65,536.
    pub fn below(&mut self, count: usize) -> usize {
        let high = if count > 256 { self.byte() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.byte()])) % count
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        low + self.below((high - low + 1) as usize) as u64
    }

    /// Cuts, lengthens or changes `bytes` a few times. They may come out as they were.
    pub fn damage(&mut self, bytes: &mut Vec<u8>) {
        for _ in 0..self.between(1, 3) {
            let place = self.below(bytes.len().max(1));
            match self.below(8) {
                0 => bytes.truncate(place),
                1 => bytes.push(self.byte()),
                _ => bytes.iter_mut().skip(place).take(1).for_each(|byte| *byte ^= self.byte()),
            }
        }
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn generator(&mut self) -> Generator {
        Generator::new(self.between(0, 0xffff))
    }

    /// Lends `shape` the next bytes, and then passes over those that it took.
    fn shaped<T>(&mut self, shape: impl FnOnce(&mut Unstructured<'_>) -> T) -> T {
        let mut ahead = self.clone();
        let next = [(); SHAPE_BYTES].map(|()| ahead.byte());
        let mut bytes = Unstructured::new(&next);
        let value = shape(&mut bytes);
        (bytes.len()..SHAPE_BYTES).for_each(|_| _ = self.byte());
        value
    }

    /// A length from 1 to `bits`: mostly all of it, else at a digit's edge, or any.
    pub fn length(&mut self, bits: u64) -> u64 {
        self.shaped(|bytes| fuzzing::bit_length(bytes, bits as u32)).into()
    }

    /// An integer below `2^bits`.
    pub fn integer(&mut self, bits: u64) -> BigUint {
        // With no modulus, an operand is a plain integer.
        self.operand(&BigUint::ZERO, bits)
    }

    /// An odd integer below `2^bits`.
    pub fn modulus(&mut self, bits: u64) -> BigUint {
        self.integer(bits) | BigUint::one()
    }

    /// An integer below `2^bits` that often stands in some relation to `n`.
    pub fn operand(&mut self, n: &BigUint, bits: u64) -> BigUint {
        // A narrow case should not pay for the widest type.
        let operand = match bits.max(n.bits()) {
            0..=512 => operand::<{ U512::LIMBS }>,
            513..=2048 => operand::<{ U2048::LIMBS }>,
            _ => operand::<{ U16384::LIMBS }>,
        };
        self.shaped(|bytes| operand(bytes, n, bits))
    }
}

fn operand<const L: usize>(bytes: &mut Unstructured<'_>, n: &BigUint, bits: u64) -> BigUint {
    assert!(bits <= width::<L>(), "no type here holds {bits} bits");
    big(&fuzzing::operand::<L>(bytes, &uint(n), bits as u32))
}
