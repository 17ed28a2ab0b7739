//! Public integers: their text, and arithmetic with signs and even moduli.
#![no_main]

mod arithmetic;
mod text;

use num_bigint::BigInt;
use quadres::vartime::PublicInt;
use quadres_fuzz::{big, dispatch};

fn big_signed<const L: usize>(value: &PublicInt<L>) -> BigInt {
    BigInt::from(big(value.magnitude())) * if value.is_negative() { -1 } else { 1 }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dispatch(
    bytes,
    &[
        (24, arithmetic::any::<1>),
        (8, arithmetic::any::<3>),
        (24, text::expression::<1>),
        (16, text::expression::<3>),
        (16, text::list),
        (40, text::anything),
    ]
));
