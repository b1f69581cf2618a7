"""Timed runs of programs, and the other solvers that the benchmark races."""
import math
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
TIMED_OUT = (124, 137, -9)
NUMBER = r"([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)"


@dataclass
class Run:
    status: int
    output: str
    seconds: float
    mebibytes: float  # the peak of the largest process

    def number_after(self, pattern: str) -> Optional[float]:
        matches = re.findall(pattern + r"\s*" + NUMBER, self.output)
        return float(matches[-1]) if matches else None


def physical_memory() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")


def confine() -> None:
    """One core, and no more memory than the machine can give without killing something else."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    resource.setrlimit(resource.RLIMIT_DATA, (physical_memory() * 3 // 4,) * 2)


def run(command: Sequence[object], limit: float, folder: Path, one_core: bool = True) -> Run:
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        started = time.perf_counter()
        process = subprocess.Popen(["timeout", "-k", "5", f"{limit:.2f}", *map(str, command)], cwd=folder,
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                                   env={**os.environ, **ONE_THREAD}, preexec_fn=confine if one_core else None)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(process.returncode, output.read(), seconds, usage.ru_maxrss / 1024)


@dataclass(frozen=True)
class Peer:
    name: str
    command: tuple[str, ...]  # FILE and LIMIT are filled in
    objective: str  # what comes before the optimum in its output
    sign: int = 1
    times_itself: bool = False


HIGHS = (sys.executable, str(Path(__file__).with_name("highs.py")), "FILE")
CLP_OBJECTIVE = r"(?:Optimal objective|back to primal - objective value is)"  # it may solve the dual instead
SDP_PEERS = (
    Peer("SDPA", ("sdpa", "-ds", "FILE", "-o", "sdpa.out", "-numThreads", "1"), r"objValPrimal ="),
    Peer("CSDP", ("csdp", "FILE"), r"Dual objective value:"),
    Peer("DSDP", ("dsdp5", "FILE"), r"DSDP Solution:", sign=-1),
)
LP_PEERS = (
    Peer("Clp", ("clp", "FILE", "-solve"), CLP_OBJECTIVE),
    Peer("Clp dual simplex", ("clp", "FILE", "-dualsimplex"), CLP_OBJECTIVE),
    Peer("HiGHS simplex", (*HIGHS, "highs-ds", "LIMIT"), r"objective:", times_itself=True),
    Peer("HiGHS interior", (*HIGHS, "highs-ipm", "LIMIT"), r"objective:", times_itself=True),
    Peer("GLPK", ("glpsol", "--freemps", "FILE", "--dual", "--nopresol"), r"obj ="),
)


@dataclass
class Finish:
    peer: str
    seconds: float
    fault: str = ""
    timed_out: bool = False

    def __str__(self) -> str:
        if self.timed_out:
            return f"{self.peer} over {self.seconds:.3g} s"
        return f"{self.peer} {self.fault or f'{self.seconds:.3g} s'}"


def agrees(value: Optional[float], optimum: Optional[float]) -> bool:
    """Without a known optimum any value does."""
    return value is not None and (optimum is None or math.isclose(value, optimum, rel_tol=1e-4, abs_tol=1e-6))


def run_peer(peer: Peer, path: Path, optimum: Optional[float], limit: float, reading_limit: float) -> Finish:
    if not shutil.which(peer.command[0]):
        return Finish(peer.name, math.inf, "is not installed")
    command = [{"FILE": path, "LIMIT": limit}.get(word, word) for word in peer.command]
    done = run(command, limit + reading_limit * peer.times_itself, path.parent)
    seconds = done.number_after("seconds:") if peer.times_itself else done.seconds
    value = done.number_after(peer.objective)
    if done.status in TIMED_OUT or (seconds or 0) >= limit:
        return Finish(peer.name, limit, timed_out=True)
    if value is None or seconds is None:
        return Finish(peer.name, math.inf, "failed")
    if not agrees(peer.sign * value, optimum):
        return Finish(peer.name, math.inf, f"answered {peer.sign * value:.6g} for {optimum:.6g}")
    return Finish(peer.name, seconds)


def race(peers: Sequence[Peer], path: Path, optimum: Optional[float], limit: float) -> list[Finish]:
    """Fastest first. A peer is stopped once it has taken twice as long as the best one before it."""
    finishes: list[Finish] = []
    for peer in peers:
        best = min((finish.seconds for finish in finishes), default=limit)
        finishes.append(run_peer(peer, path, optimum, min(limit, 2 * best + 1), limit))
        print(f"  {finishes[-1]}", file=sys.stderr)
    return sorted(finishes, key=lambda finish: (finish.seconds, finish.timed_out))
