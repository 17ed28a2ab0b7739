//! The constant-time power and the RSA of aws-lc.

use aws_lc_sys::{self as sys, BIGNUM, BN_CTX, BN_MONT_CTX, RSA};
use crypto_bigint::Uint;
use std::ptr::{NonNull, null_mut};

/// Owns an object of aws-lc, with the function that frees it.
struct Owned<T>(NonNull<T>, unsafe extern "C" fn(*mut T));

impl<T> Owned<T> {
    /// # Safety
    ///
    /// `object` is null, or new and for `free` to free.
    unsafe fn new(object: *mut T, free: unsafe extern "C" fn(*mut T)) -> Self {
        Self(NonNull::new(object).expect("aws-lc makes the object"), free)
    }

    fn get(&self) -> *mut T {
        self.0.as_ptr()
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: as `new` demands.
        unsafe { self.1(self.get()) }
    }
}

pub struct Number(Owned<BIGNUM>);

impl Number {
    pub fn new<const L: usize>(x: &Uint<L>) -> Self {
        let bytes = x.to_be_bytes();
        // SAFETY: the pointer and the length are those of `bytes`.
        Self(unsafe {
            Owned::new(sys::BN_bin2bn(bytes.as_ptr(), bytes.len(), null_mut()), sys::BN_free)
        })
    }

    pub fn equals<const L: usize>(&self, x: &Uint<L>) -> bool {
        // SAFETY: both numbers are live.
        unsafe { sys::BN_cmp(self.0.get(), Self::new(x).0.get()) == 0 }
    }
}

/// A prepared modulus, and the last result.
pub struct Context {
    n: Number,
    mont: Owned<BN_MONT_CTX>,
    scratch: Owned<BN_CTX>,
    pub result: Number,
}

impl Context {
    pub fn new<const L: usize>(n: &Uint<L>) -> Self {
        let (n, result): (Number, Number) = (Number::new(n), Number::new(n));
        // SAFETY: every pointer is owned by a live value.
        unsafe {
            let scratch: Owned<BN_CTX> = Owned::new(sys::BN_CTX_new(), sys::BN_CTX_free);
            let mont: *mut BN_MONT_CTX = sys::BN_MONT_CTX_new_consttime(n.0.get(), scratch.get());
            Self { n, mont: Owned::new(mont, sys::BN_MONT_CTX_free), scratch, result }
        }
    }

    pub fn pow(&mut self, base: &Number, exponent: &Number) {
        let [out, base, exponent, n] = [&self.result, base, exponent, &self.n].map(|x| x.0.get());
        // SAFETY: every pointer is owned by a live value.
        let status = unsafe {
            sys::BN_mod_exp_mont_consttime(
                out,
                base,
                exponent,
                n,
                self.scratch.get(),
                self.mont.get(),
            )
        };
        assert_eq!(status, 1);
    }
}

/// A private key with its blinding off. It checks each result with the public exponent.
pub struct PrivateKey(Owned<RSA>);

impl PrivateKey {
    pub fn from_der(der: &[u8]) -> Self {
        // SAFETY: the pointer and the length are those of `der`, and nothing else uses the key.
        unsafe {
            let key =
                Owned::new(sys::RSA_private_key_from_bytes(der.as_ptr(), der.len()), sys::RSA_free);
            sys::RSA_blinding_off_temp_for_accp_compatibility(key.get());
            Self(key)
        }
    }

    pub fn private<const L: usize>(&self, value: &Uint<L>) -> Uint<L> {
        let (value, mut out, mut written) = (value.to_be_bytes(), Uint::<L>::ZERO.to_be_bytes(), 0);
        // SAFETY: both buffers have that length.
        let status = unsafe {
            let (len, out) = (value.len(), out.as_mut().as_mut_ptr());
            sys::RSA_sign_raw(
                self.0.get(),
                &mut written,
                out,
                len,
                value.as_ptr(),
                len,
                sys::RSA_NO_PADDING,
            )
        };
        assert_eq!((status, written), (1, value.len()));
        Uint::from_be_slice(&out)
    }
}
