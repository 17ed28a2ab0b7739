//! The characters that keyboards and typesetters use for each sign.

/// The hyphen-minus and the true minus, then the hyphens and dashes that editors put in their place.
pub(super) const MINUS: [char; 9] = [
    '-', '\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}', '\u{fe63}',
    '\u{ff0d}',
];

/// The asterisk, the cross and two raised dots.
pub(super) const TIMES: [char; 4] = ['*', '\u{d7}', '\u{b7}', '\u{22c5}'];

/// Each opening bracket stands at the index of its closing one. TeX puts exponents in braces.
pub(super) const OPENING: [char; 2] = ['(', '{'];
pub(super) const CLOSING: [char; 2] = [')', '}'];

/// The no-break, figure, thin and narrow no-break spaces.
pub(super) const TYPESET_SPACES: [char; 4] = ['\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}'];

pub(super) fn superscript_digit(character: char) -> Option<u32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip(0..).find_map(|(digit, value)| (digit == character).then_some(value))
}

pub(super) fn has_power(text: &str) -> bool {
    text.contains("**") || text.contains(|sign| sign == '^' || superscript_digit(sign).is_some())
}

pub(super) fn is_sign(character: char) -> bool {
    character == '+' || MINUS.contains(&character)
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The start of `text`, as far as its characters are `wanted`.
pub(super) fn leading(text: &str, wanted: impl Fn(char) -> bool) -> &str {
    &text[..text.len() - text.trim_start_matches(wanted).len()]
}
