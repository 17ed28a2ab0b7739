//! The operations that are timed, each with its extreme input and its random ones.

use crate::sampling::{Comparison, Plan, compare};
use crate::stream::Stream;
use quadres::composite::Semiprime;
use quadres::crypto_bigint::{Odd, U64, U256, U1024, U2048, U4096, Uint};
use quadres::gm::{Ciphertext, SecretKey2048};
use quadres::{Modulus, Prime, SecretPrime, Symbol, jacobi, paillier};
use std::array;

pub const MANY: usize = 1_000_000;
const FEW: usize = 100_000;
const VERY_FEW: usize = 20_000;

/// Keys are slow to make, so the random class draws from a pool.
const POOL: usize = 16;

/// The prime of NIST P-224, whose 2-adicity is 96.
const P224: U256 =
    U256::from_be_hex("00000000ffffffffffffffffffffffffffffffff000000000000000000000001");

pub struct Operation {
    pub name: &'static str,
    pub samples: usize,
    pub compare: fn(Plan) -> Comparison,
}

const fn row(name: &'static str, samples: usize, compare: fn(Plan) -> Comparison) -> Operation {
    Operation { name, samples, compare }
}

pub const OPERATIONS: [Operation; 15] = [
    row("256/Modulus::pow", MANY, powers::<{ U256::LIMBS }, { U256::LIMBS }, 1>),
    row("256/Modulus::pow(exponent)", MANY, exponent_alone),
    row("256/Modulus::pow_batch", FEW, powers::<{ U256::LIMBS }, { U256::LIMBS }, 8>),
    row("1024/Modulus::pow", FEW, powers::<{ U1024::LIMBS }, { U1024::LIMBS }, 1>),
    row("1024/Modulus::pow(short)", MANY, powers::<{ U1024::LIMBS }, { U64::LIMBS }, 1>),
    row("2048/Modulus::pow_batch(short)", FEW, powers::<{ U2048::LIMBS }, { U64::LIMBS }, 8>),
    row("2048/Modulus::pow_batch(bases)", FEW, bases_alone),
    row("256/jacobi", MANY, symbol::<{ U256::LIMBS }>),
    row("1024/jacobi", MANY, symbol::<{ U1024::LIMBS }>),
    row("1024/Modulus::jacobi_batch", FEW, symbol_batch),
    row("256/Prime::sqrt", MANY, public_root),
    row("256/SecretPrime::sqrt", FEW, secret_root),
    row("2048/SecretKey::decrypt", FEW, decryption),
    row("2048/Semiprime::rsa_private", VERY_FEW, rsa_private),
    row("2048/paillier::SecretKey::decrypt", VERY_FEW, paillier_decryption),
];

pub fn odd<const L: usize>(value: Uint<L>) -> Odd<Uint<L>> {
    Odd::new(value | Uint::ONE).expect("the low bit is set")
}

/// `N` bases, exponents of `E` limbs and a modulus: zeros and 3, against random ones.
fn powers<const L: usize, const E: usize, const N: usize>(plan: Plan) -> Comparison {
    let modulus = Modulus::<L>::new(&odd(Uint::from_u8(3)));
    let fixed = (modulus, [Uint::ZERO; N], [Uint::<E>::ZERO; N]);
    let random = |stream: &mut Stream| {
        let modulus = Modulus::new(&odd(stream.integer()));
        (modulus, array::from_fn(|_| stream.integer()), array::from_fn(|_| stream.integer()))
    };
    compare(plan, fixed, random, |(modulus, bases, exponents)| {
        let mut out = [Uint::ZERO; N];
        match N {
            1 => out[0] = modulus.pow(&bases[0], &exponents[0]),
            _ => modulus.pow_batch(bases, exponents, &mut out).expect("the lengths agree"),
        }
        out
    })
}

/// The exponent 0 against random ones, with one ordinary base and modulus.
fn exponent_alone(plan: Plan) -> Comparison {
    let mut stream = Stream(3);
    let modulus: Modulus<{ U256::LIMBS }> = Modulus::new(&odd(stream.integer()));
    let base: U256 = stream.integer();
    compare(plan, U256::ZERO, Stream::integer, |exponent| modulus.pow(&base, exponent))
}

/// Eight bases of 0 against random ones, with one ordinary modulus and short exponent.
fn bases_alone(plan: Plan) -> Comparison {
    let mut stream = Stream(4);
    let modulus: Modulus<{ U2048::LIMBS }> = Modulus::new(&odd(stream.integer()));
    let exponents: [U64; 8] = [stream.integer(); 8];
    let random = |stream: &mut Stream| array::from_fn(|_| stream.integer());
    compare(plan, [U2048::ZERO; 8], random, |bases| {
        let mut out = [U2048::ZERO; 8];
        modulus.pow_batch(bases, &exponents, &mut out).map(|()| out)
    })
}

