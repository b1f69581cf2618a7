"""Runs the program, and turns its exit statuses into exceptions."""
from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import warnings
from typing import Sequence

PREFIX = "conelyap: "

# Rank 0 needs no core of its own, and containers run as root. Open MPI refuses both unless told; others ignore these.
MPI_DEFAULTS = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}


class Rejected(RuntimeError):
    """A proof or an expectation did not hold."""


def _find(command: str, advice: str) -> str:
    path = shutil.which(command)
    if path is None:
        raise FileNotFoundError(f"'{command}' was not found; put it on PATH, or set {advice}")
    return path


def _start_of_command(ranks: int) -> list[str]:
    program = _find(os.environ.get("CONELYAP") or "conelyap", "CONELYAP to the program's path")
    if isinstance(ranks, bool) or not hasattr(ranks, "__index__") or ranks < 1:
        raise ValueError(f"ranks must be a whole number from 1 on, not {ranks!r}")
    if ranks == 1:
        return [program]
    launcher, *options = shlex.split(os.environ.get("CONELYAP_LAUNCHER") or "mpirun")
    return [_find(launcher, "CONELYAP_LAUNCHER"), *options, "-n", str(ranks), program]


def _stop(process: subprocess.Popen[str]) -> None:
    """A launcher ends its ranks on SIGTERM."""
    process.terminate()
    try:
        process.communicate(timeout=10)
    except BaseException:
        process.kill()


def _message(lines: list[str]) -> str:
    """The program's last message, without what a launcher adds after it."""
    first = max((i for i, line in enumerate(lines) if line.startswith(PREFIX)), default=0)
    return "".join(lines[first:]).split("\n-----")[0].replace(PREFIX, "", 1).strip()


def run(arguments: Sequence[str], ranks: int = 1, show_progress: bool = False, may_reject: bool = False) -> str:
    """Gives the standard output."""
    lines = []
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        with subprocess.Popen([*_start_of_command(ranks), *arguments], stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                              env={**MPI_DEFAULTS, **os.environ}) as process:
            try:
                for line in process.stderr or ():
                    lines.append(line)
                    if show_progress:
                        sys.stderr.write(line)
                status = process.wait()
            except BaseException:
                _stop(process)
                raise
        output.seek(0)
        text = output.read()
    if status == 2:
        raise ValueError(_message(lines))
    if status == 1 and not may_reject and (ranks == 1 or any(line.startswith(PREFIX) for line in lines)):
        raise Rejected(_message(lines) or text.strip())
    if status != 0 and not (status == 1 and may_reject):
        raise RuntimeError(f"conelyap ended with status {status}: {_message(lines)}")
    for line in lines:
        if line.startswith(PREFIX) and not show_progress:
            warnings.warn(line[len(PREFIX):].strip(), stacklevel=4)
    return text
