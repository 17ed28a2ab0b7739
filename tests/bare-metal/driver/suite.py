"""The crate's own tests, on another target."""

import functools
import re
import shutil
from pathlib import Path

from .builds import Build, Target
from .host import OUTPUT, ROOT, require


# The modules of tests/behaviour that CI has time to compile and run under emulation.
SELECTION = "aarch64", "encryption", "formats", "symbols"


@functools.cache
def _package() -> Path:
    """The root package less its benchmarks, whose dependencies are slow to build."""
    folder = OUTPUT / "suite"
    folder.mkdir(parents=True, exist_ok=True)
    for name in "src", "tests", "docs", "README.md":
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(ROOT / name)
    unwanted = r"^criterion = .*\n|^\[\[(bench|example)\]\]\n(.+\n)*"
    manifest = re.sub(unwanted, "", (ROOT / "Cargo.toml").read_text(), flags=re.MULTILINE)
    if "[workspace]" not in manifest:
        manifest += "\n[workspace]\n"
    manifest += '\n[[test]]\nname = "selection"\npath = "selection.rs"\ntest = false\n'
    modules = (f'#[path = "tests/behaviour/{m}.rs"]\nmod {m};\n' for m in ("support", *SELECTION))
    (folder / "selection.rs").write_text("#![allow(unused, missing_docs)]\n#[macro_use]\n" + "".join(modules))
    (folder / "Cargo.toml").write_text(manifest)
    # Cargo drops the entries that are not needed, and keeps the versions of the others.
    shutil.copy(ROOT / "Cargo.lock", folder)
    return folder


def tests(target: Target, *arguments: str) -> str:
    output = Build(target).cargo("test", _package(), "--all-features", *arguments)
    passed = sum(map(int, re.findall(r"^test result: ok\. (\d+) passed", output, re.MULTILINE)))
    require(passed > 0, f"no test ran:\n{output}")
    return f"{passed} tests"
