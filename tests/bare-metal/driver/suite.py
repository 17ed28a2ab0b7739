"""The crate's own tests, on another target."""

import functools
import re
import shutil
from dataclasses import replace
from pathlib import Path

from .builds import AARCH64, Build, Target, as_users_build
from .host import OUTPUT, ROOT, NotRun, require, run

# Unlike Debian 12's, this QEMU tells a program of the timing bit.
QEMU: str = "qemu-execve-aarch64=10.2.2"


@functools.cache
def _package() -> Path:
    """The root package less its examples."""
    folder = OUTPUT / "suite"
    folder.mkdir(parents=True, exist_ok=True)
    for name in "src", "tests", "docs", "README.md", "build.rs":
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(ROOT / name)
    unwanted = r"^\[\[example\]\]\n(.+\n)*"
    manifest = re.sub(unwanted, "", (ROOT / "Cargo.toml").read_text(), flags=re.MULTILINE)
    if "[workspace]" not in manifest:
        manifest += "\n[workspace]\n"
    (folder / "Cargo.toml").write_text(manifest)
    # Cargo drops the entries that are not needed, and keeps the versions of the others.
    shutil.copy(ROOT / "Cargo.lock", folder)
    return folder


def _newer_emulator() -> str:
    folder: Path = OUTPUT / "qemu"
    program: Path = folder / "bin/qemu-execve-aarch64"
    if not program.exists():
        run("micromamba", "create", "-qy", "-c", "conda-forge", "-p", folder, QEMU)
    return str(program)


def tests(target: Target, *arguments: str) -> str:
    lacks_emulator: bool = target.triple == AARCH64.triple and not shutil.which("micromamba")
    if target.triple == AARCH64.triple and not lacks_emulator:
        target = replace(as_users_build(target), emulator=_newer_emulator())
    output = Build(target).cargo("test", _package(), "--all-features", *arguments, env={"QUADRES_EXPECT_DIT": "1"})
    passed = sum(map(int, re.findall(r"^test result: ok\. (\d+) passed", output, re.MULTILINE)))
    require(passed > 0, f"no test ran:\n{output}")
    if lacks_emulator:
        raise NotRun(f"the search for the timing bit, whose emulator needs micromamba; {passed} tests ran without it")
    return f"{passed} tests"
