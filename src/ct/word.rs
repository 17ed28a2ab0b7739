//! Arithmetic on single words, with carries.

use super::opaque;
#[cfg(all(target_arch = "x86_64", not(miri)))]
use core::arch::x86_64::{_addcarry_u64, _subborrow_u64};
use crypto_bigint::{WideWord, Word};

/// WebAssembly has no 128-bit product. The compiler would call `__multi3`, which promises nothing
/// about its time.
pub(crate) const LACKS_WIDE_PRODUCT: bool = cfg!(target_arch = "wasm32") && Word::BITS == 64;

/// Hides a carry from LLVM on 32-bit Arm. If it knows that a carry is 0, it computes the next one by
/// a comparison, which is a branch on Thumb-1.
#[inline(always)]
fn widen_carry(carry: Word) -> WideWord {
    let may_be_thumb_1 = cfg!(target_arch = "arm") && Word::BITS == 32;
    (if may_be_thumb_1 { opaque(carry) } else { carry }) as WideWord
}

/// `a + b + carry` as a word and a carry bit. Takes a carry of 0 or 1.
#[inline(always)]
#[allow(unsafe_code, unused_unsafe, reason = "newer compilers count the intrinsic as safe")]
pub(crate) fn add_words(a: Word, b: Word, carry: Word) -> (Word, Word) {
    // Only in this form does the compiler keep a chain of carries in the flag.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    if const { Word::BITS == 64 } {
        let mut sum: u64 = 0;
        // SAFETY: every x86-64 CPU has the instruction.
        let carry: u8 = unsafe { _addcarry_u64(carry as u8, a as _, b as _, &mut sum) };
        return (sum as Word, carry.into());
    }
    let sum = a as WideWord + b as WideWord + widen_carry(carry);
    (sum as Word, (sum >> Word::BITS) as Word)
}

/// `a - b - borrow` as a word and a borrow bit.
#[inline(always)]
#[allow(unsafe_code, unused_unsafe, reason = "as above")]
pub(crate) fn sub_words(a: Word, b: Word, borrow: Word) -> (Word, Word) {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    if const { Word::BITS == 64 } {
        let mut difference: u64 = 0;
        // SAFETY: as above.
        let borrow: u8 = unsafe { _subborrow_u64(borrow as u8, a as _, b as _, &mut difference) };
        return (difference as Word, borrow.into());
    }
    let difference = (a as WideWord).wrapping_sub(b as WideWord + widen_carry(borrow));
    (difference as Word, (difference >> Word::BITS) as Word & 1)
}

/// With 32-bit limbs, AArch64 must not make a 64-bit multiplication, which the Cortex-A53 and A55 finish
/// early. The compiler picks one where it has widened an operand before a loop.
#[inline(always)]
#[allow(unsafe_code)]
fn wide_product(a: Word, b: Word) -> WideWord {
    #[cfg(all(target_arch = "aarch64", not(miri)))]
    if const { Word::BITS == 32 } {
        let product: u64;
        // SAFETY: the instruction touches only its operands.
        unsafe {
            core::arch::asm!(
                "umull {}, {:w}, {:w}",
                lateout(reg) product,
                in(reg) a,
                in(reg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        return product as WideWord;
    }
    a as WideWord * b as WideWord
}

/// `a * b + c + d` as low and high words. It cannot overflow.
#[inline(always)]
pub(crate) fn mul_add_words(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    // ARMv6-M has no long multiplication. Stable Rust can recognise it only by its lack of atomics.
    if cfg!(all(target_arch = "arm", not(target_has_atomic = "32"))) || LACKS_WIDE_PRODUCT {
        return mul_add_by_halves(a, b, c, d);
    }
    let sum = wide_product(a, b) + c as WideWord + d as WideWord;
    (sum as Word, (sum >> Word::BITS) as Word)
}

/// [`mul_add_words`] from four short products, in half the time of the compiler's helper routine.
/// Each line is again a product and two addends, so none overflows.
#[inline(always)]
fn mul_add_by_halves(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    const HALF: u32 = Word::BITS / 2;
    let (low, high) = (|word: Word| word << HALF >> HALF, |word: Word| word >> HALF);
    let bottom = low(a) * low(b) + low(c) + low(d);
    let cross = high(a) * low(b) + high(bottom) + high(c);
    // Without the barrier, LLVM recognises the wide product, and calls `__multi3` after all.
    let cross = if LACKS_WIDE_PRODUCT { opaque(cross) } else { cross };
    let middle = low(a) * high(b) + low(cross) + high(d);
    (low(bottom) | middle << HALF, high(a) * high(b) + high(cross) + high(middle))
}

/// The inverse of an odd word modulo 2^`bits`. Higher bits of the result are arbitrary.
#[inline(always)]
pub(crate) const fn invert_word(odd: Word, bits: u32) -> Word {
    // 3x xor 2 is right to five bits, and each Newton step doubles that.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut correct_bits = 5;
    while correct_bits < bits {
        inverse = inverse.wrapping_mul((2 as Word).wrapping_sub(odd.wrapping_mul(inverse)));
        correct_bits *= 2;
    }
    inverse
}
