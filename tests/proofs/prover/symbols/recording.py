"""Runs a symbol or an inverse on unknowns, and finds the terms that stand for its state.

They are found by their values in the example. A wrong guess makes a proof fail.
"""

import random
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from math import gcd
from typing import NamedTuple

from ..core.terms import Op, Term, Value, example, field
from ..core.translation import Unproved
from ..machines.memory import Memory
from ..program import Program


class Slot(NamedTuple):
    """Some bits of what a cell held."""

    cell: Value
    start: int
    bits: int

    def value(self) -> Value:
        return field(self.cell, self.start, self.bits)


class _Recorder(Memory):
    """Keeps every value of every cell, with the number that the next term had then."""

    def __init__(self, original: Memory) -> None:
        super().__init__(original.image, original.cell_bytes)
        self.cells, self.heap_top = original.cells, original.heap_top
        self.history: dict[int, list[tuple[int, Value]]] = {}

    def store(self, address: int, size: int, value: Value) -> None:
        super().store(address, size, value)
        cell = address - address % self.cell_bytes
        self.history.setdefault(cell, []).append((next(Term.numbers), self.cells[cell]))


class Recording:
    """`f` is the example's modulus, and `g` has the operand of each lane."""

    def __init__(self, program: Program, lanes: int, is_inverse: bool) -> None:
        machine, n = program.machine, program.random_modulus()
        made, out = program.make("modulus", n), program.allocate(lanes)
        self.f = program.generalise(made, n, sample=n).example
        self.g = [random.randrange(self.f) for _ in range(lanes)]
        while gcd(self.g[0], self.f) != 1:
            self.g[0] += 1
        # The steps of an inverse start from the Montgomery form.
        scale: int = pow(2, -program.bits, self.f) if is_inverse else 1
        operands = [word for g in self.g for word in program.unknown_words(g * scale % self.f)]
        self.memory = machine.memory = _Recorder(machine.memory)
        machine.call(
            program.function("invert" if is_inverse else "jacobi"), out, made, machine.new_words(operands), lanes
        )
        self.terms = sorted(_cone(machine.words(out, program.limbs), lambda term: False), key=lambda term: term.number)

    def first_with(self, value: int, bits: int) -> Term | None:
        return next((term for term in self.terms if term.example == value % (1 << bits) and term.width <= bits), None)

    def stores_of(self, value: int, bits: int, slot_bits: int) -> Iterator[tuple[int, int]]:
        """When and where a slot got these low bits."""
        for cell, history in self.memory.history.items():
            for start in range(0, 8 * self.memory.cell_bytes, slot_bits):
                for time, whole in history:
                    if (example(whole) >> start) % (1 << bits) == value % (1 << bits):
                        yield time, cell + start // 8

    def slot_at(self, address: int, bits: int, time: int) -> Slot:
        cell = address - address % self.memory.cell_bytes
        before = [value for when, value in self.memory.history.get(cell, []) if when < time]
        if not before:
            raise Unproved("a digit was not found")
        return Slot(before[-1], 8 * (address - cell), bits)


def _cone(roots: Iterable[Value], stops: Callable[[Term], bool]) -> set[Term]:
    seen: set[Term] = set()
    pending = list(roots)
    while pending:
        if isinstance(term := pending.pop(), Term) and term not in seen:
            seen.add(term)
            pending += () if stops(term) else term.operands
    return seen


def is_closed(roots: Iterable[Value], ends: Container[Value]) -> bool:
    """Whether the roots depend on no input but through `ends`."""
    return all(term in ends or term.op is not Op.INPUT for term in _cone(roots, ends.__contains__))


def cut(roots: list[Term], wanted: Mapping[str, int], bits: int, fixed: Iterable[Value] = ()) -> dict[str, Term]:
    """One term for each wanted value that the roots depend on. The search does not go past those, or `fixed`."""
    names = {value % (1 << bits): name for name, value in wanted.items()}
    ends, passed = {term for term in fixed if isinstance(term, Term)}, set(roots)

    def is_match(term: Term) -> bool:
        return (
            term.example in names
            and term.width <= bits
            and term.op is not Op.SIGNED
            and term not in passed
            and term not in ends
        )

    for _ in range(16):
        cone = sorted(_cone(roots, lambda term: term in ends or is_match(term)), key=lambda term: -term.number)
        # Of several terms with one value, the later are taken for copies of the oldest.
        matches = list(filter(is_match, cone))
        found = {names[term.example]: term for term in matches}
        if len(found) == len(matches):
            return found
        passed |= set(matches) - set(found.values())
    return {}
