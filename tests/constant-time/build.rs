//! Lists the limb counts at which the kernels are checked, from the library's own thresholds.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

const THRESHOLDS: &str = "../../src/thresholds.rs";

/// The shared kernels have code for each remainder of a length by a strip, which has at most so many
/// digits. The check of coverage fails if these widths miss one.
const REMAINDERS: usize = 8;

/// The limb counts on both sides of the threshold that `line` defines, if it defines one.
fn sides(line: &str) -> Option<Vec<usize>> {
    let definition: &str = line.split_once("const ").filter(|_| !line.starts_with("//"))?.1;
    let parsed = definition.strip_suffix(';').and_then(|text| text.split_once(": usize = "));
    match parsed.map(|(name, number)| (name, number.parse::<usize>())) {
        Some(("MAX_NARROW", Ok(limbs))) => Some((1..=limbs + 1).collect()),
        Some(("MAX_UNROLLED", Ok(limbs))) => Some((limbs..=limbs + REMAINDERS).collect()),
        // Only past this does AVX2 read tables of words of any length, in runs of 16, 8, 4, 2 and 1.
        Some(("MAX_SPREAD", Ok(limbs))) => Some(vec![limbs, limbs + 15]),
        Some((name, Ok(limbs))) if name.starts_with("MAX_") => Some(vec![limbs, limbs + 1]),
        Some((name, Ok(limbs))) if name.starts_with("MIN_") => Some(vec![limbs - 1, limbs]),
        _ => panic!("this is not a threshold: {line}"),
    }
}

fn main() {
    println!("cargo::rerun-if-changed={THRESHOLDS}");
    let text: String = fs::read_to_string(THRESHOLDS).expect("the library lists its thresholds");
    let counts: BTreeSet<usize> = text.lines().filter_map(sides).flatten().collect();
    let list: Vec<String> = counts.iter().map(usize::to_string).collect();
    let folder: String = env::var("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&folder).join("thresholds.rs"), format!("at_limbs!({})", list.join(", ")))
        .expect("cannot write the list");
}
