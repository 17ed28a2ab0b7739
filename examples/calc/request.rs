//! From a line of text to an operation and its numbers.

use crate::Refusal;
use crate::forms::{FORMS, Form, Role};
use quadres::Error;
use quadres::crypto_bigint::U8192;
use quadres::primality::is_prime_vartime;
use quadres::vartime::{PublicInt, split_numbers_vartime};
use std::collections::BTreeSet;
use std::fmt;

pub const WIDTHS: [u32; 6] = [256, 512, 1024, 2048, 4096, 8192];

pub type Number = PublicInt<{ U8192::LIMBS }>;

pub struct Argument {
    pub name: &'static str,
    pub role: Role,
    text: String,
    pub value: Number,
    /// For a modulus that will be factored, itself and the divisors that its text shows, as in `P*Q`.
    pub divisors: Vec<U8192>,
}

pub struct Request {
    pub form: &'static Form,
    pub arguments: Vec<Argument>,
}

/// The start of a word, fit to print on one line.
fn quoted(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    format!("`{}{}`", start.escape_debug(), if start.len() < word.len() { "..." } else { "" })
}

impl fmt::Display for Argument {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} = {}", self.name, quoted(&self.text))
    }
}

impl Argument {
    fn parse(form: &Form, index: usize, text: &str) -> Result<Self, Refusal> {
        let (name, role) = form.parameter(index);
        let mut hints = BTreeSet::new();
        let mut keep = |hint: &U8192| {
            if role == Role::Factors && hint.bit_width_vartime() > 1 {
                hints.insert(*hint);
            }
        };
        let value = Number::parse_with_hints_vartime(text, &mut keep).map_err(|cause| {
            let remedy = match cause {
                Error::NumberTooLarge { .. } => ": give a smaller one, or use pow for a power",
                _ if text.ends_with(':') => {
                    "; a last colon means that more bytes belong on this line"
                }
                _ => "",
            };
            format!("{name} = {}: {cause}{remedy}", quoted(text))
        })?;
        keep(value.magnitude());
        let divides = |hint: &U8192| value.reduce_vartime(hint) == Ok(U8192::ZERO);
        let divisors = hints.into_iter().filter(divides).collect();
        let argument = Self { name, role, text: text.to_owned(), value, divisors };
        let remedy = match role {
            _ if !value.is_negative() => return Ok(argument),
            Role::Integer | Role::Residue => return Ok(argument),
            Role::Modulus if form.name() == "jacobi" => "use kronecker, which takes any N",
            Role::Modulus | Role::Factors => "give a modulus of at least 1",
            Role::Natural => "give a number from 0 up",
        };
        Err(format!("{argument} is negative: {remedy}").into())
    }

    pub fn magnitude(&self) -> &U8192 {
        self.value.magnitude()
    }

    pub fn is_modulus(&self) -> bool {
        matches!(self.role, Role::Modulus | Role::Factors)
    }
}

/// Whether each word is a bare number, with any factors given as `P` or `P^K` for a prime P. Such a
/// line is a list even where its spaces could lie inside a number.
fn is_plain_list(form: &Form, words: &[&str]) -> bool {
    let bare = |word: &str| {
        let mut digits = word.trim_start_matches(['+', '-', '\u{2212}']).chars();
        let is_bare = digits.all(|digit| digit.is_ascii_alphanumeric() || digit == '_');
        Number::parse_vartime(word).ok().filter(|_| is_bare)
    };
    let is_plain = |(index, &word): (usize, &&str)| match form.parameter(index).1 {
        Role::Factors => {
            let (base, exponent) = word.split_once('^').unwrap_or((word, "1"));
            bare(exponent).and(bare(base)).is_some_and(|base| is_prime_vartime(base.magnitude()))
        }
        _ => bare(word).is_some(),
    };
    form.takes(words.len()) && words.iter().enumerate().all(is_plain)
}

fn split<'a>(form: &Form, text: &'a str) -> Result<Vec<&'a str>, Refusal> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let numbers = split_numbers_vartime(text, |count| form.takes(count)).map(Vec::from_iter);
    if numbers.as_ref() != Ok(&words) && is_plain_list(form, &words) {
        return Ok(words);
    }
    let usage = form.usage;
    Ok(numbers.map_err(|cause| match cause {
        Error::AmbiguousSeparator { position } => format!(
            "{} can be read in two ways, as one number or as several: put a comma and a space \
             between numbers, and neither inside one; _ may mark thousands",
            quoted(&text[position..])
        ),
        Error::NumberCount { actual } => {
            format!("wrong number of arguments: found {actual}, and the form is `{usage}`")
        }
        _ => format!("a comma in {} has no number before it; the form is `{usage}`", quoted(text)),
    })?)
}

impl Request {
    /// `None` for a line with nothing to do.
    pub fn parse(line: &str) -> Result<Option<Self>, Refusal> {
        let line = line.split('#').next().unwrap_or_default().trim();
        if line.is_empty() {
            return Ok(None);
        }
        let name_end = line.find(|next: char| next.is_whitespace() || ",;(".contains(next));
        let (name, rest) = line.split_at(name_end.unwrap_or(line.len()));
        let plain_name = name.to_lowercase().replace('\u{2212}', "-");
        let Some(form) = FORMS.iter().find(|form| form.name() == plain_name) else {
            return Err(format!("unknown operation {}; see --help", quoted(name)).into());
        };
        // The line may be a call, as in `gcd(4, 6)`, or a row, as in `gcd,4,6`.
        let text = (rest.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')))
            .or(rest.trim_start().strip_prefix([',', ';']))
            .unwrap_or(rest);
        let words = split(form, text.trim())?.into_iter().enumerate();
        let arguments = words.map(|(index, word)| Argument::parse(form, index, word));
        Ok(Some(Self { form, arguments: arguments.collect::<Result<_, _>>()? }))
    }

    /// The modulus that the argument at `index` is taken modulo.
    pub fn modulus_of(&self, index: usize) -> Result<U8192, Error> {
        if self.form.takes_pairs() {
            return Ok(*self.arguments[index | 1].magnitude());
        }
        let mut factors = self.arguments.iter().filter(|argument| argument.is_modulus());
        factors.try_fold(U8192::ONE, |product, factor| {
            product.checked_mul(factor.magnitude()).into_option().ok_or(Error::Overflow)
        })
    }

    /// The arguments' values, with each negative residue replaced by its remainder.
    pub fn numbers(&self) -> Result<Vec<Number>, Error> {
        let number = |(index, argument): (usize, &Argument)| {
            if argument.role == Role::Residue && argument.value.is_negative() {
                Ok(argument.value.reduce_vartime(&self.modulus_of(index)?)?.into())
            } else {
                Ok(argument.value)
            }
        };
        self.arguments.iter().enumerate().map(number).collect()
    }

    /// The least width that holds an argument. The primes of a semiprime get half of it. Paillier's
    /// ciphertexts get all of it, so its modulus gets half and its primes a quarter.
    pub fn bits_needed(&self, index: usize) -> u32 {
        let share = match (self.form.name(), index) {
            ("class" | "principal-root", 1..) | ("gm-decrypt", ..2) | ("paillier-encrypt", _) => 2,
            ("paillier-decrypt", ..2) => 4,
            _ => 1,
        };
        self.arguments[index].magnitude().bit_width_vartime() * share
    }
}
