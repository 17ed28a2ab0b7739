//! Recovers compressed points on P-224, secp256k1 and Ed25519, in constant time in the points.
//!
//!     cargo run --release --example decompress_point                    # the three generators
//!     cargo run --release --example decompress_point -- CURVE HEX...    # p224, secp256k1 or ed25519
//!
//! Several points on P-224 or secp256k1 share one batch of square roots.
//!
//! A copy in your own project needs:
//!
//!     quadres = { path = "../quadres" }

use quadres::crypto_bigint::U256;
use quadres::subtle::{
    Choice, ConditionallySelectable, ConstantTimeEq, ConstantTimeLess, CtOption,
};
use quadres::{Prime, Residue};
use std::error::Error;
use std::process::ExitCode;

type Field = Prime<{ U256::LIMBS }>;
type Point = [U256; 2];

const fn field(hex: &str) -> Field {
    Prime::new_const_vartime(&U256::from_be_hex(hex)).expect("a curve's field is prime")
}

/// `y^2 = x^3 - minus_a x + b` modulo `p`, with the parameters of SEC 2.
struct Curve {
    name: &'static str,
    field: Field,
    minus_a: U256,
    b: U256,
    generator: &'static str,
    generator_y: U256,
}

static CURVES: [Curve; 2] = [
    // 2^96 divides p - 1, the hardest case for square roots among the standard curves.
    Curve {
        name: "p224",
        field: field("00000000ffffffffffffffffffffffffffffffff000000000000000000000001"),
        minus_a: U256::from_u8(3),
        b: U256::from_be_hex("00000000b4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4"),
        generator: "02b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21",
        generator_y: U256::from_be_hex(
            "00000000bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34",
        ),
    },
    Curve {
        name: "secp256k1",
        field: field("fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f"),
        minus_a: U256::ZERO,
        b: U256::from_u8(7),
        generator: "0279be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798",
        generator_y: U256::from_be_hex(
            "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8",
        ),
    },
];

/// `-x^2 + y^2 = 1 + d x^2 y^2`, with the parameters of RFC 8032.
static ED25519: Field = field("7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed");
const D: U256 =
    U256::from_be_hex("52036cee2b6ffe738cc740797779e89800700a4d4141d8ab75eb4dca135978a3");
const ED25519_GENERATOR: &str = "5866666666666666666666666666666666666666666666666666666666666666";
const ED25519_GENERATOR_X: U256 =
    U256::from_be_hex("216936d3cd6e53fec0a4e231fdd6dc5c692cc7609525a7b2c9562d608f25d51a");

/// `root` or its negative, whichever has this parity. Zero is only even.
fn with_parity(field: &Field, root: &U256, is_odd: Choice) -> CtOption<U256> {
    let has_parity = |value: &U256| (value.as_words()[0] as u8 & 1).ct_eq(&is_odd.unwrap_u8());
    let negative = (-field.modulus().residue(root)).retrieve();
    let chosen = U256::conditional_select(&negative, root, has_parity(root));
    CtOption::new(chosen, has_parity(&chosen))
}

/// For each `x` and parity of `y`, the point, or none if there is no such point.
fn decompress_batch(
    curve: &Curve,
    points: &[(U256, Choice)],
) -> Result<Vec<CtOption<Point>>, quadres::Error> {
    let (field, p) = (&curve.field, curve.field.modulus());
    let (minus_a, b) = (p.residue(&curve.minus_a), p.residue(&curve.b));
    let squares: Vec<U256> = (points.iter().map(|(x, _)| p.residue(x)))
        .map(|x| ((x.square() - &minus_a) * x + &b).retrieve())
        .collect();
    let mut roots = vec![CtOption::new(U256::ZERO, 0.into()); points.len()];
    field.sqrt_batch(&squares, &mut roots)?;
    let point = |(root, &(x, y_is_odd)): (CtOption<U256>, &(U256, Choice))| {
        let y = root.and_then(|root| with_parity(field, &root, y_is_odd));
        y.and_then(|y| CtOption::new([x, y], x.ct_lt(p.as_uint())))
    };
    Ok(roots.into_iter().zip(points).map(point).collect())
}

