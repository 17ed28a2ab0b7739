//! Recovers `y` from a SEC 1 compressed point on P-224 or secp256k1, in constant time in the point.
//!
//!     cargo run --release --example decompress_point                 # both generators
//!     cargo run --release --example decompress_point -- CURVE HEX    # p224 or secp256k1
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres" }

use quadres::Prime;
use quadres::crypto_bigint::U256;
use quadres::subtle::{
    Choice, ConditionallySelectable, ConstantTimeEq, ConstantTimeLess, CtOption,
};
use std::error::Error;
use std::process::ExitCode;

/// `y^2 = x^3 - minus_a x + b` modulo `p`, with the parameters of SEC 2.
struct Curve {
    name: &'static str,
    p: U256,
    minus_a: U256,
    b: U256,
    generator: &'static str,
    generator_y: U256,
}

const CURVES: [Curve; 2] = [
    // 2^96 divides p - 1, the hardest case for square roots among the standard curves.
    Curve {
        name: "p224",
        p: U256::from_be_hex("00000000ffffffffffffffffffffffffffffffff000000000000000000000001"),
        minus_a: U256::from_u8(3),
        b: U256::from_be_hex("00000000b4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4"),
        generator: "02b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21",
        generator_y: U256::from_be_hex(
            "00000000bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34",
        ),
    },
    Curve {
        name: "secp256k1",
        p: U256::from_be_hex("fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f"),
        minus_a: U256::ZERO,
        b: U256::from_u8(7),
        generator: "0279be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798",
        generator_y: U256::from_be_hex(
            "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8",
        ),
    },
];

/// The `y` with the given parity, or none if `x` belongs to no point.
fn decompress(
    curve: &Curve,
    field: &Prime<{ U256::LIMBS }>,
    x: &U256,
    y_is_odd: Choice,
) -> CtOption<U256> {
    let element = |value: &U256| field.modulus().residue(value);
    let y_squared =
        (element(x).square() - element(&curve.minus_a)) * element(x) + element(&curve.b);
    field.sqrt(&y_squared.retrieve()).and_then(|root| {
        let has_parity = (root.as_words()[0] as u8 & 1).ct_eq(&y_is_odd.unwrap_u8());
        let y = U256::conditional_select(&(-element(&root)).retrieve(), &root, has_parity);
        CtOption::new(y, x.ct_lt(&curve.p))
    })
}

/// Parsing and printing are not constant time.
fn show(curve: &Curve, point: &str) -> Result<U256, Box<dyn Error>> {
    let digits = curve.p.bit_width_vartime() as usize / 4;
    let is_hex = point.len() == 2 + digits && point.bytes().all(|digit| digit.is_ascii_hexdigit());
    let Some((prefix @ ("02" | "03"), x)) = point.split_at_checked(2).filter(|_| is_hex) else {
        return Err(format!(
            "a compressed point on {} is 02 or 03 and {digits} hex digits",
            curve.name
        )
        .into());
    };
    let (field, x) = (Prime::new_vartime(&curve.p)?, U256::from_str_radix_vartime(x, 16)?);
    let y = decompress(curve, &field, &x, u8::from(prefix == "03").into());
    let y = y.into_option().ok_or("no point of the curve has this x")?;
    println!(
        "{}\n  x = {}\n  y = {}",
        curve.name,
        &format!("{x:x}")[64 - digits..],
        &format!("{y:x}")[64 - digits..]
    );
    Ok(y)
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    match arguments {
        [] => CURVES.iter().try_for_each(|curve| match show(curve, curve.generator)? {
            y if y == curve.generator_y => Ok(()),
            _ => Err("that is not the published y".into()),
        }),
        [name, point] => {
            let curve =
                CURVES.iter().find(|curve| name.replace('-', "").eq_ignore_ascii_case(curve.name));
            show(curve.ok_or("the curve must be p224 or secp256k1")?, point).map(drop)
        }
        _ => Err("usage: decompress_point [CURVE HEX]".into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    run(&arguments)
        .inspect_err(|cause| eprintln!("error: {cause}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
