//! The operations, each a call or two to the crate.

use crate::Refusal;
use crate::request::{Request, WIDTHS};
use quadres::SysRng;
use quadres::composite::{self, BlumInteger, Congruence, Factorization, Semiprime};
use quadres::crypto_bigint::{Int, Odd, Uint, nlimbs};
use quadres::gm::{Ciphertext, PublicKey, SecretKey, hazmat};
use quadres::primality::{self, BaseTest};
use quadres::{Error, Modulus, Prime, SecretPrime, Symbol, paillier};

/// The longest list that is printed.
const MAX_LISTED: u32 = 1 << 16;

/// Answers at the width given, or else at the narrowest at which nothing overflows.
pub fn answer(request: &Request, bits: Option<u32>) -> Result<String, Refusal> {
    let (needed, widest) = (request.bits_needed(), bits.unwrap_or(WIDTHS[WIDTHS.len() - 1]));
    if needed > widest {
        return Err(format!(
            "the numbers need a width of {needed} bits, which is over {widest} bits"
        )
        .into());
    }
    for width in
        WIDTHS.into_iter().filter(|&width| width >= needed && bits.is_none_or(|bits| bits == width))
    {
        let result = match width {
            256 => answer_at::<{ nlimbs(256) }, { nlimbs(128) }, { nlimbs(64) }>(request),
            512 => answer_at::<{ nlimbs(512) }, { nlimbs(256) }, { nlimbs(128) }>(request),
            1024 => answer_at::<{ nlimbs(1024) }, { nlimbs(512) }, { nlimbs(256) }>(request),
            2048 => answer_at::<{ nlimbs(2048) }, { nlimbs(1024) }, { nlimbs(512) }>(request),
            4096 => answer_at::<{ nlimbs(4096) }, { nlimbs(2048) }, { nlimbs(1024) }>(request),
            _ => answer_at::<{ nlimbs(8192) }, { nlimbs(4096) }, { nlimbs(2048) }>(request),
        };
        if !matches!(&result, Err(cause) if cause.downcast_ref() == Some(&Error::Overflow)) {
            return result;
        }
    }
    Err(format!("the modulus overflows: it is over {widest} bits").into())
}

