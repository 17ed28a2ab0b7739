"""The entries of unreached.txt, and the names by which they know a place in the source."""

import fnmatch
import functools
import re
from dataclasses import dataclass
from pathlib import Path

from disassembly import Frame

HERE: Path = Path(__file__).resolve().parent
SOURCE: str = f"{HERE.parents[2]}/src/"

DEFINITION: re.Pattern[str] = re.compile(r"( *)(?:[\w() ]* )?(?:fn (\w+)|macro_rules! (\w+)|(cpufeatures)::new!)")
PLACE: re.Pattern[str] = re.compile(r"[\w/]+\.rs:\w+!?")

# Single steps and wrappers. Their instructions count as those of their callers.
PRIMITIVE: re.Pattern[str] = re.compile(
    r"ct/(barrier|mask|word)\.rs:|halt\.rs:|widths\.rs:|error\.rs:ensure|wipe/stack\.rs:in_own_frame"
    r"|backend/common/(length|token|vector)\.rs:|.*/token\.rs:(call|with_features)$|.*/vector\.rs:"
)


@dataclass(frozen=True)
class Excuse:
    reason: str
    pattern: str
    # The most instructions that it covers in one compiled function, not counting plain ones. With no
    # limit, it also covers the functions that only such code calls.
    limit: int | None

    @functools.cached_property
    def expression(self) -> re.Pattern[str]:
        return re.compile(fnmatch.translate(self.pattern))

    def matches(self, name: str) -> bool:
        return bool(self.expression.match(name))

    @property
    def is_too_broad(self) -> bool:
        """Outside `vartime`, a pattern for source names one function, and has a limit."""
        is_for_source: bool = "/" in self.pattern or ".rs" in self.pattern
        is_exact: bool = bool(PLACE.fullmatch(self.pattern)) and self.limit is not None
        return is_for_source and not is_exact and "/vartime/" not in self.pattern


def parse(text: str) -> list[Excuse]:
    excuses: list[Excuse] = []
    reason: str = ""
    for line in text.splitlines():
        if line.lstrip().startswith("#"):
            continue
        if entry := re.fullmatch(r" +(.*?)(?: +<= (\d+))?", line):
            excuses.append(Excuse(reason, entry[1], int(entry[2]) if entry[2] else None))
        else:
            reason = line
    return excuses


@functools.cache
def _definitions(file: str) -> dict[int, str]:
    """The innermost function or macro around each line. It relies on rustfmt's indentation."""
    found: dict[int, str] = {}
    around: list[tuple[str, str]] = []
    for number, line in enumerate(Path(file).read_text().splitlines(), 1):
        if start := DEFINITION.match(line):
            around.append((start[1], start[2] or f"{start[3] or start[4]}!"))
        if around:
            indent, found[number] = around[-1]
            if line.endswith(("}", ";")) and (start or re.match(rf"{indent}[)}}]", line)):
                around.pop()
    return found


def place(frame: Frame) -> str:
    """As `file:function`, or `file:?` with no line. addr2line may give inlined code its caller's name."""
    line: int = int(frame.line) if frame.line.isdigit() else 0
    return f"{frame.file.removeprefix(SOURCE)}:{_definitions(frame.file).get(line, '?')}"


def owner(places: list[str]) -> str:
    """Of the inlined calls that lead to an instruction, the one that answers for it, if that is known."""
    return next((one for one in places if not PRIMITIVE.match(one) and not one.endswith("?")), "")
