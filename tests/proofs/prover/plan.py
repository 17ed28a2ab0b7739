"""What to prove. The kernels come from the crate's own table, and the widths from its thresholds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .contracts.forms import FORMS
from .core.translation import Unproved
from .symbols.kinds import KINDS

ROOT = Path(__file__).resolve().parents[3]


@dataclass(frozen=True)
class Family:
    name: str
    triple: str
    # What marks its table in `select.rs`, and the back end to pose as for each CPU there.
    marker: str
    cpus: tuple[tuple[str, str], ...]
    # The back ends that have products on words of their own.
    word_cpus: tuple[str, ...]


X86_64 = Family(
    "x86-64", "x86_64-unknown-linux-gnu", '"x86_64"', (("Avx2", "avx2"), ("Avx512", "avx512")), ("portable", "avx2")
)
AARCH64 = Family(
    "aarch64",
    "aarch64-unknown-linux-gnu",
    '"aarch64"',
    (("SlowMultiplier", "slow-multiplier"), ("Neon", "neon")),
    ("neon",),
)
CORTEX_M4 = Family("cortex-m4", "thumbv7em-none-eabi", "quadres_umaal", (), ("umaal",))
FAMILIES = (X86_64, AARCH64, CORTEX_M4)

# Limbs of 64 bits for curves, and for keys and their primes.
USUAL_WIDTHS = (4, 6, 16, 24, 32, 48, 64)
WIDEST_RESIDUE = 32
# Limbs of 32 bits: one block of the assembly, several, and a width that it leaves to the portable code.
CORTEX_WIDTHS = (4, 7, 8, 12, 32, 64)

# Thresholds inside a kernel. CI proves the first width past each, beside the kernel's narrowest.
INNER_THRESHOLDS = {
    "MAX_SQUARE_IN_REGISTERS": "Words",
    "MAX_NARROW": "Words",
    "MAX_UNROLLED": "Words",
    "MIN_WIDE_SPREAD": "Spread<1>",
    "MIN_CROWDED_SPREAD": "Spread<1>",
    "MIN_WIDE_SPREAD_PAIR": "Spread<2>",
}


@dataclass(frozen=True)
class Kernel:
    family: Family
    cpu: str
    # A kernel of the table, one on words, or "Residue" for single operations.
    engine: str
    job: str
    lanes: int
    limbs: int

    def __str__(self) -> str:
        job = {"MODULO_SQUARE": " modulo n^2", "SQUARE": " for one square"}.get(self.job, "")
        return f"{self.family.name} {self.cpu} {self.engine}{job}, {self.limbs} limbs"


def thresholds() -> dict[str, int]:
    text = (ROOT / "src/thresholds.rs").read_text()
    return {name: int(value) for name, value in re.findall(r"const (\w+): usize = (\d+);", text)}


def _table() -> str:
    return (ROOT / "src/backend/select.rs").read_text()


def _sides(name: str, value: int) -> tuple[int, int]:
    return (value - 1, value) if name.startswith("MIN") else (value, value + 1)


def _listed(family: Family, table: str, heading: str) -> list[str]:
    section = next(part for part in table.split("if #[cfg(")[1:] if family.marker in part.splitlines()[0])
    return section.partition(f"{heading}: [")[2].split("]")[0].split(";")[:-1]


def _symbol_kernels(family: Family, table: str, limits: dict[str, int]) -> Iterator[Kernel]:
    """Each takes its length at run time, so one width stands for all."""
    limbs = 8 if family == CORTEX_M4 else limits["MIN_WIDE_SYMBOL"]
    for row in [*_listed(family, table, "symbols"), *_listed(family, table, "inverse")]:
        found = re.fullmatch(r"\s*(\w+), .*?(?:\.\.=(\d+))? +=> (\w+)", row)
        if not found or (found[3], dict(family.cpus).get(found[1])) not in KINDS:
            raise Unproved(f"this row of select.rs has no proof: {row.strip()}")
        yield Kernel(family, dict(family.cpus)[found[1]], found[3], "DIVSTEPS", int(found[2] or 1), limbs)
    for cpu in family.word_cpus:
        # With AVX2, only narrower values run on words.
        for engine in ("WordSymbol", "Inverse"):
            yield Kernel(family, cpu, engine, "DIVSTEPS", 1, limbs - (cpu == "avx2"))


def _rows(family: Family, table: str, limits: dict[str, int]) -> Iterator[tuple[Kernel, range]]:
    """Each engine and job of the family's table, with its widths."""
    for row in _listed(family, table, "engines"):
        found = re.fullmatch(r"\s*(\w+), +(\w+)( \+ 1)?\.\.=(\w+), +\d+\.\.=(\d+), +(.*?) +=> (.*)", row)
        if not found or found[7] not in FORMS or found[1] not in dict(family.cpus):
            raise Unproved(f"this row of select.rs has no proof: {row.strip()}")
        jobs = found[6].split(" | ")
        # An engine that takes powers runs the same code for one square.
        for job in [job for job in jobs if job != "SQUARE" or "POWER" not in jobs]:
            kernel = Kernel(family, dict(family.cpus)[found[1]], found[7], job, int(found[5]), 0)
            yield kernel, range(limits[found[2]] + bool(found[3]), limits[found[4]] + 1)


