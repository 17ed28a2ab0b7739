"""Paths, commands and Debian packages of the machine that runs the checks."""

import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path

HERE = Path(__file__).resolve().parent.parent
ROOT = HERE.parent.parent
OUTPUT = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "bare-metal"

_APT = threading.Lock()


class Failure(Exception):
    """A check failed, or could not run."""


class NotRun(Failure):
    """A check needs a tool that this script cannot install. Only CI must have it."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Failure(message)


def run(
    *command: str | Path,
    env: Mapping[str, str] | None = None,
    cwd: Path = HERE,
    timeout: int = 7200,
) -> str:
    """Returns the command's output, with its errors mixed in. Raises if it fails."""
    words = [str(word) for word in command]
    # Not a pipe: QEMU makes its output non-blocking, so a write fails whenever the reader lags.
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        try:
            status: int = subprocess.call(
                words,
                env={**os.environ, **(env or {})},
                cwd=cwd,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                timeout=timeout,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise Failure(str(error)) from error
        log.seek(0)
        output: str = log.read()
    require(status == 0, f"{' '.join(words)}: status {status}\n{output}")
    return output


def install(packages: Mapping[str, str]) -> None:
    """Installs each package whose program, or absolute path, is missing."""
    with _APT:
        missing = [
            package
            for package, proof in packages.items()
            if not (Path(proof).exists() if proof.startswith("/") else shutil.which(proof))
        ]
        if not missing:
            return
        can_install = os.geteuid() == 0 and shutil.which("apt-get")
        require(can_install, f"install these Debian packages first: {' '.join(missing)}")
        apt = ("apt-get", "-qq", "-o", "DPkg::Lock::Timeout=600")
        run(*apt, "update")
        quiet = {"DEBIAN_FRONTEND": "noninteractive"}
        run(*apt, "install", "-y", "--no-install-recommends", *missing, env=quiet)
