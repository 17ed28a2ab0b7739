//! What the measuring images share. They run on bare metal, and on Linux for aarch64 and ARMv7-A.
#![no_std]
// There, only `no_panic` is built, and it needs none of this.
#![cfg(not(target_arch = "x86_64"))]

#[cfg(not(target_os = "none"))]
extern crate std;

pub mod generators;
mod observe;
#[cfg_attr(target_os = "none", path = "bare.rs")]
#[cfg_attr(not(target_os = "none"), path = "hosted.rs")]
pub mod platform;
#[cfg(target_os = "none")]
mod registers;

pub use observe::{calibrate, measure, observe};

/// The template's GM-2048 key.
pub static STORED_KEY: &[u8] = include_bytes!("../../firmware/data/secret-key.bin");
pub static STORED_PUBLIC_KEY: &[u8] = include_bytes!("../../firmware/data/public-key.bin");
