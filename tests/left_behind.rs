//! What serde and `{:?}` give away of a secret, which depends on the versions of the dependencies.
//! It is a binary of its own, since it replaces the allocator.

use quadres::crypto_bigint::{U64, U128};
use quadres::gm::SecretKey;
use quadres::primality::random_prime;
use serde::Deserialize;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

type Key = SecretKey<{ U128::LIMBS }, { U64::LIMBS }>;

const KEY: &[u8] = include_bytes!("golden/v1/secret-key-toy.bin");

/// The header of `KEY` in hex. The primes follow it.
const HEX: &[u8] = b"5152455302010010";

thread_local! {
    static FREED_HEX: Cell<bool> = const { Cell::new(false) };
}

struct Searching;

#[global_allocator]
static ALLOCATOR: Searching = Searching;

// SAFETY: `System` does all the allocating.
unsafe impl GlobalAlloc for Searching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is still allocated. Only strings, which have no padding, are read.
        unsafe {
            if layout.align() == 1
                && std::slice::from_raw_parts(block, layout.size()).starts_with(HEX)
            {
                FREED_HEX.set(true);
            }
            System.dealloc(block, layout);
        }
    }
}

fn frees_the_hex(operation: impl FnOnce()) -> bool {
    FREED_HEX.set(false);
    operation();
    FREED_HEX.get()
}

#[test]
fn serde_leaves_no_hex_of_a_key_on_the_heap() {
    let (key, mut json) = (Key::decode_insecure(KEY).unwrap(), [0; 2 * KEY.len() + 2]);
    assert!(!frees_the_hex(|| serde_json::to_writer(&mut json[..], &key).unwrap()));

    let hex = || String::from_utf8(json[1..json.len() - 1].to_vec()).unwrap();
    assert!(
        frees_the_hex(|| drop(std::hint::black_box(hex()))),
        "the search misses a planted copy"
    );
    assert!(!frees_the_hex(|| {
        let refusal = Key::deserialize(serde_json::Value::String(hex())).unwrap_err();
        assert!(refusal.to_string().contains("under 2048 bits"));
    }));
}

#[test]
fn a_random_prime_does_not_print() {
    let prime = random_prime::<{ U64::LIMBS }, _>(64, &mut quadres::SysRng).unwrap();
    let digits = format!("{:X}", *prime);
    assert!(format!("{:?}", *prime).contains(&digits));
    assert!(!format!("{prime:?}").contains(&digits));
}
