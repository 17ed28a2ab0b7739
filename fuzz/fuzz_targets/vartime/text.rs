//! Text written from known numbers, and text that nobody wrote.

use crate::big_signed;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use quadres::Error;
use quadres::crypto_bigint::U256;
use quadres::vartime::{PublicInt, split_numbers_vartime};
use quadres_fuzz::{BigUint, Input, big, width};

fn parse<const L: usize>(text: &str) -> Result<BigInt, Error> {
    PublicInt::<L>::parse_vartime(text).map(|value| big_signed(&value))
}

fn in_thousands(value: &BigUint, separator: &str) -> String {
    let digits = value.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(separator)
}

/// Writes an expression, and works out its value.
struct Writer<'a, 'b> {
    input: &'a mut Input<'b>,
    bits: u64,
    text: String,
    /// Whether a value on the way had two bits more than the type.
    has_overflowed: bool,
    /// The numbers and brackets that fit the type, but for exponents.
    bases: Vec<BigUint>,
}

impl Writer<'_, '_> {
    fn write(&mut self, spellings: &[&str]) {
        self.text += self.input.pick(spellings);
    }

    fn checked(&mut self, value: BigInt) -> BigInt {
        self.has_overflowed |= value.bits() > self.bits + 1;
        if self.has_overflowed { BigInt::zero() } else { value }
    }

    fn sum(&mut self, depth: u32) -> BigInt {
        (0..self.input.between(1, 3)).fold(BigInt::zero(), |sum, index| {
            let is_negative = self.input.one_in(2);
            self.write(match (is_negative, index) {
                (true, 0) => &["-", "\u{2212}"],
                (true, _) => &["-", " - ", "\u{2212}", "\u{2013}"],
                (false, 0) => &["", "+"],
                (false, _) => &["+", " + "],
            });
            let mut term = self.power(depth);
            if self.input.one_in(6) {
                self.write(&["*", " * ", "\u{d7}"]);
                term *= self.power(depth);
                term = self.checked(term);
            }
            self.checked(if is_negative { sum - term } else { sum + term })
        })
    }

    fn power(&mut self, depth: u32) -> BigInt {
        let base = if depth > 0 && self.input.one_in(6) {
            self.text += "(";
            let sum = self.sum(depth - 1);
            self.text += ")";
            sum
        } else {
            self.literal().into()
        };
        self.bases.extend((base.bits() <= self.bits).then(|| base.magnitude().clone()));
        if self.input.one_in(2) {
            return base;
        }
        let exponent = self.input.length(self.bits / (base.bits().max(2) - 1) + 1) - 1;
        self.write(&["^", "**", " ^ "]);
        self.text += &exponent.to_string();
        self.checked(base.pow(exponent as u32))
    }

    fn literal(&mut self) -> BigUint {
        let bits = self.input.pick(&[2, 2, 16, self.bits, self.bits + 1]);
        let value = self.input.integer(bits);
        self.has_overflowed |= value.bits() > self.bits;
        self.text += &match self.input.below(4) {
            0 => value.to_string(),
            1 => format!("{value:#x}"),
            2 => in_thousands(&value, self.input.pick(&[",", "_", "'", "\u{202f}"])),
            _ => value
                .to_bytes_be()
                .iter()
                .fold("00".into(), |text, byte| format!("{text}:{byte:02x}")),
        };
        value
    }
}

pub fn expression<const L: usize>(input: &mut Input<'_>) {
    let bits = width::<L>();
    let mut writer =
        Writer { input, bits, text: String::new(), has_overflowed: false, bases: Vec::new() };
    let value = writer.sum(2);
    let fits = !writer.has_overflowed && value.bits() <= bits;
    let expected = if fits { Ok(value) } else { Err(Error::NumberTooLarge { bits: bits as u32 }) };
    let text = writer.text.as_str();
    assert_eq!(parse::<L>(text), expected, "{text}");
    let mut hints = Vec::new();
    if PublicInt::<L>::parse_with_hints_vartime(text, &mut |hint| hints.push(big(hint))).is_ok() {
        assert_eq!(hints, writer.bases, "{text}");
    }
    let numbers = split_numbers_vartime(text, |count| count == 1).map(Vec::from_iter);
    assert_eq!(numbers, Ok(vec![text]));
}

/// A list is read as it was meant, or refused as unclear.
pub fn list(input: &mut Input<'_>) {
    let values: Vec<_> =
        (0..input.between(1, 5)).map(|_| input.integer(24) + BigUint::one()).collect();
    // Nobody uses a bare comma for both jobs in one line.
    let (thousands, between) = input.pick(&[
        ("", ","),
        ("", "\u{a0}"),
        (",", " "),
        (",", ", "),
        (",", ";"),
        ("\u{2009}", " "),
    ]);
    let words: Vec<_> = values.iter().map(|value| in_thousands(value, thousands)).collect();
    let (text, is_count_known) = (words.join(between), input.one_in(2));
    match split_numbers_vartime(&text, |count| !is_count_known || count == words.len()) {
        Ok(numbers) => assert!(numbers.eq(&words), "{text}"),
        Err(cause) => {
            assert!(!is_count_known && matches!(cause, Error::AmbiguousSeparator { .. }), "{text}")
        }
    }
}

/// No text panics or loses a digit, and its value does not depend on the width.
pub fn anything(input: &mut Input<'_>) {
    let alphabet: Vec<char> = "0001279afx_+-\u{2212}^*(){}:,;.' \n\u{a0}\u{b2}".chars().collect();
    let (wanted, is_raw) = (input.below(4), input.one_in(4));
    let bytes = input.remainder();
    let text: String = if is_raw {
        String::from_utf8_lossy(bytes).into()
    } else {
        bytes.iter().map(|&byte| alphabet[usize::from(byte) % alphabet.len()]).collect()
    };
    let accepts = |count: usize| wanted == 0 || count == wanted;
    let mut numbers = vec![text.as_str()];
    match split_numbers_vartime(&text, accepts).map(Vec::from_iter) {
        Ok(words) => {
            let digits =
                |text: &str| text.replace(|c: char| c.is_whitespace() || ",;".contains(c), "");
            assert!(accepts(words.len()) && digits(&words.concat()) == digits(&text), "{text:?}");
            numbers.extend(words);
        }
        Err(Error::AmbiguousSeparator { position } | Error::MalformedNumber { position }) => {
            assert!(text.is_char_boundary(position), "{text:?}")
        }
        Err(cause) => assert!(matches!(cause, Error::NumberCount { actual } if !accepts(actual))),
    }
    for number in numbers {
        match parse::<1>(number) {
            Err(Error::NumberTooLarge { .. }) => {}
            narrow => assert_eq!(narrow, parse::<{ U256::LIMBS }>(number), "{number:?}"),
        }
    }
}
