#!/usr/bin/env python3
"""Bend the code in one place after another, and see each fault found.

    mutants.py [NAME...]                 each rule of the solver prunes too much, and a test must fail
    mutants.py certificates [NAME...]    the same mutants, of which no wrong answer may get an accepted certificate
    mutants.py checker [NAME...]         each check of the checker is left out or eased, and a test must fail

A copy of the crate is built once, with every bend behind a switch. Exit status 0 if every mutant is caught.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from bends import BENDS
from checker_bends import CHECKER_BENDS

ROOT = Path(__file__).resolve().parent.parent
SWITCH = """
pub(crate) fn mutant(name: &str) -> bool {
    static CHOSEN: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| std::env::var("MUTANT").unwrap());
    *CHOSEN == name
}
"""
# The tests that are most likely to fail come first.
STAGES = {
    "cyclosolve": [
        ["each_shortcut", "methods::"],
        ["--skip", "each_shortcut", "--skip", "each_pair", "--skip", "minimal_vanishing"],
        ["each_pair", "minimal_vanishing"],
    ],
    "cyclosolve-check": [["forgeries"], ["algebra", "samples"], ["no_false_claim"]],
}

Bend = tuple[str, str, str]


def place(source: str, marked: str) -> tuple[int, int]:
    """Where the marked expression stands. Line breaks and indentation do not matter."""
    before, expression, after = (
        r"\s*".join(map(re.escape, re.findall(r"\w+|\S", part))) for part in re.split("[«»]", marked)
    )
    found = list(re.finditer(rf"{before}\s*({expression})\s*{after}", source))
    if len(found) != 1:
        raise LookupError(f"{marked!r} stands {len(found)} times in the source")
    return found[0].span(1)


def bent(source: str, bends: list[Bend]) -> str:
    """The source with each marked expression behind a switch. One may lie inside another."""
    edits = []
    for name, marked, replacement in bends:
        start, end = place(source, marked)
        edits += [(start, start - end, f'(if crate::mutant("{name}") {{ {replacement} }} else {{ '), (end, 0, " })")]
    for at, _, text in sorted(edits, reverse=True):
        source = source[:at] + text + source[at:]
    return source


def bent_checker(path: Path) -> str:
    """A file of the checker with its own bends, and a switch that leaves out each `require`, named by its line."""
    bends = [(f"{path.stem}-{k}", *bend) for k, bend in enumerate(CHECKER_BENDS.get(path.name, []), 1)]
    lines = enumerate(bent(path.read_text(), bends).split("\n"), 1)
    call = re.compile(r"(?<!fn )\brequire\(")
    return "\n".join(call.sub(f'require(crate::mutant("{path.stem}:{k}") || ', line) for k, line in lines)


def build(copy: Path, crate: str) -> tuple[str, list[str]]:
    """The test program with all switches in it, and their names."""
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("target", ".*"))
    sources = copy / "crates" / crate / "src"
    if crate == "cyclosolve":
        texts = {sources / name: bent((sources / name).read_text(), bends) for name, bends in BENDS.items()}
    else:
        texts = {path: bent_checker(path) for path in sorted(sources.glob("*.rs"))}
    for path, text in texts.items():
        path.write_text(text)
    library = sources / "lib.rs"
    library.write_text("#![allow(unused_parens)]\n" + library.read_text() + SWITCH)
    # In the usual folder, cargo would later take the bent tests for the real ones.
    command = ["cargo", "test", "-p", crate, "--lib", "--no-run", "--target-dir", str(ROOT / "target/mutants")]
    built = subprocess.run(
        [*command, "--message-format=json-render-diagnostics"], cwd=copy, stdout=subprocess.PIPE, check=True
    )
    program = next(m["executable"] for m in map(json.loads, built.stdout.splitlines()) if m.get("executable"))
    names = re.findall(r'crate::mutant\("(.*?)"\)', "".join(texts.values()))
    return str(shutil.copy(program, str(copy / "tests"))), names


def first_failure(program: str, crate: str, mutant: str) -> tuple[bool, str]:
    """Whether a test of the crate fails, and which is the first."""
    environment, folder = {**os.environ, "MUTANT": mutant}, ROOT / "crates" / crate
    for stage in STAGES[crate]:
        with subprocess.Popen(
            [program, *stage], env=environment, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as run:
            for line in run.stdout or []:
                if line.endswith("... FAILED\n"):
                    run.kill()
                    return True, f"caught by {line.split()[1]}"
        if run.returncode:
            return True, f"caught by a crash with status {run.returncode}"
    return False, "SURVIVED"


def wrong_answers(program: str, _: str, mutant: str) -> tuple[bool, str]:
    """Whether the mutant's wrong answers all go without an accepted certificate, and how."""
    environment = {**os.environ, "MUTANT": mutant, "ANSWERS": f"{program}.answers"}
    command = [program, "--ignored", "--nocapture", "no_wrong_answer_of_a_mutant"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if not (counts := re.search(r"wrong answers: (\d+) (\d+)", done.stdout)):
        # A mutant may break what the writer of certificates relies on. Its crash leaves none.
        is_crash = bool(mutant) and "ACCEPTED" not in done.stderr
        return is_crash, "a wrong answer, and a crash before its certificate" if is_crash else done.stderr[-1000:]
    if counts.groups() == ("0", "0"):
        return True, "no wrong cosets in a search that certifies"
    return True, f"wrong answers: {counts[1]} refused by the checker, {counts[2]} without a certificate"


def main(arguments: list[str]) -> int:
    mode = arguments[0] if arguments[:1] in (["certificates"], ["checker"]) else ""
    chosen, crate = arguments[bool(mode) :], "cyclosolve-check" if mode == "checker" else "cyclosolve"
    judge: Callable[[str, str, str], tuple[bool, str]] = wrong_answers if mode == "certificates" else first_failure
    with tempfile.TemporaryDirectory() as folder:
        program, known = build(Path(folder) / "copy", crate)
        if unknown := set(chosen) - set(known):
            sys.exit(f"there is no mutant {', '.join(sorted(unknown))}")
        is_caught, report = judge(program, crate, "")
        if is_caught != (mode == "certificates"):
            sys.exit(f"without any mutant: {report}")
        survivors = 0
        for name in chosen or known:
            is_caught, report = judge(program, crate, name)
            survivors += not is_caught
            print(f"{name:>4} {report}", flush=True)
    print(f"{len(chosen or known) - survivors} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
