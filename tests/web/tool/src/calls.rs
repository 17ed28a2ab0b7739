//! Who calls whom.

use std::collections::BTreeSet;
use walrus::ir::{self, Instr, InstrSeq, InstrSeqId, Visitor};
use walrus::{FunctionId, LocalFunction, Module};

pub fn name(module: &Module, function: FunctionId) -> String {
    let symbol: &str = module.funcs.get(function).name.as_deref().unwrap_or("?");
    format!("{:#}", rustc_demangle::demangle(symbol))
}

/// Every sequence of instructions in a function.
pub fn sequences(function: &LocalFunction) -> Vec<InstrSeqId> {
    struct Found(Vec<InstrSeqId>);
    impl Visitor<'_> for Found {
        fn start_instr_seq(&mut self, sequence: &InstrSeq) {
            self.0.push(sequence.id());
        }
    }
    let mut found = Found(Vec::new());
    ir::dfs_in_order(&mut found, function, function.entry_block());
    found.0
}

/// Prints each caller and callee, with a tab between them.
pub fn print(module: &Module) {
    let mut lines: BTreeSet<String> = BTreeSet::new();
    for (caller, function) in module.funcs.iter_local() {
        for (instruction, _) in
            sequences(function).iter().flat_map(|&id| &function.block(id).instrs)
        {
            if let Instr::Call(ir::Call { func }) | Instr::ReturnCall(ir::ReturnCall { func }) =
                instruction
            {
                lines.insert(format!("{}\t{}", name(module, caller), name(module, *func)));
            }
        }
    }
    lines.iter().for_each(|line| println!("{line}"));
}
