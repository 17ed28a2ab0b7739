"""The checks on images. Each raises `Failure`, or returns what it measured."""

import re
import struct
from collections.abc import Callable
from pathlib import Path

import operations

from .builds import AARCH64, AARCH64_A53, AARCH64_N1, CORTEX_M4, CORTEX_M4_WIDE, CORTEX_M33, PROBES, TEMPLATE, Build
from .host import OUTPUT, Failure, require, run
from .inputs import SETS, by_call, inputs_folder
from .tracing import Observation, Observations, difference, observe
from .unpromised import Stubs, add_stubs

KIB = 1024

# On Cortex-M4, clearing included.
STACK_BUDGETS = {
    "encryption": 4 * KIB,
    "decryption": 4 * KIB,
    "power": 8 * KIB,
    "key generation": 12 * KIB,
    "key decoding": 12 * KIB,
    "trusted key decoding": 12 * KIB,
    "P-256 Prime and root": 4 * KIB,
    "BLS12-381 scalar Prime and root": 4 * KIB,
    "Stark Prime and root": 4 * KIB,
}
# On Cortex-M4. Only the `UMAAL` kernels meet the first, so it also shows that they were chosen.
INSTRUCTION_BUDGETS: dict[str, int] = {"power": 40_000_000, "trusted key decoding": 2_000_000}
# How much more stack an operation must clear than it uses, for compilers that were not checked.
MIN_MARGIN: float = 0.10
FLASH_BUDGET = 16 * KIB
FLASH_BUDGET_ELSEWHERE = 20 * KIB

RIVALS = {
    "crypto-bigint pow": "power",
    "crypto-bigint pow_amm": "power",
    "crypto-bigint jacobi_symbol": "symbol",
}


def _must_fail(action: Callable[[], object], symptom: str) -> None:
    try:
        action()
    except Failure as failure:
        require(symptom in str(failure), f"a planted fault failed in another way: {failure}")
    else:
        raise Failure(f"a planted fault went unnoticed: expected '{symptom}'")


def self_test(build: Build) -> str:
    """The template passes, and fails once a bit of a stored answer is flipped."""
    image = build.image(TEMPLATE, "firmware")
    output = run(*build.target.runner(), image, cwd=TEMPLATE)
    require("new key: ok" in output, f"the image stopped early:\n{output}")

    contents = bytearray(image.read_bytes())
    first_power = (TEMPLATE / "data/powers.bin").read_bytes()[768:1024]
    contents[contents.index(first_power)] ^= 1
    planted = image.with_stem("planted")
    planted.write_bytes(contents)
    _must_fail(lambda: run(*build.target.runner(), planted, cwd=TEMPLATE), "powers: wrong answer")
    return next(line for line in output.splitlines() if line.endswith("limbs"))


def _check_wipes(observations: Observations) -> int:
    """No operation writes below what it clears. Returns how many clear their stack."""
    allowance = observations.pop("empty wipe")[0].beyond
    planted = observations.pop("planted shallow wipe")[0]
    require(planted.wipes and planted.beyond > allowance, "a shallow wipe went unnoticed")
    wiping = {name: runs for name, runs in observations.items() if runs[0].wipes}
    excess = {name: max(run_.beyond for run_ in runs) - allowance for name, runs in wiping.items()}
    too_deep = [f"{name}: {count} bytes" for name, count in excess.items() if count > 0]
    require(not too_deep, "\n".join(["deeper than what is cleared:", *too_deep]))
    return len(wiping)


def _check_which_wipe(observations: Observations) -> None:
    listed: dict[str, operations.Operation] = operations.read().secret
    faults: list[str] = [
        name for name, runs in observations.items() if runs[0].wipes != ("W" in listed[name.split("(")[0]].checks)
    ]
    require(not faults, f"the list is wrong about whether these clear their stack: {faults}")


def _margin(observations: Observations, label: str) -> str:
    """The least that an operation clears beyond what it uses. The log is for `run depths`."""
    lines: list[str] = []
    margins: dict[str, float] = {}
    for name, (first, *_) in observations.items():
        if first.wipes and not name.startswith("empty"):
            cleared: int = first.depth - first.beyond
            margins[name] = cleared / first.used - 1
            if not name.startswith("planted"):
                area: str = run("c++filt", next(f for f in first.functions if "clear_stack" in f))
                area = area.strip().partition("clear_stack::")[2]
                lines.append(f"{name}: uses {first.used} bytes, clears {cleared} as {area}\n")
    log: Path = OUTPUT / "depths" / re.sub(r"\W+", "-", label)
    log.parent.mkdir(parents=True, exist_ok=True)
    log.write_text("".join(lines))
    require(margins.pop("planted shallow wipe") < MIN_MARGIN, "a planted lack of margin went unnoticed")
    tight: list[str] = [f"{name}: {margin:.1%}" for name, margin in margins.items() if margin < MIN_MARGIN]
    require(not tight, "\n".join([f"the margin of a wipe is under {MIN_MARGIN:.0%}:", *tight]))
    name: str = min(margins, key=margins.__getitem__)
    return f"the least margin is {margins[name]:.1%}, in {name}"


