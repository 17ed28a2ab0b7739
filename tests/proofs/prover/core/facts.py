"""Atoms, each with a range, and the facts that define them.

Every atom but an input is a function of older ones. So all facts hold for all inputs, whatever is being proved.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .polynomials import Monomial, Polynomial, accumulate, constant, plus, scaled, substituted
from .terms import BITWISE, Op


class Fact(NamedTuple):
    """`low + high 2^bits = whole`."""

    low: int
    high: int
    bits: int
    whole: Polynomial

    def zero(self) -> Polynomial:
        return accumulate({(self.low,): -1, (self.high,): -1 << self.bits}, self.whole)


class Logic(NamedTuple):
    """An atom that is a bitwise operation, about which polynomials can say nothing."""

    op: Op
    x: Polynomial
    y: Polynomial


@dataclass(slots=True)
class Atom:
    least: int
    most: int
    example: int
    origin: int
    definition: Fact | Logic | None = None
    # Whether no arithmetic leads to it: it is an input, a bitwise operation, or a piece of one.
    is_leaf: bool = True


# Given a fact and the polynomial so far, which multiple of the fact to add. Any answer is sound.
Choice = Callable[[Fact, Polynomial], int]
SHORT_WALK = 64
NEARBY_ATOMS = 200


def _make_both_harmless(fact: Fact, p: Polynomial) -> int:
    return min(p.get((fact.low,), 0), p.get((fact.high,), 0) >> fact.bits)


def _cancel_carry(fact: Fact, p: Polynomial) -> int:
    return p.get((fact.high,), 0) >> fact.bits or p.get((fact.low,), 0)


class Facts:
    def __init__(self) -> None:
        self.atoms: list[Atom] = []
        # A leaf that was split, as the sum of its two pieces.
        self.pieces: dict[int, Polynomial] = {}
        self.origin = 0
        self._ranges: dict[Monomial, tuple[int, int]] = {(): (1, 1)}

    def new_atom(self, least: int, most: int, example: int) -> int:
        assert least <= example <= most
        self.atoms.append(Atom(least, most, example, self.origin))
        return len(self.atoms) - 1

    def new_logic(self, op: Op, x: Polynomial, y: Polynomial, bits: int) -> int:
        """The low bits of the result. In the case at hand there are no others, but in other cases there may be."""
        atom = self.new_atom(0, (1 << bits) - 1, BITWISE[op](self.example(x), self.example(y)) % (1 << bits))
        self.atoms[atom].definition = Logic(op, x, y)
        return atom

    def is_small(self, atom: int) -> bool:
        return self.atoms[atom].most - self.atoms[atom].least < 8

    def range_of(self, monomial: Monomial) -> tuple[int, int]:
        if (known := self._ranges.get(monomial)) is None:
            last = self.atoms[monomial[-1]]
            corners = [a * b for a in self.range_of(monomial[:-1]) for b in (last.least, last.most)]
            known = self._ranges[monomial] = min(corners), max(corners)
        return known

    def bounds(self, p: Polynomial) -> tuple[int, int]:
        least = most = 0
        for monomial, coefficient in p.items():
            bottom, top = self._ranges.get(monomial) or self.range_of(monomial)
            if coefficient < 0:
                bottom, top = top, bottom
            least, most = least + coefficient * bottom, most + coefficient * top
        return least, most

    def example(self, p: Polynomial) -> int:
        total = 0
        for monomial, coefficient in p.items():
            for atom in monomial:
                coefficient *= self.atoms[atom].example
            total += coefficient
        return total

    def consequences(self, atom: int, value: int) -> dict[int, Polynomial]:
        """The values of some atoms that depend on this one alone."""
        found: dict[int, Polynomial] = {}
        # Inputs are numbered first, so they may lie far from their uses.
        end: int | None = atom + NEARBY_ATOMS if self.atoms[atom].definition else None
        for later in self.atoms[atom + 1 : end]:
            if isinstance(fact := later.definition, Fact) and fact.whole.keys() <= {(), (atom,)}:
                offset = self.atoms[fact.low].least
                high, low = divmod(fact.whole.get((), 0) + fact.whole[atom,] * value - offset, 1 << fact.bits)
                found |= {fact.low: constant(low + offset), fact.high: constant(high)}
        return found

    def in_pieces(self, p: Polynomial) -> Polynomial:
        """The same value, with no leaf that was split."""
        return substituted(p, self.pieces) if self.pieces else p

    def walk(self, p: Polynomial, choose: Choice) -> Iterator[tuple[Polynomial, int]]:
        """Adds multiples of facts to `p`, newest first, which leaves its value as it is. Yields each beforehand."""
        queue: list[int] = []
        seen: set[int] = set()

        def enqueue(part: Polynomial) -> None:
            for monomial in part:
                if len(monomial) == 1:
                    atom = self.atoms[monomial[0]]
                    if isinstance(fact := atom.definition, Fact) and not atom.is_leaf and fact.low not in seen:
                        seen.add(fact.low)
                        heapq.heappush(queue, -fact.low)

        enqueue(p)
        while queue:
            fact = self.atoms[-heapq.heappop(queue)].definition
            assert isinstance(fact, Fact)
            if factor := choose(fact, p):
                step = fact.zero()
                yield step, factor
                accumulate(p, step, factor)
                enqueue(fact.whole)

    def is_plainly_not_negative(self, p: Polynomial) -> bool:
        """Whether the ranges show it at some point of a short walk."""
        # An integer above -1 is not negative. The scale allows for fractions of facts.
        scale = 1 << 64 * SHORT_WALK
        for choose in (_make_both_harmless, _cancel_carry):
            current = scaled(p, scale)
            least = self.bounds(current)[0]
            for _, (step, factor) in zip(range(SHORT_WALK), self.walk(current, choose), strict=False):
                if least > -scale:
                    break
                before = {monomial: current[monomial] for monomial in step if monomial in current}
                least += self.bounds(plus(before, step, factor))[0] - self.bounds(before)[0]
            if least > -scale:
                return True
        return False
