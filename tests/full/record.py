"""The steps that have passed, each with its digest at the time."""

from collections.abc import Collection
from pathlib import Path

HEADER: str = "# Written by .ci/full. A line counts only while its digest is that of the library's source.\n"


class Record:
    def __init__(self, path: Path) -> None:
        self.path: Path = path

    def read(self) -> dict[str, str]:
        lines: list[str] = self.path.read_text().splitlines() if self.path.exists() else []
        return {name: digest for digest, name in (line.split(" ", 1) for line in lines if not line.startswith("#"))}

    def _write(self, digests: dict[str, str]) -> None:
        # A stop in the middle must not lose the earlier lines.
        draft: Path = self.path.with_suffix(".draft")
        draft.write_text(HEADER + "".join(f"{digests[name]} {name}\n" for name in sorted(digests)))
        draft.replace(self.path)

    def add(self, name: str, digest: str) -> None:
        self._write(self.read() | {name: digest})

    def forget(self, names: Collection[str]) -> None:
        self._write({name: digest for name, digest in self.read().items() if name not in names})