def _figures(build: Build, image: str) -> tuple[dict[str, Observation], str, str]:
    """What each operation of an image took, the least margin of a wipe, and a table."""
    observations = observe(build.target, build.image(PROBES, image))
    margin: str = _margin(observations, f"{build} {image}")
    _check_wipes(observations)
    seen = {name: runs[0] for name, runs in observations.items()}
    table = "".join(
        f"\n    {name:32}{run_.depth:7,} bytes{run_.instructions:15,} instructions"
        for name, run_ in seen.items()
    )
    return seen, margin, table


def paillier_figures(build: Build) -> str:
    _, margin, table = _figures(build, "paillier")
    return margin + table


def figures(build: Build) -> str:
    seen, margin, table = _figures(build, "figures")
    for rival, ours in RIVALS.items():
        require(seen[ours].instructions < seen[rival].instructions, f"slower than {rival}{table}")
    if build.target in (CORTEX_M4, CORTEX_M4_WIDE, CORTEX_M33):
        for name, budget in STACK_BUDGETS.items():
            require(seen[name].depth <= budget, f"{name} is over {budget} bytes{table}")
        for name, budget in INSTRUCTION_BUDGETS.items():
            require(seen[name].instructions <= budget, f"{name} is over {budget:,} instructions{table}")
    return margin + table


def _check_operands(observations: Observations, stubs: Stubs, planted: list[str]) -> None:
    """No instruction that has a stub gets a secret."""
    secret: dict[str, set[str]] = {
        name: {stubs.describe(address) for run_ in runs for address, _ in run_.stubs ^ runs[0].stubs}
        for name, runs in observations.items()
    }
    for name in planted:
        require(secret.pop(name), f"a {name} went unnoticed")
    sites: dict[str, str] = {site: name for name, found in secret.items() for site in sorted(found)}
    require(not sites, "\n".join(f"{name}: its time may depend on a secret: {site}" for site, name in sites.items()))


def sweep(build: Build, bits: int) -> str:
    """Each operation leaves one trace whatever the secrets, and clears all the stack it used."""
    image = build.image(PROBES, "sweep", env={"SWEEP_BITS": str(bits)})
    is_for_a53: bool = build.target == AARCH64_A53
    stubs: Stubs | None = add_stubs(image, is_for_a53) if build.target.triple == AARCH64.triple else None
    observations = by_call(observe(build.target, stubs.image if stubs else image, inputs_folder(bits, build.target.lane)))
    for name, symptom in ("planted branch", "code"), ("planted table", "data"):
        found = difference(observations.pop(name)) or ""
        require(found.startswith(symptom), f"a {name} went unnoticed")
    if stubs:
        _check_operands(observations, stubs, ["planted division", *["planted product"] * is_for_a53])
        del observations["planted division"]
        is_in_vectors: bool = any("balanced" in name for name in observations["Modulus::pow"][0].functions)
        require(is_in_vectors == (build.target == AARCH64_N1), "a power took the other core's kernel")
        planted_product: Observation = observations.pop("planted product")[0]
        require(planted_product.is_unsteady, "a planted product went unnoticed")
        unsteady: list[str] = [name for name, runs in observations.items() if runs[0].is_unsteady]
        require(not unsteady, f"these multiply without the DIT bit, or leave it set: {unsteady}")
    leaks = [f"{name}: {how}" for name, runs in observations.items() if (how := difference(runs))]
    require(not leaks, "\n".join(leaks))
    margin: str = _margin(observations, f"{build} {bits}")
    wiping = _check_wipes(observations)
    faults: list[str] = list(operations.read().mismatches("M", {name.split("(")[0] for name in observations}))
    require(not faults, "\n".join(faults))
    _check_which_wipe(observations)
    require(all(len(runs) == SETS for runs in observations.values()), "a set of secrets is missing")
    return f"{len(observations)} operations traced, {wiping} clear their stack; {margin}"


def long_calls(build: Build, bits: int) -> str:
    """The operations that the sweep has no time for clear all the stack they used. No traces are compared."""
    image: Path = build.image(PROBES, "long_calls", "--features=long-calls", env={"SWEEP_BITS": str(bits)})
    observations: Observations = observe(build.target, image, inputs_folder(bits, build.target.lane))
    margin: str = _margin(observations, f"long calls {build} {bits}")
    wiping: int = _check_wipes(observations)
    _check_which_wipe(observations)
    return f"{wiping} operations clear their stack; {margin}"


def no_panic(build: Build) -> str:
    build.image(PROBES, "no_panic")
    return "links"


def planted_panic(build: Build) -> str:
    symptom = "undefined symbol: a_panic_is_reachable"
    _must_fail(lambda: build.image(PROBES, "no_panic", "--features=planted-panic"), symptom)
    return "does not link"


def _flash_bytes(image: Path) -> int:
    """The stored size of the loadable segments of a 32-bit ELF file."""
    elf = image.read_bytes()
    table, size, count = struct.unpack_from("<28xI10xHH", elf)
    segments = (struct.unpack_from("<5I", elf, table + index * size) for index in range(count))
    # The linker may map the file's own headers, from offset 0. They are not flashed.
    return sum(stored for kind, offset, _, _, stored in segments if kind == 1 and offset > 0)


def flash(build: Build) -> str:
    size = _flash_bytes(build.image(PROBES, "decrypt_only"))
    budget: int = FLASH_BUDGET if build.target == CORTEX_M4 else FLASH_BUDGET_ELSEWHERE
    require(size <= budget, f"{size:,} bytes are over {budget:,}")
    return f"{size:,} bytes"