/// `H` is half of `L`, and `Q` a quarter.
fn answer_at<const L: usize, const H: usize, const Q: usize>(
    request: &Request,
) -> Result<String, Refusal> {
    let numbers: Vec<Uint<L>> = request.numbers.iter().map(Uint::resize).collect();
    let powers: Vec<(Uint<L>, u32)> =
        numbers.iter().copied().zip(request.exponents.iter().copied()).collect();
    let half = |prime: &Uint<L>| prime.resize::<H>();
    Ok(match (request.name.as_str(), &numbers[..]) {
        ("mul", [a, b, m]) => {
            let m = Modulus::new(&odd(m)?);
            list([(m.residue(a) * m.residue(b)).retrieve()])
        }
        ("pow", [a, e, m]) => list([Modulus::new(&odd(m)?).pow(a, e)]),
        ("gcd", [a, b]) => list([a.gcd_vartime(b)]),
        ("inv", [a, m]) => {
            list(composite::solve_linear_vartime(a, &Uint::ONE, m)?.map(|x| *x.remainder()))
        }
        ("jacobi", [a, n]) => {
            let sign = if request.is_negative { Int::MINUS_ONE } else { Int::ONE };
            (quadres::jacobi_signed(&sign, &odd(n)?) * quadres::jacobi(a, &odd(n)?))
                .to_i8()
                .to_string()
        }
        ("sqrt", [a, p]) => list(Prime::new_vartime(p)?.sqrt(a).into_option()),
        ("secret-sqrt", [a, p]) => list(secret_prime(p)?.sqrt(a).into_option()),
        ("prime", [n]) => primality::is_prime_vartime(n).to_string(),
        ("fermat", [n, base]) => verdict(BaseTest::Fermat.passes_vartime(n, base)),
        ("solovay-strassen", [n, base]) => {
            verdict(BaseTest::SolovayStrassen.passes_vartime(n, base))
        }
        ("miller-rabin", [n, base]) => verdict(BaseTest::MillerRabin.passes_vartime(n, base)),
        ("lucas", [n]) => verdict(primality::strong_lucas_vartime(n)),
        ("roots", [a, ..]) => {
            let roots = Factorization::new_vartime(&powers[1..])?.roots_vartime(a);
            short_list(roots.remaining(), roots)?
        }
        ("phi", _) => list([Factorization::new_vartime(&powers)?.phi_vartime()]),
        ("crt", pairs) => {
            let classes = pairs.as_chunks().0.iter().map(|[r, m]| Congruence::new_vartime(r, m));
            congruence(composite::crt_vartime(&classes.collect::<Result<Vec<_>, _>>()?)?)
        }
        ("linear", [a, b, n]) => congruence(composite::solve_linear_vartime(a, b, n)?),
        ("quadratic", [a, b, c, p]) => {
            let roots = composite::solve_quadratic_vartime(a, b, c, p)?;
            short_list(roots.remaining(), roots)?
        }
        ("class", [a, p, q]) => {
            let class =
                Semiprime::from_primes(secret_prime(&half(p))?, secret_prime(&half(q))?)?.class(a);
            if !bool::from(class.is_unit()) {
                return Err(Error::NotUnit.into());
            }
            class.symbols().map(|symbol| if symbol == Symbol::ONE { "1" } else { "0" }).concat()
        }
        ("principal-root", [a, p, q]) => {
            list(BlumInteger::from_primes(&half(p), &half(q))?.principal_root(a)?.into_option())
        }
        ("factor", [n, x, y]) => list(
            composite::factor_from_roots_vartime(n, x, y)?.into_iter().flat_map(<[_; 2]>::from),
        ),
        ("gm-encrypt", [n, y, bit, r]) => {
            if *bit > Uint::ONE {
                return Err("BIT must be 0 or 1".into());
            }
            let (key, bit) = (PublicKey::new_insecure(n, y)?, u8::from(*bit == Uint::ONE));
            list([*hazmat::encrypt_bit_with_randomness(&key, bit.into(), r)?.as_uint()])
        }
        ("gm-decrypt", [p, q, y, c]) => {
            let key = SecretKey::from_primes_insecure(&half(p), &half(q), y, &mut SysRng)?;
            key.decrypt_bit(&Ciphertext::from_uint(*c))?.unwrap_u8().to_string()
        }
        ("paillier-encrypt", [n, m, r]) => {
            let key = paillier::PublicKey::new_insecure(&half(n))?;
            list([key.encrypt_with_randomness(&half(m), &half(r))?.to_uint::<L>()])
        }
        ("paillier-decrypt", [p, q, c]) => {
            let key = paillier::SecretKey::<H, Q>::from_primes_insecure(
                &p.resize(),
                &q.resize(),
                &mut SysRng,
            )?;
            list([key.decrypt(&paillier::Ciphertext::from_uint(*c))?])
        }
        (name, _) => unreachable!("the parser let `{name}` through with the wrong arguments"),
    })
}

fn odd<const L: usize>(n: &Uint<L>) -> Result<Odd<Uint<L>>, Error> {
    Odd::new(*n).into_option().ok_or(if n.is_zero_vartime() {
        Error::ZeroModulus
    } else {
        Error::EvenModulus
    })
}

/// Raises the bound on the 2-adicity until the prime fits.
fn secret_prime<const L: usize>(p: &Uint<L>) -> Result<SecretPrime<L>, Error> {
    let mut prime = SecretPrime::new(p, &mut SysRng);
    // A bound of the whole width admits every prime, so this ends.
    while let Err(Error::TwoAdicityAboveBound { bound }) = prime {
        prime = SecretPrime::with_two_adicity_bound(p, 4 * bound, &mut SysRng);
    }
    prime
}

fn verdict(passes: bool) -> String {
    if passes { "pass" } else { "composite" }.to_owned()
}

fn list<const L: usize>(numbers: impl IntoIterator<Item = Uint<L>>) -> String {
    let words: Vec<String> =
        numbers.into_iter().map(|number| number.to_string_radix_vartime(10)).collect();
    if words.is_empty() { "none".to_owned() } else { words.join(" ") }
}

fn short_list<const L: usize>(
    count: Uint<L>,
    roots: impl Iterator<Item = Uint<L>>,
) -> Result<String, Refusal> {
    if count > Uint::from(MAX_LISTED) {
        let at_least = count.bit_width_vartime() - 1;
        return Err(format!(
            "too many roots to list: at least 2^{at_least}, and the limit is {MAX_LISTED}"
        )
        .into());
    }
    let mut roots: Vec<Uint<L>> = roots.collect();
    roots.sort();
    Ok(list(roots))
}

fn congruence<const L: usize>(class: Option<Congruence<L>>) -> String {
    list(class.into_iter().flat_map(|class| [*class.remainder(), *class.modulus()]))
}
