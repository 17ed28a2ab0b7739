//! Where the digits of one unsigned number end, and what they are worth.

use super::characters::{is_in_word, leading};
use super::groups::Groups;
use crate::ct::word::mul_add_words;
use crypto_bigint::Word;

/// The digits at the start of `text`, with their prefix and separators, and their radix.
pub(super) fn literal(text: &str) -> Option<(&str, u32)> {
    let word = leading(text, is_in_word);
    if text[word.len()..].starts_with(':') {
        return Some((bytes_with_colons(text)?, 16));
    }
    if let Some(groups) = Groups::starting(text) {
        return Some((groups.text, 10));
    }
    let (digits, radix) = match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => (digits, 16),
        None => (word, 10),
    };
    let mut digits = digits.chars().filter(|&digit| digit != '_').peekable();
    (digits.peek().is_some() && digits.all(|digit| digit.is_digit(radix))).then_some((word, radix))
}

/// OpenSSL's form. It breaks its lines after a colon, so a last colon means that bytes are missing.
fn bytes_with_colons(text: &str) -> Option<&str> {
    let mut rest = text;
    loop {
        let byte = leading(rest, is_in_word);
        if byte.len() != 2 || !byte.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        rest = &rest[byte.len()..];
        match rest.strip_prefix(':') {
            Some(after) => rest = after.trim_start(),
            None => return Some(&text[..text.len() - rest.len()]),
        }
    }
}

/// Appends `digits` to the integer in `words`, and returns whether it still fits.
pub(super) fn append_digits(
    words: &mut [Word],
    mut digits: impl Iterator<Item = u32>,
    radix: u32,
) -> bool {
    digits.all(|digit| {
        let mut carry = Word::from(digit);
        for word in words.iter_mut() {
            (*word, carry) = mul_add_words(*word, radix.into(), carry, 0);
        }
        carry == 0
    })
}