/// `(0 | 1)`, against random operands.
fn symbol<const L: usize>(plan: Plan) -> Comparison {
    let random = |stream: &mut Stream| (stream.integer(), odd(stream.integer::<L>()));
    compare(plan, (Uint::ZERO, odd(Uint::ONE)), random, |(a, n)| jacobi(a, n))
}

fn symbol_batch(plan: Plan) -> Comparison {
    let fixed = (Modulus::new(&odd(U1024::ONE)), [U1024::ZERO; 16]);
    let random = |stream: &mut Stream| {
        (Modulus::new(&odd(stream.integer())), array::from_fn(|_| stream.integer()))
    };
    compare(plan, fixed, random, |(modulus, values)| {
        let mut out = [Symbol::ZERO; 16];
        modulus.jacobi_batch(values, &mut out).map(|()| out)
    })
}

/// The root of 1, which textbook Tonelli–Shanks finds at once, against random operands.
fn public_root(plan: Plan) -> Comparison {
    let prime = Prime::new_vartime(&P224).expect("it is prime");
    compare(plan, U256::ONE, Stream::integer, |a| prime.sqrt(a))
}

/// The root of 1 modulo 65537, against random operands and primes.
fn secret_root(plan: Plan) -> Comparison {
    let mut rng = Stream(1);
    let fixed = SecretPrime::new(&U256::from_u32(65537), &mut rng).expect("it is prime");
    let pool: [_; POOL] =
        array::from_fn(|_| SecretPrime::generate(256, &mut rng).expect("a prime"));
    let random =
        |stream: &mut Stream| (pool[stream.next() as usize % POOL].clone(), stream.integer());
    compare(plan, (fixed, U256::ONE), random, |(prime, a)| prime.sqrt(a))
}

/// One key and a zero byte whose ciphertexts are all 1, against random keys and bytes.
fn decryption(plan: Plan) -> Comparison {
    let mut rng = Stream(2);
    let pool: [_; POOL] = array::from_fn(|_| SecretKey2048::generate(&mut rng).expect("a key"));
    let random = |stream: &mut Stream| {
        let key = pool[stream.next() as usize % POOL].clone();
        let mut ciphertexts = [Ciphertext::default(); 8];
        let message = [stream.next() as u8];
        key.public_key().encrypt(&message, &mut ciphertexts, stream).expect("the lengths agree");
        (key, ciphertexts)
    };
    let fixed = (pool[0].clone(), [Ciphertext::from_uint(U2048::ONE); 8]);
    compare(plan, fixed, random, |(key, ciphertexts)| {
        let mut message = [0];
        key.decrypt(ciphertexts, &mut message).expect("the ciphertexts are sound");
        message
    })
}

/// One key and the value 1, against random keys and values.
fn rsa_private(plan: Plan) -> Comparison {
    type Key = Semiprime<{ U2048::LIMBS }, { U1024::LIMBS }>;
    let (mut rng, e) = (Stream(5), U64::from_u32(65537));
    let pool: [Key; POOL] = array::from_fn(|_| Key::generate(2048, &mut rng).expect("a key"));
    let random = |stream: &mut Stream| {
        let value: U2048 = stream.integer();
        (pool[stream.next() as usize % POOL].clone(), value.shr_vartime(1))
    };
    compare(plan, (pool[0].clone(), U2048::ONE), random, |(key, value)| {
        key.rsa_private(value, &e).expect("the exponent suits these keys")
    })
}

/// One key and the ciphertext 1, against random keys and ciphertexts.
fn paillier_decryption(plan: Plan) -> Comparison {
    let mut rng = Stream(6);
    let pool: [_; POOL] =
        array::from_fn(|_| paillier::SecretKey2048::generate(&mut rng).expect("a key"));
    let random = |stream: &mut Stream| {
        let value: U4096 = stream.integer();
        let ciphertext = paillier::Ciphertext::from_uint(value.shr_vartime(2));
        (pool[stream.next() as usize % POOL].clone(), ciphertext)
    };
    let fixed = (pool[0].clone(), paillier::Ciphertext::from_uint(U4096::ONE));
    compare(plan, fixed, random, |(key, ciphertext)| key.decrypt(ciphertext).expect("it is a unit"))
}

#[cfg(test)]
mod tests {
    use super::OPERATIONS;
    use crate::list;
    use std::collections::BTreeSet;

    #[test]
    fn the_rows_are_those_of_the_list() {
        let rows = OPERATIONS.iter().map(|row| row.name.split_once('/').unwrap().1);
        let listed = list::OPERATIONS
            .iter()
            .map(|&(name, _)| name)
            .filter(|name| list::has_check(name, b'D'));
        assert_eq!(BTreeSet::from_iter(rows.map(list::listed_name)), BTreeSet::from_iter(listed));
    }

    #[test]
    fn each_row_has_its_results_in_the_docs() {
        let page = include_str!("../../README.md");
        for row in OPERATIONS {
            assert!(page.contains(&format!("| `{}` |", row.name)), "{}", row.name);
        }
    }
}
