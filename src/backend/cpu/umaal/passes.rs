//! The linear passes around a product. Their loops end by `teq`, which leaves the carry flag alone.
//!
//! A function here returns `None` if a slice is too short or empty.
#![expect(unsafe_code)]

use super::assembly::{Block, with_all_registers};
use crate::ct::Mask;
use core::ops::Range;
use crypto_bigint::Word;

/// The bounds of `blocks`, for a loop that runs at least once.
#[inline(always)]
fn bounds(blocks: &[Block]) -> Option<Range<*const Block>> {
    (!blocks.is_empty()).then_some(blocks.as_ptr_range())
}

/// Turns the cross products of `a` into its square.
#[inline(never)]
pub(super) fn double_and_add_squares(wide: &mut [Block], a: &[Block]) -> Option<()> {
    let (wide, digits): (&mut [Block], Range<*const Block>) =
        (wide.get_mut(..2 * a.len())?, bounds(a)?);
    // SAFETY: each turn reads half a block of `a`, and works on one of `wide`.
    unsafe {
        with_all_registers!(
            // The flag carries the doubling, and r3 the sum. With the zero in r8, `umaal` is an
            // addition that leaves the flag alone.
            "adds r8, r3, #0",
            "2:",
            "ldm r0, {{r4-r7}}",
            "ldm r1!, {{r10, r11}}",
            ".irp digit, r4, r5, r6, r7",
            "adcs \\digit, \\digit",
            ".endr",
            "umaal r4, r3, r10, r10",
            "umaal r5, r3, r8, r8",
            "umaal r6, r3, r11, r11",
            "umaal r7, r3, r8, r8",
            "stm r0!, {{r4-r7}}",
            "teq r1, r2",
            "bne 2b";
            inout("r0") wide.as_mut_ptr() => _,
            inout("r1") digits.start => _,
            in("r2") digits.end,
            inout("r3") 0 => _,
            out("r4") _,
            out("r5") _,
        );
    }
    Some(())
}

/// Sets `out` to the sum of the halves of `wide`, less `n` if that reaches `R`. Takes a sum below `R + n`.
#[inline(never)]
pub(super) fn add_halves(out: &mut [Block], wide: &[Block], n: &[Block]) -> Option<()> {
    let (low, high): (&[Block], &[Block]) = wide.get(..2 * n.len())?.split_at_checked(n.len())?;
    let (out, digits): (&mut [Block], Range<*const Block>) = (out.get_mut(..n.len())?, bounds(n)?);
    // SAFETY: all four slices have one length. The first loop runs until `low` ends, where `high`
    // starts, and the second until `n` does. It pops what it pushes.
    unsafe {
        with_all_registers!(
            "push {{r0, r4, r5}}",
            "adds r2, r3, #0",
            "2:",
            "ldm r1!, {{r4-r7}}",
            "ldm r3!, {{r8, r10, r11, r12}}",
            "adcs r4, r4, r8",
            "adcs r5, r5, r10",
            "adcs r6, r6, r11",
            "adcs r7, r7, r12",
            "stm r0!, {{r4-r7}}",
            "teq r1, r2",
            "bne 2b",
            // All ones if there was no carry.
            "sbcs r3, r3",
            "pop {{r0-r2}}",
            // No borrow yet.
            "cmp r0, r0",
            "3:",
            "ldm r0, {{r4-r7}}",
            "ldm r1!, {{r8, r10, r11, r12}}",
            ".irp digit, r8, r10, r11, r12",
            "bic \\digit, \\digit, r3",
            ".endr",
            "sbcs r4, r4, r8",
            "sbcs r5, r5, r10",
            "sbcs r6, r6, r11",
            "sbcs r7, r7, r12",
            "stm r0!, {{r4-r7}}",
            "teq r1, r2",
            "bne 3b";
            inout("r0") out.as_mut_ptr() => _,
            inout("r1") low.as_ptr() => _,
            out("r2") _,
            inout("r3") high.as_ptr() => _,
            inout("r4") digits.start => _,
            inout("r5") digits.end => _,
        );
    }
    Some(())
}

/// Sets `target` to entry number `index`, reading the whole table.
#[inline(never)]
pub(super) fn read_entry(target: &mut [Block], mut table: &[Block], index: Word) -> Option<()> {
    target.fill([0; 4]);
    let mut position: Word = 0;
    while let Some((entry, rest)) = table.split_at_checked(target.len()) {
        let digits: Range<*const Block> = bounds(entry)?;
        // SAFETY: this reads `entry`, and works on as many blocks of `target`.
        unsafe {
            with_all_registers!(
                // Each byte of a true mask carries into its GE flag, by which `sel` chooses.
                "uadd8 r3, r3, r3",
                "2:",
                "ldm r0, {{r4-r7}}",
                "ldm r1!, {{r8, r10, r11, r12}}",
                "sel r4, r8, r4",
                "sel r5, r10, r5",
                "sel r6, r11, r6",
                "sel r7, r12, r7",
                "stm r0!, {{r4-r7}}",
                "teq r1, r2",
                "bne 2b";
                inout("r0") target.as_mut_ptr() => _,
                inout("r1") digits.start => _,
                in("r2") digits.end,
                inout("r3") Mask::equal(position, index).word() as usize => _,
                out("r4") _,
                out("r5") _,
            );
        }
        (table, position) = (rest, position + 1);
    }
    Some(())
}
