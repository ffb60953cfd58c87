#!/usr/bin/env python3
"""Time many small calls of `cyclotomic_factors` from Python, beside PARI/GP's `polcyclofactors` in a loop of its own.

The package must be installed as a release build, as by `maturin develop --release`.
"""

from __future__ import annotations

import random
import subprocess
import time

import cyclosolve

COUNT = 5000


def polynomial(rng: random.Random) -> str:
    """Six terms ±x^e, of degree 24."""
    return " ".join(f"{rng.choice('+-')} x^{e}" for e in [24, *rng.sample(range(1, 24), 4), 0])


def main() -> None:
    rng = random.Random(1)
    texts = [polynomial(rng) for _ in range(COUNT)]
    start = time.perf_counter()
    for text in texts:
        cyclosolve.cyclotomic_factors(text)
    ours = (time.perf_counter() - start) / COUNT * 1e6
    loop = "t = getwalltime(); for(k = 1, #v, polcyclofactors(v[k])); print(getwalltime() - t)"
    script = f"v = [{', '.join(texts)}];\n{loop}\n"
    done = subprocess.run(["gp", "-qf", "-s", "1G"], input=script, capture_output=True, text=True, check=True)
    theirs = int(done.stdout) / COUNT * 1e3
    print(f"A call takes {ours:.0f} µs, and {theirs:.0f} µs in PARI/GP: {ours / theirs:.1f} times as long.")


if __name__ == "__main__":
    main()
