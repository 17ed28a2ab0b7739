"""The steps that have passed, each with its digest at the time."""

import fcntl
import os
from collections.abc import Collection
from pathlib import Path

HEADER: str = "# Written by .ci/full. A line counts only while its digest is that of the library's source.\n"


class Record:
    def __init__(self, path: Path) -> None:
        self.path: Path = path

    def read(self) -> dict[str, str]:
        lines: list[str] = self.path.read_text().splitlines() if self.path.exists() else []
        return {name: digest for digest, name in (line.split(" ", 1) for line in lines if not line.startswith("#"))}

    def _change(self, added: dict[str, str], forgotten: Collection[str]) -> None:
        folder: int = os.open(self.path.parent, os.O_RDONLY)
        try:
            # Neither another run nor a stop in the middle may lose the earlier lines.
            fcntl.flock(folder, fcntl.LOCK_EX)
            digests: dict[str, str] = self.read() | added
            lines: list[str] = [f"{digests[name]} {name}\n" for name in sorted(digests) if name not in forgotten]
            draft: Path = self.path.with_suffix(".draft")
            draft.write_text(HEADER + "".join(lines))
            draft.replace(self.path)
        finally:
            os.close(folder)

    def add(self, name: str, digest: str) -> None:
        self._change({name: digest}, ())

    def forget(self, names: Collection[str]) -> None:
        self._change({}, names)
