//! The same engine modulo `n^2`. Both cross products and the quotient go into one sum, which is reduced once.

use super::blocks::PAD;
use super::engine::ColumnEngine;
use super::layout::{Arrangement, Grouping, Register};
use super::products::{product, square, two_products};
use crate::backend::common::room::{view, view_mut};
use crate::backend::common::token::Token;
use crate::backend::cpu::Avx2;
use crate::backend::engines::squared::{DigitEngine, Squared};
use crate::backend::interface::{AnyJob, Indices, MODULO_SQUARE, ParamsRef};
use crate::ct::Mask;
use crypto_bigint::Word;

/// [`run`](super::engine::run) modulo the squares of `moduli`.
#[inline(always)]
pub(super) fn run_squared<Y: Arrangement>(
    simd: Avx2,
    grouping: Grouping,
    moduli: &[ParamsRef<'_>],
    room: &mut [Word],
    job: &mut dyn AnyJob,
) {
    let (mut engine, room) = ColumnEngine::<Y>::new(simd, grouping, moduli, MODULO_SQUARE, room);
    job.run_on(&mut Squared { moduli: engine.moduli, digits: &mut engine }, room);
}

impl<Y: Arrangement> DigitEngine for ColumnEngine<'_, Y> {
    fn product_of_pairs(&mut self, target: &mut [Word], factor: Option<&[Word]>) -> Option<()> {
        self.simd.enter(
            self,
            view_mut::<Register>(target),
            factor.map(view::<Register>),
            #[inline(always)]
            |this, target, factor| {
                let (simd, splitter, groups) = (this.simd, this.splitter(), this.grouping.groups);
                let (registers, stride) = (this.grouping.registers::<Y>(), target.len() / 2);
                let padded: usize = groups + 2 * PAD;
                for digit in 0..if factor.is_some() { 4 } else { 2 } {
                    let pair: &[Register] = if digit < 2 { target } else { factor? };
                    let packed = pair.get(digit % 2 * stride..)?.get(..registers)?;
                    Y::unpack(simd, this.pairs.get_mut(digit * padded + PAD..)?, packed);
                }
                for digit in 0..2 {
                    let (a, rest) = this.pairs.split_at_checked(padded)?;
                    let (b, rest) = rest.split_at_checked(padded)?;
                    let (c, d) = rest.split_at_checked(padded)?;
                    match (digit, factor) {
                        (0, Some(_)) => product::<Y>(splitter, groups, this.wide, a, c)?,
                        (0, None) => square::<Y>(splitter, groups, this.wide, a)?,
                        _ => {
                            let first = [b, if factor.is_some() { c } else { a }];
                            let second = factor.and(Some([a, d]));
                            two_products::<Y>(
                                splitter, groups, this.wide, first, second, this.other,
                            )?;
                        }
                    }
                    this.reduce(splitter, groups)?;
                    let packed = target.get_mut(digit * stride..)?.get_mut(..registers)?;
                    Y::pack(simd, packed, this.value.get(PAD..)?);
                }
                Some(())
            },
        )
    }

    fn select_digit(&self, target: &mut [Word], table: &[Word], indices: &Indices) {
        self.select_among::<2>(target, table, indices);
    }

    fn is_odd(&self, value: &[Word], lane: usize) -> Mask {
        Mask::from_low_bit(view::<i32>(value)[Y::place(lane, 0)] as Word)
    }
}
