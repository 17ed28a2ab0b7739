//! Faults that the checks must find. The sweep adds a secret branch and a secret index.

use crate::platform::measure;
use std::hint::black_box;

#[inline(never)]
fn planted_wide_product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

pub fn run() {
    black_box(planted_wide_product(black_box(3), black_box(5)));
    for secret in [0u32, 1, u32::MAX] {
        let [secret, a, b] = [&secret, &3, &5].map(black_box);
        measure("planted select", || std::hint::select_unpredictable(*secret == 0, *a, *b));
        measure("planted division", || *a / (*secret | 1));
        measure("planted shallow wipe", || {
            quadres::with_wiped_stack::<1024, _>(|| {
                black_box(&mut [1u8; 1024 + 128]);
            })
        });
    }
}
