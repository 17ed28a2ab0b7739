//! Intel's multi-buffer powers. The library is loaded at run time, so the race builds without it.

use crypto_bigint::Uint;
use libloading::Library;
use std::ffi::c_int;

pub const LANES: usize = 8;

type Inputs = [*const u64; LANES];
type BufferSize = unsafe extern "C" fn(modulus_bits: c_int) -> c_int;
type Power = unsafe extern "C" fn(
    out: &[*mut u64; LANES],
    bases: &Inputs,
    exponents: &Inputs,
    exponent_bits: c_int,
    moduli: &Inputs,
    modulus_bits: c_int,
    buffer: *mut u8,
    buffer_len: c_int,
) -> u32;

/// `mbx_exp_mb8` for moduli of `L` limbs, with its working space allocated once.
pub struct CryptoMb<const L: usize> {
    power: Power,
    buffer: Vec<u8>,
    _library: Library,
}

impl<const L: usize> CryptoMb<L> {
    const BITS: c_int = Uint::<L>::BITS as c_int;

    /// Fails with the reason why it cannot run here.
    pub fn load() -> Result<Self, Box<dyn std::error::Error>> {
        if quadres::backend() != quadres::Backend::Avx512 {
            return Err("it needs AVX-512 IFMA".into());
        }
        // SAFETY: the types are those of the library's `exp.h`, and it stays loaded beside `power`.
        unsafe {
            let library = Library::new("libcrypto_mb.so")?;
            let len = library.get::<BufferSize>(b"mbx_exp_BufferSize")?(Self::BITS);
            let power = *library.get::<Power>(b"mbx_exp_mb8")?;
            Ok(Self { power, buffer: vec![0; len.try_into()?], _library: library })
        }
    }

    pub fn pow(
        &mut self,
        n: &Uint<L>,
        bases: &[Uint<L>; LANES],
        exponents: &[Uint<L>; LANES],
        out: &mut [Uint<L>; LANES],
    ) {
        let words = |x: &Uint<L>| x.as_words().as_ptr();
        // SAFETY: each pointer is to an integer of `BITS` bits, and the buffer has the length given.
        let status = unsafe {
            (self.power)(
                &out.each_mut().map(|x| x.as_mut_words().as_mut_ptr()),
                &bases.each_ref().map(words),
                &exponents.each_ref().map(words),
                Self::BITS,
                &[words(n); LANES],
                Self::BITS,
                self.buffer.as_mut_ptr(),
                self.buffer.len() as c_int,
            )
        };
        assert_eq!(status, 0, "crypto_mb refused the operands");
    }
}
