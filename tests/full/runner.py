"""Runs steps, one on each core, and records those that pass."""

import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from pathlib import Path

from .record import Record
from .step import Step

SHOWN_LINES: int = 30


@dataclass(frozen=True)
class Started:
    step: Step
    digest: str
    process: subprocess.Popen[bytes]
    log: Path
    time: float


@dataclass(frozen=True)
class Runner:
    root: Path
    logs: Path
    record: Record
    digest: Callable[[Step], str]

    def pending(self, steps: list[Step]) -> list[Step]:
        passed: dict[str, str] = self.record.read()
        return [step for step in steps if passed.get(step.name) != self.digest(step)]

    def _start(self, step: Step, core: int) -> Started:
        self.logs.mkdir(parents=True, exist_ok=True)
        log, digest = self.logs / (re.sub(r"\W+", "-", step.name) + ".log"), self.digest(step)
        # Another run may be using the same folder.
        lock: list[str] = ["flock", str(self.logs / f"{step.folder or log.stem}.lock")]
        with log.open("wb") as output:
            # Under CI=true, a check that cannot run fails. A group of its own lets a stop reach its children.
            process = subprocess.Popen(
                [*lock, "taskset", "-c", str(core), *step.command],
                cwd=self.root,
                env=os.environ | {"CI": "true"},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                process_group=0,
            )
        return Started(step, digest, process, log, time.monotonic())

    def _finish(self, started: Started) -> bool:
        step, title = started.step, f"{started.step.name} ({time.monotonic() - started.time:.0f} s)"
        if started.process.returncode != 0:
            lines: list[str] = started.log.read_text(errors="replace").splitlines()[-SHOWN_LINES:]
            print(f"FAILED  {title}: see {started.log}", *(line[:300] for line in lines), sep="\n    ", flush=True)
            return False
        if self.digest(step) != started.digest:
            print(f"FAILED  {title}: the library changed meanwhile", flush=True)
            return False
        self.record.add(step.name, started.digest)
        print(f"ok      {title}", flush=True)
        return True

    def run(self, steps: list[Step]) -> Generator[bool, None, None]:
        """Whether each passed, as it ends."""
        waiting: list[Step] = list(steps)
        running: dict[int, Started] = {}
        try:
            while waiting or running:
                for core in sorted(os.sched_getaffinity(0) - set(running)):
                    busy: set[str | None] = {started.step.folder for started in running.values()} - {None}
                    if step := next((step for step in waiting if step.folder not in busy), None):
                        waiting.remove(step)
                        running[core] = self._start(step, core)
                os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOWAIT)
                for core in [core for core, started in running.items() if started.process.poll() is not None]:
                    yield self._finish(running.pop(core))
        finally:
            for started in running.values():
                os.killpg(started.process.pid, signal.SIGTERM)
            for started in running.values():
                started.process.wait()
