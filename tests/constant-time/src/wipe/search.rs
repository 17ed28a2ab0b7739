//! The verdict on what the plays left behind.

use super::capture::{Capture, PAINT};
use super::digits::Digits;
use super::patch;
use crate::probe::{Ledger, Operation};
use crate::symbols::Symbols;
use std::collections::BTreeSet;

/// How deep the search looks. No operation may use or clear more.
pub fn stack_limit(bits: u32) -> usize {
    (192 << 10) + 128 * bits as usize
}

/// How much more than it uses an operation must clear, since a user's compiler makes other frames.
const MARGIN_PERCENT: usize = 15;

/// Public lengths and bounds are no larger. A public flag may also be all ones.
const MAX_COUNT: u32 = 0xffff;

/// One step of a play.
pub enum Remains {
    Unexamined,
    Returned(Capture),
    Freed(Vec<u64>),
}

/// What may and may not be left after the first play.
pub struct Search {
    pub secret: Digits,
    /// In halves, since 32-bit limbs are not aligned to words.
    public: BTreeSet<u32>,
}

impl Search {
    pub fn new(ledger: &Ledger) -> Self {
        let halves = ledger.public.iter().flat_map(|bytes| bytes.as_chunks().0);
        let public = halves.map(|&half| u32::from_le_bytes(half)).filter(|&half| half > MAX_COUNT);
        Self { secret: Digits::of(&ledger.secrets), public: public.collect() }
    }

    /// Compares the words of two plays, which end at the same address.
    fn compare(
        &self,
        place: &str,
        first: &[u64],
        second: &[u64],
        is_result: impl Fn(u64, u64) -> bool,
    ) -> Result<(), String> {
        let second = second.iter().rev().chain(std::iter::repeat(&PAINT));
        let pairs = first.iter().rev().zip(second).enumerate();
        let varying: Vec<_> = pairs.filter(|&(_, (&a, &b))| a != b && !is_result(a, b)).collect();
        let radices = self.secret.radices_in(varying.iter().map(|&(_, (&word, _))| word));
        if !radices.is_empty() {
            return Err(format!("digits of {radices:?} bits of a secret are left in {place}"));
        }
        let is_public = |a: u64, b: u64| a as u32 == b as u32 || self.public.contains(&(a as u32));
        let mut unexplained = varying
            .iter()
            .filter(|&&(_, (&a, &b))| !(is_public(a, b) && is_public(a >> 32, b >> 32)));
        match unexplained.next() {
            None => Ok(()),
            Some((index, (a, b))) => Err(format!(
                "{} words in {place} depend on secrets; word {index} from the end is {a:#x} or {b:#x}",
                1 + unexplained.count()
            )),
        }
    }

    /// Padding is never wiped, and takes on whatever the stack held where the value was built.
    fn is_blank(&self, freed: &[u64]) -> Result<(), String> {
        let is_known =
            |half: u32| half <= MAX_COUNT || half == u32::MAX || self.public.contains(&half);
        match freed.iter().find(|&&word| !(is_known(word as u32) && is_known((word >> 32) as u32)))
        {
            None => Ok(()),
            Some(word) => Err(format!("stale bytes are left in freed memory: {word:#x}")),
        }
    }

    pub fn judge(
        &self,
        symbols: &Symbols,
        operation: Operation,
        plays: [&Remains; 3],
    ) -> Result<String, String> {
        use Remains::{Freed, Returned};
        let (first, second, uncleared) = match plays {
            [Freed(first), Freed(second), _] => {
                self.compare("freed memory", first, second, |_, _| false)?;
                return self.is_blank(first).map(|()| format!("{} bytes freed", 8 * first.len()));
            }
            [Returned(first), Returned(second), Returned(third)] => (first, second, third),
            _ => panic!("the scenario took another course"),
        };
        let (cleared, used) = (8 * first.stack.len(), 8 * uncleared.stack.len());
        // `depths` reads this.
        let area: String = patch::area(symbols, uncleared.clearing);
        let depths = format!("uses {used} bytes, clears {cleared} as {area}");
        if used >= cleared {
            return Err(format!("goes deeper than it clears: {depths}"));
        } else if 100 * cleared < (100 + MARGIN_PERCENT) * used {
            return Err(format!("has too small a margin: {depths}"));
        } else if cleared > stack_limit(operation.bits) {
            return Err(format!("clears too many bytes for a small thread: {depths}"));
        }
        let is_result =
            |a, b| (0..2).any(|index| first.returned(index, a) && second.returned(index, b));
        self.compare("the stack", &first.stack, &second.stack, is_result)?;
        self.compare("the registers", &first.registers, &second.registers, is_result)?;
        Ok(depths)
    }
}
