//! Trial division, by multiplication.

use crate::ct::word::{add_words, invert_word, mul_add_words};
use crate::ct::{Mask, declassify};
use crate::widths::SAVES_MEMORY;
use crypto_bigint::Word;

/// Every target has the primes below this, so a check against it means the same everywhere.
pub(crate) const COMMON_LIMIT: u32 = 1 << 10;

/// Where one more prime stops paying for itself at 1024 bits.
pub(super) const LIMIT: u32 = if SAVES_MEMORY { COMMON_LIMIT } else { 1 << 13 };

const fn is_odd_prime(n: u32) -> bool {
    let mut divisor = 3;
    while divisor * divisor <= n && !n.is_multiple_of(divisor) {
        divisor += 2;
    }
    n % 2 == 1 && n > 1 && divisor * divisor > n
}

/// Writes the odd primes below `LIMIT` to `out` as far as they fit, and counts them.
const fn list_primes(out: &mut [u16]) -> usize {
    let (mut n, mut count) = (3, 0);
    while n < LIMIT {
        if is_odd_prime(n) {
            if count < out.len() {
                out[count] = n as u16;
            }
            count += 1;
        }
        n += 2;
    }
    count
}

const COUNT: usize = list_primes(&mut []);

static PRIMES: [u16; COUNT] = {
    let mut primes = [0; COUNT];
    list_primes(&mut primes);
    primes
};

/// So many primes below `LIMIT` multiply to less than half a word's range.
const GROUP: usize = ((Word::BITS - 1) / LIMIT.ilog2()) as usize;

/// The odd primes below `limit`, as far as the table goes.
fn odd_primes_below(limit: u32) -> &'static [u16] {
    let count = PRIMES.partition_point(|&prime| u32::from(prime) < limit);
    PRIMES.get(..count).unwrap_or(&PRIMES)
}

/// `-n / R` modulo an odd `divisor`, as a word that is at most `divisor`. `R` is 2 to the
/// width of `n`.
#[inline]
pub(super) fn scaled_remainder(n: &[Word], divisor: Word) -> Word {
    let inverse = invert_word(divisor, Word::BITS);
    n.iter().fold(0, |debt: Word, &word| {
        // Subtracting a multiple of the divisor clears this word, and borrows from the next.
        let (rest, no_borrow) = add_words(word, !debt, 1);
        mul_add_words(rest.wrapping_mul(inverse), divisor, 0, 0).1 + (no_borrow ^ 1)
    })
}

/// Whether an odd prime below `limit` divides `n`. Stops early only if one does.
pub(crate) fn has_factor_below(n: &[Word], limit: u32) -> bool {
    odd_primes_below(limit).chunks(GROUP).any(|group| {
        let remainder = scaled_remainder(n, group.iter().map(|&prime| Word::from(prime)).product());
        let mut divisible = Mask::FALSE;
        for prime in group.iter().map(|&prime| Word::from(prime)) {
            // The quotient modulo one word is the true one exactly when the product does not wrap.
            let quotient = remainder.wrapping_mul(invert_word(prime, Word::BITS));
            divisible |= Mask::is_zero(mul_add_words(quotient, prime, 0, 0).1);
        }
        // A number with a small factor is refused or thrown away. All others take the same path.
        declassify(divisible)
    })
}

#[test]
fn the_table_has_the_odd_primes_and_nothing_else() {
    let is_prime = |&n: &u16| (2..n).all(|divisor| !n.is_multiple_of(divisor));
    assert!((3..LIMIT as u16).filter(is_prime).eq(PRIMES));
    assert!(!is_odd_prime(1) && !is_odd_prime(4));
}
