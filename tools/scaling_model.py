"""A model of a search on many ranks, fitted to a strong study.

Each phase of a group of g ranks takes serial + parallel / g. Summed, that shortens every node by a factor f(g).
On P ranks the search then takes

    start-up + rays + max(f(g) * longest node,  f(g) * all nodes / floor((P - 1) / g),  nodes * the scheduler's time)

Communication that grows with g is left out, so the model is an upper bound on the speed-up.
"""
from statistics import fmean

from scaling_run import Run

RANKS = [10, 100, 1000]


def fit_serial_share(times: dict[int, float]) -> float:
    """Fit serial + parallel / g by least squares, and return the serial share of the time at g = 1."""
    mean_x, mean_y = fmean(1 / size for size in times), fmean(times.values())
    parallel = (sum((1 / size - mean_x) * (time - mean_y) for size, time in times.items())
                / sum((1 / size - mean_x) ** 2 for size in times))
    serial = mean_y - parallel * mean_x
    return 1 if parallel <= 0 else max(serial, 0) / (max(serial, 0) + parallel)


def busy_phases(run: Run) -> dict[str, float]:
    phases = {name: time for name, time in run.leader_phases.items() if name not in ("waiting", "rays")}
    return {**phases, "other": max(sum(run.node_seconds[1:]) - sum(phases.values()), 0)}


def predict(base: Run, serial: float, per_node: float, ranks: int, size: int) -> tuple[float, str]:
    """Return the seconds, and what sets them."""
    rays, *nodes = base.node_seconds
    factor = serial + (1 - serial) / size
    seconds, limit = max((factor * sum(nodes) / ((ranks - 1) // size), "the total work"),
                         (factor * max(nodes), "the longest node"), (per_node * len(nodes), "the scheduler"))
    if base.startup_seconds + rays > seconds:
        limit = "start-up and rays"
    return base.startup_seconds + rays + seconds, limit


def describe_prediction(base: Run, serial: float, per_node: float, ranks: int) -> str:
    choices = {size: predict(base, serial, per_node, ranks, size) for size in range(1, ranks)}
    best = min(seconds for seconds, _ in choices.values())
    size = min(size for size, (seconds, _) in choices.items() if seconds <= 1.05 * best)
    seconds, limit = choices[size]
    return f"| {ranks} | {size} | {seconds:.2f} | {base.seconds / seconds:.1f} | {limit} |"


def describe_model(runs: list[Run]) -> str:
    """Markdown. The runs with one group all do the same work, and give the fit."""
    single = {run.workers: run for run in reversed(runs) if run.groups == 1 and not run.cut_short}
    if 1 not in single or len(single) < 2 or len(single[1].node_seconds) < 2:
        return "No model: it needs a finished run on one worker and one on a single larger group, beyond the rays.\n"
    base = single[1]
    phases = busy_phases(base)
    shares = {name: fit_serial_share({size: busy_phases(run)[name] for size, run in single.items()}) for name in phases}
    serial = sum(shares[name] * time for name, time in phases.items()) / sum(phases.values())
    per_node = min(run.scheduler_seconds / len(run.node_seconds) for run in runs if run.ranks > 1 and run.node_seconds)
    return "\n".join([
        f"A model, not a measurement. Fitted to groups of {', '.join(map(str, sorted(single)))}. "
        f"One worker took {base.seconds:.2f} s for {len(base.node_seconds)} nodes, the longest "
        f"{max(base.node_seconds):.2f} s. The scheduler was awake for {1000 * per_node:.1f} ms a node.",
        "", "| phase | seconds on one worker | serial share |", "|---|---|---|",
        *(f"| {name} | {time:.2f} | {shares[name]:.0%} |" for name, time in phases.items() if time >= 0.005),
        "", "| ranks | least group within 5% of the best | seconds | speed-up | limited by |", "|---|---|---|---|---|",
        *(describe_prediction(base, serial, per_node, ranks) for ranks in RANKS), ""])


def describe_feeding(runs: list[Run]) -> str:
    """Markdown, for a map. Rank 0 keeps up while its time for a cell, times the workers, stays below a worker's."""
    scheduled = [run for run in runs if run.scheduler_seconds > 0]
    if not scheduled:
        return "Rank 0's cost is not measured: that needs a run on at least 2 ranks.\n"
    lines = ["| ranks | cells | rank 0's ms a cell | a worker's ms a cell | workers that rank 0 can feed |",
             "|---|---|---|---|---|"]
    for run in scheduled:
        work = run.workers * (run.seconds - run.startup_seconds - run.phases["waiting"])
        lines.append(f"| {run.ranks} | {run.cells} | {1000 * run.scheduler_seconds / run.cells:.3f} | "
                     f"{1000 * work / run.cells:.1f} | {work / run.scheduler_seconds:.0f} |")
    return "\n".join([*lines, ""])
