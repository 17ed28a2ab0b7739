//! Decimal digits in groups of three, as in `1,000,003`.

use super::characters::{TYPESET_SPACES, is_in_word, leading};

pub(super) struct Groups<'a> {
    pub(super) text: &'a str,
    pub(super) separator: char,
}

fn is_decimal(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` starts with a group such as `003`, which nobody writes as a number of its own.
pub(super) fn starts_with_padded_group(text: &str) -> bool {
    let word = leading(text, is_in_word);
    word.len() == 3 && word.starts_with('0') && is_decimal(word)
}

impl<'a> Groups<'a> {
    /// Those at the start of `text`. Every word that their separator joins must be a group, so
    /// `1,234,5` has none.
    pub(super) fn starting(text: &'a str) -> Option<Self> {
        let first = leading(text, is_in_word);
        let mut rest = &text[first.len()..];
        let separator = rest.chars().next()?;
        let is_separator =
            ",.' \u{2019}".contains(separator) || TYPESET_SPACES.contains(&separator);
        if !(is_separator && matches!(first.as_bytes(), [b'1'..=b'9', ..]))
            || first.len() > 3
            || !is_decimal(first)
        {
            return None;
        }
        let mut count = 0;
        while let Some(after) = rest.strip_prefix(separator)
            && after.starts_with(is_in_word)
        {
            let group = leading(after, is_in_word);
            if group.len() != 3 || !is_decimal(group) {
                return None;
            }
            (rest, count) = (&after[group.len()..], count + 1);
        }
        // A single dot may be a decimal point.
        let least = if separator == '.' { 2 } else { 1 };
        (count >= least).then(|| Self { text: &text[..text.len() - rest.len()], separator })
    }

    /// Whether the groups also make sense as separate numbers.
    pub(super) fn may_be_a_list(&self) -> bool {
        !self.text.split(self.separator).any(starts_with_padded_group)
    }
}
