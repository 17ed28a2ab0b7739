//! Products of two secret primes, and Blum integers.

use crate::support::*;
use num_bigint::BigUint;
use quadres::composite::{BlumInteger, Semiprime};
use quadres::crypto_bigint::Uint;
use quadres::{Error, SecretPrime};

fn primes_of<const L: usize, const H: usize>(n: &Semiprime<L, H>) -> [BigUint; 2] {
    n.primes().each_ref().map(|prime| big(prime.modulus().as_uint()))
}

fn check_rsa<const L: usize, const H: usize, const E: usize>(
    semiprime: &Semiprime<L, H>,
    value: &Uint<L>,
    e: &Uint<E>,
) {
    let (n, d) = (big(semiprime.modulus().as_uint()), big(e).modinv(&big(&semiprime.phi())));
    let expected = d.map(|d| uint(&big(value).modpow(&d, &n))).ok_or(Error::ExponentNotInvertible);
    assert_eq!(semiprime.rsa_private(value, e), expected, "{value}^(1 / {e}) mod {n:x}");
}

fn check<const L: usize, const H: usize>(semiprime: &Semiprime<L, H>, rounds: u32) {
    let (mut rng, [p, q]) = (rng(L as u64), primes_of(semiprime));
    let n = &p * &q;
    assert_eq!(big(semiprime.modulus().as_uint()), n);
    assert_eq!(big(&semiprime.phi()), (&p - 1u8) * (&q - 1u8));
    for _ in 0..rounds {
        let (x, exponent) = (operand(&mut rng, &uint::<L>(&n)), shaped::<L>(&mut rng));
        let halves = semiprime.split(&x);
        assert_eq!(halves.each_ref().map(big), [big(&x) % &p, big(&x) % &q]);
        assert_eq!(big(&semiprime.combine(&halves).unwrap()), big(&x) % &n);
        assert_eq!(
            big(&semiprime.pow(&x, &exponent).unwrap()),
            big(&x).modpow(&big(&exponent), &n)
        );
        let short = shaped::<1>(&mut rng);
        assert_eq!(big(&semiprime.pow(&x, &short).unwrap()), big(&x).modpow(&big(&short), &n));
        check_rsa(semiprime, &uint(&(big(&x) % &n)), &shaped_odd::<1>(&mut rng));
        check_rsa(semiprime, &uint(&(big(&x) % &n)), &(exponent | Uint::ONE));
        let symbols = [&p, &q].map(|prime| reference_jacobi(&big(&x), prime));
        assert_eq!(semiprime.class(&x).symbols().map(|symbol| symbol.to_i8()), symbols);
        assert_eq!(bool::from(semiprime.sqrt(&x).unwrap().is_some()), !symbols.contains(&-1));

        let square = big(&x).pow(2) % &n;
        let roots = semiprime.roots(&uint(&square)).unwrap().unwrap().each_ref().map(big);
        assert!(roots.is_sorted() && roots.contains(&(big(&x) % &n)));
        assert!(roots.iter().all(|root| root * root % &n == square));
        assert!(symbols.contains(&0) || roots.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn key_sized() {
    let [p, q] = big_primes().map(|prime| SecretPrime::new(&uint(&prime), &mut rng(0)).unwrap());
    check(&Semiprime::<L2048, L1024>::from_primes(p, q).unwrap(), 3);
}

/// The quotient digits of the exponent's long division are estimated from the top word of `p - 1`.
#[test]
fn long_exponents_and_extreme_primes() {
    let mut rng = rng(0);
    let next_prime = |start: BigUint| (0u32..).map(|step| &start + step).find(reference_is_prime);
    let primes = [two_to(127), two_to(128) - 200u8, two_to(127) + two_to(64) - 300u32, two_to(65)];
    let primes = primes.map(|start| uint::<L128>(&next_prime(start).unwrap()));
    for pair in primes.as_chunks::<2>().0 {
        let [p, q] = pair.map(|prime| SecretPrime::new(&prime, &mut rng).unwrap());
        let semiprime = Semiprime::<{ 2 * L128 }, L128>::from_primes(p, q).unwrap();
        for round in 0..300 {
            let multiple = big(&semiprime.phi()) * (round / 6 % 7u32) + round % 2;
            let exponent: Uint<11> = if round % 6 < 2 { uint(&multiple) } else { shaped(&mut rng) };
            let base = if round % 5 == 0 { pair[0].resize() } else { uniform(&mut rng) };
            let expected = big(&base).modpow(&big(&exponent), &big(semiprime.modulus().as_uint()));
            assert_eq!(semiprime.pow(&base, &exponent), Ok(uint(&expected)), "{exponent}");
        }
    }
}

#[test]
fn odd_limb_counts() {
    check(&Semiprime::<6, 3>::generate(Uint::<6>::BITS, &mut rng(0)).unwrap(), 40);
}

#[test]
fn key_sized_blum_integer() {
    let blum = BlumInteger::<L2048, L1024>::generate(2048, &mut rng(3)).unwrap();
    let (n, [p, q]) = (big(blum.semiprime().modulus().as_uint()), primes_of(blum.semiprime()));
    assert!(n.bits() == 2048 && p.bit(1) && q.bit(1));
    let square = big(&uniform::<L2048>(&mut rng(4))).pow(2) % &n;
    assert_eq!(big(&blum.principal_root(&uint(&(square.pow(2) % &n))).unwrap().unwrap()), square);
    assert_eq!(
        big(&blum.principal_fourth_root(&uint(&(square.pow(4) % &n))).unwrap().unwrap()),
        square
    );
    assert!(bool::from(blum.principal_root(&uint(&(&n - square))).unwrap().is_none()));
}

mod small {
    use super::*;

    fn pairs(limit: u32) -> impl Iterator<Item = (u32, u32)> {
        odd_primes_below(limit)
            .flat_map(move |p| odd_primes_below(limit).map(move |q| (p, q)))
            .filter(|(p, q)| p != q)
    }

    fn semiprime(p: u32, q: u32) -> Result<Semiprime<2, 1>, Error> {
        let prime = |p| SecretPrime::with_two_adicity_bound(&small(p), 4, &mut rng(0)).unwrap();
        Semiprime::from_primes(prime(p), prime(q))
    }

    #[test]
    fn every_operand() {
        for (p, q) in pairs(20) {
            let (semiprime, n) = (semiprime(p, q).unwrap(), p * q);
            assert_eq!(
                *semiprime.phi(),
                small((1..n).filter(|a| a % p != 0 && a % q != 0).count() as u32)
            );
            for a in 0..n + 2 {
                assert_eq!(*semiprime.split(&small(a)), [small(a % p), small(a % q)]);
                assert_eq!(semiprime.combine(&[small(a); 2]), Ok(small(a % n)));

                let expected = brute_force_roots(a, n);
                let roots = semiprime.roots(&small(a)).unwrap().into_option();
                let mut roots: Vec<u32> = roots.iter().flatten().map(to_u32).collect();
                roots.dedup();
                assert_eq!(roots, expected, "{a} mod {p} * {q}");
                assert_eq!(
                    semiprime.sqrt(&small(a)).unwrap().into_option(),
                    expected.first().map(|&root| small(root))
                );

                let (class, counts) = (
                    semiprime.class(&small(a)),
                    [p, q].map(|prime| brute_force_roots(a, prime).len()),
                );
                assert_eq!(class.symbols().map(|symbol| (symbol.to_i8() + 1) as usize), counts);
                let kinds =
                    [class.is_unit(), class.is_square(), class.is_pseudo_square()].map(bool::from);
                assert_eq!(kinds, [!counts.contains(&1), counts == [2, 2], counts == [0, 0]]);
            }
        }
    }

    #[test]
    fn every_power() {
        for (p, q) in pairs(8) {
            let (semiprime, n) = (semiprime(p, q).unwrap(), p * q);
            for (base, exponent) in
                (0..n + 2).flat_map(|base| (0..27).map(move |exponent| (base, exponent)))
            {
                let expected = (0..exponent).fold(1, |power, _| power * base % n);
                assert_eq!(semiprime.pow(&small(base), &small::<1>(exponent)), Ok(small(expected)));
            }
        }
    }

    #[test]
    fn every_rsa_root() {
        for (p, q) in pairs(14) {
            let (semiprime, n) = (semiprime(p, q).unwrap(), p * q);
            for (value, e) in (0..n).flat_map(|value| (0..16).map(move |e| (value, e))) {
                check_rsa(&semiprime, &small(value), &small::<1>(e));
            }
            assert_eq!(semiprime.rsa_private(&small(n), &small::<1>(17)), Err(Error::NotReduced));
        }
    }

    #[test]
    fn every_principal_root() {
        for (p, q) in pairs(24).filter(|(p, q)| p % 4 == 3 && q % 4 == 3) {
            let (blum, n) =
                (BlumInteger::<2, 1>::from_primes(&small(p), &small(q)).unwrap(), p * q);
            let principal = |a| {
                brute_force_roots(a, n)
                    .into_iter()
                    .find(|&root| !brute_force_roots(root, n).is_empty())
            };
            for a in 0..n + 2 {
                assert_eq!(
                    blum.principal_root(&small(a)).unwrap().into_option(),
                    principal(a).map(small)
                );
                assert_eq!(
                    blum.principal_fourth_root(&small(a)).unwrap().into_option(),
                    principal(a).and_then(principal).map(small)
                );
            }
        }
    }

    #[test]
    fn generated_moduli_have_the_stated_length() {
        let mut rng = rng(0);
        for bits in (16..40).chain([16; 20]).chain([127, 128]) {
            let blum = BlumInteger::<L128, L64>::generate(bits, &mut rng).unwrap();
            assert!(primes_of(blum.semiprime()).iter().all(|prime| prime.bit(1)));
            for n in [blum.semiprime(), &Semiprime::generate(bits, &mut rng).unwrap()] {
                let [p, q] = primes_of(n);
                assert!(p != q && reference_is_prime(&p) && reference_is_prime(&q));
                assert_eq!(
                    [(&p * &q).bits(), p.bits(), q.bits()],
                    [bits, bits.div_ceil(2), bits / 2].map(u64::from)
                );
                check(n, 2);
            }
        }
    }

    #[test]
    fn refusals() {
        assert_eq!(semiprime(7, 7).unwrap_err(), Error::RepeatedPrime);
        let refused = [
            (7, 7, Error::RepeatedPrime),
            (7, 13, Error::NotBlum),
            (13, 7, Error::NotBlum),
            (7, 15, Error::NotPrime),
            (2, 7, Error::EvenModulus),
        ];
        for (p, q, error) in refused {
            assert_eq!(BlumInteger::<2, 1>::from_primes(&small(p), &small(q)).unwrap_err(), error);
        }
        for bits in [0, 15, 129] {
            assert_eq!(
                Semiprime::<L128, L64>::generate(bits, &mut rng(0)).unwrap_err(),
                Error::BitLength { min: 16, max: 128 }
            );
        }
        assert_eq!(format!("{:?}", semiprime(7, 11).unwrap()), "Semiprime { .. }");
        assert_eq!(format!("{:?}", semiprime(7, 11).unwrap().class(&small(2))), "Class { .. }");
    }
}
