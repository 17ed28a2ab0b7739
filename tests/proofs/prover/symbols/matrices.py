"""A round's pass over the operands: `2^k f' = u f + v g`, and the same for `g'` with the other row."""

import random
from collections.abc import Iterator
from itertools import product

from ..contracts.claims import below
from ..core.polynomials import Polynomial, constant, from_digits, minus, plus, scaled, times
from ..core.terms import Input, Op, Term, Value, example, low, mul, signed, unknown
from ..core.translation import Case, Unproved, cases
from ..machines.memory import replaced
from ..search import Search
from .kinds import Digits, matrix
from .recording import Recording, Slot, cut, is_closed

Range = tuple[int, int]
# A limb below the lowest, and a register of four above the operand, belong to the pass over balanced digits.
BALANCED_GROUP = 4
BOXES = 8


def _any(least: int, most: int) -> Value:
    return Input(least, most, random.randint(least, most)) if least < most else least


def _older(value: Value) -> Value:
    """Makes a new term fit to stand for an old one."""
    if isinstance(value, Term) and value.number >= 0:
        value.number -= 1 << 60
        for operand in value.operands:
            _older(operand)
    return value


class Round:
    """The second round of a recording, whose operands have signs."""

    def __init__(self, digits: Digits, recording: Recording, lane: int, count: int, word_bits: int) -> None:
        self.digits, self.count, self.word_bits = digits, count, word_bits
        twice_delta, pair, pairs, self.rows = 1, (recording.f, recording.g[lane]), [], ((0, 0), (0, 0))
        for number in range(3):
            twice_delta, *rows = matrix(twice_delta, *pair, digits.round_steps)
            f, g = ((u * pair[0] + v * pair[1]) >> digits.round_steps for u, v in rows)
            pairs.append(pair := (f, g))
            self.rows = (rows[0], rows[1]) if number == 1 else self.rows

        # The operands lie where all three rounds stored their lowest digits.
        stores = [
            [sorted(recording.stores_of(x, min(digits.bits, 28), digits.slot_bits)) for x in pair] for pair in pairs
        ]
        self.before: list[list[Slot]] = []
        self.after: list[list[Slot]] = []
        self.below: list[Slot] = []
        for side, places in enumerate(self._places(stores, recording, pairs[0])):
            start = places[0]
            first, second, third = (next(time for time, at in found[side] if at == start) for found in stores)
            for slots, time in ((self.before, (first + second) // 2), (self.after, (second + third) // 2)):
                slots.append([recording.slot_at(at, digits.slot_bits, time) for at in places])
            if digits.is_balanced:
                self.below.append(
                    recording.slot_at(places[1] - digits.stride_bytes, digits.slot_bits, (first + second) // 2)
                )

    def _places(
        self, stores: list[list[list[tuple[int, int]]]], recording: Recording, pair: tuple[int, int]
    ) -> Iterator[list[int]]:
        digits = self.digits
        for side in (0, 1):
            for start in sorted(set.intersection(*({at for _, at in found[side]} for found in stores))):
                time = next(time for time, at in stores[1][side] if at == start) - 1
                high_offset = digits.stride_bytes * (BALANCED_GROUP + self.count // 2 + 1)
                offsets = [
                    i // 2 * digits.stride_bytes + i % 2 * high_offset
                    if digits.is_balanced
                    else i * digits.stride_bytes
                    for i in range(self.count)
                ]
                try:
                    first = next(time for time, at in stores[0][side] if at == start)
                    slots = [
                        recording.slot_at(start + offset, digits.slot_bits, (first + time) // 2) for offset in offsets
                    ]
                except Unproved:
                    continue
                if (
                    sum(example(self.digit(index, slot)) << digits.bits * index for index, slot in enumerate(slots))
                    == pair[side]
                ):
                    yield [start + offset for offset in offsets]
                    break
            else:
                raise Unproved("the operands were not found")

    def has_sign(self, index: int) -> bool:
        return index % 2 == 1 if self.digits.is_balanced else index == self.count - 1

    def digit(self, index: int, slot: Slot) -> Value:
        return (signed if self.has_sign(index) else low)(slot.value(), self.digits.read_bits)

    def range_of(self, index: int) -> Range:
        bits = self.digits.bits
        if not self.has_sign(index):
            return 0, (1 << bits) - 1
        size = (1 << bits - 1) + 3 if self.digits.is_balanced else 1 << min(bits, self.digits.read_bits - 1)
        return -size, size - (bits == self.digits.read_bits)

    def _entry(self, term: Term, sides: Range, given: dict[Term, Value]) -> Value:
        """Makes `term` stand for any entry in the range. One that was just shifted left is also read before that."""
        shift = term.bits if term.op is Op.JOIN and term.operands[0] == 0 else 0
        least, most = sides[0] >> shift, sides[1] >> shift
        unshifted = _any(least, most)
        if isinstance(inner := term.operands[-1], Term) and shift:
            given[inner] = _older(low(unshifted, self.word_bits - shift))
        else:
            given[term] = _older(low(unshifted, self.word_bits))
        return mul(unshifted, 1 << shift)

    def results(self, row: int, box: tuple[Range, Range]) -> Iterator[tuple[Case, list[Polynomial], Polynomial]]:
        """For any operands, and any row in `box`: the new digits, and `u f + v g`."""
        digits, given = self.digits, dict[Term, Value]()
        # The top limbs of a balanced pass hold no operand, and take what carries there.
        used = self.count - 2 * digits.is_balanced
        operands = [
            [_any(*self.range_of(index)) if index < used else 0 for index in range(self.count)] for _ in self.before
        ]
        for slot, digit in zip(
            [*self.before[0], *self.before[1], *self.below], [*operands[0], *operands[1], 0, 0], strict=False
        ):
            # The code reads a cell that was made of two slots as those slots.
            is_joined = isinstance(slot.cell, Term) and (slot.cell.op, slot.cell.bits) == (Op.JOIN, slot.bits)
            term, start = (slot.value(), 0) if is_joined else (slot.cell, slot.start)
            if not isinstance(term, Term) and not isinstance(digit, Term) and slot.value() == digit:
                continue
            if not isinstance(term, Term):
                raise Unproved("a digit is a constant")
            whole = given.get(term, unknown(term.width, 0))
            given[term] = _older(replaced(whole, start, digits.read_bits, low(digit, digits.read_bits)))
        out = [self.digit(index, slot) for index, slot in enumerate(self.after[row])]
        wanted = dict(zip("uv", self.rows[row], strict=True))
        found = cut([digit for digit in out if isinstance(digit, Term)], wanted, self.word_bits, given)
        if len(found) < 2:
            raise Unproved("the matrix was not found")
        u, v = (self._entry(found[name], sides, given) for name, sides in zip("uv", box, strict=True))
        if not is_closed(out, given):
            raise Unproved("the matrix was not found")
        for case in cases([*out, u, v, *operands[0], *operands[1]], given):
            if case.decided:
                raise Unproved("the pass is the same for all operands")
            f, g = (from_digits((case[digit] for digit in operand), digits.bits) for operand in operands)
            yield case, [case[digit] for digit in out], plus(times(case[u], f), times(case[v], g))


def symbol_pass(digits: Digits, recording: Recording, lane: int, bits: int, word_bits: int) -> None:
    """The digits stay in range, and `2^k f'` is within `2^k` of `u f + v g`, which in use is a multiple of it."""
    limbs = -(-(bits + 2 * digits.is_balanced) // digits.round_steps)
    limbs = (limbs // BALANCED_GROUP + 1) * BALANCED_GROUP - 1 if digits.is_balanced else limbs
    found = Round(digits, recording, lane, limbs * digits.round_steps // digits.bits, word_bits)
    unit = 1 << digits.round_steps
    # They cover every row with `|u| + |v| <= 2^k`.
    sizes = [(unit * number // BOXES, unit * (BOXES + 1 - number) // BOXES) for number in range(1, BOXES + 1)]
    for row, (u, v) in product((0, 1), sizes):
        for case, out, total in found.results(row, ((-u, u), (-v, v))):
            for index, digit in enumerate(out if digits.is_balanced else out[:-1]):
                (least, most), (bottom, top) = found.range_of(index), case.world.bounds(digit)
                if bottom < least or top > most:
                    raise Unproved(f"digit {index} is in bounds")
            search = Search(case, bits)
            error = minus(scaled(from_digits(out, digits.bits), unit), total)
            rest = minus(error, search.equation(error).p)
            if not all(search.rules.by_ranges(below(scaled(rest, sign), constant(unit))) for sign in (1, -1)):
                raise Unproved("2^k f' = u f + v g", search.lost_carries(error))
