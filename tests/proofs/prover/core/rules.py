"""The only ways to make a theorem. The search may call them with any arguments."""

from collections.abc import Sequence
from dataclasses import dataclass

from .bit_solver import zero_by_bits
from .facts import Choice, Fact
from .linear_solver import LinearSolver
from .polynomials import Polynomial, accumulate, atoms, centred, minus, plus, substituted, times, twos, variable
from .translation import Case


@dataclass(frozen=True, eq=False)
class Zero:
    """The theorem that `p` is 0."""

    p: Polynomial


@dataclass(frozen=True, eq=False)
class NotNegative:
    """The theorem that `p` is at least 0."""

    p: Polynomial


Theorem = Zero | NotNegative


class Rules:
    """Theorems about one case."""

    def __init__(self, case: Case) -> None:
        self.world, self._takes_example = case.world, case.is_example()
        assumed = case.decided.keys() - case.promised
        self.decisions = [Zero(minus(variable(bit), case.decided[bit])) for bit in assumed]
        # Each solver, with its switch for each theorem.
        self._solvers = [(LinearSolver(self.world, relaxed), dict[Theorem, str]()) for relaxed in (True, False)]
        self._absurd: set[Theorem] | None = None

    def assume(self, p: Polynomial) -> NotNegative:
        """For a contract's precondition. The example must meet it, so that it is not empty."""
        # In another case, `p` may have a decided digit in place of the example's.
        assert not self._takes_example or self.world.example(p) >= 0
        return NotNegative(p)

    def assume_multiple(self, p: Polynomial, bits: int) -> Zero:
        """The precondition that `2^bits` divides `p`."""
        (least, most), (quotient, rest) = self.world.bounds(p), divmod(self.world.example(p), 1 << bits)
        assert rest == 0
        return Zero(plus(p, variable(self.world.new_atom(least >> bits, most >> bits, quotient)), -1 << bits))

    def by_ranges(self, p: Polynomial) -> NotNegative | None:
        holds = self.world.bounds(p)[0] >= 0 or self.world.bounds(self.world.in_pieces(p))[0] >= 0
        return NotNegative(p) if holds else None

    def product(self, x: NotNegative, y: NotNegative) -> NotNegative:
        return NotNegative(times(x.p, y.p))

    def combine(self, parts: Sequence[tuple[Zero, int]]) -> Zero:
        total: Polynomial = {}
        for zero, factor in parts:
            accumulate(total, zero.p, factor)
        return Zero(total)

    def rewrite(self, p: Polynomial, choose: Choice) -> Zero:
        """That `p` equals what the walk makes of it."""
        result = dict(p)
        for _ in self.world.walk(result, choose):
            pass
        return Zero(minus(p, result))

    def by_short_walk(self, p: Polynomial) -> NotNegative | None:
        return NotNegative(p) if self.world.is_plainly_not_negative(p) else None

    def between(self, above: NotNegative, below: NotNegative) -> Zero:
        assert not plus(above.p, below.p)
        return Zero(above.p)

    def residue(self, p: Polynomial, bits: int, relation: Zero, steps: int) -> Polynomial:
        """A polynomial that is `p` modulo `2^bits`, with the remainders in it replaced by what they came from."""

        def is_digit_of_input(fact: Fact) -> bool:
            """These come before the newest, since `relation` may speak of that input."""
            return all(len(m) < 2 for m in fact.whole) and all(self.world.atoms[a].is_leaf for a in atoms(fact.whole))

        known = centred(self.world.in_pieces(relation.p), bits)
        lead = next((m for m, c in known.items() if len(m) == 2 and c == 1), None)
        for _ in range(steps):
            p = centred(self.world.in_pieces(p), bits)
            if lead:
                for monomial, coefficient in list(p.items()):
                    if lead[0] in monomial and lead[1] in monomial:
                        rest = list(monomial)
                        rest.remove(lead[0])
                        rest.remove(lead[1])
                        accumulate(p, times({tuple(rest): coefficient}, known), -1)
                p = centred(p, bits)
            facts = [
                fact
                for monomial in p
                for atom in monomial
                if isinstance(fact := self.world.atoms[atom].definition, Fact)
                if not self.world.atoms[atom].is_leaf and fact.low == atom
            ]
            if not facts:
                break
            fact = max(facts, key=lambda fact: (bool(lead) and is_digit_of_input(fact), fact.low))
            p = substituted(p, {fact.low: centred(plus(fact.zero(), variable(fact.low)), bits)})
        return p

    def by_divisibility(self, p: Polynomial, bits: int, relation: Zero, steps: int) -> Zero | None:
        """`p = 0`, if it is a multiple of `2^bits` and smaller than that."""
        is_small = max(map(abs, self.world.bounds(p))) >> bits == 0
        return Zero(p) if is_small and not self.residue(p, bits, relation, steps) else None

    def power_of_two_in(self, p: Polynomial, zero: Zero, limit: int) -> int:
        """An exponent of two, up to `limit`, whose power divides `p`."""
        return min([limit, *map(twos, self.world.in_pieces(minus(p, zero.p)).values())])

    def by_bits(self, claims: Sequence[Polynomial], defined: Sequence[int], known: Sequence[Zero]) -> list[Zero]:
        """As many as can be shown, from the first on."""
        return [Zero(p) for p in claims[: zero_by_bits(self.world, defined, claims, [zero.p for zero in known])]]

    def by_facts(self, p: Polynomial, facts: Sequence[Fact]) -> NotNegative | None:
        """`p >= 0`, by linear arithmetic on a few facts."""
        assert all(self.world.atoms[fact.low].definition is fact for fact in facts)
        solver = LinearSolver(self.world)
        rows = [*(solver.row(fact.zero(), "=") for fact in facts), solver.row(p, "<")]
        return None if solver.contradiction(rows) is None else NotNegative(p)

    def by_theorems(self, claim: Theorem, known: Sequence[Theorem]) -> bool:
        """Whether `claim` follows by linear arithmetic."""
        if self._absurd is not None and self._absurd <= set(known):
            return True
        for solver, rows in self._solvers:
            for theorem in known:
                if theorem not in rows:
                    rows[theorem] = solver.row(theorem.p, "=" if isinstance(theorem, Zero) else ">=")
            denial = solver.row(claim.p, "distinct" if isinstance(claim, Zero) else "<")
            if (core := solver.contradiction([*(rows[theorem] for theorem in known), denial])) is not None:
                if denial not in core:
                    # No input takes this case, so there is nothing more to prove.
                    self._absurd = {theorem for theorem in known if rows[theorem] in core}
                return True
        return False
