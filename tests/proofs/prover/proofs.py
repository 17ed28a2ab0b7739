"""The list of proofs for one kernel at one width."""

from collections.abc import Callable, Iterator
from functools import partial

from .contracts import conversions, pairs, products, residues
from .contracts.bench import Bench
from .contracts.forms import FORMS
from .engine import Engine
from .jobs import JOBS
from .machines.machine import Machine
from .plan import CORTEX_M4, Kernel, thresholds
from .program import Program
from .symbols import matrices, sign_rule, steps
from .symbols.kinds import KINDS
from .symbols.recording import Recording

Proof = tuple[str, Callable[[], None]]


def open_bench(kernel: Kernel, machine: Machine, spare_bits: int = 0) -> Bench:
    program = Program(machine, kernel.limbs)
    engine = Engine(program, JOBS[kernel.job](program, kernel.lanes), kernel.lanes, spare_bits)
    bench = Bench(program, engine, FORMS[kernel.engine], kernel.lanes, 2 if kernel.job == "MODULO_SQUARE" else 1)
    bench.find_scratch(has_products=kernel.job != "SQUARE")
    return bench


def of_residues(kernel: Kernel, machine: Machine) -> Iterator[Proof]:
    for name in residues.OPERATIONS:
        yield name, partial(residues.operation, Program(machine.copy(), kernel.limbs), name)
    for name in ("mul", "square", "retrieve"):
        yield f"{name} with spare bits", partial(residues.operation, Program(machine.copy(), kernel.limbs), name, 2)
    yield "reduction", partial(residues.reduction, Program(machine.copy(), kernel.limbs))
    yield "inverse of n", partial(residues.inverse_word, Program(machine.copy(), kernel.limbs))


def product(bench: Bench, is_square: bool) -> None:
    (pairs if bench.parts == 2 else products).product(bench, is_square)


def of_engine(kernel: Kernel, bench: Bench) -> Iterator[Proof]:
    if kernel.job != "SQUARE":
        yield "product", partial(product, bench, False)
        yield "table scan", partial(conversions.select, bench)
    yield "square", partial(product, bench, True)
    yield "repeated square", partial(products.repeated_square, bench)
    yield "load", partial(conversions.load, bench)
    yield "store", partial(conversions.store, bench)
    if kernel.job == "POWER":
        yield "doubling", partial(conversions.double_where, bench)
    if kernel.job == "MODULO_SQUARE" and kernel.engine == "Words":
        yield "product with a plain integer", partial(pairs.product, bench, False, is_plain=True)


def of_symbols(kernel: Kernel, machine: Machine) -> Iterator[Proof]:
    """The steps of one lane. The passes of two, since even and odd lanes have code of their own."""
    program, is_inverse = Program(machine, kernel.limbs), kernel.engine.endswith("Inverse")
    state, digits = KINDS[kernel.engine, kernel.cpu]

    def record() -> Recording:
        return Recording(Program(machine.copy(), kernel.limbs), kernel.lanes, is_inverse)

    yield "divstep", partial(steps.prove, state, record, 0)
    recording = record()
    for lane in sorted({0, kernel.lanes - 1}):
        name = "matrix" if kernel.lanes == 1 else f"matrix in lane {lane}"
        yield name, partial(matrices.symbol_pass, digits, recording, lane, program.bits, program.word_bits)
    if not is_inverse:
        yield "sign rule", sign_rule.prove


def with_spare_bits(kernel: Kernel, machine: Machine) -> Iterator[Proof]:
    """The narrow engine skips a subtraction if the modulus is known to be below `R / 4`."""
    is_narrow = kernel.limbs <= thresholds()["MAX_NARROW"] and kernel.family != CORTEX_M4
    if (kernel.engine, kernel.job) == ("Words", "POWER") and is_narrow:
        bench = open_bench(kernel, machine, spare_bits=2)
        yield "product with spare bits", partial(products.product, bench, False, spare_bits=2)
        yield "square with spare bits", partial(products.product, bench, True, spare_bits=2)
        yield "plain product with spare bits", partial(products.product, bench, False, spare_bits=2, is_plain=True)
        yield "repeated square with spare bits", partial(products.repeated_square, bench)
