//! Textbook number theory on `num-bigint`. It shares no code and few algorithms with the library.

use crate::{BigUint, Generator, power_of_two};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

fn low_bits(value: &BigUint) -> u32 {
    value.iter_u32_digits().next().unwrap_or(0)
}

/// Writes a non-zero `value` as `2^s t` with `t` odd, and returns `(s, t)`.
pub fn split_twos(value: &BigUint) -> (u64, BigUint) {
    let twos = value.trailing_zeros().expect("the value is not zero");
    (twos, value >> twos)
}

/// `(a | n)` for an odd `n`, by division and quadratic reciprocity.
pub fn jacobi(a: &BigUint, n: &BigUint) -> i8 {
    /// The factor that takes `(2^twos a | n)` to `(n | a)`, from their low bits.
    fn sign_change(twos: u64, a: u32, n: u32) -> i8 {
        let by_twos = twos % 2 == 1 && matches!(n % 8, 3 | 5);
        if by_twos == (a % 4 == 3 && n % 4 == 3) { 1 } else { -1 }
    }

    let (mut a, mut n, mut sign) = (a % n, n.clone(), 1);
    while n.bits() > u128::BITS.into() {
        let Some(twos) = a.trailing_zeros() else { return 0 };
        a >>= twos;
        sign *= sign_change(twos, low_bits(&a), low_bits(&n));
        (a, n) = (n % &a, a);
    }
    // The same steps, without allocations.
    let [mut a, mut n] = [a, n].map(|value| value.to_u128().expect("it fits"));
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        sign *= sign_change(twos.into(), a as u32, n as u32);
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// `-a mod n`.
pub fn negative(a: &BigUint, n: &BigUint) -> BigUint {
    (n - a % n) % n
}

/// The first number from `start` up that is a non-residue modulo each of the distinct odd `primes`.
pub fn non_residue(start: &BigUint, primes: &[&BigUint]) -> BigUint {
    let mut candidates = (0u32..).map(|offset| start + offset);
    candidates.find(|y| primes.iter().all(|p| jacobi(y, p) == -1)).expect("there is one")
}

/// Whether an odd `n > 1` is a strong probable prime to `base`.
pub fn passes_miller_rabin(n: &BigUint, base: &BigUint) -> bool {
    let minus_one = n - 1u8;
    let (twos, odd_part) = split_twos(&minus_one);
    let power = base.modpow(&odd_part, n);
    let squares = |power| std::iter::successors(Some(power), |power| Some(power * power % n));
    power.is_one() || squares(power).take(twos as usize).any(|power| power == minus_one)
}

/// [`passes_miller_rabin`] on machine words, which spares the allocations.
fn word_passes_miller_rabin(n: u64, base: u64) -> bool {
    let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let (twos, mut power) = ((n - 1).trailing_zeros(), 1);
    for position in (twos..=n.ilog2()).rev() {
        power = mul(power, power);
        if n >> position & 1 == 1 {
            power = mul(power, base);
        }
    }
    let squares = std::iter::successors(Some(power), |&power| Some(mul(power, power)));
    power == 1 || squares.take(twos as usize).any(|power| power == n - 1)
}

/// Trial division, then Miller–Rabin: below 2^64 to the first twelve primes, which is exact, and
/// above that to 16 pseudo-random bases.
pub fn is_prime(n: &BigUint) -> bool {
    const SMALL: [u32; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    let product: u64 = SMALL.iter().copied().map(u64::from).product();
    let remainder = (n % product).to_u64().expect("it is below the divisor");
    if let Some(&factor) = SMALL.iter().find(|&&prime| remainder.is_multiple_of(prime.into())) {
        return *n == BigUint::from(factor);
    }
    if let Some(n) = n.to_u64() {
        return n > 1 && SMALL[..12].iter().all(|&base| word_passes_miller_rabin(n, base.into()));
    }
    let mut generator = Generator::new(remainder);
    let mut base = || generator.integer(n.bits() + 8) % (n - 3u8) + 2u8;
    (0..16).all(|_| passes_miller_rabin(n, &base()))
}

/// Whether `n` is `x^k` for some `k > 1`.
pub fn is_perfect_power(n: &BigUint) -> bool {
    let is_prime = |k: &u32| (2..=k.isqrt()).all(|divisor| !k.is_multiple_of(&divisor));
    (2..=n.bits().max(2) as u32).filter(is_prime).any(|k| n.nth_root(k).pow(k) == *n)
}

/// The strong Lucas test with Selfridge's parameters on an odd `n > 1`, by the doubling formulas.
pub fn passes_strong_lucas(n: &BigUint) -> bool {
    if n.sqrt().pow(2) == *n {
        return false;
    }
    let mut size = BigUint::from(5u8);
    let d = loop {
        let d = if size.bit(1) { negative(&size, n) } else { &size % n };
        match jacobi(&d, n) {
            -1 => break d,
            0 if size < *n => return false,
            _ => size += 2u8,
        }
    };
    let half = |value: BigUint| (if value.is_odd() { value + n } else { value } >> 1u8) % n;
    let q = half(half(negative(&d, n) + 1u8));
    let doubled = |v: &BigUint, q_power: &BigUint| (v * v + negative(q_power, n) * 2u8) % n;
    let (twos, index) = split_twos(&(n + 1u8));
    let (mut u, mut v, mut q_power) = (BigUint::zero(), BigUint::from(2u8), BigUint::one());
    for position in (0..index.bits()).rev() {
        (u, v, q_power) = (&u * &v % n, doubled(&v, &q_power), &q_power * &q_power % n);
        if index.bit(position) {
            (u, v, q_power) = (half(&u + &v), half(&d * &u + &v), q_power * &q % n);
        }
    }
    u.is_zero()
        || (0..twos).any(|_| {
            let is_zero = v.is_zero();
            (v, q_power) = (doubled(&v, &q_power), &q_power * &q_power % n);
            is_zero
        })
}

/// How many `x` below `p^k` have `x^2 = a`, for a prime `p`.
pub fn count_roots(a: &BigUint, p: &BigUint, k: u32) -> BigUint {
    let a = a % p.pow(k);
    if a.is_zero() {
        p.pow(k / 2)
    } else if a.is_multiple_of(&(p * p)) {
        p * count_roots(&(a / (p * p)), p, k - 2)
    } else if a.is_multiple_of(p) {
        BigUint::zero()
    } else if p.is_odd() {
        BigUint::from((jacobi(&a, p) + 1) as u8)
    } else if low_bits(&a) % 8 == 1 {
        power_of_two((k - 1).min(2).into())
    } else {
        BigUint::zero()
    }
}

/// How many `x` below `p^k` have `a x^2 + b x + c = 0`, for a prime `p`. Each root modulo `p` is
/// put in for `x`, which leaves an equation modulo a lower power.
pub fn count_quadratic_roots([a, b, c]: [&BigUint; 3], p: &BigUint, k: u32) -> BigUint {
    if k == 0 {
        return BigUint::one();
    } else if [a, b, c].iter().all(|coefficient| coefficient.is_multiple_of(p)) {
        return p * count_quadratic_roots([&(a / p), &(b / p), &(c / p)], p, k - 1);
    }
    let value = |x: &BigUint| (a * x + b) * x + c;
    let roots = if p.is_even() {
        vec![BigUint::zero(), BigUint::one()]
    } else if let Some(inverse) = (a * 2u8).modinv(p) {
        match jacobi(&(b * b + negative(&(a * c * 4u8), p)), p) {
            0 => vec![negative(&(b * inverse), p)],
            symbol => return BigUint::from((symbol + 1) as u8),
        }
    } else {
        return u8::from(!b.is_multiple_of(p)).into();
    };
    let lifts = |x: &BigUint| {
        // With x + p y for x, all is a multiple of p. Both y and the equation are modulo p^(k - 1).
        count_quadratic_roots([&(a * p), &(a * x * 2u8 + b), &(value(x) / p)], p, k - 1)
    };
    roots.iter().filter(|x| value(x).is_multiple_of(p)).map(lifts).sum()
}
