//! OpenSSL's powers, with the Montgomery context prepared once, as ours is.

use crypto_bigint::Uint;
use openssl_sys::{BIGNUM, BN_CTX, BN_MONT_CTX};
use std::ffi::c_int;
use std::ptr::null_mut;

#[rustfmt::skip]
unsafe extern "C" {
    fn BN_MONT_CTX_new() -> *mut BN_MONT_CTX;
    fn BN_MONT_CTX_free(mont: *mut BN_MONT_CTX);
    fn BN_MONT_CTX_set(mont: *mut BN_MONT_CTX, n: *const BIGNUM, scratch: *mut BN_CTX) -> c_int;
    fn BN_mod_exp_mont_consttime(
        out: *mut BIGNUM, base: *const BIGNUM, exponent: *const BIGNUM, n: *const BIGNUM,
        scratch: *mut BN_CTX, mont: *mut BN_MONT_CTX,
    ) -> c_int;
    fn BN_mod_exp_mont(
        out: *mut BIGNUM, base: *const BIGNUM, exponent: *const BIGNUM, n: *const BIGNUM,
        scratch: *mut BN_CTX, mont: *mut BN_MONT_CTX,
    ) -> c_int;
    fn BN_mod_exp2_mont(
        out: *mut BIGNUM, base1: *const BIGNUM, exponent1: *const BIGNUM,
        base2: *const BIGNUM, exponent2: *const BIGNUM, n: *const BIGNUM,
        scratch: *mut BN_CTX, mont: *mut BN_MONT_CTX,
    ) -> c_int;
    fn BN_mod_exp_mont_consttime_x2(
        out1: *mut BIGNUM, base1: *const BIGNUM, exponent1: *const BIGNUM, n1: *const BIGNUM,
        mont1: *mut BN_MONT_CTX,
        out2: *mut BIGNUM, base2: *const BIGNUM, exponent2: *const BIGNUM, n2: *const BIGNUM,
        mont2: *mut BN_MONT_CTX,
        scratch: *mut BN_CTX,
    ) -> c_int;
}

/// Owns a non-null `BIGNUM`.
pub struct Number(*mut BIGNUM);

impl Number {
    pub fn new<const L: usize>(x: &Uint<L>) -> Self {
        let bytes = x.to_be_bytes();
        // SAFETY: the pointer and the length are those of `bytes`.
        let number =
            unsafe { openssl_sys::BN_bin2bn(bytes.as_ptr(), bytes.len() as c_int, null_mut()) };
        assert!(!number.is_null());
        Self(number)
    }

    pub fn equals<const L: usize>(&self, x: &Uint<L>) -> bool {
        // SAFETY: both numbers are live.
        unsafe { openssl_sys::BN_cmp(self.0, Self::new(x).0) == 0 }
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        // SAFETY: `self` owns the number.
        unsafe { openssl_sys::BN_free(self.0) }
    }
}

/// Owns a modulus, its non-null contexts, and the last result.
pub struct Context {
    n: Number,
    mont: *mut BN_MONT_CTX,
    scratch: *mut BN_CTX,
    pub result: Number,
}

impl Context {
    pub fn new<const L: usize>(n: &Uint<L>) -> Self {
        let (n, result) = (Number::new(n), Number::new(n));
        // SAFETY: the contexts are checked before they are used.
        unsafe {
            let (mont, scratch) = (BN_MONT_CTX_new(), openssl_sys::BN_CTX_new());
            assert!(
                !mont.is_null() && !scratch.is_null() && BN_MONT_CTX_set(mont, n.0, scratch) == 1
            );
            Self { n, mont, scratch, result }
        }
    }

    pub fn pow(&mut self, base: &Number, exponent: &Number) {
        // SAFETY: every pointer is owned by a live value.
        let status = unsafe {
            BN_mod_exp_mont_consttime(
                self.result.0,
                base.0,
                exponent.0,
                self.n.0,
                self.scratch,
                self.mont,
            )
        };
        assert_eq!(status, 1);
    }

    /// Prepares the modulus again.
    pub fn prepare(&mut self) {
        // SAFETY: every pointer is owned by a live value.
        assert_eq!(unsafe { BN_MONT_CTX_set(self.mont, self.n.0, self.scratch) }, 1);
    }

    pub fn pow_vartime(&mut self, base: &Number, exponent: &Number) {
        let Self { n, mont, scratch, result } = self;
        // SAFETY: every pointer is owned by a live value.
        let status = unsafe { BN_mod_exp_mont(result.0, base.0, exponent.0, n.0, *scratch, *mont) };
        assert_eq!(status, 1);
    }

    /// The product of two powers, in variable time.
    pub fn pow_product(&mut self, [(g, x), (h, y)]: [&(Number, Number); 2]) {
        let Self { n, mont, scratch, result } = self;
        // SAFETY: every pointer is owned by a live value.
        let status =
            unsafe { BN_mod_exp2_mont(result.0, g.0, x.0, h.0, y.0, n.0, *scratch, *mont) };
        assert_eq!(status, 1);
    }

    pub fn pow_pair([p, q]: &mut [Self; 2], bases: [&Number; 2], exponents: [&Number; 2]) {
        // SAFETY: every pointer is owned by a live value.
        #[rustfmt::skip]
        let status = unsafe {
            BN_mod_exp_mont_consttime_x2(
                p.result.0, bases[0].0, exponents[0].0, p.n.0, p.mont,
                q.result.0, bases[1].0, exponents[1].0, q.n.0, q.mont,
                p.scratch,
            )
        };
        assert_eq!(status, 1);
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: `self` owns both contexts.
        unsafe {
            BN_MONT_CTX_free(self.mont);
            openssl_sys::BN_CTX_free(self.scratch);
        }
    }
}
