"""The rules of docs/mathematics.md, the functions that cite them, their switches and their mutants stay together."""

import re
from pathlib import Path

from bends import BENDS
from checker_bends import CHECKER_BENDS
from mutants import bent_checker, place

ROOT = Path(__file__).parents[1]
SOURCES = ROOT / "crates/cyclosolve/src"
PAGE = (ROOT / "docs/mathematics.md").read_text()
CITATION = re.compile(
    r"^( *)/// Rules? ([\d, and]+)[:.].*\n(?: *(?:///|#\[).*\n)* *(?:pub\S* )?fn (\w+)[\s\S]*?\n\1\}\n", re.M
)


def table():
    """For each rule: its name, its switch, its functions and its mutants."""
    rows = re.findall(r"^\| (\d+) \| (.*?) \| (.*?) ?\| (`.*) \| (.*?) \|$", PAGE, re.M)
    return {
        int(number): (name, switch.strip("`"), set(re.findall("`(.*?)`", functions)), mutants.split(", "))
        for number, name, switch, functions, mutants in rows
    }


def citations(path):
    """Each rule that a function of the file cites, with the function and where it stands."""
    for found in CITATION.finditer(path.read_text()):
        for number in re.findall(r"\d+", found[2]):
            yield int(number), f"{path.stem}::{found[3]}", range(*found.span())


def test_the_table_has_the_rules_that_the_page_proves():
    stated = [(int(number), name) for number, name in re.findall(r"^\*\*Rule (\d+) \((.*?)\)\.\*\*", PAGE, re.M)]
    assert stated == [(number, row[0]) for number, row in table().items()]
    assert list(table()) == list(range(1, len(stated) + 1)) and len(stated) > 40
    assert all(int(number) in table() for number in re.findall(r"Rules? (\d+)", PAGE))


def test_the_table_has_the_functions_that_cite_each_rule():
    cited = {number: set() for number in table()}
    for path in SOURCES.rglob("*.rs"):
        assert len(CITATION.findall(path.read_text())) == len(re.findall(r"/// Rules? \d", path.read_text())), path
        for number, function, _ in citations(path):
            cited[number].add(function)
    assert cited == {number: row[2] for number, row in table().items()}


def test_the_table_has_the_switches_and_each_is_read():
    switches = re.findall(r"^    (\w+) = (\d+),$", (SOURCES / "descent/switches.rs").read_text(), re.M)
    assert switches == [(row[1], str(number)) for number, row in table().items() if row[1]]
    code = "".join(path.read_text() for path in (SOURCES / "descent").rglob("*.rs") if path.stem != "tests")
    assert [name for name, _ in switches if not re.search(rf"Shortcut::{name}\b", code)] == []


def test_each_rule_has_a_mutant_in_one_of_its_functions():
    mutants = {number: [] for number in table()}
    for file, bends in BENDS.items():
        for name, marked, _ in bends:
            start, _ = place((SOURCES / file).read_text(), marked)
            rule = int(name[:-1])
            assert any(number == rule and start in span for number, _, span in citations(SOURCES / file)), name
            mutants[rule].append(name)
    assert {number: sorted(names) for number, names in mutants.items()} == {n: row[3] for n, row in table().items()}


def test_each_bend_of_the_checker_has_its_place():
    for file, bends in CHECKER_BENDS.items():
        assert bent_checker(ROOT / "crates/cyclosolve-check/src" / file).count("crate::mutant") >= len(bends)
