"""The steps. Each suite lists its own, so a check that is added there is run here."""

import re
import subprocess
import tomllib
from collections.abc import Iterator
from pathlib import Path

from .step import Step

ROOT: Path = Path(__file__).resolve().parents[2]
CONSTANT_TIME: str = "tests/constant-time/run"


def output(*command: str) -> list[str]:
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()


def _exactly(name: str) -> str:
    return f"^{re.escape(name)}$"


def _proofs() -> Iterator[Step]:
    for kernel in dict.fromkeys(line.rpartition(", ")[0] for line in output("tests/proofs/run", "--all", "--list")):
        yield Step(f"proofs: {kernel}", ("tests/proofs/run", "--all", f"^{re.escape(kernel)}, "), "proofs", depths=())


def _other_cpus() -> Iterator[Step]:
    for name in output("tests/bare-metal/run", "--full", "--list"):
        depths: str = "32" if re.search("Cortex|ARMv7|RV32", name) else "wasm" if "wasm" in name else "64"
        yield Step(f"bare-metal: {name}", ("tests/bare-metal/run", "--full", _exactly(name)), "bare-metal", (depths,))
    for name in output("tests/web/run", "--full", "--list"):
        yield Step(f"web: {name}", ("tests/web/run", "--full", _exactly(name)), "web", ("wasm",))


def _constant_time() -> Iterator[Step]:
    cpu: dict[str, str] = dict(re.findall(r"^(\w[\w ]*?)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    # These results hold for one model of CPU, so its name is part of theirs.
    model: str = f"on {cpu['vendor_id']} family {cpu['cpu family']} model {cpu['model']}"
    yield Step("planted leaks", (CONSTANT_TIME, "plant"), depths=())
    for build, *checks in map(str.split, output(CONSTANT_TIME, "more", "--list")):
        suffix: str = f" {model}" if build.startswith("native") else ""
        for check in checks:
            name: str = f"constant-time: {build} {check.split('=')[0]}{suffix}"
            yield Step(name, (CONSTANT_TIME, "job", build, check), folder=build.partition("-")[2])
    yield Step("faults", (CONSTANT_TIME, "faults"))
    for backend in ["avx512"] * ("avx512ifma" in cpu["flags"].split()) + ["avx2", "portable"]:
        yield Step(f"timing: {backend} {model}", (CONSTANT_TIME, "timing", "1", backend))


def _planted_bugs() -> Iterator[Step]:
    for bug in tomllib.loads((ROOT / "fuzz/bugs.toml").read_text()):
        yield Step(f"planted bug: {bug}", ("fuzz/run", "plant", bug), "fuzz", depths=())


def steps() -> list[Step]:
    """The suites that can use only one core come first, so that none is left to run alone."""
    size: Step = Step("size of any", ("tests/any_size/run",), depths=())
    return [*_proofs(), *_other_cpus(), *_planted_bugs(), *_constant_time(), size]
