//! The Miller–Rabin test.

use super::Secrecy;
use crate::backend::MAX_ENGINE_LANES;
use crate::ct::{Mask, uint};
use crate::error::Error;
use crate::modular::{Modulus, Montgomery, pow_each};
use crate::random::Source;
use crypto_bigint::Uint;

/// Random bases for a number that is already likely to be prime: a random candidate of 1024 bits
/// or more, or one that passed Baillie–PSW. They fill the lanes of one batch.
const RANDOM_ROUNDS: usize = 8;

/// With `n - 1 = 2^twos t` and `power = base^t`: whether it is 1, or one of its first `twos` repeated
/// squares is -1. Takes `bound` squares whatever `twos` is, and a prime may fail if `twos > bound`.
fn reaches_minus_one<const L: usize>(
    n: &Modulus<L>,
    mut power: Montgomery<L>,
    twos: u32,
    bound: u32,
) -> Mask {
    let minus_one = n.neg(&n.one());
    let mut passes = power.equals(&n.one()) | power.equals(&minus_one);
    for squarings in 1..bound {
        power = n.square(&power);
        passes |= Mask::count_below(squarings, twos) & power.equals(&minus_one);
    }
    passes
}

/// Whether an odd `n > 1` is a strong probable prime to a non-zero `base`.
pub(super) fn passes_miller_rabin<const L: usize>(
    n: &Modulus<L>,
    base: &Montgomery<L>,
    secrecy: Secrecy,
) -> Mask {
    let (twos, odd_part) = uint::split_twos(&n.predecessor());
    match secrecy {
        Secrecy::Public => reaches_minus_one(n, n.power_vartime(base, &odd_part), twos, twos),
        Secrecy::Secret => reaches_minus_one(n, n.power(base, &odd_part), twos, Uint::<L>::BITS),
    }
}

/// Whether a secret odd `n > 1`, of 2-adicity at most `bound`, passes with random bases.
pub(crate) fn passes_random_rounds<const L: usize>(
    n: &Modulus<L>,
    bound: u32,
    source: &mut Source<'_>,
) -> Result<Mask, Error> {
    let (twos, odd_part) = uint::split_twos(&n.predecessor());
    let mut passes = Mask::TRUE;
    for _ in 0..RANDOM_ROUNDS.div_ceil(MAX_ENGINE_LANES) {
        let mut powers = [Montgomery::ZERO; MAX_ENGINE_LANES];
        for base in &mut powers {
            // Rejecting large draws would show how large n is. Reducing them makes no base more than
            // twice as likely as another.
            *base = n.to_montgomery(&source.full_width::<L>()?);
            base.assign(base.is_zero(), &n.one());
        }
        pow_each(&mut powers, |_| (n, &odd_part));
        for power in powers {
            passes &= reaches_minus_one(n, power, twos, bound);
        }
    }
    Ok(passes)
}
