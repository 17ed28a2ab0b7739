"""A stable compiler and a standard library for each target."""

import fcntl
import functools
import shutil
from dataclasses import dataclass
from pathlib import Path

from .host import OUTPUT, install, run

DEBIAN = {
    "rustc-web": "/usr/bin/rustc",
    "cargo-web": "/usr/bin/cargo",
    "rust-web-clippy": "/usr/bin/cargo-clippy",
    "rust-web-src": "/usr/lib/rustlib/src/rust/library/core",
}

EMPTY_PACKAGE = """\
[package]
name = "empty"
edition = "2024"
[lib]
path = "lib.rs"
[workspace]
"""


@dataclass(frozen=True)
class Toolchain:
    # The folder of cargo, rustc and cargo-clippy.
    programs: Path
    flags: tuple[str, ...] = ()


@functools.cache
def _default_sysroot() -> Path:
    return Path(run("rustc", "--print", "sysroot").strip())


@functools.cache
def host_triple() -> str:
    return run("rustc", "--print", "host-tuple").strip()


def rust_lld() -> Path:
    return _default_sysroot() / "lib/rustlib" / host_triple() / "bin/rust-lld"


@functools.cache
def toolchain(triple: str) -> Toolchain:
    """The default toolchain if it has the target, and otherwise Debian's."""
    if (_default_sysroot() / "lib/rustlib" / triple / "lib").is_dir():
        return Toolchain(_default_sysroot() / "bin")
    install(DEBIAN)
    version = run("/usr/bin/rustc", "--version").split()[1]
    sysroot = OUTPUT / f"sysroot-{version}" / triple
    libraries = sysroot / "lib/rustlib" / triple / "lib"
    sysroot.mkdir(parents=True, exist_ok=True)
    # The proofs use it too, and may start at the same time.
    with (sysroot / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not libraries.is_dir():
            _build_standard_library(triple, sysroot / "build", libraries)
    return Toolchain(Path("/usr/bin"), (f"--sysroot={sysroot}",))


def _build_standard_library(triple: str, work: Path, libraries: Path) -> None:
    """Only this step unlocks unstable features. They change the limb size on ARMv7, so the crate
    itself is built without them, as users build it."""
    work.mkdir(parents=True, exist_ok=True)
    (work / "Cargo.toml").write_text(EMPTY_PACKAGE)
    (work / "lib.rs").write_text("#![no_std]\n")
    is_hosted = "linux" in triple
    env = {
        "RUSTC": "/usr/bin/rustc",
        "RUSTC_BOOTSTRAP": "1",
        "CARGO_ENCODED_RUSTFLAGS": "-Cembed-bitcode=yes",
        "CARGO_TARGET_DIR": str(work),
        # Optimising std would take longer than the tests gain from it.
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0" if is_hosted else "3",
    }
    crates = "std,panic_unwind,panic_abort,test" if is_hosted else "core"
    build = ("build", "--release", f"-Zbuild-std={crates}", f"--target={triple}")
    run("/usr/bin/cargo", *build, env=env, cwd=work)
    libraries.parent.mkdir(parents=True, exist_ok=True)
    (work / triple / "release/deps").rename(libraries)
    shutil.rmtree(work)
