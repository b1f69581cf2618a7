#!/usr/bin/env python3
"""Run a scaling study of conelyap, and write scaling.csv and scaling.svg.

  scaling.py strong SYSTEM    one problem over ranks and group sizes; also fits a model for 1,000 ranks
  scaling.py weak STATES      a dense system whose work grows with its one group, from STATES on one worker
  scaling.py states A,B,...   dense systems of these sizes, each over the ranks
  scaling.py map FILE         one map over the ranks, with a checkpoint; also says how many workers rank 0 can feed

SYSTEM is a file, or a number of states for a seeded dense system. Options after -- go to `conelyap solve`, or to
`conelyap map`, which needs its --vary.
It needs only Python's standard library, so that it runs on a cluster's nodes.
"""
import argparse
import csv
import json
import math
import random
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from scaling_model import describe_feeding, describe_model
from scaling_plot import draw
from scaling_run import Run

DENSE_NODE = ["--method", "lifted", "--r", "0", "--degree", "2", "--depth", "0", "--converge"]
WORK_EXPONENT = 6  # that node factors a dense matrix of order about 3 n^2


def numbers(text: str) -> list[int]:
    values = sorted({int(word) for word in text.split(",")})
    if values[0] < 1:
        raise ValueError(text)
    return values


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", choices=["strong", "weak", "states", "map"])
    parser.add_argument("system")
    parser.add_argument("--ranks", type=numbers, default=[1, 3], help="the scheduler included (default 1,3)")
    parser.add_argument("--group-sizes", type=numbers, help="default: 1 for a file, all workers for a dense system")
    parser.add_argument("--repeats", type=int, default=1, help="keep the quickest of so many runs")
    parser.add_argument("--program", default="conelyap")
    parser.add_argument("--launcher", default="mpirun --oversubscribe", help='is given "-n RANKS"')
    parser.add_argument("-o", "--output", type=Path, default=Path("scaling"), help="a folder (default scaling)")
    split = words.index("--") if "--" in words else len(words)
    arguments = parser.parse_args(words[:split])
    arguments.options = words[split + 1:]
    sizes = arguments.system.split(",") if arguments.study == "states" else [arguments.system]
    arguments.dense = arguments.study != "map" and all(size.isdecimal() and int(size) > 0 for size in sizes)
    if arguments.study in ("weak", "states") and not arguments.dense:
        parser.error(f"'{arguments.system}' is not a number of states")
    if arguments.repeats < 1:
        parser.error("--repeats must be positive")
    return arguments


def write_dense_system(folder: Path, states: int) -> Path:
    """Random entries, with a shift past the largest eigenvalue of the symmetric part, about 7.8 sqrt(n)."""
    generator = random.Random(states)
    shift = math.ceil(9 * math.sqrt(states)) + 5
    rows = [[generator.randint(-9, 9) - shift * (i == j) for j in range(states)] for i in range(states)]
    path = folder / f"dense-{states}.yaml"
    path.write_text(json.dumps({"A": rows}) + "\n")
    return path


def measure(arguments: argparse.Namespace, system: Path, ranks: int, group_size: int) -> Run:
    result = arguments.output / "last-result.json"
    command = [*([*shlex.split(arguments.launcher), "-n", str(ranks)] if ranks > 1 else []), arguments.program,
               "map" if arguments.study == "map" else "solve", str(system), "--quiet", "-o", str(result),
               "--group-size", str(group_size), *(DENSE_NODE if arguments.dense else []), *arguments.options]
    runs = []
    for _ in range(arguments.repeats):
        with tempfile.TemporaryDirectory(dir=arguments.output) as fresh:
            checkpoint = ["--checkpoint", fresh] if arguments.study == "map" else []
            subprocess.run([*command, *checkpoint], check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        runs.append(Run.from_result(json.loads(result.read_text())))
        result.unlink()
    run = min(runs, key=lambda run: run.seconds)
    print(f"{run.states} states, {ranks} ranks, groups of {run.group_size}: {run.verdict} in {run.seconds:.2f} s"
          + (" (cut short, so not comparable)" if run.cut_short else ""), flush=True)
    return run


def measure_ranks(arguments: argparse.Namespace, system: Path, ranks: int) -> list[Run]:
    workers = max(ranks - 1, 1)
    sizes = arguments.group_sizes or [workers if arguments.dense else 1]
    return [measure(arguments, system, ranks, size) for size in sorted({min(size, workers) for size in sizes})]


def strong_study(arguments: argparse.Namespace, system: Path) -> list[Run]:
    runs = [run for ranks in arguments.ranks for run in measure_ranks(arguments, system, ranks)]
    for run in runs:
        run.compare(runs[0], work=1)
    return runs


def weak_study(arguments: argparse.Namespace) -> list[Run]:
    runs: list[Run] = []
    for ranks in arguments.ranks:
        states = round(int(arguments.system) * max(ranks - 1, 1) ** (1 / WORK_EXPONENT))
        runs += measure_ranks(arguments, write_dense_system(arguments.output, states), ranks)
    for run in runs:
        run.compare(runs[0], work=(run.states / runs[0].states) ** WORK_EXPONENT)
    return runs


def run_study(arguments: argparse.Namespace) -> list[Run]:
    if arguments.study == "weak":
        return weak_study(arguments)
    if not arguments.dense:
        return strong_study(arguments, Path(arguments.system).absolute())
    return [run for states in numbers(arguments.system)
            for run in strong_study(arguments, write_dense_system(arguments.output, states))]


def write_outputs(arguments: argparse.Namespace, runs: list[Run]) -> None:
    table, plot = arguments.output / "scaling.csv", arguments.output / "scaling.svg"
    with table.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(runs[0].row()))
        writer.writeheader()
        writer.writerows(run.row() for run in runs)
    plot.write_text(draw(runs, f"conelyap, {arguments.study} study: {Path(arguments.system).name}"), encoding="utf-8")
    print(f"Wrote {table} and {plot}.")
    if arguments.study in ("strong", "map"):
        model = describe_model(runs) if arguments.study == "strong" else describe_feeding(runs)
        (arguments.output / "model.md").write_text(model)
        print(f"\n{model}", end="")


def main() -> int:
    arguments = parse_arguments(sys.argv[1:])
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
        write_outputs(arguments, run_study(arguments))
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"scaling.py: {error}", file=sys.stderr)
        return 3
    return 0


if __name__ == "__main__":
    sys.exit(main())
