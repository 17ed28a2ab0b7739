"""The targets, and building and running a package for one."""

import json
import shlex
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from .host import HERE, OUTPUT, install, run
from .toolchain import host_triple, rust_lld, toolchain

# Cargo is run from here, so that the template's linker scripts apply and are tested.
TEMPLATE = HERE / "firmware"
PROBES = HERE / "probes"


@dataclass(frozen=True)
class Target:
    name: str
    triple: str
    # Debian packages, each with a program or file that it provides.
    needs: tuple[tuple[str, str], ...] = ()
    flags: tuple[str, ...] = ()
    # Targets of one lane share a target directory, and so run one after another.
    lane: int = 0
    # Under Linux: QEMU's name of the CPU, its program, and the folder of the C library.
    cpu: str = "max"
    emulator: str = "qemu-aarch64"
    root: str = ""

    def runner(self) -> list[str]:
        if self.root:
            return [self.emulator, "-cpu", self.cpu, "-L", self.root]
        config = tomllib.loads((TEMPLATE / ".cargo/config.toml").read_text())
        for key in ("target", *self.triple.split(".")):
            config = config[key]
        return shlex.split(config["runner"])


_ARM = (("qemu-system-arm", "qemu-system-arm"),)

CORTEX_M4 = Target("Cortex-M4", "thumbv7em-none-eabi", _ARM)
# What crypto-bigint picks on ARMv7 under a nightly compiler.
CORTEX_M4_WIDE = Target("Cortex-M4/64", CORTEX_M4.triple, _ARM, ('--cfg=cpubits="64"',))
CORTEX_M33 = Target("Cortex-M33", "thumbv8m.main-none-eabihf", _ARM)
CORTEX_M0 = Target("Cortex-M0", "thumbv6m-none-eabi", _ARM)
RV32 = Target(
    "RV32",
    "riscv32imac-unknown-none-elf",
    (("qemu-system-misc", "qemu-system-riscv32"),),
    lane=2,
)
WASM = Target("wasm32", "wasm32v1-none", (("nodejs", "node"),), lane=2)
BARE_X86 = Target("x86-64 without an OS", "x86_64-unknown-none", lane=2)
NARROW_HOST = Target("host/32", host_triple(), flags=('--cfg=cpubits="32"',), lane=1)
AARCH64 = Target(
    "aarch64",
    "aarch64-unknown-linux-gnu",
    (
        ("qemu-user", "qemu-aarch64"),
        ("gcc-aarch64-linux-gnu", "aarch64-linux-gnu-gcc"),
        ("libc6-dev-arm64-cross", "/usr/aarch64-linux-gnu/lib/crt1.o"),
    ),
    # The tracer finds its marks by symbol, which QEMU resolves for a fixed address only.
    # QEMU 7.2 has the bit for data-independent timing, but does not tell the program.
    ("-Clinker=aarch64-linux-gnu-gcc", "-Crelocation-model=static", "-Ctarget-feature=+dit"),
    lane=1,
    root="/usr/aarch64-linux-gnu",
)
# It runs the Cortex-M4's kernels as ARM code, not Thumb.
ARMV7_A = Target(
    "ARMv7-A",
    "armv7-unknown-linux-gnueabihf",
    (
        ("qemu-user", "qemu-arm"),
        ("gcc-arm-linux-gnueabihf", "arm-linux-gnueabihf-gcc"),
        ("libc6-dev-armhf-cross", "/usr/arm-linux-gnueabihf/lib/crt1.o"),
    ),
    ("-Clinker=arm-linux-gnueabihf-gcc", "-Crelocation-model=static"),
    lane=2,
    emulator="qemu-arm",
    root="/usr/arm-linux-gnueabihf",
)
# The same CPU under the name of a Neoverse N1, on which powers run in vectors.
AARCH64_N1 = replace(AARCH64, name="aarch64/N1", cpu="max,midr=0x414fd0c1")
# The build for cores that finish a 64-bit product early.
AARCH64_A53 = replace(AARCH64, name="aarch64/A53", flags=(*AARCH64.flags, '--cfg=cpubits="32"'))
# These are only compiled.
APX = Target("x86-64 with APX", host_triple(), flags=("-Ctarget-cpu=diamondrapids",), lane=2)
ARM64_SOFT = Target("aarch64 without NEON", "aarch64-unknown-none-softfloat", lane=2)
ARM64EC = Target("Arm64EC", "arm64ec-pc-windows-msvc", lane=2)
RV32E = Target("RV32E", "riscv32emc-unknown-none-elf", lane=2)


def as_users_build(target: Target) -> Target:
    """An AArch64 target that looks for the timing bit at run time."""
    return replace(target, flags=tuple(flag for flag in target.flags if "target-feature" not in flag))


@dataclass(frozen=True)
class Build:
    target: Target
    level: str = "s"
    lto: bool = True

    def __str__(self) -> str:
        return f"{self.target.name}, opt-level {self.level}{'' if self.lto else ', no LTO'}"

    def cargo(
        self, verb: str, package: Path, *arguments: str, env: Mapping[str, str] | None = None
    ) -> str:
        target = self.target
        install(dict(target.needs))
        tools = toolchain(target.triple)
        # Code that one target leaves unused shows only in that target's warnings.
        flags = [*tools.flags, *target.flags, "-Dwarnings"]
        # Symbols of this scheme say which area an instance of `clear_stack` clears.
        flags.append("-Csymbol-mangling-version=v0")
        if "-none" in target.triple:
            flags.append(f"-Clinker={rust_lld()}")
        settings = {
            f"target.{target.triple}.rustflags": flags,
            "profile.release.opt-level": int(self.level) if self.level.isdigit() else self.level,
            "profile.release.lto": self.lto,
            "profile.release.codegen-units": 1 if self.lto else 16,
        }
        if target.triple == AARCH64.triple:
            settings[f"target.{target.triple}.runner"] = target.runner()
        return run(
            tools.programs / ("cargo-clippy" if verb == "clippy" else "cargo"),
            verb,
            *(f"--config={key}={json.dumps(value)}" for key, value in settings.items()),
            f"--manifest-path={package / 'Cargo.toml'}",
            f"--target={target.triple}",
            *arguments,
            env={
                "CARGO": str(tools.programs / "cargo"),
                "RUSTC": str(tools.programs / "rustc"),
                "CARGO_TARGET_DIR": str(self._folder()),
                "CARGO_INCREMENTAL": "0",
                **(env or {}),
            },
            cwd=TEMPLATE,
        )

    def image(
        self, package: Path, name: str, *arguments: str, env: Mapping[str, str] | None = None
    ) -> Path:
        """Builds a program. The next build for this triple may overwrite it."""
        self.cargo("build", package, "--release", "--locked", f"--bin={name}", *arguments, env=env)
        suffix = ".wasm" if self.target == WASM else ""
        return self._folder() / self.target.triple / "release" / (name + suffix)

    def _folder(self) -> Path:
        return OUTPUT / f"lane-{self.target.lane}"
