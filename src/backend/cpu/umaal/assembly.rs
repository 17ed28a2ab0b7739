//! What the kernels in assembly share.

/// Four digits of 32 bits, low one first: four limbs, or two under a nightly compiler.
pub(super) type Block = [i32; 4];

/// `asm!` with every register but `r9`, which an interrupt handler may need as its static base.
///
/// The operands must name `r0` to `r5`. The compiler reserves `r6` and a frame pointer, `r7` or
/// `r11`, so those are saved here.
macro_rules! with_all_registers {
    ($($line:expr),+; $($operands:tt)+) => {
        core::arch::asm!(
            "push {{r6, r7, r11}}",
            $($line,)+
            "pop {{r6, r7, r11}}",
            $($operands)+
            out("r8") _,
            out("r10") _,
            out("r12") _,
            out("lr") _,
        )
    };
}
pub(super) use with_all_registers;
