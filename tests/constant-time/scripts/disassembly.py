"""The functions of an x86-64 program, and where in the source each instruction comes from."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

PADDING: re.Pattern[str] = re.compile(r"int3|((data16|cs) )*nop\w*(?!.*0x6e65706f).*|xchg ax,ax")
TARGET: re.Pattern[str] = re.compile(r"^(?:j\w+|call) ([0-9a-f]+)$|\[rip.*# ([0-9a-f]+)$")


@dataclass
class Instruction:
    address: int
    text: str
    # What it jumps to, calls or takes the address of.
    target: int | None

    @property
    def mnemonic(self) -> str:
        return self.text.split()[0]


@dataclass
class Function:
    names: list[str]
    instructions: list[Instruction] = field(default_factory=list)


@dataclass(frozen=True)
class Frame:
    file: str
    line: str


def output(*command: object, text: str = "") -> list[str]:
    done = subprocess.run(list(map(str, command)), input=text, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def functions(program: Path) -> dict[int, Function]:
    """By address. An imported function has the address of its slot, and no instructions."""
    found: dict[int, Function] = {}
    ends: dict[int, int] = {}
    for line in program.with_suffix(".symbols").read_text().splitlines():
        if symbol := re.fullmatch(r"(\w+) (\w+) [tT] (.*)", line):
            start: int = int(symbol[1], 16)
            found.setdefault(start, Function([])).names.append(symbol[3])
            ends[start] = start + int(symbol[2], 16)
    slots: dict[int, int] = {}
    for line in output("objdump", "--dynamic-reloc", program):
        if slot := re.fullmatch(r"(\w+) R_X86_64_RELATIVE +\*ABS\*\+0x(\w+)", line):
            slots[int(slot[1], 16)] = int(slot[2], 16)
        elif slot := re.fullmatch(r"(\w+) R_X86_64_\w+ +(\w+)@.*", line):
            found[int(slot[1], 16)] = Function([slot[2]])
    start = 0
    for line in output("objdump", "-d", "-Mintel", "--no-show-raw-insn", program):
        if not (parts := re.match(r" +(\w+):\t([^<]*)(<_Unwind_Resume@plt)?", line)):
            continue
        address, text = int(parts[1], 16), " ".join(parts[2].split())
        start = address if address in ends else start
        if address < ends.get(start, 0):
            named = TARGET.search(text)
            target: int | None = int(named[1] or named[2], 16) if named else None
            if parts[3] and target:
                found[target] = Function(["_Unwind_Resume"])
            found[start].instructions.append(Instruction(address, text, slots.get(target or 0, target)))
    return found


def frames(program: Path, addresses: list[int]) -> dict[int, list[Frame]]:
    """The inlined calls that lead to each address, innermost first."""
    lines = iter(output("addr2line", "-afiC", "-e", program, text="".join(f"{a:x}\n" for a in addresses)))
    found: dict[int, list[Frame]] = {}
    stack: list[Frame] = []
    for line in lines:
        if line.startswith("0x"):
            stack = found.setdefault(int(line, 16), [])
        else:
            file, _, number = next(lines).split(" ")[0].rpartition(":")
            stack.append(Frame(file, number))
    return found