def _widths_that_matter(kernel: Kernel, rows: list[tuple[Kernel, range]], limits: dict[str, int]) -> list[int]:
    """The usual widths, and those on each side of every threshold at which this kernel starts, ends or changes."""
    if kernel.family == CORTEX_M4:
        return list(CORTEX_WIDTHS)
    widths, engine = set(USUAL_WIDTHS), kernel.engine.replace("Residue", "Words")
    for name, owner in INNER_THRESHOLDS.items():
        # Modulo n^2, words have one kernel for narrow values and one for all others.
        if owner == engine and ((engine, kernel.job) != ("Words", "MODULO_SQUARE") or name == "MAX_NARROW"):
            widths.update(_sides(name, limits[name]))
    for row, reach in rows:
        if row == kernel:
            widths.update((reach[0], reach[-1]))
        elif (kernel.engine, kernel.job, row.job, row.lanes) == (
            "Words",
            "POWER",
            "POWER",
            1,
        ) and kernel.cpu != "portable":
            widths.update((reach[0] - 1, reach[-1] + 1))
    # Wider residues call the shared kernel of `Words`, as those of the widest here do.
    return sorted(width for width in widths if kernel.engine != "Residue" or width <= WIDEST_RESIDUE)


def kernels(is_all: bool, limbs: list[int], table: str = "", limits: dict[str, int] | None = None) -> list[Kernel]:
    """At the given widths, or else at all that matter, or else at those of CI."""
    table, limits = table or _table(), limits or thresholds()
    for name in limits:
        if name not in INNER_THRESHOLDS and not re.search(rf"\b{name}\b", table):
            raise Unproved(f"the threshold {name} has no proof: name its kernel in plan.py")

    found: list[Kernel] = []
    for family in FAMILIES:
        rows = list(_rows(family, table, limits))
        on_words = [("Residue", "SINGLE"), ("Words", "POWER"), ("Words", "MODULO_SQUARE")]
        for kernel, reach in [
            *rows,
            *((Kernel(family, cpu, *what, 1, 0), None) for cpu in family.word_cpus for what in on_words),
        ]:
            taken = [widths for row, widths in rows if (row.cpu, row.job, row.lanes) == (kernel.cpu, kernel.job, 1)]
            widths = [
                width
                for width in limbs or _widths_that_matter(kernel, rows, limits)
                if (width in reach if reach else not any(width in other for other in taken))
            ]
            if not (is_all or limbs):
                widths = _for_ci(kernel, widths, limits)
            found += [replace(kernel, limbs=width) for width in widths]
        found += _symbol_kernels(family, table, limits)
    return found


def _for_ci(kernel: Kernel, widths: list[int], limits: dict[str, int]) -> list[int]:
    if kernel.family == CORTEX_M4:
        return {"POWER": [4, 7, 12]}.get(kernel.job, [8])
    if kernel.engine in ("Words", "Residue"):
        widths = [width for width in widths if width >= (limits["MIN_KEY"] if kernel.job == "MODULO_SQUARE" else 4)]
    inner = [name for name, engine in INNER_THRESHOLDS.items() if engine == kernel.engine and kernel.job == "POWER"]
    past = {_sides(name, limits[name])[1] for name in inner}
    if kernel.engine == "Residue":
        # With AVX2, no power of a usual width runs the loops that wide values share.
        past = {limits["MAX_NARROW"] + 1, *([limits["MAX_UNROLLED"] + 1] if kernel.cpu == "avx2" else [])}
    return sorted({widths[0], *past.intersection(widths)})
