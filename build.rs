//! Tells the crate whether its target has `UMAAL`. Stable Rust's own `cfg` values are the same for the
//! Cortex-M4, which has it, and the Cortex-M3, which does not.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("TARGET").is_ok_and(|target: String| target.starts_with("thumbv7em-")) {
        println!("cargo::rustc-cfg=quadres_umaal");
    }
}
