"""Runs every check that CI has no time for, and skips those that have passed for this source."""

import argparse
import os
import re
import signal
import sys
from contextlib import closing
from pathlib import Path

from . import plan
from .record import Record
from .runner import Runner
from .step import Step

# The record is of the builds that the checks define.
FLAGS: re.Pattern[str] = re.compile(r"(CARGO_\w+_)?RUSTFLAGS|CARGO_PROFILE_\w+|QUADRES_\w+|WEB_RUST")


def main() -> int:
    parser = argparse.ArgumentParser(prog=".ci/full", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only the steps whose names match")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--status", action="store_true", help="say which have passed, and run none")
    mode.add_argument("--again", action="store_true", help="forget that they passed, and run them")
    options: argparse.Namespace = parser.parse_args()
    if given := [name for name, value in os.environ.items() if value and FLAGS.fullmatch(name)]:
        parser.error(f"unset {' and '.join(given)}, or run a check's own command")
    try:
        pattern: re.Pattern[str] = re.compile(options.pattern)
    except re.error as error:
        parser.error(f"the pattern is no regular expression: {error}")
    steps: list[Step] = [step for step in plan.steps() if pattern.search(step.name)]
    if not steps:
        parser.error("no step matches; --status names them all")

    compiler: str = plan.output("rustc", "--version")[0]
    logs: Path = Path(os.environ.get("CARGO_TARGET_DIR", plan.ROOT / "target")).resolve() / "full"
    record: Record = Record(Path(__file__).with_name("passed.txt"))
    runner: Runner = Runner(plan.ROOT, logs, record, lambda step: step.digest(plan.ROOT, compiler))
    pending: list[Step] = steps if options.again else runner.pending(steps)
    if options.status:
        print(*(f"{'to run' if step in pending else 'passed'}  {step.name}" for step in steps), sep="\n")
    print(f"{len(steps) - len(pending)} of {len(steps)} steps have passed for this source", flush=True)
    if options.status:
        return int(bool(pending))

    record.forget({step.name for step in pending})
    for stop in signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.default_int_handler)
    try:
        with closing(runner.run(pending)) as verdicts:
            results: list[bool] = list(verdicts)
    except KeyboardInterrupt:
        print("stopped; run it again to resume")
        return 130
    print(f"{results.count(True)} passed, {results.count(False)} failed, {len(steps) - len(pending)} skipped")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
