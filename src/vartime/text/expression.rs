//! Reading one number, which may be a sum of products of powers.

use super::characters::{CLOSING, MINUS, OPENING, TIMES, leading, superscript_digit};
use super::literal::{append_digits, literal};
use super::term::Term;
use crate::error::{Error, ensure};
use crate::vartime::PublicInt;
use crypto_bigint::Uint;

/// Each level of brackets keeps a few integers on the stack.
const MAX_DEPTH: u32 = 8;

impl<const L: usize> PublicInt<L> {
    /// Reads one number as people write it. Leaks the text.
    ///
    /// | Form | Examples |
    /// |---|---|
    /// | decimal or hex, with any underscores | `65537`, `0x1_0001` |
    /// | a sign, typographic or not | `+7`, `-7`, `−7` |
    /// | thousands | `1,000,003`, `1 000 003`, `1'000'003`, `1.000.003` |
    /// | OpenSSL's bytes, with white space after any colon | `00:01:00:01` |
    /// | powers | `2^127`, `2**127`, `2^{127}`, `2¹²⁷` |
    /// | sums and products | `2^255 - 19`, `3*2^30+1`, `2^(2^4)+1` |
    ///
    /// A power binds more tightly than a sign, so `-2^2` is -4. Values on the way may have one bit
    /// more than the type. The time is linear in the length of the text, whatever its exponents.
    ///
    /// # Errors
    ///
    /// [`Error::MalformedNumber`], [`Error::NumberTooLarge`], [`Error::NotInteger`],
    /// [`Error::AmbiguousPower`], or [`Error::BracketsTooDeep`] beyond eight levels.
    ///
    /// ```
    /// # use quadres::{Error, crypto_bigint::U256, vartime::PublicInt};
    /// let parse = PublicInt::<{ U256::LIMBS }>::parse_vartime;
    /// assert_eq!(parse("2^256 - 1")?.magnitude(), &U256::MAX);
    /// assert_eq!(parse("9^9,999,999,999"), Err(Error::NumberTooLarge { bits: 256 }));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn parse_vartime(text: &str) -> Result<Self, Error> {
        Self::parse_with_hints_vartime(text, &mut |_| {})
    }

    /// As [`Self::parse_vartime`], and passes `hint` the magnitude of each number and bracket that is
    /// not itself an exponent. Those of a product such as `P^2*Q` are the hints that
    /// [`Factorization::find_vartime`](crate::composite::Factorization::find_vartime) needs. Leaks the text.
    ///
    /// # Errors
    ///
    /// As [`Self::parse_vartime`].
    ///
    /// ```
    /// # use quadres::{crypto_bigint::U64, vartime::PublicInt};
    /// let mut hints = Vec::new();
    /// let n = PublicInt::parse_with_hints_vartime("5^2*(8-1)", &mut |hint| hints.push(*hint))?;
    /// assert_eq!(n.magnitude(), &U64::from(175u8));
    /// assert_eq!(hints, [5u8, 8, 1, 7].map(U64::from));
    /// # Ok::<(), quadres::Error>(())
    /// ```
    pub fn parse_with_hints_vartime(
        text: &str,
        hint: &mut dyn FnMut(&Uint<L>),
    ) -> Result<Self, Error> {
        let mut reader = Reader { text, rest: text.trim_start(), depth: 0, hint };
        let sum = reader.sum()?;
        ensure(reader.rest.is_empty(), reader.malformed())?;
        sum.narrowed().ok_or(Reader::<L>::TOO_LARGE)
    }
}

struct Reader<'a, const L: usize> {
    text: &'a str,
    /// What is still to be read. It never starts with white space.
    rest: &'a str,
    depth: u32,
    hint: &'a mut dyn FnMut(&Uint<L>),
}

impl<const L: usize> Reader<'_, L> {
    const TOO_LARGE: Error = Error::NumberTooLarge { bits: Uint::<L>::BITS };

    fn malformed(&self) -> Error {
        Error::MalformedNumber { position: self.text.len() - self.rest.len() }
    }

    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    /// Reads the next character if it is one of `wanted`, and says whether it was.
    fn take(&mut self, wanted: &[char]) -> bool {
        let next = self.rest.chars().next().filter(|next| wanted.contains(next));
        next.inspect(|next| self.advance(next.len_utf8())).is_some()
    }

    fn sum(&mut self) -> Result<Term<L>, Error> {
        let mut is_negative = self.take(&MINUS);
        self.take(&['+']);
        let mut sum = Term::new(Uint::ZERO);
        loop {
            sum = sum.plus(&self.product()?.negated_if(is_negative)).ok_or(Self::TOO_LARGE)?;
            is_negative = self.take(&MINUS);
            if !is_negative && !self.take(&['+']) {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self) -> Result<Term<L>, Error> {
        let mut product = self.power()?;
        while self.take(&TIMES) {
            product = product.times(&self.power()?).ok_or(Self::TOO_LARGE)?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<Term<L>, Error> {
        let base = self.operand()?;
        if let Some(base) = base.narrowed() {
            (self.hint)(base.magnitude());
        }
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        // Programs disagree on which power of a^b^c comes first.
        ensure(self.exponent()?.is_none(), Error::AmbiguousPower)?;
        ensure(!exponent.is_negative(), Error::NotInteger)?;
        base.raised_to(&exponent).ok_or(Self::TOO_LARGE)
    }

    fn exponent(&mut self) -> Result<Option<Term<L>>, Error> {
        let raised = leading(self.rest, |digit| superscript_digit(digit).is_some());
        if !raised.is_empty() {
            self.advance(raised.len());
            return Self::value(raised.chars().filter_map(superscript_digit), 10).map(Some);
        }
        let Some(sign) = ["^", "**"].into_iter().find(|sign| self.rest.starts_with(sign)) else {
            return Ok(None);
        };
        self.advance(sign.len());
        let is_negative = !self.take(&['+']) && self.take(&MINUS);
        Ok(Some(self.operand()?.negated_if(is_negative)))
    }

    fn operand(&mut self) -> Result<Term<L>, Error> {
        if let Some(kind) = OPENING.iter().position(|&bracket| self.take(&[bracket])) {
            ensure(self.depth < MAX_DEPTH, Error::BracketsTooDeep)?;
            self.depth += 1;
            let sum = self.sum()?;
            self.depth -= 1;
            return if self.take(&[CLOSING[kind]]) { Ok(sum) } else { Err(self.malformed()) };
        }
        let (digits, radix) = literal(self.rest).ok_or(self.malformed())?;
        let has_fraction = matches!(self.rest.as_bytes()[digits.len()..], [b'.', b'0'..=b'9', ..]);
        ensure(!has_fraction, Error::NotInteger)?;
        self.advance(digits.len());
        // What is no digit is a separator, or the x of a prefix.
        Self::value(digits.chars().filter_map(|digit| digit.to_digit(radix)), radix)
    }

    fn value(digits: impl Iterator<Item = u32>, radix: u32) -> Result<Term<L>, Error> {
        let mut value = Uint::ZERO;
        ensure(append_digits(value.as_mut_words(), digits, radix), Self::TOO_LARGE)?;
        Ok(Term::new(value))
    }
}
