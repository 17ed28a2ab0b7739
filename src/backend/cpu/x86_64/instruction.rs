//! Single vector instructions that the compiler must leave alone.

/// Defines a function that is one three-operand instruction. The compiler sees the intrinsics for
/// products as ones of twice the width, and in a loop may emit the slow code for those.
macro_rules! instruction {
    ($name:ident, $mnemonic:literal, $class:ident, $feature:literal) => {
        #[target_feature(enable = $feature)]
        #[inline]
        fn $name(a: Register, b: Register) -> Register {
            let result;
            // SAFETY: the function has the instruction's feature, and touches only its operands.
            unsafe {
                core::arch::asm!(
                    concat!($mnemonic, " {}, {}, {}"),
                    lateout($class) result,
                    in($class) a,
                    in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}
pub(super) use instruction;
