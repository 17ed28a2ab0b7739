//! The operations, each a call or two to the crate.

use crate::answer::Answer;
use crate::factoring::factored;
use crate::refusals::{explain, named, narrower};
use crate::request::{Number, Request, WIDTHS};
use crate::{Refusal, crt};
use quadres::SysRng;
use quadres::composite::{self, BlumInteger, Congruence, Roots, Semiprime};
use quadres::crypto_bigint::{BoxedUint, U8192, Uint, nlimbs};
use quadres::gm::{Ciphertext, PublicKey, SecretKey, hazmat};
use quadres::primality::{self, BaseTest};
use quadres::vartime::PublicInt;
use quadres::{Error, Prime, SecretPrime, Symbol, paillier};

/// The longest list that is printed. Sorting it takes 64 MiB at 8192 bits.
const MAX_LISTED: u32 = 1 << 16;

/// What the command line sets for every line.
#[derive(Clone, Copy)]
pub struct Options {
    pub bits: Option<u32>,
    /// How many times the usual budget a search for factors gets.
    pub effort: f64,
}

/// Answers at the width given, or else at the narrowest at which nothing overflows.
pub fn answer(request: &Request, Options { bits, effort }: Options) -> Result<Answer, Refusal> {
    let widest = bits.unwrap_or(U8192::BITS);
    let needs = (0..request.arguments.len()).map(|index| (request.bits_needed(index), index));
    let (needed, index) = needs.max().unwrap_or_default();
    if needed > widest {
        let (argument, remedy) = (&request.arguments[index], narrower(widest));
        return Err(format!(
            "{argument} needs a width of {needed} bits, which is over {widest} bits; {remedy}"
        )
        .into());
    }
    answer_within(request, bits.unwrap_or(needed), widest, effort).map_err(|refusal| {
        refusal
            .downcast_ref()
            .map(|&cause| explain(request, cause, widest).into())
            .unwrap_or(refusal)
    })
}

fn answer_within(
    request: &Request,
    narrowest: u32,
    widest: u32,
    effort: f64,
) -> Result<Answer, Refusal> {
    if request.form.takes_pairs() && request.arguments.len() > 2 * crt::MAX_SHORT {
        if request.has_zero_modulus() {
            return Err(Error::ZeroModulus.into());
        }
        return Ok(congruence(crt::solve_long(request, widest)?));
    }
    let numbers = &request.numbers()?[..];
    // These are quick at any width, so one copy of each is compiled.
    match (request.form.name(), numbers) {
        ("gcd", [a, b]) => return Ok(list([a.magnitude().gcd_vartime(b.magnitude())])),
        ("factor", [n, x, y]) => {
            let [n, x, y] = [n, x, y].map(Number::magnitude);
            let factors = composite::factor_from_roots_vartime(n, x, y)?;
            return Ok(list(factors.into_iter().flat_map(<[_; 2]>::from)));
        }
        _ => {}
    }
    for width in WIDTHS.into_iter().filter(|width| (narrowest..=widest).contains(width)) {
        let answer_at = match width {
            256 => answer_at::<{ nlimbs(256) }, { nlimbs(128) }, { nlimbs(64) }>,
            512 => answer_at::<{ nlimbs(512) }, { nlimbs(256) }, { nlimbs(128) }>,
            1024 => answer_at::<{ nlimbs(1024) }, { nlimbs(512) }, { nlimbs(256) }>,
            2048 => answer_at::<{ nlimbs(2048) }, { nlimbs(1024) }, { nlimbs(512) }>,
            4096 => answer_at::<{ nlimbs(4096) }, { nlimbs(2048) }, { nlimbs(1024) }>,
            _ => answer_at::<{ nlimbs(8192) }, { nlimbs(4096) }, { nlimbs(2048) }>,
        };
        let result = answer_at(request, numbers, effort);
        if !matches!(&result, Err(cause) if cause.downcast_ref() == Some(&Error::Overflow)) {
            return result;
        }
    }
    Err(Error::Overflow.into())
}

