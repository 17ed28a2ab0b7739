//! Cutting a line into its numbers.

use super::characters::{CLOSING, OPENING, TIMES, TYPESET_SPACES, has_power, is_in_word, is_sign};
use super::groups::{Groups, starts_with_padded_group};
use crate::error::{Error, ensure};
use core::ops::Range;

const COMMAS: [char; 2] = [',', ';'];

/// Cuts `text` into numbers for [`PublicInt::parse_vartime`](crate::vartime::PublicInt::parse_vartime).
/// `accepts` says which counts of numbers the caller can use. Leaks the text.
///
/// White space, commas and semicolons separate numbers. An operator with a space after it joins its
/// neighbours, so `2^7 - 1` is one number. `2^7 -1` is two, unless only one will do. `2^7 +1` is refused
/// if the count allows both, since a number in a list needs no plus.
///
/// The comma of `7,101` may also mark thousands, as may a thin or no-break space. The count then
/// decides, and the line is refused unless just one reading fits. A group with a leading zero, as in
/// `7,001`, always continues its number. Plain spaces mark thousands only in a number that stands alone
/// and cannot be a list.
///
/// # Errors
///
/// [`Error::AmbiguousSeparator`], [`Error::NumberCount`], or [`Error::MalformedNumber`] if a comma
/// has no number before it.
///
/// ```
/// use quadres::{Error, vartime::split_numbers_vartime};
///
/// assert!(split_numbers_vartime("7,101", |count| count == 1)?.eq(["7,101"]));
/// assert!(split_numbers_vartime("7,101", |count| count == 2)?.eq(["7", "101"]));
/// let unclear = split_numbers_vartime("7,101", |count| count > 0);
/// assert_eq!(unclear.err(), Some(Error::AmbiguousSeparator { position: 0 }));
/// # Ok::<(), quadres::Error>(())
/// ```
pub fn split_numbers_vartime(
    text: &str,
    accepts: impl Fn(usize) -> bool,
) -> Result<impl Iterator<Item = &str>, Error> {
    Ok(Spans::new(text, choose_reading(text, &accepts)?).map(|span| &text[span]))
}

/// What is made of digits that may be thousands or a list.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    List,
    Thousands,
    /// The whole text is one number, with plain spaces between its groups or before its signs.
    Whole,
}

fn choose_reading(text: &str, accepts: &dyn Fn(usize) -> bool) -> Result<Reading, Error> {
    ensure_no_gaps(text)?;
    let [lists, thousands] = [Reading::List, Reading::Thousands].map(|how| Spans::new(text, how));
    let (most, fewest) = (lists.clone().count(), thousands.clone().count());
    let neighbours = thousands.clone().zip(thousands.clone().skip(1));
    let cut = neighbours.filter(|(first, second)| {
        may_be_cut(&text[first.clone()], &text[first.end..second.start], &text[second.clone()])
    });
    let mut fitting = (fewest - cut.clone().count()..=most).filter(|&count| accepts(count));
    let is_whole = || {
        let mut terms = thousands.clone().map(|span| &text[span]);
        let is_sum =
            terms.next().is_some_and(has_power) && terms.all(|term| term.starts_with(is_sign));
        is_sum && !text.contains(COMMAS)
            || Groups::starting(text.trim()).is_some_and(|all| all.text == text.trim())
    };
    match (fitting.next(), fitting.next()) {
        (Some(count), None) if count == fewest => Ok(Reading::Thousands),
        (Some(count), None) if count == most => Ok(Reading::List),
        (None | Some(1), None) if accepts(1) && is_whole() => Ok(Reading::Whole),
        (None, _) => Err(Error::NumberCount { actual: fewest }),
        _ => {
            let mut unclear = lists.zip(thousands).filter(|(list, joined)| list != joined);
            let first = unclear.next().or_else(|| cut.clone().next());
            Err(Error::AmbiguousSeparator { position: first.map_or(0, |(span, _)| span.start) })
        }
    }
}

/// Whether two neighbours may be one number, as in `1 003`, `1,003` or `10^9 +7`.
fn may_be_cut(first: &str, gap: &str, second: &str) -> bool {
    if second.starts_with('+') {
        return has_power(first) && !gap.contains(COMMAS);
    }
    gap.chars().count() == 1
        && first.ends_with(|last: char| last.is_ascii_digit())
        && starts_with_padded_group(second)
}

/// Refuses an empty place in the list. Commas at the end, as spreadsheets leave them, make none.
fn ensure_no_gaps(text: &str) -> Result<(), Error> {
    let (text, mut position) = (text.trim_end_matches(is_separator), 0);
    for place in text.split_terminator(COMMAS) {
        position += place.len();
        ensure(!place.trim().is_empty(), Error::MalformedNumber { position })?;
        position += 1;
    }
    Ok(())
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || COMMAS.contains(&character)
}

/// Whether the white space between `before` and `after` lies inside an expression.
fn is_inside_expression(before: &str, after: &str) -> bool {
    let is_infix = |sign: char| sign == '^' || TIMES.contains(&sign);
    before.ends_with(|last| is_infix(last) || is_sign(last) || last == ':')
        || before.ends_with(OPENING)
        || after.starts_with(is_infix)
        || after.starts_with(CLOSING)
        || after.strip_prefix(is_sign).is_some_and(|rest| rest.starts_with(char::is_whitespace))
}

/// The places of the numbers in one reading.
#[derive(Clone)]
struct Spans<'a> {
    text: &'a str,
    position: usize,
    reading: Reading,
}

impl<'a> Spans<'a> {
    fn new(text: &'a str, reading: Reading) -> Self {
        Self { text: text.trim_end(), position: 0, reading }
    }

    /// The length of the groups that start here, if this reading keeps them together.
    fn joined_groups(&self) -> Option<usize> {
        let (before, rest) = self.text.split_at(self.position);
        if before.ends_with(is_in_word) || before.ends_with(':') {
            return None;
        }
        let separator = rest.trim_start_matches(is_in_word).chars().next()?;
        let may_join = separator == ',' || TYPESET_SPACES.contains(&separator);
        // The tail of `2,3,100` is no number.
        let is_tail = before.strip_suffix(separator).is_some_and(|head| head.ends_with(is_in_word));
        if !may_join || is_tail {
            return None;
        }
        let groups = Groups::starting(rest)?;
        (self.reading == Reading::Thousands || !groups.may_be_a_list()).then_some(groups.text.len())
    }
}

impl Iterator for Spans<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let text = self.text;
        let start = text.len() - text[self.position..].trim_start_matches(is_separator).len();
        self.position = if self.reading == Reading::Whole { text.len() } else { start };
        while let Some(next) = text[self.position..].chars().next() {
            let (before, rest) = text.split_at(self.position);
            self.position += match self.joined_groups() {
                Some(length) => length,
                None if !is_separator(next) => next.len_utf8(),
                None if next.is_whitespace() && is_inside_expression(before, rest.trim_start()) => {
                    rest.len() - rest.trim_start().len()
                }
                None => break,
            };
        }
        (start < self.position).then_some(start..self.position)
    }
}
