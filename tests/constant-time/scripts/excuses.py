"""The entries of unreached.txt, and the names by which they know a place in the source."""

import fnmatch
import functools
import re
from dataclasses import dataclass
from pathlib import Path

from disassembly import Frame

HERE: Path = Path(__file__).resolve().parent
SOURCE: str = f"{HERE.parents[2]}/src/"

DEFINITION: re.Pattern[str] = re.compile(r" *(?:[\w()\" ]* )?(?:fn (\w+)|macro_rules! (\w+)|(cpufeatures)::new!)")
PLACE: re.Pattern[str] = re.compile(r"[\w/]+\.rs:\w+!?")
# It ends in a function's name, with any generic arguments and closure.
SYMBOL: re.Pattern[str] = re.compile(r".*::\w+(::<.*>)?(::\{closure#\d\}>?)?")
# Kinds of function that the compiler or a derive makes for many types.
FAMILIES: tuple[str, ...] = "core::ptr::drop_in_place::*", "*{shim:vtable#0}", "* as core::fmt::D*>::fmt"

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
    def is_for_a_folder(self) -> bool:
        return self.pattern == "*/vartime/*"

    @property
    def is_too_broad(self) -> bool:
        """Outside `vartime`, a pattern names one function of the source, or the end of a symbol."""
        if self.is_for_a_folder or self.pattern in FAMILIES:
            return False
        if "/" in self.pattern or ".rs" in self.pattern:
            return not PLACE.fullmatch(self.pattern) or self.limit is None
        return not SYMBOL.fullmatch(self.pattern)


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
    around: list[tuple[int, str]] = []
    for number, line in enumerate(Path(file).read_text().splitlines(), 1):
        depth: int = len(line) - len(line.lstrip())
        # At a definition's own depth, only the rest of its signature and its last brace belong to it.
        while around and line.strip() and depth <= around[-1][0]:
            if depth == around[-1][0] and re.match(r" *([)>{}]|where\b)", line):
                break
            around.pop()
        if start := DEFINITION.match(line):
            around.append((depth, start[1] or f"{start[2] or start[3]}!"))
        if around:
            found[number] = around[-1][1]
    return found


def place(frame: Frame) -> str:
    """As `file:function`, or `file:?` with no line. addr2line may give inlined code its caller's name."""
    line: int = int(frame.line) if frame.line.isdigit() else 0
    return f"{frame.file.removeprefix(SOURCE)}:{_definitions(frame.file).get(line, '?')}"


def owner(places: list[str]) -> str:
    """Of the inlined calls that lead to an instruction, the one that answers for it, if that is known."""
    return next((one for one in places if not PRIMITIVE.match(one) and not one.endswith("?")), "")