/// `H` is half of `L`, and `Q` a quarter.
fn answer_at<const L: usize, const H: usize, const Q: usize>(
    request: &Request,
    numbers: &[Number],
    effort: f64,
) -> Result<Answer, Refusal> {
    let magnitudes: Vec<Uint<L>> = numbers.iter().map(|n| n.magnitude().resize()).collect();
    let signed =
        |index: usize| PublicInt::new_vartime(&magnitudes[index], numbers[index].is_negative());
    let half = |prime: &Uint<L>| prime.resize::<H>();
    let room = &mut Vec::new();
    Ok(match (request.form.name(), &magnitudes[..]) {
        ("mul", [_, _, m]) => list([signed(0).mul_mod_vartime(&signed(1), m)?]),
        ("pow", [_, _, m]) => list(signed(0).pow_mod_vartime(&signed(1), m)?),
        ("inv", [_, m]) => list(signed(0).invert_mod_vartime(m)?),
        ("jacobi", [_, n]) if !n.bit_vartime(0) => return Err(Error::EvenModulus.into()),
        ("jacobi" | "kronecker", _) => {
            Answer::text(signed(0).kronecker_vartime(&signed(1)).to_i8())
        }
        ("sqrt", [a, p]) => list(Prime::new_vartime(p)?.sqrt(a).into_option()),
        ("secret-sqrt", [a, p]) => list(secret_prime(p)?.sqrt(a).into_option()),
        ("prime", [n]) => Answer::text(!numbers[0].is_negative() && primality::is_prime_vartime(n)),
        ("fermat", [n, base]) => verdict(BaseTest::Fermat.passes_vartime(n, base)),
        ("solovay-strassen", [n, base]) => {
            verdict(BaseTest::SolovayStrassen.passes_vartime(n, base))
        }
        ("miller-rabin", [n, base]) => verdict(BaseTest::MillerRabin.passes_vartime(n, base)),
        ("lucas", [n]) => verdict(primality::strong_lucas_vartime(n)),
        ("roots", [a, ..]) => {
            sorted(request, factored(request, numbers, effort, room)?.roots_vartime(a))?
        }
        ("phi", _) => list([factored(request, numbers, effort, room)?.phi_vartime()]),
        ("quadratic", [a, b, c, _]) => sorted(
            request,
            factored(request, numbers, effort, room)?.solve_quadratic_vartime(a, b, c),
        )?,
        ("crt", pairs) => {
            let classes = pairs.as_chunks().0.iter().map(|[r, m]| Congruence::new_vartime(r, m));
            congruence(composite::crt_vartime(&classes.collect::<Result<Vec<_>, _>>()?)?)
        }
        ("linear", [a, b, n]) => congruence(composite::solve_linear_vartime(a, b, n)?),
        ("class", [a, p, q]) => {
            let class =
                Semiprime::from_primes(secret_prime(&half(p))?, secret_prime(&half(q))?)?.class(a);
            if !bool::from(class.is_unit()) {
                return Err(Error::NotUnit.into());
            }
            let digits =
                class.symbols().map(|symbol| if symbol == Symbol::ONE { "1" } else { "0" });
            Answer::text(digits.concat())
        }
        ("principal-root", [a, p, q]) => {
            list(BlumInteger::from_primes(&half(p), &half(q))?.principal_root(a)?.into_option())
        }
        ("gm-encrypt", [n, y, bit, r]) => {
            if *bit > Uint::ONE {
                return Err(format!("{} is no bit: give 0 or 1", request.arguments[2]).into());
            }
            let (key, bit) = (PublicKey::new_insecure(n, y)?, u8::from(*bit == Uint::ONE));
            list([*hazmat::encrypt_bit_with_randomness(&key, bit.into(), r)?.as_uint()])
        }
        ("gm-decrypt", [p, q, y, c]) => {
            let key = SecretKey::from_primes_insecure(&half(p), &half(q), y, &mut SysRng)?;
            Answer::text(key.decrypt_bit(&Ciphertext::from_uint(*c))?.unwrap_u8())
        }
        ("paillier-encrypt", [n, m, r]) => {
            let key = paillier::PublicKey::new_insecure(&half(n))?;
            list([key.encrypt_with_randomness(&half(m), &half(r))?.to_uint::<L>()])
        }
        ("paillier-decrypt", [p, q, c, rest @ ..]) => {
            let key = paillier::SecretKey::<H, Q>::from_primes_insecure(
                &p.resize(),
                &q.resize(),
                &mut SysRng,
            )?;
            let ciphertext = |value: &Uint<L>| paillier::Ciphertext::from_uint(*value);
            list([match rest.first() {
                Some(generator) => {
                    key.decrypt_with_generator(&ciphertext(generator), &ciphertext(c))?
                }
                None => key.decrypt(&ciphertext(c))?,
            }])
        }
        (name, _) => unreachable!("the parser let `{name}` through with the wrong arguments"),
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

fn verdict(passes: bool) -> Answer {
    Answer::text(if passes { "pass" } else { "composite" })
}

/// All widths share the code that sorts and prints.
fn list<const L: usize>(numbers: impl IntoIterator<Item = Uint<L>>) -> Answer {
    Answer::Numbers(numbers.into_iter().map(BoxedUint::from).collect())
}

fn sorted<const L: usize>(request: &Request, roots: Roots<'_, L>) -> Result<Answer, Refusal> {
    if roots.remaining() > Uint::from(MAX_LISTED) {
        let moduli = named(request, &|argument| argument.is_modulus());
        let at_least = roots.remaining().bit_width_vartime() - 1;
        return Err(format!(
            "{moduli}: too many roots to list: at least 2^{at_least}, and the limit is \
             {MAX_LISTED}; ask modulo a smaller factor"
        )
        .into());
    }
    let mut roots: Vec<BoxedUint> = roots.map(BoxedUint::from).collect();
    roots.sort_unstable();
    Ok(Answer::Numbers(roots))
}

fn congruence<const L: usize>(class: Option<Congruence<L>>) -> Answer {
    list(class.into_iter().flat_map(|class| [*class.remainder(), *class.modulus()]))
}
