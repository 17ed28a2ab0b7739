//! Preparing a modulus, and powers whose exponent is short or public. The rows are compiled once for each copy of the crate.

use super::library::Modulus;
use crate::inputs::COUNT;
use crate::openssl_bn::{Context, Number};
use crate::powers::Work;
use crate::race::{Table, Target};
use crypto_bigint::{U64, U256, U2048};

const VARIABLE: &str = "OpenSSL `BN_mod_exp_mont`";

pub fn run(table: &Table) {
    let work: Work<{ U2048::LIMBS }> = Work::new(0);
    let (n, inputs) = (Modulus::new(&work.n), work.for_openssl());
    let context: &mut Context = &mut Context::new(&work.n);
    let peer = ("OpenSSL `BN_MONT_CTX_set`", Some((1.0, 1.5)));
    table.calls(
        ("`Modulus::new`, 2048 bits", 1),
        peer,
        |_| Modulus::new(&work.n),
        |_| context.prepare(),
    );

    let mut row = |name: &str,
                   peer: (&str, Target),
                   ours: &dyn Fn(usize) -> U2048,
                   theirs: &dyn Fn(&mut Context, usize)| {
        theirs(context, 0);
        assert!(context.result.equals(&ours(0)), "OpenSSL disagrees on {name}");
        let name: String = format!("{name}, 2048 bits");
        table.calls((&name, 1), peer, ours, |index| theirs(context, index % COUNT));
    };
    let (e, short): (U64, U256) = (U64::from(65537u32), work.input(0).1.resize());
    let (their_e, their_short): (Number, Number) = (Number::new(&e), Number::new(&short));
    row(
        "`pow_vartime` to 65537",
        (VARIABLE, Some((1.05, 1.3))),
        &|index| n.pow_vartime(work.input(index).0, &e),
        &|context, index| context.pow_vartime(&inputs[index].0, &their_e),
    );
    row(
        "`pow_vartime` to a full exponent",
        (VARIABLE, None),
        &|index| n.pow_vartime(work.input(index).0, work.input(index).1),
        &|context, index| context.pow_vartime(&inputs[index].0, &inputs[index].1),
    );
    row(
        "`pow` to 256 bits",
        ("OpenSSL `BN_mod_exp_mont_consttime`", None),
        &|index| n.pow(work.input(index).0, &short),
        &|context, index| context.pow(&inputs[index].0, &their_short),
    );
    row(
        "`pow_product` of two",
        ("OpenSSL `BN_mod_exp2_mont`", None),
        &|index| {
            let ((g, x), (h, y)) = (work.input(index), work.input(index + 1));
            n.pow_product(&[*g, *h], &[*x, *y]).expect("the lengths agree")
        },
        &|context, index| context.pow_product([&inputs[index], &inputs[(index + 1) % COUNT]]),
    );
}
