"""Stability of systems with walls or complementarity, with proofs that are checked in exact arithmetic.

    >>> result = conelyap.solve(A=[[-1, -2], [-1, -1]], cone="orthant", time_limit=10)
    >>> result.verdict, result.scope
    ('stable', 'global')

Every function runs the program `conelyap`, which is $CONELYAP or else on PATH. The first argument, if any, is a
system file or the matrix A. Keywords are the keys of a system file, and the command's options with _ for -.
A float stands for the shortest decimal that rounds to it, so 0.1 is 1/10. Bad input raises ValueError.
"""
from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Mapping

from ._command import Command, option_text
from ._program import Rejected
from ._result import Cell, Rate, Result
from ._trajectory import Trajectory, read_trajectory

__all__ = ["solve", "check", "map", "rate", "simulate", "load", "Result", "Cell", "Rate", "Trajectory", "Rejected"]
__version__ = "0.1.0"


def _search(name: str, system: Any, ranks: int, keywords: dict[str, Any]) -> Result:
    with Command(name, system, {"quiet": True, **keywords}) as command:
        return Result(*command.run(ranks))


def solve(system: Any = None, *, ranks: int = 1, **keywords: Any) -> Result:
    """Decides stability. With more than one rank it runs under mpirun; quiet=False shows the progress."""
    return _search("solve", system, ranks, keywords)


def map(system: Any = None, *, vary: Mapping[Any, Any], ranks: int = 1, **keywords: Any) -> Result:
    """Proves verdicts on the cells of a box of parameters, such as vary={"k": (0, 5)}. See Result.cells."""
    return _search("map", system, ranks, {"vary": vary, **keywords})


def rate(system: Any = None, *, ranks: int = 1, **keywords: Any) -> Result:
    """Brackets the worst decay rate. See Result.rate."""
    return _search("rate", system, ranks, keywords)


def check(system: Any = None, *, candidate: Any, **keywords: Any) -> Result:
    """Proves or refutes your own V: a string, a SymPy expression, or the matrix P of x'Px. See Result.status."""
    with Command("check", system, {"candidate": candidate, **keywords}) as command:
        return Result(*command.run(may_reject=True))


def simulate(system: Any = None, *, start: Any, until: Any, **keywords: Any) -> Trajectory:
    """Follows one trajectory in floating point. `start` is the program's --from."""
    point = option_text("from", start)
    with Command("simulate", system, {"from": point, "until": until, **keywords}) as command:
        return read_trajectory(command.run()[0].decode(), point.count(",") + 1)


def load(path: str | os.PathLike[str]) -> Result:
    """Opens a saved result, map or rate. What it claims is not checked until you call verify()."""
    return Result(Path(path).read_bytes())
