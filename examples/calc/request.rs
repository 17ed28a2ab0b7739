//! From a line of text to an operation and its numbers.

use crate::Refusal;
use quadres::crypto_bigint::U8192;

pub const WIDTHS: [u32; 6] = [256, 512, 1024, 2048, 4096, 8192];

/// Each operation's form, which also gives its number of arguments, and its answer.
pub const OPERATIONS: [(&str, &str); 24] = [
    ("mul A B M", "A * B mod M, for an odd M"),
    ("pow A E M", "A^E mod M, for an odd M"),
    ("gcd A B", "the greatest common divisor"),
    ("inv A M", "1 / A mod M, or none"),
    ("jacobi A N", "-1, 0 or 1, for an odd N; A may be negative"),
    ("sqrt A P", "the smaller root modulo an odd prime, or none"),
    ("secret-sqrt A P", "the same, by the method that hides P"),
    ("prime N", "true or false"),
    ("fermat N B", "pass or composite, with the base B"),
    ("solovay-strassen N B", "pass or composite, with the base B"),
    ("miller-rabin N B", "pass or composite, with the base B"),
    ("lucas N", "pass or composite, by the strong Lucas test"),
    ("roots A P^K ...", "all roots modulo the product, or none; P means P^1"),
    ("phi P^K ...", "Euler's phi of the product"),
    ("crt R M ...", "X M: the least solution of all pairs and its modulus, or none"),
    ("linear A B N", "X STEP: Ax = B mod N exactly for x = X mod STEP, or none"),
    ("quadratic A B C P", "the roots of Ax^2 + Bx + C modulo a prime, or none"),
    ("class A P Q", "11, 10, 01 or 00: is the unit A a square mod P, and mod Q"),
    ("principal-root A P Q", "for Blum primes, the root that is a square, or none"),
    ("factor N X Y", "the factors of N from two roots of one square, or none"),
    ("gm-encrypt N Y BIT R", "Y^BIT * R^2 mod N"),
    ("gm-decrypt P Q Y C", "0 or 1"),
    ("paillier-encrypt N M R", "(1 + N)^M * R^N mod N^2, for M below N and a unit R"),
    ("paillier-decrypt P Q C", "the plaintext, below PQ"),
];

pub struct Request {
    pub name: String,
    pub numbers: Vec<U8192>,
    /// One for each number: the `K` of `P^K`, or 1.
    pub exponents: Vec<u32>,
    /// Whether the numerator of a Jacobi symbol had a minus sign.
    pub is_negative: bool,
}

/// The start of a word, fit to print on one line.
fn quoted(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    format!("`{}{}`", start.escape_debug(), if start.len() < word.len() { "..." } else { "" })
}

fn parse_number(word: &str) -> Result<U8192, Refusal> {
    let unsigned = word.strip_prefix('+').unwrap_or(word);
    let (radix, digits) = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) => (16, digits.replace('_', "")),
        None => (10, unsigned.replace('_', "")),
    };
    if word.starts_with('-') {
        return Err(
            format!("{} is negative, which only the A of jacobi may be", quoted(word)).into()
        );
    }
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!("{} is not a decimal or 0x hex number", quoted(word)).into());
    }
    U8192::from_str_radix_vartime(&digits, radix)
        .map_err(|_| format!("{} is over 8192 bits", quoted(word)).into())
}

fn parse_exponent(word: &str) -> Result<u32, Refusal> {
    let exponent = parse_number(word)?;
    if exponent > U8192::from(U8192::BITS) {
        return Err(format!("the exponent {} makes a number over 8192 bits", quoted(word)).into());
    }
    Ok(exponent.as_words()[0] as u32)
}

impl Request {
    /// `None` for a line with nothing to do.
    pub fn parse(line: &str) -> Result<Option<Self>, Refusal> {
        // Typeset documents have a minus sign of their own.
        let line = line.split('#').next().unwrap_or_default().replace('\u{2212}', "-");
        let mut words = line.split_whitespace();
        let Some(name) = words.next().map(str::to_lowercase) else { return Ok(None) };
        let words: Vec<&str> = words.collect();
        let Some((form, _)) =
            OPERATIONS.iter().find(|(form, _)| form.split(' ').next() == Some(&name))
        else {
            return Err(format!("unknown operation {}; see --help", quoted(&name)).into());
        };

        let parameters: Vec<&str> = form.split(' ').skip(1).collect();
        let has_right_count = match parameters[..] {
            ["R", "M", "..."] => !words.is_empty() && words.len().is_multiple_of(2),
            [.., "..."] => words.len() >= parameters.len() - 1,
            _ => words.len() == parameters.len(),
        };
        if !has_right_count {
            return Err(format!("wrong number of arguments; the form is `{form}`").into());
        }

        let first_power =
            parameters.iter().position(|&parameter| parameter == "P^K").unwrap_or(usize::MAX);
        let mut request =
            Self { name, numbers: Vec::new(), exponents: Vec::new(), is_negative: false };
        for (index, mut word) in words.into_iter().enumerate() {
            if let ("jacobi", 0, Some(magnitude)) =
                (request.name.as_str(), index, word.strip_prefix('-'))
            {
                (word, request.is_negative) = (magnitude, true);
            }
            let (number, exponent) =
                word.split_once('^').filter(|_| index >= first_power).unwrap_or((word, "1"));
            request.numbers.push(parse_number(number)?);
            request.exponents.push(parse_exponent(exponent)?);
        }
        Ok(Some(request))
    }

    /// The least width that holds the numbers. The primes of a semiprime get half of it. Paillier's
    /// ciphertexts get all of it, so its modulus gets half and its primes a quarter.
    pub fn bits_needed(&self) -> u32 {
        let (narrow, share) = match self.name.as_str() {
            "class" | "principal-root" => (1..3, 2),
            "gm-decrypt" => (0..2, 2),
            "paillier-encrypt" => (0..3, 2),
            "paillier-decrypt" => (0..2, 4),
            _ => (0..0, 1),
        };
        let widths = self.numbers.iter().map(U8192::bit_width_vartime).enumerate();
        widths
            .map(|(index, bits)| if narrow.contains(&index) { bits * share } else { bits })
            .max()
            .unwrap_or(0)
    }
}
