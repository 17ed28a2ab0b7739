//! Batches of inverses.

use crate::support::*;
use num_bigint::BigUint;
use quadres::crypto_bigint::{U256, Uint};
use quadres::{Error, Modulus, Prime};

/// Returns whether the batch was accepted.
fn compare<const L: usize>(m: &Modulus<L>, values: &[Uint<L>]) -> bool {
    let (n, mut out) = (big(m.as_uint()), vec![Uint::MAX; values.len()]);
    let result = m.invert_batch(values, &mut out);
    let inverse = |value| match big(value) % &n {
        zero if zero == BigUint::ZERO => Some(zero),
        value => value.modinv(&n),
    };
    let expected = match values.iter().map(inverse).collect() {
        Some(inverses) => (Ok(()), inverses),
        None => (Err(Error::NotUnit), vec![BigUint::ZERO; values.len()]),
    };
    assert_eq!((result, out.iter().map(big).collect::<Vec<_>>()), expected, "{values:?} mod {n}");
    result.is_ok()
}

fn batches<const L: usize>(rounds: usize) {
    let (mut rng, mut accepted) = (rng(L as u64), 0);
    for round in 0..rounds {
        let n = shaped_odd::<L>(&mut rng);
        let values: Vec<_> = (0..round % 5).map(|_| operand(&mut rng, &n)).collect();
        accepted += usize::from(compare(&modulus(&n), &values) && values.len() > 1);
    }
    assert!(accepted > 0);
}

at_widths! { batches: limbs_1 = 1, 1000; limbs_4 = 4, 300; limbs_6 = 6, 300; limbs_9 = 9, 100; limbs_32 = 32, 40; }

#[test]
fn every_three_values_modulo_small_numbers() {
    for n in [1, 3, 7, 9, 15] {
        let (m, limit) = (modulus(&small::<1>(n)), n + 2);
        for code in 0..limit * limit * limit {
            compare(&m, &[code % limit, code / limit % limit, code / limit / limit].map(small));
        }
    }
}

#[test]
fn multiples_of_a_short_prime_spoil_nothing() {
    let p = (U256::ONE << 127u32) - U256::ONE;
    let mut rng = rng(0);
    let mut values: Vec<U256> = (0..1000).map(|_| uniform(&mut rng)).collect();
    for (place, multiple) in [(0, U256::ZERO), (500, p), (501, p << 129u32), (999, U256::ZERO)] {
        values[place] = multiple;
    }
    assert!(compare(Prime::new_vartime(&p).unwrap().modulus(), &values));
}

#[test]
fn a_wrong_length_leaves_the_output_alone() {
    let mut out = [Uint::MAX; 2];
    let result = modulus(&small::<1>(7)).invert_batch(&[Uint::ONE; 3], &mut out);
    assert_eq!(
        (result, out),
        (Err(Error::BufferLength { expected: 3, actual: 2 }), [Uint::MAX; 2])
    );
}
