"""Which checks run in each mode."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import answers, arm_peers, checks, phones, registers, suite
from .builds import (
    AARCH64,
    AARCH64_A53,
    AARCH64_N1,
    ARMV7_A,
    BARE_X86,
    CORTEX_M0,
    CORTEX_M4,
    CORTEX_M4_WIDE,
    CORTEX_M33,
    NARROW_HOST,
    PROBES,
    RV32,
    TEMPLATE,
    WASM,
    Build,
    Target,
)
from .host import HERE, ROOT, run

MICROCONTROLLERS = CORTEX_M4, CORTEX_M0, CORTEX_M4_WIDE, CORTEX_M33, RV32
ARM64_CORES = AARCH64, AARCH64_N1


@dataclass(frozen=True)
class Step:
    name: str
    lane: int
    action: Callable[[], str]


def _step(name: str, check: Callable[..., str], build: Build, *arguments: object) -> Step:
    return Step(f"{name}: {build}", build.target.lane, partial(check, build, *arguments))


def _sweep(build: Build, bits: int) -> Step:
    return _step(f"traces and wipes at {bits} bits", checks.sweep, build, bits)


def _answers(has_more_widths: bool) -> Iterator[Step]:
    """The levels are those of other checks, so that the library is built already."""
    builds: list[Build] = [Build(target, "3") for target in ARM64_CORES]
    narrow: tuple[Target, ...] = (*MICROCONTROLLERS, ARMV7_A) if has_more_widths else (CORTEX_M4, CORTEX_M0)
    builds += [Build(target, "3" if target == CORTEX_M0 else "s") for target in narrow]
    return (_step("answers", answers.check, build, has_more_widths) for build in builds)


def _formatting() -> str:
    for package in TEMPLATE, PROBES, HERE / "tracer":
        run("cargo", "fmt", "--check", cwd=package)
    return "clean"


def _clippy(build: Build) -> str:
    packages: dict[Target, dict[Path, list[str]]] = {
        WASM: {TEMPLATE: []},
        CORTEX_M4: {TEMPLATE: [], PROBES: ["--features=long-calls"]},
        NARROW_HOST: {HERE / "tracer": []},
        AARCH64: {ROOT: [], PROBES: ["--features=long-calls", "--bin=long_calls"]},
    }
    for package, options in packages[build.target].items():
        build.cargo("clippy", package, "--release", "--locked", *options, "--", "-Dwarnings")
    return "clean"


def _tests(target: Target, *options: str) -> Step:
    return Step(f"tests: {target.name}", target.lane, partial(suite.tests, target, *options, "--tests"))


def _images() -> Iterator[Step]:
    m4 = Build(CORTEX_M4)
    yield _step("self-test", checks.self_test, m4)
    yield _step("flash", checks.flash, m4)
    yield _step("no panic", checks.no_panic, m4)
    yield _step("planted panic", checks.planted_panic, m4)
    yield _step("figures", checks.figures, m4)
    # Level 3 is where carries have become branches on Thumb-1.
    for build in m4, Build(CORTEX_M0, "3"):
        yield _sweep(build, 512)
    # Its products have other kernels from 576 bits, and here the primes still take the narrow ones.
    for target in ARM64_CORES:
        yield _sweep(Build(target, "3"), 640)
    yield _step("kinds of core", phones.check, Build(AARCH64, "3"))
    yield Step("rustfmt", 0, _formatting)
    for target in CORTEX_M4, NARROW_HOST, AARCH64:
        yield _step("clippy", _clippy, Build(target))


def _more_images() -> Iterator[Step]:
    for target in CORTEX_M4_WIDE, CORTEX_M33, CORTEX_M0, RV32:
        yield _step("flash", checks.flash, Build(target))
        yield _step("no panic", checks.no_panic, Build(target))
    for target in CORTEX_M0, CORTEX_M4_WIDE, CORTEX_M33, RV32, WASM:
        yield _step("self-test", checks.self_test, Build(target))
    yield _step("clippy", _clippy, Build(WASM))
    for build in Build(CORTEX_M4, "3"), Build(BARE_X86):
        yield _step("no panic", checks.no_panic, build)
    for build in Build(CORTEX_M4, "3"), *map(Build, MICROCONTROLLERS[1:]), Build(AARCH64_A53, "3"):
        yield _step("figures", checks.figures, build)
    yield _step("figures of Paillier-3072", checks.paillier_figures, Build(CORTEX_M4))
    for target, level in itertools.product(MICROCONTROLLERS, "s3z"):
        yield _sweep(Build(target, level), 512)
    for build in Build(CORTEX_M4, "3", lto=False), Build(AARCH64), Build(ARMV7_A, "3"):
        yield _sweep(build, 512)
    yield _sweep(Build(AARCH64_N1), 1152)
    for build, bits in (Build(AARCH64_A53, "3"), 640), (Build(AARCH64_A53, "3", lto=False), 2048):
        yield _sweep(build, bits)
    for target in registers.CLEARED:
        yield _step("registers", registers.check, Build(target, lto=False))
    for target in ARM64_CORES:
        yield _sweep(Build(target, "3"), 2048)
    for target in ARM64_CORES:
        yield Step(f"peers: {target.name}", target.lane, partial(arm_peers.race, target))
    for bits in 128, 2048:
        yield _sweep(Build(CORTEX_M4), bits)
    # It clears as much as a microcontroller, and has the memory for wider values.
    for level in "3z":
        yield _sweep(Build(ARMV7_A, level), 4096)
    for level, bits in itertools.product("3z", (1024, 4096)):
        yield _step(f"wipes of long calls at {bits} bits", checks.long_calls, Build(ARMV7_A, level), bits)
    for target, level in itertools.product((CORTEX_M4, CORTEX_M0, RV32), "s3z"):
        yield _step("wipes of long calls at 512 bits", checks.long_calls, Build(target, level), 512)


def ci() -> list[Step]:
    return [*_images(), *_answers(has_more_widths=False)]


def full() -> list[Step]:
    # Optimised, since the tests run under emulation. Debug assertions stay on.
    parts = "", '.package."*"', ".package.crypto-bigint"
    optimised = [f"--config=profile.dev{part}.opt-level=2" for part in parts]
    tests = [_tests(NARROW_HOST), *(_tests(core, *optimised) for core in ARM64_CORES)]
    steps = [*_images(), *_more_images(), *_answers(has_more_widths=True), *tests]
    return list({step.name: step for step in steps}.values())
