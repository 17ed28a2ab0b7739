//! A prover with damaged values releases nothing.

use super::format::{Response, encoded_len};
use super::prover::{Prover, prove};
use crate::composite::{BlumInteger, Semiprime};
use crate::error::Error;
use chacha20::ChaCha8Rng;
use crypto_bigint::Uint;
use rand_core::SeedableRng;

const P: u32 = 1_000_003;

fn factors() -> Semiprime<2, 1> {
    let blum = BlumInteger::from_primes(&Uint::from_u32(P), &Uint::from_u32(1_000_039));
    blum.unwrap().semiprime().clone()
}

#[test]
fn a_wrong_root_is_withheld() {
    let (factors, challenge) = (factors(), [Uint::from_u32(123_456_789)]);
    let respond = |damage: fn(&mut Prover<'_, 2, 1>)| {
        let mut prover =
            (2..).find_map(|w| Prover::new(&factors, &Uint::from_u32(w)).ok()).unwrap();
        damage(&mut prover);
        let mut out = [Response::default()];
        let result = prover.respond(&challenge, &mut out);
        assert_eq!(result.is_err(), out == [Response::default()]);
        result
    };
    assert_eq!(respond(|_| ()), Ok(()));
    assert_eq!(
        respond(|prover| prover.fourth_root_exponents[0] ^= Uint::ONE),
        Err(Error::FaultDetected)
    );
    assert_eq!(
        respond(|prover| prover.nth_root_exponents[1] ^= Uint::ONE),
        Err(Error::FaultDetected)
    );
}

#[test]
fn a_faulty_recombination_leaves_only_zeros() {
    let (mut factors, mut proof) = (factors(), [0xaa; encoded_len::<2>()]);
    factors.q_inverse.0 ^= Uint::ONE;
    let result = prove(&factors, b"", &mut proof, &mut ChaCha8Rng::seed_from_u64(0));
    assert_eq!((result, proof), (Err(Error::FaultDetected), [0; _]));
}
