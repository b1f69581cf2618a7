"""What simulate gives."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np


class Trajectory(NamedTuple):
    """Each array has a row for each time. `mode` counts from 1, and is None unless modes were chosen."""
    t: np.ndarray[Any, Any]
    x: np.ndarray[Any, Any]
    multipliers: np.ndarray[Any, Any]
    mode: np.ndarray[Any, Any] | None
    variables: list[str]


def read_trajectory(csv: str, states: int) -> Trajectory:
    """The columns are the time, the states, the multipliers, and perhaps the mode."""
    header, *rows = csv.splitlines()
    names = header.split(",")
    table = np.loadtxt(rows, delimiter=",", ndmin=2)
    has_mode = len(names) > 1 + states and "mode" in names[-1]
    return Trajectory(table[:, 0], table[:, 1:1 + states], table[:, 1 + states:len(names) - has_mode],
                      table[:, -1].astype(int) if has_mode else None, names[1:1 + states])
