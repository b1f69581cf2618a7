"""One measured run of a scaling study."""
from dataclasses import dataclass
from typing import Any


def describe_cells(cells: list[dict[str, Any]]) -> str:
    return f"{sum(cell['verdict'] != 'unknown' for cell in cells)} of {len(cells)} cells proved"


@dataclass
class Run:
    states: int
    ranks: int
    group_size: int
    groups: int
    verdict: str
    cut_short: bool
    seconds: float
    startup_seconds: float
    node_seconds: list[float]  # of the nodes that ran, the rays first; none for a map
    cells: int  # of a map
    phases: dict[str, float]  # the mean over the workers
    leader_phases: dict[str, float]  # of the first worker, which also does its group's serial work
    scheduler_seconds: float  # that rank 0 did not sleep
    memory: float  # MiB, on the largest rank
    speedup: float = 1
    efficiency: float = 1

    @classmethod
    def from_result(cls, result: dict[str, Any]) -> "Run":
        search, ranks = result["search"], result["ranks"]
        workers = [rank for rank in ranks if rank["group"] is not None]
        steps = search.get("steps_seconds", search["seconds"] - search["startup_seconds"])
        awake = steps - ranks[0]["phases"]["waiting"]
        return cls(
            states=len(result["system"]["variables"]), ranks=len(ranks), group_size=search["group_size"],
            groups=workers[-1]["group"] + 1, verdict=result.get("verdict") or describe_cells(result["cells"]),
            cut_short=search["ended"] in ("time-limit", "signal"), seconds=search["seconds"],
            startup_seconds=search["startup_seconds"],
            node_seconds=[node["seconds"] for node in result.get("nodes", []) if "ranks" in node],
            cells=len(result.get("cells", [])), phases=result["phases"], leader_phases=workers[0]["phases"],
            scheduler_seconds=awake if len(ranks) > 1 else 0,
            memory=max(rank["peak_memory"] for rank in ranks) / 2 ** 20)

    @property
    def workers(self) -> int:
        return max(self.ranks - 1, 1)

    def compare(self, base: "Run", work: float) -> None:
        """Set the speed-up and the efficiency, for a run that did `work` times the work of the base."""
        self.speedup = work * base.seconds / self.seconds
        self.efficiency = self.speedup * base.workers / self.workers

    def row(self) -> dict[str, object]:
        figures = {"seconds": self.seconds, "speedup": self.speedup, "efficiency": self.efficiency,
                   "memory_mib": self.memory, "startup_seconds": self.startup_seconds,
                   **{f"{name}_seconds": seconds for name, seconds in self.phases.items()}}
        return {"states": self.states, "ranks": self.ranks, "workers": self.workers, "group_size": self.group_size,
                "verdict": self.verdict, "cut_short": int(self.cut_short), "nodes": len(self.node_seconds),
                **({"cells": self.cells} if self.cells else {}),
                **{name: round(value, 4) for name, value in figures.items()}}
