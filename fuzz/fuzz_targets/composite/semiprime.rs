//! Products of two secret primes.

use quadres::composite::{BlumInteger, Semiprime};
use quadres::{Error, SecretPrime};
use quadres_fuzz::reference::{is_prime, jacobi, split_twos};
use quadres_fuzz::{BigUint, Input, agreed, big, on_each_backend, uint, width};
use std::collections::BTreeSet;

/// Any operand, a square, or either of those times a prime.
fn operand(input: &mut Input<'_>, [p, q]: &[BigUint; 2], bits: u64) -> BigUint {
    let n = p * q;
    let a = input.operand(&n, bits);
    match input.below(6) {
        0 | 1 => a,
        2 => a * input.pick(&[p, q]) % n,
        3 => (a * input.pick(&[p, q])).pow(2) % n,
        _ => a.pow(2) % n,
    }
}

fn primes_of<const L: usize, const H: usize>(n: &Semiprime<L, H>) -> [BigUint; 2] {
    let [p, q] = n.primes().each_ref().map(|prime| big(prime.modulus().as_uint()));
    assert_eq!(big(n.modulus().as_uint()), &p * &q);
    assert_eq!(big(&n.phi()), (&p - 1u8) * (&q - 1u8));
    [p, q]
}

fn roots<const L: usize, const H: usize>(input: &mut Input<'_>, semiprime: &Semiprime<L, H>) {
    let primes = primes_of(semiprime);
    let (a, n) = (operand(input, &primes, width::<L>()), &primes[0] * &primes[1]);
    let symbols = primes.each_ref().map(|p| jacobi(&a, p));
    let (roots, smallest) = agreed(|| {
        let class = semiprime.class(&uint(&a));
        assert_eq!(class.symbols().map(|symbol| symbol.to_i8()), symbols, "{a} mod {primes:?}");
        let flags = [class.is_unit(), class.is_square(), class.is_pseudo_square()].map(bool::from);
        assert_eq!(flags, [!symbols.contains(&0), symbols == [1, 1], symbols == [-1, -1]]);
        let roots = semiprime.roots(&uint(&a)).expect("there is no fault").into_option();
        (roots, semiprime.sqrt(&uint(&a)).expect("there is no fault").into_option())
    });
    assert_eq!(smallest, roots.map(|[first, ..]| first));
    let roots: Vec<_> = roots.iter().flatten().map(big).collect();
    let count: i8 = symbols.iter().map(|symbol| symbol + 1).product();
    assert_eq!(BTreeSet::from_iter(&roots).len(), count as usize, "{a} mod {primes:?}");
    assert!(roots.is_sorted(), "{a} mod {primes:?}");
    assert!(roots.iter().all(|x| *x < n && x * x % &n == &a % &n), "{a} mod {primes:?}");
}

fn halves<const L: usize, const H: usize>(input: &mut Input<'_>, semiprime: &Semiprime<L, H>) {
    let primes = primes_of(semiprime);
    let remainders = primes.each_ref().map(|p| input.operand(p, width::<H>()));
    let x =
        agreed(|| semiprime.combine(&remainders.each_ref().map(uint))).expect("there is no fault");
    assert!(x < *semiprime.modulus().as_uint());
    let a = operand(input, &primes, width::<L>());
    let split = agreed(|| *semiprime.split(&uint(&a)));
    for ((p, remainder), half) in primes.iter().zip(&remainders).zip(&split) {
        assert_eq!(big(&x) % p, remainder % p, "{remainders:?} mod {primes:?}");
        assert_eq!(big(half), &a % p, "{a} mod {p}");
    }
}

