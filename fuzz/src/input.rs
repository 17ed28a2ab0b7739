//! From a few of the fuzzer's bytes to integers of the shapes that reach carries.

use crate::{BigUint, Generator, power_of_two};
use libfuzzer_sys::arbitrary::{Arbitrary, Unstructured};
use num_traits::{One, Zero};

/// Digit widths of the kernels: AVX2 lanes, divsteps, IFMA and limbs of either size.
const DIGIT_BITS: [u64; 9] = [64, 27, 28, 29, 30, 32, 52, 58, 62];

/// The fuzzer's bytes. Past their end, choices come from a generator that they seeded, so that a
/// short input still gives a full and varied case.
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

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn generator(&mut self) -> Generator {
        Generator::new(self.between(0, 0xffff))
    }

    /// A length from 1 to `bits`: mostly all of it, else at a digit's edge, or any.
    pub fn length(&mut self, bits: u64) -> u64 {
        let length = match self.below(8) {
            0..4 => bits,
            4 => bits.saturating_sub(self.between(1, 3)),
            5 => {
                let digit = self.pick(&DIGIT_BITS);
                (digit * self.between(0, bits / digit) + self.between(0, 2)).saturating_sub(1)
            }
            6 => self.between(1, 16),
            _ => self.between(1, bits),
        };
        length.clamp(1, bits)
    }

    /// An integer below `2^bits`.
    pub fn integer(&mut self, bits: u64) -> BigUint {
        let bits = self.length(bits);
        let all_ones = power_of_two(bits) - 1u8;
        let value = match self.below(8) {
            0 => self.generator().integer(bits),
            1 => &all_ones ^ BigUint::from(self.byte() >> 4),
            2 => power_of_two(bits - 1) + (self.byte() >> 4),
            3 => &all_ones ^ power_of_two(self.length(bits) - 1),
            4 => self.runs(bits),
            5 => BigUint::from_bytes_le(&[(); 16].map(|()| self.byte())[..self.below(17)]),
            _ => self.edge_digits(bits),
        };
        value & all_ones
    }

    /// Digits that are mostly all ones, zero, or next to those or to half of their range.
    fn edge_digits(&mut self, bits: u64) -> BigUint {
        let (digit_bits, mut generator) = (self.pick(&DIGIT_BITS), self.generator());
        let max = u64::MAX >> (64 - digit_bits);
        let (usual, rarity) = (self.pick(&[max, 0]), self.between(1, 8));
        let mut words = vec![0; bits as usize / 32 + 3];
        for position in (0..bits).step_by(digit_bits as usize) {
            let choices = [0, 1, max, max - 1, max / 2, max / 2 + 1, generator.word() & max];
            let choice = (generator.word() % (choices.len() as u64 * rarity)) as usize;
            let digit = u128::from(*choices.get(choice).unwrap_or(&usual)) << (position % 32);
            for (index, word) in words[position as usize / 32..][..3].iter_mut().enumerate() {
                *word |= (digit >> (32 * index)) as u32;
            }
        }
        BigUint::new(words)
    }

    /// A few long runs of ones and of zeros.
    fn runs(&mut self, bits: u64) -> BigUint {
        let mut generator = self.generator();
        (0..self.between(1, 12)).fold(power_of_two(bits) - 1u8, |value, _| {
            value ^ (power_of_two(generator.word() % bits) - 1u8)
        })
    }

    /// An odd integer below `2^bits`.
    pub fn modulus(&mut self, bits: u64) -> BigUint {
        self.integer(bits) | BigUint::one()
    }

    /// An integer below `2^bits` that often stands in some relation to a non-zero `n`.
    pub fn operand(&mut self, n: &BigUint, bits: u64) -> BigUint {
        let value = match self.below(12) {
            0 => self.near(n),
            1 => self.near(&(n >> 1u8)),
            2 => self.near(&BigUint::zero()),
            3 => {
                let multiple = self.integer(bits) / n * n;
                self.near(&multiple)
            }
            // It shares its top and its bottom with n.
            4 => {
                let low = self.between(0, n.bits() - 1);
                n ^ (self.integer(n.bits() - low) >> self.pick(&DIGIT_BITS) << low)
            }
            5 => n - self.integer(bits) % n,
            6..9 if n.bit(0) => self.shaped_in_montgomery_form(n, bits),
            _ => self.integer(bits),
        };
        value & (power_of_two(bits) - 1u8)
    }

    fn near(&mut self, centre: &BigUint) -> BigUint {
        let raised = centre + self.between(0, 6);
        if raised.bits() > 2 { raised - 3u8 } else { raised }
    }

    /// A shape divided by a radix, so that it is the kernels that see the shape.
    fn shaped_in_montgomery_form(&mut self, n: &BigUint, bits: u64) -> BigUint {
        let shape = self.integer(n.bits());
        let mut value = if self.one_in(2) { shape } else { n - shape % n };
        // A lane's radix has whole digits, four spare bits, and an even number of bits in all.
        let radix_bits = match self.pick(&[64, 64, 64, 64, 27, 28, 29, 52]) {
            64 => bits,
            digit => (bits + 4).next_multiple_of(if digit % 2 == 0 { digit } else { 2 * digit }),
        };
        let low_word = |value: &BigUint| value.iter_u64_digits().next().unwrap_or(0);
        let inverse = (0..6).fold(1u64, |inverse, _| {
            inverse.wrapping_mul(2u64.wrapping_sub(low_word(n).wrapping_mul(inverse)))
        });
        for done in (0..radix_bits).step_by(64) {
            value += n * low_word(&value).wrapping_mul(inverse).wrapping_neg();
            value >>= (radix_bits - done).min(64);
        }
        value % n
    }
}
