//! The operations on secrets, from `tests/operations.txt`.

use std::sync::LazyLock;

const LIST: &str = include_str!("../../operations.txt");

/// Each operation, with the letters of its checks. The probe reads it before it tracks any taint,
/// and later compares byte by byte. The C library's string functions mix in stale bytes.
pub static OPERATIONS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let section = LIST.lines().skip_while(|&line| line != "[secret]").skip(1);
    let lines = section.take_while(|line| !line.starts_with('['));
    let entries = lines.filter(|line| !line.starts_with('#')).filter_map(|l| l.split_once(' '));
    let letters = |rest: &'static str| rest.split_once('=').map_or(rest, |(letters, _)| letters);
    entries.map(|(name, rest)| (name, letters(rest))).collect()
});

/// The name in the list, for one that may end in a word in brackets.
pub fn listed_name(name: &str) -> &str {
    &name[..name.bytes().position(|byte| byte == b'(').unwrap_or(name.len())]
}

pub fn has_check(name: &str, letter: u8) -> bool {
    let letters =
        OPERATIONS.iter().find(|(listed, _)| listed.bytes().eq(listed_name(name).bytes()));
    letters.unwrap_or_else(|| panic!("{name} is not in the list")).1.bytes().any(|b| b == letter)
}
