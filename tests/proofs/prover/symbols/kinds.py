"""The definition of a divstep, and how each kernel holds its state."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple


class State(NamedTuple):
    """Of integers, or of z3's bit vectors. `(v, r)` is the second column of the matrix."""

    twice_delta: Any
    f: Any
    g: Any
    v: Any
    r: Any


def _choose(condition: bool, if_true: int, if_false: int) -> int:
    return if_true if condition else if_false


def divstep(s: State, choose: Callable[..., Any] = _choose) -> State:
    """The new `g` and `v` are not yet scaled: the caller halves `g`, and either doubles `v` or halves `r`."""
    is_odd = s.g & 1 == 1

    def if_swap(swapped: Any, kept: Any) -> Any:
        return choose(is_odd, choose(s.twice_delta > 0, swapped, kept), kept)

    return State(
        if_swap(2 - s.twice_delta, 2 + s.twice_delta),
        if_swap(s.g, s.f),
        if_swap(s.g - s.f, choose(is_odd, s.g + s.f, s.g)),
        if_swap(s.r, s.v),
        if_swap(s.r - s.v, choose(is_odd, s.r + s.v, s.r)),
    )


def matrix(twice_delta: int, f: int, g: int, steps: int) -> tuple[int, tuple[int, int], tuple[int, int]]:
    """The new `2 delta`, and the rows `(u, v)` and `(q, r)`."""
    columns = [State(twice_delta, f, g, 1, 0), State(twice_delta, f, g, 0, 1)]
    for _ in range(steps):
        columns = [s._replace(g=s.g // 2, v=2 * s.v) for s in map(divstep, columns)]
    first, second = columns
    return first.twice_delta, (first.v, second.v), (first.r, second.r)


@dataclass(frozen=True)
class Steps:
    """`registers` gives what the kernel keeps of a state, each modulo `2^bits`."""

    bits: int
    registers: Callable[[State], dict[str, Any]]
    # "packed" has the column above `f` and `g` in their words, "doubled" doubles `v`, and "halved" halves `r`.
    column: str
    # Whether `g` is halved without wrapping. Otherwise its top bit is arbitrary.
    is_exact: bool = False
    # Whether it is held as the sum that it is half of. The step that starts a run is then not covered.
    holds_sum: bool = False


def _zeta(s: State) -> Any:
    return -1 - (s.twice_delta >> 1)


def _all(s: State, zeta: Any) -> dict[str, Any]:
    return {"zeta": zeta, "f": s.f, "g": s.g, "v": s.v, "r": s.r}


PACKED = Steps(64, lambda s: {"zeta": _zeta(s), "f": s.f, "g": s.g}, "packed")
PACKED_WITH_CARRY = Steps(64, lambda s: {"zeta": _zeta(s), "f": s.f >> 1, "g": s.g}, "packed")
NARROW = Steps(32, lambda s: _all(s, _zeta(s)), "doubled")
# This one reads the parity from the sum, before that is halved.
AVX2_LANES = Steps(32, lambda s: _all(s, s.twice_delta) | {"g": s.g << 1}, "doubled", holds_sum=True)
AVX512_LANES = Steps(32, lambda s: _all(s, -s.twice_delta), "doubled")
NEON_LANES = Steps(32, lambda s: _all(s, _zeta(s)), "halved", is_exact=True)


@dataclass(frozen=True)
class Digits:
    """The operands in memory. Only the top digit has a sign, unless `is_balanced`."""

    bits: int
    # The steps of a round, which are the bits of a limb.
    round_steps: int
    # A digit is the low `read_bits` of a slot. The rest of the slot is arbitrary.
    slot_bits: int
    read_bits: int
    # From one digit to the next. Balanced ones keep their low and high digits in two arrays.
    stride_bytes: int
    is_balanced: bool = False


WORDS_64, WORDS_32 = Digits(58, 58, 64, 64, 8), Digits(30, 30, 32, 32, 4)

# For each kernel of symbols, by its name and back end.
KINDS: dict[tuple[str, str], tuple[Steps, Digits]] = {
    ("WordSymbol", "portable"): (PACKED, WORDS_64),
    ("WordSymbol", "avx2"): (PACKED_WITH_CARRY, WORDS_64),
    ("WordSymbol", "neon"): (PACKED, WORDS_64),
    ("WordSymbol", "umaal"): (NARROW, WORDS_32),
    ("WideSymbol", "avx2"): (PACKED_WITH_CARRY, Digits(29, 58, 32, 32, 8, is_balanced=True)),
    ("LaneSymbols", "avx2"): (AVX2_LANES, Digits(30, 60, 64, 32, 64)),
    ("LaneSymbols", "avx512"): (AVX512_LANES, Digits(30, 60, 64, 32, 128)),
    ("NeonSymbols", "neon"): (NEON_LANES, Digits(30, 60, 32, 32, 16)),
}
# An inverse takes the steps and the pass of a single symbol, in a copy of its own.
KINDS |= {("Inverse", cpu): kind for (name, cpu), kind in KINDS.items() if name == "WordSymbol"}
KINDS["WideInverse", "avx2"] = KINDS["WideSymbol", "avx2"]
