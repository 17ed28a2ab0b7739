//! Sets `quadres_umaal` for 32-bit ARM with `UMAAL`, and `quadres_plain` where a build can have only
//! the portable kernels, whatever its architecture.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

/// Whether the `cfg` value with this name, in capitals, is set to `value`.
fn has(name: &str, value: &str) -> bool {
    env::var(format!("CARGO_CFG_{name}"))
        .is_ok_and(|values: String| values.split(',').any(|one: &str| one == value))
}

/// Whether the compiler accepts `UMAAL` for this target and these flags. No stable `cfg` value says so.
fn assembles_umaal() -> Option<bool> {
    const SOURCE: &str = r#"#![no_std]
        #[no_mangle] unsafe extern "C" fn probe() { core::arch::asm!("umaal r0, r1, r2, r3") }"#;
    let file: PathBuf = PathBuf::from(env::var_os("OUT_DIR")?).join("umaal.rs");
    fs::write(&file, SOURCE).ok()?;
    let flags: String = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let mut rustc: Command = Command::new(env::var_os("RUSTC")?);
    rustc.args(["--crate-type=lib", "--emit=asm", "--cap-lints=allow", "--target"]);
    rustc.arg(env::var_os("TARGET")?).args(flags.split_terminator('\x1f'));
    rustc.arg("-o").arg(file.with_extension("s")).arg(file).stderr(Stdio::null());
    Some(rustc.status().ok()?.success())
}

fn has_umaal() -> bool {
    // With `-Zbuild-std` nothing can be compiled yet, but a nightly compiler shows these features.
    let is_known: bool = has("TARGET_FEATURE", "dsp") && has("TARGET_FEATURE", "thumb2")
        || env::var("TARGET").is_ok_and(|target: String| target.starts_with("thumbv7em-"));
    has("TARGET_ARCH", "arm")
        && has("TARGET_ENDIAN", "little")
        && (is_known || assembles_umaal() == Some(true))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    // The kernels of x86-64 and AArch64 need all of these. Miri runs no assembly.
    let suits_64_bit_kernels: bool = has("TARGET_POINTER_WIDTH", "64")
        && has("TARGET_ENDIAN", "little")
        && (has("TARGET_FEATURE", "sse2") || has("TARGET_FEATURE", "neon"))
        && !(has("CPUBITS", "16") || has("CPUBITS", "32") || has("MIRI", ""));
    let is_capped: bool = has("QUADRES_BACKEND", "portable");

    if !is_capped && !has("MIRI", "") && has_umaal() {
        println!("cargo::rustc-cfg=quadres_umaal");
    } else if is_capped || !(suits_64_bit_kernels || has("TARGET_ARCH", "wasm32")) {
        println!("cargo::rustc-cfg=quadres_plain");
    }
}
