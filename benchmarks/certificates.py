#!/usr/bin/env python3
"""Time writing and checking certificates beside a plain search, on one thread. It prints a Markdown table.

    certificates.py [--plain COMMAND] FILE...

A first line `# flags: …` in a file gives its flags. The plain search is that of COMMAND, such as an earlier release.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from run import COMMAND, ROOT, shown


def timed(command: list[str | Path], output: Path) -> tuple[float, int]:
    """The seconds and the peak megabytes of a command that must succeed."""
    start = time.perf_counter()
    with output.open("w") as file:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=file).pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss // 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plain", type=Path, default=COMMAND)
    parser.add_argument("files", type=Path, nargs="+")
    arguments, ratios = parser.parse_args(), []
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    print("| problem | plain search | with certificate | size | check | its memory |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        answer, proof, report = (Path(folder) / name for name in ("answer", "proof", "report"))
        for path in arguments.files:
            flags = path.read_text().split("\n")[0].partition("# flags:")[2].split()
            search: list[str | Path] = ["--json", "--threads", "1", *flags, "-f", path]
            plain, _ = timed([arguments.plain, *search], answer)
            write, _ = timed([COMMAND, "--certificate", proof, *search], answer)
            check, memory = timed([COMMAND.with_name("cyclosolve-check"), answer, proof], report)
            ratios.append((write / plain, check / plain))
            cells = [shown(plain), shown(write), f"{proof.stat().st_size / 1e6:.3g} MB", shown(check), f"{memory} MB"]
            print(f"| {path.stem} | {' | '.join(cells)} |", flush=True)
    writing, checking = map(geometric_mean, zip(*ratios))
    print(f"\nIn the geometric mean, writing takes {writing:.1f} times the plain search, and checking {checking:.1f}.")


if __name__ == "__main__":
    main()
