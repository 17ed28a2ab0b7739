"""One long check, and what its result depends on."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

# Each suite has a lock file of its own for the library's dependencies.
LOCKS: tuple[str, ...] = "Cargo.lock", "fuzz/Cargo.lock", "web/Cargo.lock", "tests/*/Cargo.lock", "tests/*/*/Cargo.lock"
LIBRARY: tuple[str, ...] = "Cargo.toml", "build.rs", "src/**/*.rs", *LOCKS
COMMENT_LINE: re.Pattern[bytes] = re.compile(rb"^[ \t]*//.*\n", re.MULTILINE)


@dataclass(frozen=True)
class Step:
    name: str
    command: tuple[str, ...]
    # Steps that share a build folder run one at a time.
    folder: str | None = None
    # Which of src/wipe/depths_*.rs it depends on. Each is compiled for some targets only, and none
    # bears on a proof or on a planted fault.
    depths: tuple[str, ...] = ("64",)

    def digest(self, root: Path, compiler: str) -> str:
        """Changes with the library's code, the compiler and the command, but not with a line of comment."""
        found = hashlib.sha256(repr((compiler, self.command)).encode())
        for file in sorted(file for pattern in LIBRARY for file in root.glob(pattern)):
            table = re.fullmatch(r"depths_(\w+)", file.stem)
            if not table or table[1] in self.depths:
                found.update(repr((str(file.relative_to(root)), COMMENT_LINE.sub(b"", file.read_bytes()))).encode())
        return found.hexdigest()[:16]
