//! Rows with `MULX` and two carry chains, which the compiler does not generate.
#![expect(unsafe_code)]

use super::Avx2;
use crate::backend::kernels::length::{Count, Fixed};
use crate::backend::kernels::strips::{Rows, Window};
use crate::backend::kernels::words::scalar;
use core::arch::asm;
use crypto_bigint::Word;

/// One row over the window words `$first, $rest...`, each given as an operand name and an index.
///
/// `ADOX` adds the next old window word to each high half, and `ADCX` adds each low half to the
/// word before. A high half lands in the register that its column has just left, so the window
/// shifts with no moves.
macro_rules! row {
    ($window:ident $x:ident $y:ident $out:ident $prologue:literal; $($name:ident $index:tt)*) => {
        asm!(
            "xor {low:e}, {low:e}",
            $prologue,
            row!(@columns out; $($name $index)*),
            $($name = inout(reg) $window[$index],)*
            out = inout(reg) $out,
            low = out(reg) _,
            x = in(reg) $x,
            in("rdx") $y,
            options(pure, readonly, nostack),
        )
    };
    (@columns $before:ident; $name:ident $index:tt $next:ident $($rest:tt)*) => {
        concat!(
            row!(@product $before $name $index),
            "adox {", stringify!($name), "}, {", stringify!($next), "}\n",
            row!(@columns $name; $next $($rest)*),
        )
    };
    (@columns $before:ident; $name:ident $index:tt) => {
        concat!(
            row!(@product $before $name $index),
            "mov {low:e}, 0\n",
            "adox {", stringify!($name), "}, {low}\n",
            "adcx {", stringify!($name), "}, {low}",
        )
    };
    (@product $before:ident $name:ident $index:tt) => {
        concat!(
            "mulx {", stringify!($name), "}, {low}, [{x} + 8*", stringify!($index), "]\n",
            "adcx {", stringify!($before), "}, {low}\n",
        )
    };
}

/// [`row!`] for the width `W::N`.
macro_rules! row_of_width {
    ($($fixed:tt)*) => {
        match W::N {
            1 => row!($($fixed)*; w0 0),
            2 => row!($($fixed)*; w0 0 w1 1),
            3 => row!($($fixed)*; w0 0 w1 1 w2 2),
            4 => row!($($fixed)*; w0 0 w1 1 w2 2 w3 3),
            5 => row!($($fixed)*; w0 0 w1 1 w2 2 w3 3 w4 4),
            6 => row!($($fixed)*; w0 0 w1 1 w2 2 w3 3 w4 4 w5 5),
            7 => row!($($fixed)*; w0 0 w1 1 w2 2 w3 3 w4 4 w5 5 w6 6),
            8 => row!($($fixed)*; w0 0 w1 1 w2 2 w3 3 w4 4 w5 5 w6 6 w7 7),
            _ => {}
        }
    };
}

impl Rows for Avx2 {
    type Digit = Word;
    type Strip = Fixed<8>;

    #[inline(always)]
    fn zero(self) -> Word {
        0
    }

    #[inline(always)]
    fn row<W: Count>(
        self,
        window: &mut Window<Self>,
        x: &[Word],
        y: Word,
        addend: Option<Word>,
    ) -> Word {
        let x = x[..W::N].as_ptr();
        let mut finished = addend.unwrap_or(window[0]);
        // SAFETY: `self` proves BMI2 and ADX, and the code reads the `W::N` words just sliced.
        unsafe {
            if addend.is_some() {
                row_of_width!(window x y finished "adox {out}, {w0}");
            } else {
                row_of_width!(window x y finished "");
            }
        }
        finished
    }

    #[inline(always)]
    fn quotient_row<W: Count>(
        self,
        window: &mut Window<Self>,
        n: &[Word],
        neg_inverse: Word,
    ) -> Word {
        scalar::quotient_row::<Self, W>(self, window, n, neg_inverse)
    }
}
