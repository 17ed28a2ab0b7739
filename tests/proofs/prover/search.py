"""Finds proofs. It need not be trusted, as long as it makes theorems only by calling the rules."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import combinations
from weakref import WeakKeyDictionary

from .core.facts import Fact, Logic
from .core.polynomials import (
    Monomial,
    Polynomial,
    accumulate,
    atoms,
    constant,
    minus,
    plus,
    scaled,
    variable,
)
from .core.rules import NotNegative, Rules, Theorem, Zero
from .core.translation import Case, Unproved
from .core.world import World

# A carry that is not zero by a short argument gets an equation of its own. A sound kernel has at most so
# many, and one more for each word.
MAX_EXPLAINED = 40
# Carries in one problem for z3. It also gets as many of those before, which rule out a double carry.
RIPPLE = 10
Key = frozenset[tuple[Monomial, int]]


@dataclass
class _Shared:
    """Theorems that use no decision, and so serve every case."""

    lemmas: dict[Key, Zero | None] = field(default_factory=dict)
    is_logic: dict[int, bool] = field(default_factory=dict)
    # Each with the carries and the factors that it met.
    explanations: dict[Key, tuple[Zero, list[Polynomial], set[int]]] = field(default_factory=dict)


_SHARED: WeakKeyDictionary[World, _Shared] = WeakKeyDictionary()


class Search:
    def __init__(self, case: Case, radix_bits: int) -> None:
        self.case, self.world, self.rules = case, case.world, Rules(case)
        self.known: list[Theorem] = list(self.rules.decisions)
        # That `n` times its negated inverse is -1 modulo a word.
        self.inverse = Zero({})
        # Digits that are multiplied, such as a quotient's. They are not traced further back.
        self.factors: set[int] = set()
        self._most_explained = MAX_EXPLAINED + radix_bits // 64
        self._headroom = 1 << 4 * radix_bits + 256
        self._unexplained = [variable(atom) for atom in case.decided if atom not in case.promised]
        self._explained: list[Polynomial] = []
        self._shared = _SHARED.setdefault(case.world, _Shared())
        self._suspects: list[int] = []

    def _cancel(self, fact: Fact, p: Polynomial) -> int:
        """Cancels a digit if `p` has it, and otherwise its carry."""
        if self._is_logic(fact.low):
            return 0
        of_low, of_high = p.get((fact.low,), 0), p.get((fact.high,), 0)
        if of_low and fact.low not in self.factors:
            factor = of_low
        elif fact.high in self.factors or of_high % (1 << fact.bits):
            return 0
        else:
            factor = of_high >> fact.bits
        if factor:
            self.factors.update(atom for monomial in fact.whole if len(monomial) > 1 for atom in monomial)
        return factor

    def _rewrite(self, p: Polynomial) -> tuple[Zero, Polynomial]:
        self.factors.update(atom for monomial in p if len(monomial) > 1 for atom in monomial)
        equation = self.rules.rewrite(p, self._cancel)
        return equation, minus(p, equation.p)

    def expand(self, p: Polynomial) -> Polynomial:
        """`p` in terms of inputs, factors and lost carries, as a hint."""
        return self.world.in_pieces(self._rewrite(p)[1])

    def equation(self, p: Polynomial, least_weight: int = 0) -> Zero:
        """That `p` equals its expansion, less what can be shown to vanish from that.

        Single carries of at least that weight will get equations of their own, and so will whole words of carries.
        """
        equation, rest = self._rewrite(p)
        parts = [(equation, 1)]
        groups: dict[int, Polynomial] = {}
        for monomial, coefficient in self.world.in_pieces(rest).items():
            if len(monomial) == 1 and self._is_computed(monomial[0]) and monomial[0] not in self.factors:
                groups.setdefault(abs(coefficient), {})[monomial] = 1 if coefficient > 0 else -1
        found = ((max(part), weight, part) for weight, group in groups.items() for part in self._ripples(group))
        ripples = sorted(found, key=lambda ripple: ripple[0])
        claims = [minus(part, constant(self.world.example(part))) for _, _, part in ripples]
        for (_, weight, part), ripple in zip(ripples, self.by_bits(claims), strict=False):
            parts.append((ripple, weight))
            accumulate(groups[weight], part, -1)
        for weight, group in sorted(groups.items()):
            for (atom,), sign in list(group.items()):
                if lemma := self._constant(atom):
                    parts.append((lemma, weight * sign))
                    del group[atom,]
            for part in self._likely_constants(group):
                if part.keys() <= group.keys() and (lemma := self._vanishing(part)):
                    parts.append((lemma, weight))
                    group = minus(group, part)
            carries = {monomial: sign for monomial, sign in group.items() if self._is_carry(*monomial)}
            if not all(map(self.world.is_small, atoms(carries))):
                self._unexplained.append(carries)
            elif weight >= least_weight:
                self._unexplained += map(variable, atoms(carries))
        return self.rules.combine(parts)

    def _is_computed(self, atom: int) -> bool:
        """Whether it is more than an input, or a piece of one."""
        while isinstance(fact := self.world.atoms[atom].definition, Fact) and self.world.atoms[atom].is_leaf:
            (atom,) = atoms(fact.whole)
        return fact is not None

    def _likely_constants(self, group: Polynomial) -> list[Polynomial]:
        """All the carries of one weight, and pairs of words whose example sums to all ones."""
        carries = {monomial: sign for monomial, sign in group.items() if self.world.is_small(monomial[0])}
        pairs = map(dict, combinations(list(minus(group, carries).items())[:12], 2))
        full = [pair for pair in pairs if (total := abs(self.world.example(pair))) & total + 1 == 0]
        return [carries, *full] if len(carries) > 1 else full

    def _ripples(self, group: Polynomial) -> Iterator[Polynomial]:
        """Each bit that comes from bitwise logic, with the carry that it most likely stands for."""
        carries = [atom for atom in atoms(group) if self._is_carry(atom) and self.world.is_small(atom)]
        for bit in sorted(atoms(group)):
            if self._is_logic(bit) and self.world.is_small(bit):
                partners = sorted(
                    (atom for atom in carries if group[atom,] != group[bit,]), key=lambda atom: abs(atom - bit)
                )[:1]
                carries = [atom for atom in carries if atom not in partners]
                yield {(atom,): group[atom,] for atom in (bit, *partners)}

    def by_bits(self, claims: list[Polynomial]) -> list[Zero]:
        """As many as can be shown, from the first on."""
        proved: list[Zero] = []
        while part := claims[len(proved) : len(proved) + RIPPLE]:
            known = proved[-RIPPLE:]
            start = set().union(*map(atoms, part), *(atoms(zero.p) for zero in known))
            nearby = self._nearby(start, 2, narrow_is_free=True)
            shown = self.rules.by_bits(part, self._about_the_digits(start, nearby), known)
            if not (shown := shown or self.rules.by_bits(part[:1], nearby, known)):
                break
            proved += shown
        return proved

    def _about_the_digits(self, carries: set[int], candidates: list[int]) -> list[int]:
        """Leaves out the definitions that speak of other digits than those from which `carries` come."""

        def digits_of(atom: int) -> set[int]:
            fact = self.world.atoms[atom].definition
            operands = atoms(fact.whole) if isinstance(fact, Fact) else set()
            return {operand for operand in operands if self.world.atoms[operand].most >> 16}

        digits, kept = set().union(*map(digits_of, carries)), []
        for atom in candidates:
            if (used := digits_of(atom)) <= digits:
                kept.append(atom)
                digits.update([atom] if used else [])
        return kept

    def _is_logic(self, atom: int) -> bool:
        """Whether it comes from bitwise logic, or from a sum of flags that are packed into a mask."""
        about = self.world.atoms[atom]
        if about.is_leaf or not isinstance(fact := about.definition, Fact):
            return self._is_computed(atom)
        if fact.bits > 16 or len(fact.whole) > 40:
            return False
        if fact.low not in self._shared.is_logic:
            parts = atoms(fact.whole)
            is_narrow = all(self.world.atoms[part].most >> 16 == 0 and self._is_computed(part) for part in parts)
            is_packed = len({abs(c) for monomial, c in fact.whole.items() if monomial}) > 2
            self._shared.is_logic[fact.low] = is_narrow and (is_packed or any(map(self._is_logic, parts)))
        return self._shared.is_logic[fact.low]

    def _is_carry(self, atom: int) -> bool:
        fact = self.world.atoms[atom].definition
        return (
            isinstance(fact, Fact)
            and fact.high == atom
            and not self.world.atoms[atom].is_leaf
            and not self._is_logic(atom)
        )

    def _constant(self, atom: int) -> Zero | None:
        """For a word that a quotient clears, or a carry that cannot happen or always does."""
        about = self.world.atoms[atom]
        if atom in self.case.decided or about.example not in (about.least, about.most) or about.is_leaf:
            return None
        return self._vanishing(variable(atom))

    def _vanishing(self, p: Polynomial) -> Zero | None:
        """That `p` always has its value in the example."""
        p = minus(p, constant(self.world.example(p)))
        key = frozenset(p.items())
        if key not in self._shared.lemmas:
            self._shared.lemmas[key] = next(filter(None, self._attempts(p)), None)
        return self._shared.lemmas[key]

    def _attempts(self, p: Polynomial) -> Iterator[Zero | None]:
        members = sorted(atoms(p))
        if len(members) > 6:
            return
        if all(map(self.world.is_small, members)):
            above = self.short_bound(p)
            below = above and self.short_bound(scaled(p, -1))
            yield self.rules.between(above, below) if above and below else None
        elif len(members) < 3:
            bits = max(map(abs, self.world.bounds(p))).bit_length()
            yield self.rules.by_divisibility(p, bits, self.inverse, 16)

    def short_bound(self, p: Polynomial) -> NotNegative | None:
        if theorem := self.rules.by_short_walk(p):
            return theorem
        nearby = (self.world.atoms[atom].definition for atom in self._nearby(atoms(p), 4))
        facts = {fact.low: fact for fact in nearby if isinstance(fact, Fact)}
        return self.rules.by_facts(p, list(facts.values()))

    def _nearby(self, start: Iterable[int], depth: int, narrow_is_free: bool = False) -> list[int]:
        """The atoms with short, linear definitions that lie within so many steps."""

        def is_linear(monomial: Monomial) -> bool:
            """Two top digits of a few bits are multiplied without a split. z3 can try all their values."""
            return len(monomial) < 2 or (narrow_is_free and all(self.world.atoms[atom].most < 16 for atom in monomial))

        found: dict[int, None] = {}
        layer = set(start)
        for _ in range(depth):
            pending, layer = sorted(layer), set()
            while pending:
                definition = self.world.atoms[atom := pending.pop()].definition
                if atom in found or definition is None:
                    continue
                parts = definition[1:] if isinstance(definition, Logic) else [definition.whole]
                if all(len(part) <= 20 and all(map(is_linear, part)) for part in parts):
                    found[atom] = None
                    for operand in set().union(*map(atoms, parts)):
                        is_free = narrow_is_free and self.world.atoms[operand].most < 1 << 16
                        (pending.append if is_free else layer.add)(operand)
        return sorted(found)

    def relate(self, p: Polynomial) -> None:
        """Lets later claims use what `p` is made of."""
        self.known.append(self.equation(p))

    def explain_carries(self) -> None:
        """Adds an equation for each decision, and for each carry that was left over."""
        while self._unexplained:
            carries = self._unexplained.pop()
            if carries not in self._explained and scaled(carries, -1) not in self._explained:
                self._explained.append(carries)
                if len(self._explained) > self._most_explained:
                    raise self.failure("too many carries are left over")
                self.known.append(self._explanation(carries))

    def _explanation(self, carries: Polynomial) -> Zero:
        key = frozenset(carries.items())
        if key not in self._shared.explanations:
            waiting = len(self._unexplained)
            equation = self.equation(scaled(carries, self._headroom), self._headroom // 4)
            self._shared.explanations[key] = equation, self._unexplained[waiting:], set(self.factors)
        equation, further, factors = self._shared.explanations[key]
        self._unexplained += further
        self.factors |= factors
        return equation

    def lost_carries(self, p: Polynomial) -> list[int]:
        return [self.world.atoms[atom].origin for atom in sorted(atoms(self.expand(p))) if self._is_carry(atom)]

    @contextmanager
    def tracing(self, number: Polynomial) -> Iterator[None]:
        """Traces the digits of `number` back, though they are factors. In another case, what they come from may be."""
        spared = {*atoms(number), *self._nearby(atoms(number), 4)} & self.factors
        self.factors -= spared
        yield
        self.factors |= spared

    def failure(self, claim: str) -> Unproved:
        loose = sorted(set().union(*map(atoms, self._explained + self._unexplained))) or self._suspects
        return Unproved(claim, [self.world.atoms[atom].origin for atom in loose])

    def multiplier(self, p: Polynomial, n: Polynomial) -> Polynomial:
        """A guess at `k` such that `p = k n`."""
        n = self.world.in_pieces(n)
        expansion = self.expand(p)
        self._suspects = sorted(atom for atom in atoms(expansion) - self.factors if self._is_computed(atom))
        return cofactor(expansion, min(n, key=lambda monomial: abs(n[monomial]))[0])


def cofactor(p: Polynomial, atom: int) -> Polynomial:
    """What `atom` is multiplied by in `p`."""
    result: Polynomial = {}
    for monomial, coefficient in p.items():
        if atom in monomial:
            index = monomial.index(atom)
            accumulate(result, {monomial[:index] + monomial[index + 1 :]: coefficient})
    return result


def two_factors(p: Polynomial) -> tuple[Polynomial, Polynomial]:
    """A guess at the newer and the older of two numbers, of whose product `p` has the low columns."""
    products = {monomial: abs(coefficient) for monomial, coefficient in p.items() if len(monomial) == 2}
    if not products:
        return {}, {}
    older, newer = min(products, key=lambda monomial: products[monomial])
    return cofactor(p, older), cofactor(p, newer)


def without_constant(p: Polynomial) -> Polynomial:
    return plus(p, constant(p.get((), 0)), -1)