/// `x^2` is the ratio `(y^2 - 1) / (d y^2 + 1)`, whose root takes one power and no inverse.
fn decompress_ed25519(y: &U256, x_is_odd: Choice) -> CtOption<Point> {
    let p = ED25519.modulus();
    let (y_squared, one) = (p.residue(y).square(), Residue::one(p));
    let (u, v) = (&y_squared - &one, y_squared * p.residue(&D) + one);
    let (root, is_square) = ED25519.sqrt_ratio(&u.retrieve(), &v.retrieve());
    with_parity(&ED25519, &root, x_is_odd)
        .and_then(|x| CtOption::new([x, *y], is_square & y.ct_lt(p.as_uint())))
}

fn is_hex(text: &str, digits: usize) -> bool {
    text.len() == digits && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// SEC 1: 02 or 03 for the parity of `y`, then `x`.
fn parse_sec1(name: &str, digits: usize, point: &str) -> Result<(U256, Choice), Box<dyn Error>> {
    match point.split_at_checked(2) {
        Some((prefix @ ("02" | "03"), x)) if is_hex(x, digits) => {
            Ok((U256::from_str_radix_vartime(x, 16)?, u8::from(prefix == "03").into()))
        }
        _ => {
            Err(format!("a compressed point on {name} is 02 or 03 and {digits} hex digits").into())
        }
    }
}

/// RFC 8032: `y` from its low byte up, with the parity of `x` in the top bit.
fn parse_ed25519(point: &str) -> Result<(U256, Choice), Box<dyn Error>> {
    if !is_hex(point, 64) {
        return Err("a compressed point on ed25519 is 64 hex digits".into());
    }
    let both = U256::from_le_hex(point);
    Ok((both & U256::MAX.shr_vartime(1), both.bit(255).into()))
}

/// Parsing and printing are not constant time.
fn show(name: &str, texts: &[&str]) -> Result<Vec<Point>, Box<dyn Error>> {
    let name = name.replace('-', "").to_ascii_lowercase();
    let (points, digits): (Vec<CtOption<Point>>, usize) = if name == "ed25519" {
        let point = |text: &&str| parse_ed25519(text).map(|(y, odd)| decompress_ed25519(&y, odd));
        (texts.iter().map(point).collect::<Result<_, _>>()?, 64)
    } else {
        let curve = CURVES.iter().find(|curve| curve.name == name);
        let curve = curve.ok_or("the curve must be p224, secp256k1 or ed25519")?;
        let digits = curve.field.modulus().as_uint().bit_width_vartime() as usize / 4;
        let parsed = texts.iter().map(|text| parse_sec1(&name, digits, text));
        (decompress_batch(curve, &parsed.collect::<Result<Vec<_>, _>>()?)?, digits)
    };
    let given = if name == "ed25519" { "y" } else { "x" };
    let opened = |(point, text): (CtOption<Point>, &&str)| {
        point.into_option().ok_or_else(|| format!("no point of the curve has this {given}: {text}"))
    };
    let points: Vec<Point> = points.into_iter().zip(texts).map(opened).collect::<Result<_, _>>()?;
    for point in &points {
        let [x, y] = point.map(|coordinate| format!("{coordinate:x}"));
        println!("{name}\n  x = {}\n  y = {}", &x[64 - digits..], &y[64 - digits..]);
    }
    Ok(points)
}

fn show_generators() -> Result<(), Box<dyn Error>> {
    let mut are_right = true;
    for curve in &CURVES {
        are_right &= show(curve.name, &[curve.generator])?[0][1] == curve.generator_y;
    }
    are_right &= show("ed25519", &[ED25519_GENERATOR])?[0][0] == ED25519_GENERATOR_X;
    if are_right { Ok(()) } else { Err("that is not the published point".into()) }
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    match arguments.iter().map(String::as_str).collect::<Vec<&str>>().as_slice() {
        [] => show_generators(),
        [_] => Err("usage: decompress_point [CURVE HEX...]".into()),
        [name, points @ ..] => show(name, points).map(drop),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    run(&arguments)
        .inspect_err(|cause| eprintln!("error: {cause}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
