//! Signed operands, even moduli and the Kronecker symbol.

use crate::support::*;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use quadres::Error;
use quadres::crypto_bigint::{I64, U64, Uint};
use quadres::rand_core::Rng;
use quadres::vartime::PublicInt;

fn shaped_operands<const L: usize>(rounds: u32) {
    let mut rng = rng(L as u64);
    let wide = |x: Uint<L>| BigInt::from(big(&x));
    for _ in 0..rounds {
        let twos = rng.next_u32() % Uint::<L>::BITS * (rng.next_u32() % 2);
        let n = (shaped::<L>(&mut rng) << twos).max(Uint::ONE);
        let [a, b] = [(); 2]
            .map(|()| PublicInt::new_vartime(&operand(&mut rng, &n), rng.next_u32().is_odd()));
        let (x, y, m) = (big_signed(&a), big_signed(&b), wide(n));
        let inverse = x.mod_floor(&m).modinv(&m);
        assert_eq!(a.reduce_vartime(&n).map(wide), Ok(x.mod_floor(&m)));
        assert_eq!(a.mul_mod_vartime(&b, &n).map(wide), Ok((&x * &y).mod_floor(&m)));
        assert_eq!(a.invert_mod_vartime(&n).unwrap().map(wide), inverse);
        let base = if y.sign() == Sign::Minus { inverse } else { Some(x.mod_floor(&m)) };
        let power = base.map(|base| base.modpow(&wide(*b.magnitude()), &m));
        assert_eq!(a.pow_mod_vartime(&b, &n).unwrap().map(wide), power, "{x}^{y} mod {m}");

        // For an odd x, (x | 2) is the Jacobi symbol (2 | |x|).
        let twos = n.trailing_zeros();
        let at_two = if x.is_odd() { reference_jacobi(&2u8.into(), x.magnitude()) } else { 0 };
        let odd = m >> twos;
        let symbol =
            at_two.pow(twos) * reference_jacobi(x.mod_floor(&odd).magnitude(), odd.magnitude());
        assert_eq!(a.kronecker_vartime(&n.into()).to_i8(), symbol);
    }
}

at_widths! { shaped_operands: limbs_1 = 1, 1000; limbs_3 = 3, 300; bits_1024 = crate::support::L1024, 20; }

mod small {
    use super::*;

    fn signed(value: i32) -> PublicInt<1> {
        PublicInt::new_vartime(&small(value.unsigned_abs()), value < 0)
    }

    #[test]
    fn every_product_inverse_and_power() {
        for n in 1..=32 {
            let (modulus, reduced) = (small(n as u32), |x: i32| small(x.rem_euclid(n) as u32));
            for a in -n - 1..=n + 1 {
                let inverse = (0..n).find(|x| (a * x - 1) % n == 0);
                assert_eq!(signed(a).reduce_vartime(&modulus), Ok(reduced(a)));
                assert_eq!(signed(a).invert_mod_vartime(&modulus), Ok(inverse.map(reduced)));
                for b in -6..=6 {
                    assert_eq!(signed(a).mul_mod_vartime(&signed(b), &modulus), Ok(reduced(a * b)));
                    let base = if b < 0 { inverse } else { Some(a) };
                    let power = base.map(|base| reduced(base.pow(b.unsigned_abs())));
                    assert_eq!(signed(a).pow_mod_vartime(&signed(b), &modulus), Ok(power));
                }
            }
        }
    }

    #[test]
    fn every_kronecker_symbol() {
        let at_prime = |a: i32, p: u32| match a.rem_euclid(p as i32) as u32 {
            0 => 0i8,
            _ if p == 2 => [1, -1, -1, 1][a.rem_euclid(8) as usize / 2],
            a if brute_force_roots(a, p).is_empty() => -1,
            _ => 1,
        };
        for n in -70..=70i32 {
            let factors = factors_of(n.unsigned_abs());
            for a in -70..=70i32 {
                let at_unit = match n {
                    0 => (a.abs() == 1).into(),
                    ..0 if a < 0 => -1,
                    _ => 1,
                };
                let at_primes: i8 =
                    factors.iter().map(|(p, k)| at_prime(a, to_u32(p)).pow(*k)).product();
                let symbol = signed(a).kronecker_vartime(&signed(n));
                assert_eq!(symbol.to_i8(), at_unit * at_primes, "({a} | {n})");
            }
        }
    }

    #[test]
    fn the_least_int_keeps_its_value() {
        assert_eq!(PublicInt::from(I64::MIN), PublicInt::new_vartime(&(U64::ONE << 63), true));
    }

    #[test]
    fn a_modulus_of_zero_is_refused() {
        let (a, zero) = (signed(-1), &Uint::ZERO);
        let refusals = [
            a.reduce_vartime(zero).err(),
            a.mul_mod_vartime(&a, zero).err(),
            a.invert_mod_vartime(zero).err(),
            a.pow_mod_vartime(&a, zero).err(),
            a.pow_mod_vartime(&signed(0), zero).err(),
        ];
        assert_eq!(refusals, [Some(Error::ZeroModulus); 5]);
    }
}
