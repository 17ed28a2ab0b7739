//! The fixed widths behind the sizes, and the macros that pick one.

use crypto_bigint::Word;

/// The most bits that a modulus, a base or an exponent may have.
pub const MAX_BITS: u32 = 8192;

pub(super) const MAX_LIMBS: usize = limbs(MAX_BITS);

pub(super) const fn limbs(bits: u32) -> usize {
    (bits / Word::BITS) as usize
}

/// Gives a rule of `over_widths` the list. Each width is at most a quarter above the one before. Exponents keep their own
/// length, so the time grows with the square of that, by at most 1.56.
macro_rules! widths {
    ($($rule:tt)*) => {
        $crate::any::widths::over_widths! {
            [
                W1024 1024 W1280 1280 W1536 1536 W1792 1792 W2048 2048 W2560 2560 W3072 3072
                W3584 3584 W4096 4096 W5120 5120 W6144 6144 W7168 7168 W8192 8192
            ]
            $($rule)*
        }
    };
}
pub(super) use widths;

macro_rules! over_widths {
    // Defines `Fitted`, which holds a `$Fixed<L, H>` of one width.
    ([$($Width:ident $bits:literal)*] $visibility:vis enum Fitted of $Fixed:ident) => {
        /// Zeros fill each variant up. Unused bytes would take on stale secrets from the stack, and never be wiped.
        #[derive(Clone)]
        #[repr(u64)]
        $visibility enum Fitted {$(
            $Width(
                $Fixed<{ limbs($bits) }, { limbs($bits / 2) }>,
                #[allow(dead_code)]
                [u8; size_of::<$Fixed<MAX_LIMBS, { MAX_LIMBS / 2 }>>().next_multiple_of(8)
                    - size_of::<$Fixed<{ limbs($bits) }, { limbs($bits / 2) }>>()],
            ),
        )*}

        $(impl From<$Fixed<{ limbs($bits) }, { limbs($bits / 2) }>> for Fitted {
            #[inline(always)]
            fn from(fixed: $Fixed<{ limbs($bits) }, { limbs($bits / 2) }>) -> Self {
                Self::$Width(fixed, [0; _])
            }
        })*
    };
    // Evaluates `$body` with the value inside a `Fitted`.
    ([$($Width:ident $bits:literal)*] let $fixed:ident = $fitted:expr; $body:expr) => {
        match $fitted {
            $(Fitted::$Width($fixed, _) => $body,)*
        }
    };
    // Calls `$function::<L, H>` at the first width that has `$len` bytes, which must be at most the last.
    ([$($Width:ident $bits:literal)*] for $len:expr => $function:ident $arguments:tt) => {
        match $len {
            $(len if len <= $bits / 8 => $function::<{ limbs($bits) }, { limbs($bits / 2) }> $arguments,)*
            _ => $crate::halt::halt(),
        }
    };
}
pub(super) use over_widths;
