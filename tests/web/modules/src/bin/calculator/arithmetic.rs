//! Operations on three lists: moduli, and two of operands.

use crate::wire::{answer, integers, odd};
use probes::measure;
use probes::platform::write;
use quadres::crypto_bigint::Uint;
use quadres::crypto_bigint::modular::{FixedMontyForm, FixedMontyParams};
use quadres::subtle::CtOption;
use quadres::{Modulus, Prime, Symbol};

#[inline(never)]
pub fn run<const L: usize>(name: &str) {
    let [moduli, a, b]: [Vec<Uint<L>>; 3] = [(); 3].map(|()| integers());
    let moduli: Vec<Modulus<L>> = moduli.iter().map(|n| Modulus::new(&odd(n))).collect();
    let (n, mut out) = (&moduli[0], a.clone());
    match name {
        "pow" => out[0] = measure(name, || n.pow(&a[0], &b[0])),
        "pow_each" => measure(name, || Modulus::pow_each(&moduli, &a, &b, &mut out)).unwrap(),
        "pow_bounded" => out[0] = n.pow_bounded(&a[0], &b[0], 62).unwrap(),
        "mul" => out[0] = (n.residue(&a[0]) * n.residue(&b[0])).retrieve(),
        "invert" => out[0] = n.residue(&a[0]).invert_or_zero().0.retrieve(),
        "jacobi" => {
            let mut symbols: Vec<Symbol> = vec![Symbol::ZERO; a.len()];
            measure(name, || n.jacobi_batch(&a, &mut symbols)).unwrap();
            return symbols.iter().for_each(|symbol| write(&symbol.to_i8().to_le_bytes()));
        }
        _ => panic!("no such operation"),
    }
    answer(&out);
}

/// The smaller roots, with 0 for a non-square.
pub fn roots<const L: usize>(_: &str) {
    let [p, a]: [Vec<Uint<L>>; 2] = [(); 2].map(|()| integers());
    let mut roots = vec![CtOption::new(Uint::ZERO, 0.into()); a.len()];
    Prime::new_vartime(&p[0]).unwrap().sqrt_batch(&a, &mut roots).unwrap();
    roots.into_iter().for_each(|root| answer(&[root.unwrap_or(Uint::ZERO)]));
}

/// crypto-bigint's powers. As for ours, the modulus is prepared outside the time.
pub fn peer<const L: usize>(name: &str) {
    let [n, a, b]: [Uint<L>; 3] = [(); 3].map(|()| integers()[0]);
    let params = FixedMontyParams::new(odd(&n));
    answer(&[match name {
        "peer pow" => measure(name, || FixedMontyForm::new(&a, &params).pow(&b).retrieve()),
        _ => measure(name, || FixedMontyForm::new(&a, &params).pow_amm(&b).retrieve()),
    }]);
}
