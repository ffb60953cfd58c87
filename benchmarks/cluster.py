"""Two Dask workers against one, and an estimate for many, from the measured times of the tasks.

    pip install '.[dask]' && python benchmarks/cluster.py

The input is a seeded reciprocal polynomial in four unknowns, lengthened until one worker needs 20 s.
"""

from __future__ import annotations

import argparse
import heapq
import itertools
import random
import statistics
import time

import cyclosolve
from cyclosolve import _native
from distributed import Client, LocalCluster

# Taken to pass between a task's end and the start of one that its remainder makes.
LATENCY = 0.02


def reciprocal(pairs: int) -> cyclosolve.Problem:
    """A sum of `pairs` cosines with random signs."""
    rng = random.Random(1)
    exponents = [e for e in itertools.product(range(-2, 3), repeat=4) if e > (0, 0, 0, 0)]
    rng.shuffle(exponents)
    signs = {e: rng.choice([-1, 1]) for e in exponents[:pairs]}
    return cyclosolve.Problem({**signs, **{tuple(-k for k in e): sign for e, sign in signs.items()}})


def on_workers(problem: cyclosolve.Problem, count: int) -> tuple[float, str]:
    """The seconds that `count` worker processes of one thread take, and their answer."""
    cluster = LocalCluster(n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        client.run(cyclosolve.solve, "x - 1")
        started = time.perf_counter()
        answer = cyclosolve.solve(problem, client=client, threads=1, progress=False)
        return time.perf_counter() - started, answer.to_json()


class Simulation:
    """A cluster that runs each task here, times it, and lets it end when it would on one of many workers.

    The client's own time is on the same clock, since no number of workers shortens it.
    """

    def __init__(self, workers: int) -> None:
        self.durations: list[float] = []
        self._worker = _native.Worker()
        self._free_at = [0.0] * workers
        self._ends: list[tuple[float, int, bytes]] = []
        self._offset = -time.perf_counter()

    def now(self) -> float:
        return time.perf_counter() + self._offset

    def capacity(self) -> int:
        return 2 * len(self._free_at)

    def submit(self, number: int, task: bytes) -> None:
        started = self.now()
        reply = self._worker.run(task)
        self.durations.append(self.now() - started)
        self._offset -= self.durations[-1]
        end = max(started + LATENCY, heapq.heappop(self._free_at)) + self.durations[-1]
        heapq.heappush(self._free_at, end)
        heapq.heappush(self._ends, (end, number, reply))

    def collect(self, patience: float) -> list[tuple[int, bytes]]:
        end, number, reply = heapq.heappop(self._ends)
        self._offset += max(end - self.now(), 0)
        return [(number, reply)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=20, help="the least time for one worker (20)")
    parser.add_argument("--pairs", type=int, default=20, help="the number of cosines to start from (20)")
    parser.add_argument("--workers", type=int, default=100, help="the number of workers to estimate for (100)")
    arguments = parser.parse_args()

    for pairs in itertools.count(arguments.pairs, 2):
        problem = reciprocal(pairs)
        one, expected = on_workers(problem, 1)
        if one >= arguments.seconds:
            break
    two, answer = on_workers(problem, 2)
    simulation = Simulation(arguments.workers)
    solver = _native.Solver("descent", 1, (False, False), None, None, (None, None), lambda *_: None)
    simulated = solver.solve(problem._native, simulation).render("json")
    many, durations = simulation.now(), simulation.durations
    if not expected == answer == simulated:
        raise SystemExit("the answers differ")

    print(f"{2 * pairs} terms in 4 unknowns")
    print(f"one worker: {one:.1f} s; two workers: {two:.1f} s; {one / two:.2f} times faster")
    print(f"{len(durations)} tasks for {arguments.workers} workers: {sum(durations):.1f} s in all, ", end="")
    print(f"median {statistics.median(durations):.3f} s, longest {max(durations):.3f} s")
    print(f"estimate for {arguments.workers} workers: {many:.2f} s, {one / many:.0f} times faster than one")


if __name__ == "__main__":
    main()
