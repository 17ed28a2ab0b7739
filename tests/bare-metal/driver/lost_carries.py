"""Faults planted in a linked image, which spares a build for each.

Being caught also shows that a width reaches the kernel that it is meant for.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .builds import AARCH64, AARCH64_N1, ARMV7_A, CORTEX_M0, CORTEX_M4, CORTEX_M4_WIDE, CORTEX_M33, RV32
from .host import install, require, run


@dataclass(frozen=True)
class Rewrite:
    """Flips bits in each instruction whose bits under `mask` are `opcode`."""

    mask: int
    opcode: int
    flipped: int
    size: int = 4


# ADCS becomes ADDS.
A64_CARRY: Rewrite = Rewrite(0xFFE0FC00, 0xBA000000, 0x11000000)
# A quotient's row compares with 2 for 1, which loses a carry for one word in 2^64.
A64_RARE_CARRY: Rewrite = Rewrite(0xFFFFFC1F, 0xF100041F, 0x00000C00)
# The signed carry between 64-bit columns becomes unsigned: SSRA to USRA.
A64_COLUMN: Rewrite = Rewrite(0xFFC0FC00, 0x4F401400, 0x20000000)
# The carry between digits of divsteps is shifted by 31 for 30.
A64_DIGIT: Rewrite = Rewrite(0xFFFFFC00, 0x4F620400, 0x00030000)
# UMAAL becomes UMLAL, which adds the carry to the wrong half.
THUMB_UMAAL: Rewrite = Rewrite(0x00F0FFF0, 0x0060FBE0, 0x00600000)
ARM_UMAAL: Rewrite = Rewrite(0x0FF000F0, 0x00400090, 0x00E00000)
# ADCS becomes ORRS.
THUMB_CARRY: Rewrite = Rewrite(0xFFC0, 0x4140, 0x0240, size=2)
# The carry between the 16-bit halves of a word is shifted by 17 for 16.
THUMB_HALF: Rewrite = Rewrite(0xFFC0, 0x0C00, 0x0040, size=2)
# SLTU, which finds a carry, becomes SLT.
RISCV_CARRY: Rewrite = Rewrite(0xFE00707F, 0x00003033, 0x00001000)


@dataclass(frozen=True)
class Fault:
    # A pattern for the names of the functions to rewrite.
    functions: str
    rewrite: Rewrite
    topic: str
    limbs: int
    # The question that must go wrong.
    spoils: str


def _on_microcontroller(products: str, squared: str, rewrite: Rewrite) -> list[Fault]:
    return [Fault(products, rewrite, "products", 4, "power"), Fault(squared, rewrite, "public_key", 12, "dot")]


_UMAAL_KERNELS: tuple[str, str] = "umaal::.*::cross_products", "umaal::.*::add_product"
_UMAAL: list[Fault] = _on_microcontroller(*_UMAAL_KERNELS, THUMB_UMAAL)

FAULTS: dict[str, list[Fault]] = {
    AARCH64.name: [
        Fault(r"narrow::square<.*Neon, 4>", A64_CARRY, "products", 4, "power"),
        Fault(r"narrow::reduced_product<.*Neon, 8>", A64_RARE_CARRY, "products", 8, "product"),
        Fault(r"WideEngine<[\w:]*Neon, [\w:]*Fixed<9>>", A64_CARRY, "products", 9, "power"),
        Fault(r"WideEngine<[\w:]*Neon, usize>", A64_CARRY, "products", 27, "power"),
        Fault(r"WideEngine<[\w:]*Neon, usize>.*::multiply_add", A64_CARRY, "public_key", 9, "dot"),
        Fault("NeonDivsteps", A64_DIGIT, "divsteps", 4, "symbol"),
    ],
    AARCH64_N1.name: [
        Fault("balanced::product", A64_COLUMN, "products", 9, "power"),
        Fault("balanced::product", A64_COLUMN, "public_key", 9, "dot"),
    ],
    CORTEX_M4.name: _UMAAL,
    CORTEX_M4_WIDE.name: _UMAAL,
    CORTEX_M33.name: _UMAAL,
    ARMV7_A.name: _on_microcontroller(*_UMAAL_KERNELS, ARM_UMAAL),
    CORTEX_M0.name: [
        Fault("words::narrow::square", THUMB_CARRY, "products", 4, "power"),
        Fault("Steps>::multiply_add", THUMB_HALF, "public_key", 12, "dot"),
    ],
    RV32.name: _on_microcontroller("words::narrow::square", "Steps>::multiply_add", RISCV_CARRY),
}


def _functions(image: Path, pattern: str) -> Iterator[tuple[range, bool]]:
    """The places in the file of the functions whose names match, and whether each is Thumb code."""
    install({"binutils": "readelf"})
    listing: str = run("readelf", "--wide", "--demangle", "--sections", "--symbols", image)
    ((address, offset),) = re.findall(r" \.text +PROGBITS +(\w+) (\w+)", listing)
    for start, size, name in re.findall(r": (\w+) +(\w+) FUNC +\w+ +\w+ +\d+ (.*)", listing):
        if re.search(pattern, name):
            # The lowest bit marks Thumb code.
            place: int = (int(start, 16) & ~1) - int(address, 16) + int(offset, 16)
            yield range(place, place + int(size, 0)), int(start, 16) & 1 == 1


def _instructions(code: bytes, function: range, is_thumb: bool) -> Iterator[tuple[int, int]]:
    """The place and size of each, for the machine that the ELF header names."""
    place: int = function.start
    while place < function.stop:
        is_riscv: bool = code[18] == 243
        size: int = 2 if is_thumb and code[place + 1] < 0xE8 or is_riscv and code[place] & 3 != 3 else 4
        yield place, size
        place += size


def plant(fault: Fault, image: Path) -> Path:
    original: bytes = image.read_bytes()
    code, rewrite = bytearray(original), fault.rewrite
    for function, is_thumb in _functions(image, fault.functions):
        for place, size in _instructions(original, function, is_thumb):
            instruction: int = int.from_bytes(original[place : place + size], "little")
            if size == rewrite.size and instruction & rewrite.mask == rewrite.opcode:
                code[place : place + size] = (instruction ^ rewrite.flipped).to_bytes(size, "little")
    require(code != original, f"there is nowhere to plant {fault}")
    planted: Path = image.with_stem("planted")
    planted.write_bytes(code)
    planted.chmod(0o755)
    return planted
