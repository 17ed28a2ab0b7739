//! A 2048-bit power and symbols, beside OpenSSL's and GMP's. Each peer's context is prepared, and its
//! functions have been called once.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;
use probes::generators::noise;
use probes::measure;
use quadres::crypto_bigint::{Odd, Random, U2048, Word};
use quadres::{Modulus, Symbol, jacobi};

const BATCH: usize = 64;

type Handle = *mut c_void;

#[link(name = "libcrypto.so.3", modifiers = "+verbatim")]
unsafe extern "C" {
    safe fn BN_new() -> Handle;
    safe fn BN_CTX_new() -> Handle;
    safe fn BN_MONT_CTX_new() -> Handle;
    fn BN_MONT_CTX_set(form: Handle, n: Handle, context: Handle) -> c_int;
    fn BN_lebin2bn(bytes: *const u8, len: c_int, out: Handle) -> Handle;
    fn BN_cmp(a: Handle, b: Handle) -> c_int;
    fn BN_mod_exp_mont_consttime(
        out: Handle,
        base: Handle,
        exponent: Handle,
        n: Handle,
        context: Handle,
        form: Handle,
    ) -> c_int;
}

/// An `mpz_t` that borrows its words.
#[repr(C)]
struct Integer<'a> {
    capacity: c_int,
    len: c_int,
    words: &'a [Word; U2048::LIMBS],
}

#[link(name = "libgmp.so.10", modifiers = "+verbatim")]
unsafe extern "C" {
    fn __gmpz_jacobi(a: &Integer<'_>, n: &Integer<'_>) -> c_int;
}

fn for_openssl(value: &U2048) -> Handle {
    // SAFETY: the function reads so many bytes, and allocates its result.
    unsafe { BN_lebin2bn(value.to_le_bytes().as_ptr(), U2048::BYTES as c_int, null_mut()) }
}

fn gmp_symbol(a: &U2048, n: &U2048) -> i8 {
    let [a, n] = [a, n].map(|value| {
        let len = value.bit_width_vartime().div_ceil(Word::BITS) as c_int;
        Integer { capacity: 0, len, words: value.as_words() }
    });
    // SAFETY: the function only reads them, and the top word of each is not zero.
    unsafe { __gmpz_jacobi(&a, &n) as i8 }
}

fn main() {
    let mut rng = noise(1);
    let n = Odd::new(U2048::random_from_rng(&mut rng) | U2048::ONE | U2048::ONE.shl(2047)).unwrap();
    let values: [U2048; BATCH] = core::array::from_fn(|_| U2048::random_from_rng(&mut rng) >> 1);
    let (modulus, [base, exponent, ..]) = (Modulus::new(&n), &values);

    let ours = measure("power", || modulus.pow(base, exponent));
    let (out, context, form) = (BN_new(), BN_CTX_new(), BN_MONT_CTX_new());
    let [base, exponent, their_n, ours] = [base, exponent, &n, &ours].map(for_openssl);
    // SAFETY: each handle is of the kind that its place takes, and none is freed.
    unsafe {
        let power = || BN_mod_exp_mont_consttime(out, base, exponent, their_n, context, form);
        assert!(BN_MONT_CTX_set(form, their_n, context) == 1 && power() == 1);
        assert!(measure("OpenSSL", power) == 1 && BN_cmp(out, ours) == 0);
    }

    let mut symbols = [Symbol::ZERO; BATCH];
    measure("batch of symbols", || modulus.jacobi_batch(&values, &mut symbols)).unwrap();
    assert_eq!(measure("symbol", || jacobi(&values[0], &n)).to_i8(), gmp_symbol(&values[0], &n));
    measure("GMP, one symbol", || gmp_symbol(&values[0], &n));
    let theirs = measure("GMP", || values.each_ref().map(|value| gmp_symbol(value, &n)));
    assert_eq!(symbols.map(Symbol::to_i8), theirs);
}
