#!/usr/bin/env python3
"""Time cyclosolve beside the paper's method and PARI/GP, on inputs that are made here. It prints a Markdown table.

Arguments choose the rows whose names contain one of them; without any, all rows run. The command is built first.
"""

from __future__ import annotations

import contextlib
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import inputs

ROOT = Path(__file__).resolve().parent.parent
COMMAND = ROOT / "target/release/cyclosolve"
LIMIT = 60
PEER_LIMIT = 10


@dataclass(frozen=True)
class Row:
    name: str
    text: str
    symmetric: bool = False
    pari: bool = False


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: int
    status: int


def rows() -> Iterator[Row]:
    def example(name: str) -> str:
        return (ROOT / f"examples/{name}.txt").read_text()

    yield Row("curve with 48 points: 7 terms, 2 unknowns", example("curve-48"))
    yield Row("quadric: 13 terms, 4 unknowns", example("quadric"))
    yield Row("concurrent diagonals: 12 terms, 5 unknowns", inputs.concurrent_diagonals())
    yield Row("pentagons: 32 terms, 4 unknowns", example("pentagons"))
    yield Row("tetrahedra: 105 terms, 6 unknowns, up to symmetry", example("tetrahedra"), symmetric=True)
    yield Row("12 terms, degree 10^5", inputs.planted(10**5), pari=True)
    for degree in (1_000, 3_000, 10_000):
        yield Row(f"dense, degree {degree:,}", inputs.dense(degree), pari=True)
    yield Row("1 + x + ... + x^5039", " + ".join(f"x^{e}" for e in range(5039, -1, -1)), pari=True)
    yield Row("the product of Φ_1 to Φ_79, multiplied out", inputs.cyclotomic_product(79), pari=True)
    for terms in (8, 100, 1_000, 10_000, 100_000):
        yield Row(f"{terms:,} terms, degree 10^100", inputs.lacunary(terms, 100))
    for power in (4, 5, 6):
        yield Row(f"8 terms, exponents of 10^{power} digits", inputs.lacunary(8, 10**power))
    for power in (4, 5):
        yield Row(f"12 terms, coefficients of 10^{power} digits", inputs.heavy(10**power))
    for sides in ((10, 10), (20, 20), (30, 30), (4, 4, 4), (5, 5, 5), (6, 6, 6)):
        yield Row(f"random signs on a grid, {' by '.join(map(str, sides))}", inputs.grid(*sides))
    for unknowns in (3, 4, 5, 6):
        yield Row(f"20 scattered terms, {unknowns} unknowns", inputs.scattered(20, unknowns))
    yield Row("two equations of 16 scattered terms, 4 unknowns each, linked by I", inputs.linked(16, 4))
    for unknowns in (5, 11, 16, 18):
        yield Row(f"1 + x1 + ... + x{unknowns}, up to symmetry", inputs.linear(unknowns), symmetric=True)
    yield Row("Hadamard matrices: 15 equations, 25 unknowns, up to symmetry", example("hadamard-6"), symmetric=True)
    for size in (11, 12):
        yield Row(f"circulant Hadamard matrices of size {size}, up to symmetry", inputs.circulant(size), symmetric=True)


def once(arguments: list[str], limit: int) -> Run:
    """The wall time of the whole process."""
    start, ended, kilobytes = time.perf_counter(), threading.Event(), [0]
    process = subprocess.Popen([COMMAND, "--json", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def watch() -> None:
        # The peak that wait4 reports would include this script's own memory.
        while not ended.wait(0.02):
            with contextlib.suppress(OSError):
                kilobytes.extend(
                    map(int, re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()))
                )
            if time.perf_counter() - start > limit:
                process.kill()

    threading.Thread(target=watch).start()
    status = process.wait()
    seconds = time.perf_counter() - start
    ended.set()
    return Run(seconds, max(kilobytes) // 1024, status)


def best(arguments: list[str], limit: int) -> Run:
    """The fastest of as many runs as start within a second, at most 20."""
    runs = [once(arguments, limit)]
    while len(runs) < 20 and sum(run.seconds for run in runs) < 1:
        runs.append(once(arguments, limit))
    return min(runs, key=lambda run: run.seconds)


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def cell(run: Run, limit: int) -> str:
    if run.status == 0:
        return shown(run.seconds)
    return f"over {limit} s" if run.seconds >= limit else "refuses"


def pari(text: str, ours: float) -> str:
    """The time of the call alone, without starting PARI/GP or reading the polynomial."""
    if shutil.which("gp") is None:
        return "not installed"
    script = f"f = {text};\nt = getwalltime(); polcyclofactors(f); print(getwalltime() - t)\n"
    try:
        done = subprocess.run(
            ["gp", "-qf", "-s", "2G"], input=script, capture_output=True, text=True, timeout=LIMIT, check=True
        )
    except subprocess.TimeoutExpired:
        return f"over {LIMIT} s"
    seconds = int(done.stdout) / 1000
    return f"{shown(seconds)} ({seconds / ours:,.1f} times ours)"


def main(chosen: list[str]) -> None:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    print("| problem | one thread | all threads | peak memory | `--method leroux` | PARI/GP |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.txt"
        for row in rows():
            if chosen and not any(word in row.name for word in chosen):
                continue
            path.write_text(row.text)
            arguments = ["-f", str(path), *(["--up-to-symmetry"] if row.symmetric else [])]
            alone, together = best([*arguments, "--threads", "1"], LIMIT), best(arguments, LIMIT)
            cells = [
                row.name,
                cell(alone, LIMIT),
                cell(together, LIMIT),
                f"{together.megabytes} MB" if together.seconds > 0.2 else "",
            ]
            cells.append(cell(best([*arguments, "--method", "leroux"], PEER_LIMIT), PEER_LIMIT))
            cells.append(pari(row.text, alone.seconds) if row.pari else "")
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