fn power<const L: usize, const H: usize>(input: &mut Input<'_>, semiprime: &Semiprime<L, H>) {
    let primes = primes_of(semiprime);
    let base = operand(input, &primes, width::<L>());
    let order = &primes[input.below(2)] - 1u8;
    let exponent = input.operand(&order, width::<L>());
    let found = agreed(|| semiprime.pow::<L>(&uint(&base), &uint(&exponent)));
    let expected = base.modpow(&exponent, &primes.iter().product());
    assert_eq!(found, Ok(uint(&expected)), "{base} ^ {exponent} mod {primes:?}");

    let (n, e) = (&primes[0] * &primes[1], exponent | BigUint::from(u8::from(!input.one_in(8))));
    let found = agreed(|| semiprime.rsa_private::<L>(&uint(&base), &uint(&e)));
    let expected = match e.modinv(&big(&semiprime.phi())) {
        _ if e.bit(0) && base >= n => Err(Error::NotReduced),
        Some(d) => Ok(uint(&base.modpow(&d, &n))),
        None => Err(Error::ExponentNotInvertible),
    };
    assert_eq!(found, expected, "{base} ^ (1 / {e}) mod {primes:?}");
}

fn principal_roots<const L: usize, const H: usize>(
    input: &mut Input<'_>,
    blum: &BlumInteger<L, H>,
) {
    let primes = primes_of(blum.semiprime());
    let (a, n) = (operand(input, &primes, width::<L>()), &primes[0] * &primes[1]);
    let is_square = |x: &BigUint| primes.iter().all(|p| jacobi(x, p) >= 0);
    let roots = agreed(|| {
        [blum.principal_root(&uint(&a)), blum.principal_fourth_root(&uint(&a))]
            .map(|root| root.expect("there is no fault").into_option().as_ref().map(big))
    });
    for (root, degree) in roots.into_iter().zip([2, 4]) {
        assert_eq!(root.is_some(), is_square(&a), "{a} mod {primes:?}");
        let is_principal = |x: BigUint| x < n && is_square(&x) && x.pow(degree) % &n == &a % &n;
        assert!(root.is_none_or(is_principal), "{a} mod {primes:?}");
    }
}

fn blum<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let [p, q] = [(); 2].map(|()| {
        if input.one_in(4) { input.prime(width::<H>()) } else { input.blum_prime(width::<H>()) }
    });
    match BlumInteger::<L, H>::from_primes(&uint(&p), &uint(&q)) {
        found if !(p.bit(1) && q.bit(1)) => assert_eq!(found.err(), Some(Error::NotBlum)),
        found if p == q => assert_eq!(found.err(), Some(Error::RepeatedPrime)),
        found => principal_roots(input, &found.expect("they are distinct Blum primes")),
    }
}

fn generated<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let (bits, generator) = (input.between(16, width::<L>().min(160)), input.generator());
    on_each_backend(|| {
        let n = Semiprime::<L, H>::generate(bits as u32, &mut generator.clone());
        let [p, q] = primes_of(&n.expect("the generator is sound"));
        assert!((&p * &q).bits() == bits && p != q && is_prime(&p) && is_prime(&q), "{p} and {q}");
    });
}

pub fn any<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let check = match input.below(16) {
        0..6 => roots::<L, H>,
        6..8 => halves,
        8..12 => power,
        12..15 => return blum::<L, H>(input),
        _ => return generated::<L, H>(input),
    };
    let primes = [(); 2].map(|()| input.prime(width::<H>()));
    let [p, q] = primes.each_ref().map(|p| {
        let bound = split_twos(&(p - 1u8)).0 + input.between(0, 2);
        SecretPrime::with_two_adicity_bound(&uint(p), bound as u32, &mut input.generator())
            .expect("it is a prime within its bound")
    });
    match Semiprime::from_primes(p, q) {
        found if primes[0] == primes[1] => assert_eq!(found.err(), Some(Error::RepeatedPrime)),
        found => check(input, &found.expect("the primes differ")),
    }
}

pub fn from_arbitrary<const L: usize, const H: usize>(input: &mut Input<'_>) {
    let (semiprime, blum): (Semiprime<L, H>, BlumInteger<L, H>) = input.arbitrary();
    assert!(primes_of(&semiprime).iter().all(is_prime));
    roots(input, &semiprime);
    principal_roots(input, &blum);
}
