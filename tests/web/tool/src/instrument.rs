//! Makes a module keep digests of what an engine's timing may depend on.
//!
//! Each function gets an exported global for each [`Kind`]. The stack pointer is exported too, and
//! each clearing of the stack runs between the imports `before_clearing` and `after_clearing`.

use crate::calls::{name, sequences};
use std::collections::{HashMap, HashSet};
use std::error::Error;
use walrus::ValType::{self, F32, F64, I32, I64, V128};
use walrus::ir::{self, BinaryOp, Instr, LoadSimdKind, StoreKind, UnaryOp, Value};
use walrus::{ConstExpr, FunctionId, GlobalId, LocalId, Module};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    /// Conditions of branches. An engine may compile `select` as one, so that counts.
    Condition,
    /// Indices of branch tables and of indirect calls.
    Target,
    /// Addresses, and the lengths of copies and fills.
    Address,
    Division,
}

/// The types of an instruction's topmost operands, and whether each goes into the digest.
type Operands = Vec<(ValType, bool)>;

fn watched(instruction: &Instr) -> Result<Option<(Kind, Operands)>, String> {
    use {BinaryOp::*, LoadSimdKind::*};
    let (seen, address) = ((I32, true), |rest: Operands| (Kind::Address, rest));
    Ok(Some(match instruction {
        Instr::BrIf(_) | Instr::IfElse(_) | Instr::Select(_) => (Kind::Condition, vec![seen]),
        Instr::BrTable(_) | Instr::CallIndirect(_) => (Kind::Target, vec![seen]),
        Instr::Load(_) => address(vec![seen]),
        Instr::LoadSimd(load) => match load.kind {
            V128Load8Lane(_) | V128Load16Lane(_) | V128Load32Lane(_) | V128Load64Lane(_)
            | V128Store8Lane(_) | V128Store16Lane(_) | V128Store32Lane(_) | V128Store64Lane(_) => {
                address(vec![seen, (V128, false)])
            }
            _ => address(vec![seen]),
        },
        Instr::Store(store) => {
            let value: ValType = match store.kind {
                StoreKind::I32 { .. } | StoreKind::I32_8 { .. } | StoreKind::I32_16 { .. } => I32,
                StoreKind::F32 => F32,
                StoreKind::F64 => F64,
                StoreKind::V128 => V128,
                _ => I64,
            };
            address(vec![seen, (value, false)])
        }
        Instr::MemoryCopy(_) => address(vec![seen; 3]),
        Instr::MemoryFill(_) => address(vec![seen, (I32, false), seen]),
        Instr::Binop(binary) => match binary.op {
            I32DivS | I32DivU | I32RemS | I32RemU => (Kind::Division, vec![seen; 2]),
            I64DivS | I64DivU | I64RemS | I64RemU => (Kind::Division, vec![(I64, true); 2]),
            _ => return Ok(None),
        },
        Instr::Block(_)
        | Instr::Loop(_)
        | Instr::Br(_)
        | Instr::Return(_)
        | Instr::Call(_)
        | Instr::LocalGet(_)
        | Instr::LocalSet(_)
        | Instr::LocalTee(_)
        | Instr::GlobalGet(_)
        | Instr::GlobalSet(_)
        | Instr::Const(_)
        | Instr::Unop(_)
        | Instr::Drop(_)
        | Instr::Unreachable(_)
        | Instr::MemorySize(_)
        | Instr::MemoryGrow(_)
        | Instr::V128Bitselect(_)
        | Instr::I8x16Shuffle(_)
        | Instr::I8x16Swizzle(_) => return Ok(None),
        _ => return Err(format!("no rule for {instruction:?}")),
    }))
}

/// Mixes a local into a digest. Each step is one-to-one, so a single difference always shows.
fn mix(out: &mut Vec<Instr>, digest: GlobalId, kind: Kind, local: LocalId, width: ValType) {
    let binary = |op: BinaryOp| Instr::from(ir::Binop { op });
    let constant = |value: i64| Instr::from(ir::Const { value: Value::I64(value) });
    out.push(ir::LocalGet { local }.into());
    if kind == Kind::Condition {
        out.push(ir::Unop { op: UnaryOp::I32Eqz }.into());
    }
    if width == I32 {
        out.push(ir::Unop { op: UnaryOp::I64ExtendUI32 }.into());
    }
    out.extend([constant(1), binary(BinaryOp::I64Add)]);
    out.extend([ir::GlobalGet { global: digest }.into(), binary(BinaryOp::I64Xor)]);
    out.extend([constant(0x5851_f42d_4c95_7f2d), binary(BinaryOp::I64Mul)]);
    out.extend([constant(29), binary(BinaryOp::I64Rotl), ir::GlobalSet { global: digest }.into()]);
}

pub fn instrument(module: &mut Module) -> Result<(), Box<dyn Error>> {
    let is_pointer = |name: &Option<String>| name.as_deref() == Some("__stack_pointer");
    let pointer = module.globals.iter().find(|global| is_pointer(&global.name));
    module.exports.add("stack_pointer", pointer.ok_or("no stack pointer")?.id());
    let nothing = module.types.add(&[], &[]);
    let [before, after]: [FunctionId; 2] = ["before_clearing", "after_clearing"]
        .map(|name| module.add_import_func("host", name, nothing).0);

    let names: Vec<(FunctionId, String)> =
        module.funcs.iter_local().map(|(id, _)| (id, name(module, id))).collect();
    let clearings: HashSet<FunctionId> =
        names.iter().filter(|(_, name)| name.contains("clear_stack")).map(|&(id, _)| id).collect();
    for (id, name) in names {
        let Module { funcs, globals, exports, locals, .. } = &mut *module;
        let function = funcs.get_mut(id).kind.unwrap_local_mut();
        let mut digests: HashMap<Kind, GlobalId> = HashMap::new();
        let mut spares: HashMap<(usize, ValType), LocalId> = HashMap::new();
        for sequence in sequences(function) {
            let mut out: Vec<Instr> = Vec::new();
            for (instruction, _) in std::mem::take(&mut function.block_mut(sequence).instrs) {
                if let Some((kind, operands)) = watched(&instruction)? {
                    let digest: GlobalId = *digests.entry(kind).or_insert_with(|| {
                        let zero = ConstExpr::Value(Value::I64(0));
                        let digest = globals.add_local(I64, true, false, zero);
                        exports.add(&format!("digest {} {kind:?} in {name}", id.index()), digest);
                        digest
                    });
                    let held: Vec<LocalId> = (operands.iter().enumerate())
                        .map(|(place, &(width, _))| {
                            *spares.entry((place, width)).or_insert_with(|| locals.add(width))
                        })
                        .collect();
                    out.extend(held.iter().rev().map(|&local| Instr::from(ir::LocalSet { local })));
                    for (&local, (width, is_seen)) in held.iter().zip(operands) {
                        if is_seen {
                            mix(&mut out, digest, kind, local, width);
                        }
                        out.push(ir::LocalGet { local }.into());
                    }
                }
                let call = |func: FunctionId| Instr::from(ir::Call { func });
                match instruction {
                    Instr::Call(ir::Call { func }) if clearings.contains(&func) => {
                        out.extend([before, func, after].map(call));
                    }
                    other => out.push(other),
                }
            }
            function.block_mut(sequence).instrs =
                out.into_iter().map(|instruction| (instruction, Default::default())).collect();
        }
    }
    Ok(())
}
