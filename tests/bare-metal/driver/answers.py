"""The answers of a CPU family's kernels, against Python's."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import lost_carries
from .builds import AARCH64, ARMV7_A, CORTEX_M4, CORTEX_M33, PROBES, Build, Target
from .host import OUTPUT, require, run
from .questions import Answer, Sheet, sheets

_BACKENDS: dict[str, str] = {AARCH64.triple: "neon"} | {
    target.triple: "umaal" for target in (CORTEX_M4, CORTEX_M33, ARMV7_A)
}
_STOP: bytes = b"\xff" * 4
_SECONDS: int = 1200


@dataclass(frozen=True)
class Calculator:
    target: Target
    image: Path

    def output(self, questions: bytes) -> dict[str, list[list[str]]]:
        """The words of each line, by its first."""
        folder: Path = OUTPUT / f"inputs-{self.target.lane}"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "inputs.bin").write_bytes(questions + _STOP)
        text: str = run(*self.target.runner(), self.image, cwd=folder, timeout=_SECONDS)
        lines: dict[str, list[list[str]]] = defaultdict(list)
        for kind, *words in filter(None, map(str.split, text.splitlines())):
            lines[kind].append(words)
        return lines

    def mistakes(self, work: list[tuple[int, Sheet]]) -> Iterator[tuple[str, str]]:
        """The name and a description of each wrong answer. A sheet comes with its topic's number."""
        lines = self.output(b"".join(number.to_bytes(4, "little") + sheet.data for number, sheet in work))
        ((_, limb_bits),) = lines["backend"]
        found: list[Answer] = [_integer(words, int(limb_bits)) for words in lines["="]]
        expected = [(sheet.modulus, *question) for _, sheet in work for question in sheet.expected]
        require(len(found) == len(expected) > 0, f"{len(found)} answers to {len(expected)} questions")
        for answer, (n, name, operands, right) in zip(found, expected, strict=True):
            if answer != right:
                yield name, f"wrong {name} modulo {n:#x} for {', '.join(map(hex, operands))}"


def _integer(words: list[str], limb_bits: int) -> Answer:
    return int("".join(word.zfill(limb_bits // 4) for word in words), 16) if words else None


def check(build: Build, has_more_widths: bool) -> str:
    target: Target = build.target
    image: Path = build.image(PROBES, "answers", *["--features=more-widths"] * has_more_widths)
    calculator: Calculator = Calculator(target, image)
    opening: dict[str, list[list[str]]] = calculator.output(b"")
    ((backend, limb_bits),) = opening["backend"]
    require(backend == _BACKENDS.get(target.triple, "portable"), f"the back end is {backend}")
    work: dict[tuple[str, int], list[tuple[int, Sheet]]] = {
        (topic, int(bits) // int(limb_bits)): [(index, sheet) for sheet in sheets(topic, int(bits), int(limb_bits))]
        for index, (topic, bits) in enumerate(opening["offers"])
    }

    faults: list[lost_carries.Fault] = lost_carries.FAULTS[target.name]
    for fault in faults:
        faulty: Calculator = Calculator(target, lost_carries.plant(fault, image))
        wrong: set[str] = {name for name, _ in faulty.mistakes(work[fault.topic, fault.limbs])}
        require(fault.spoils in wrong, f"a planted fault went unnoticed: {fault}")

    everything: list[tuple[int, Sheet]] = [item for items in work.values() for item in items]
    mistakes: list[str] = [description for _, description in calculator.mistakes(everything)]
    require(not mistakes, "\n".join([f"{len(mistakes)} wrong answers", *mistakes[:3]]))
    count: int = sum(len(sheet.expected) for _, sheet in everything)
    return f"{count:,} answers on {backend} with {limb_bits}-bit limbs; {len(faults)} planted faults were caught"
