"""How each engine holds a value, and the bounds of its contract. See the `mod.rs` of each engine."""

from dataclasses import dataclass
from fractions import Fraction

from ..core.terms import Input, Value, example, low, signed
from ..machines.machine import Machine


@dataclass(frozen=True)
class Form:
    """The engine on words. `limit_bits`, here and below, bounds a value by 2 to that power."""

    lanes: int
    # Of the modulus's type, of the engine's radix, and of one digit.
    type_bits: int
    radix_bits: int
    digit_bits: int
    value_bytes: int

    # A product takes values below `R 2^headroom`, and gives one below `a b / radix + quotient_limit n`.
    headroom = 0
    quotient_limit = Fraction(1)
    # The same for the two digits modulo `n^2`, where they are not kept below `n`.
    pair_headroom = (0, 0)
    # A high digit that is stored is below this multiple of `n`.
    high_multiple = 2
    # Whether the low half of a product's sum is computed. Otherwise it is only known to be zero.
    sums_low_half = True

    @property
    def slot_bits(self) -> int:
        return self.digit_bits

    @property
    def digit_count(self) -> int:
        """With those above the radix, which are zero."""
        return self.radix_bits // self.digit_bits

    def slot(self, lane: int, digit: int) -> int:
        return digit * self.lanes + lane

    def digit_range(self, digit: int) -> tuple[int, int]:
        return 0, (1 << self.digit_bits) - 1

    def unknown_digits(self, limit_bits: int, sample: int) -> list[Value]:
        """They take in every value below the limit."""
        digits: list[Value] = []
        for index in range(self.digit_count):
            most = min(self.digit_range(index)[1], (1 << limit_bits) - 1 >> self.digit_bits * index)
            digits.append(most and Input(0, most, sample >> self.digit_bits * index & (1 << self.digit_bits) - 1))
        return digits

    def _address(self, value: int, lane: int, digit: int) -> int:
        return value + self.slot(lane, digit) * self.slot_bits // 8

    def read(self, machine: Machine, value: int, lane: int) -> list[Value]:
        places = (self._address(value, lane, digit) for digit in range(self.digit_count))
        return [machine.memory.load(place, self.slot_bits // 8) for place in places]

    def write(self, machine: Machine, value: int, lane: int, digits: list[Value]) -> None:
        for index, digit in enumerate(digits):
            machine.memory.store(self._address(value, lane, index), self.slot_bits // 8, low(digit, self.slot_bits))


class Lanes(Form):
    headroom = 2
    pair_headroom = (1, 1)

    @property
    def slot_bits(self) -> int:
        return 64


class Spread(Lanes):
    pair_headroom = (1, 2)
    high_multiple = 3

    @property
    def digit_count(self) -> int:
        return self.value_bytes // 8 // self.lanes


class ColumnsInLanes(Form):
    headroom = 2
    quotient_limit = Fraction(101, 100)
    pair_headroom = (1, 1)
    sums_low_half = False

    @property
    def slot_bits(self) -> int:
        return 32

    def slot(self, lane: int, digit: int) -> int:
        return 2 * (digit // 2 * self.lanes + lane) + digit % 2


class ColumnsAcross(ColumnsInLanes):
    @property
    def digit_count(self) -> int:
        return -(-super().digit_count // 8) * 8

    def slot(self, lane: int, digit: int) -> int:
        return digit // 4 * 4 + (0, 2, 1, 3)[digit % 4]

    def digit_range(self, digit: int) -> tuple[int, int]:
        return 0, (1 << self.digit_bits) - 1 + ((1 << 64 - 2 * self.digit_bits) if digit % 4 == 2 else 0)


class Balanced(Form):
    headroom = 2
    quotient_limit = Fraction(151, 100)
    pair_headroom = (1, 1)
    high_multiple = 4
    sums_low_half = False

    @property
    def slot_bits(self) -> int:
        return 32

    @property
    def digit_count(self) -> int:
        return self.value_bytes // 4

    def digit_range(self, digit: int) -> tuple[int, int]:
        return -(1 << 27) - (1 << 14), (1 << 27) + (1 << 14)

    def unknown_digits(self, limit_bits: int, sample: int) -> list[Value]:
        """The digits below one come to less than its unit. So the part of a value from any digit up is not negative."""
        least, most = self.digit_range(0)
        units = [1 << self.digit_bits * index for index in range(self.digit_count)]
        tops = [min(most, ((1 << limit_bits) + most * sum(units[:index])) // unit) for index, unit in enumerate(units)]
        digits: list[Value] = []
        for index, top in enumerate(tops):
            digit = example(signed(sample, self.digit_bits))
            sample = sample - digit >> self.digit_bits
            digits.append(top and Input(least if any(tops[index + 1 :]) else 0, top, digit))
        return digits

    def read(self, machine: Machine, value: int, lane: int) -> list[Value]:
        return [signed(cell, 32) for cell in super().read(machine, value, lane)]


FORMS: dict[str, type[Form]] = {
    "Words": Form,
    "FusedLanes": Lanes,
    "Lanes": Lanes,
    "Spread<1>": Spread,
    "Spread<2>": Spread,
    "Columns<InLanes>": ColumnsInLanes,
    "Columns<Across>": ColumnsAcross,
    "Balanced": Balanced,
}
