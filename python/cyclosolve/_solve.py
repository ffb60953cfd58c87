"""Solving, and the questions."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any, Union

from . import _native
from ._answer import Answer
from ._cluster import DaskCluster
from ._coset import points_of
from ._errors import InputError
from ._problem import Point, Problem, Variables
from ._progress import Progress, Reporter

Shown = Union[bool, Callable[[Progress], object], None]


def _in_bytes(size: str) -> int:
    """As for the command, a bare number is megabytes."""
    if (count := _native.size_in_bytes(size + "M" * size[-1:].isdigit())) is None:
        raise InputError(f"memory_limit must be a number of bytes, or a size such as '500M', and not {size!r}")
    return count


@contextmanager
def _solver(
    method: str = "descent",
    up_to_symmetry: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    region_only: bool = False,
    *,
    threads: int | None,
    time_limit: float | None,
    memory_limit: int | str | None,
    progress: Shown,
) -> Iterator[_native.Solver]:
    memory = _in_bytes(memory_limit) if isinstance(memory_limit, str) else memory_limit
    for name, value, most in (("threads", threads, 1024), ("memory_limit", memory, 2**64 - 1)):
        if value is not None and not 1 <= value <= most:
            raise InputError(f"{name} must be from 1 to {most}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError("time_limit must be a number of seconds")
    memory = None if memory is None else int(memory)
    parts, files = (up_to_symmetry, region_only), (checkpoint, certificate)
    with closing(Reporter(progress)) as reporter:
        try:
            yield _native.Solver(method, threads or 0, parts, time_limit, memory, files, reporter)
        except BaseException as error:
            if isinstance(partial := vars(error).get("partial"), _native.Answer):
                vars(error)["partial"] = Answer(partial)
            raise


def solve(
    equations: object,
    variables: Variables = None,
    *,
    method: str = "descent",
    up_to_symmetry: bool = False,
    region_only: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    progress: Shown = None,
    client: Any = None,
) -> Answer:
    """Finds all solutions in roots of unity. An answer that is returned is complete.

    Args:
        equations: Text, SymPy or Sage objects, a dictionary from exponents to coefficients, a list of these,
            or a `Problem`.
        variables: The unknowns, in the order that the answer is to use.
        method: "descent", or "leroux" for the published algorithm, a slow second opinion.
        up_to_symmetry: Give one coset of each orbit of the problem's symmetries, and the group.
        region_only: Leave out what misses a bounded region. The `pieces` are the same, and the cosets only some.
        threads: By default, one for each core.
        time_limit: Seconds, after which `LimitError` is raised.
        memory_limit: Bytes, or a size such as "2G", that the whole Python process may hold before `LimitError`.
        checkpoint: A file in which the search is saved every few seconds, and from which it resumes.
        certificate: A file for a proof that the answer is complete, which `verify` and `cyclosolve-check` check.
        progress: Whether to show progress on standard error (by default, on a terminal and in a notebook),
            or a function to be called with a `Progress` ten times a second.
        client: A `distributed.Client` whose workers are to do the search. They need this package too.

    A `LimitError` or a `KeyboardInterrupt` during the search has what was found as its attribute `partial`.

    >>> list(solve("x + y - 1").points())
    [(x = zeta(6), y = zeta(6)^5), (x = zeta(6)^5, y = zeta(6))]
    """
    problem = Problem(equations, variables)._native
    limits: dict[str, Any] = {"threads": threads, "time_limit": time_limit, "memory_limit": memory_limit}
    with _solver(method, up_to_symmetry, checkpoint, certificate, region_only, progress=progress, **limits) as solver:
        if client is None:
            return Answer(solver.solve(problem, None))
        with closing(DaskCluster(client)) as cluster:
            return Answer(solver.solve(problem, cluster))


def any_solution(
    equations: object,
    variables: Variables = None,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Shown = None,
) -> Point | None:
    """One solution that meets all conditions, or None if there is none. The search stops at the first.

    >>> any_solution("x + y - 3") is None
    True
    """
    with _solver(threads=threads, time_limit=time_limit, memory_limit=memory_limit, progress=progress) as solver:
        found = solver.any_solution(Problem(equations, variables)._native)
    return None if found is None else Point._of(found)


def points(
    equations: object,
    variables: Variables = None,
    *,
    order_dividing: int | None = None,
    order_up_to: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Shown = None,
) -> Iterator[Point]:
    """As `Answer.points`, without the whole answer where the bound on the order makes less enough.

    >>> sum(1 for _ in points("a + b + c + d = 0", order_dividing=4))
    36
    """
    problem = Problem(equations, variables)._native
    with _solver(threads=threads, time_limit=time_limit, memory_limit=memory_limit, progress=progress) as solver:
        return points_of(lambda *bounds: solver.points(problem, *bounds), order_dividing, order_up_to)


@dataclass(frozen=True, repr=False)
class Factor:
    """Φ_order(x^power) to the `multiplicity`. The power is 1 unless it is too hard to factor or has too many divisors.

    Over a cyclotomic field `modulus` may exceed 1. The factor then has only the roots with x^power = exp(2πi·k/order)
    for the k that are `residue` modulo it.
    """

    order: int
    power: int
    multiplicity: int
    residue: int
    modulus: int
    _text: str = field(compare=False)

    def __repr__(self) -> str:
        return self._text


def cyclotomic_factors(
    polynomial: object,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Shown = None,
) -> list[Factor]:
    """The cyclotomic factors of a polynomial in one unknown, at any degree. Its `Answer` may be given in its place.

    >>> [(f.order, f.multiplicity) for f in cyclotomic_factors("(x^2 - 1)*(x + 1)*(x - 2)")]
    [(1, 1), (2, 2)]
    """
    with _solver(threads=threads, time_limit=time_limit, memory_limit=memory_limit, progress=progress) as solver:
        known = isinstance(polynomial, Answer) and polynomial._native
        return [Factor(*parts) for parts in solver.factors(known or solver.solve(Problem(polynomial)._native, None))]


def vanishes_at(equations: object, point: object, variables: Variables = None) -> bool:
    """Whether a point is a solution, exactly, without a search.

    The point is text (`x=1/6, y=5/6` or `a=pi/5`), or its angles in turns, in order or by name. A root of unity may
    also be given as a number: 1, -1, or one of SymPy or Sage.

    >>> vanishes_at("x + y - 1", "x=1/6, y=5/6")
    True
    """
    problem = Problem(equations, variables)
    return problem._native.is_solved_at(problem._turns(point))


def vanishes_at_order(polynomial: object, order: int) -> bool:
    """Whether all roots of unity of this order are solutions, in one unknown. The order is not factored.

    >>> vanishes_at_order("x^(10^100) + 1", 2 * 10**100)
    True
    """
    return Problem(polynomial)._native.is_solved_at_order(operator.index(order))


def verify(
    answer: Answer | str | bytes,
    equations: object = None,
    *,
    order_up_to: int | None = None,
    certificate: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Shown = None,
) -> str:
    """Checks an answer, or its JSON text, against `equations` or else against the problem that it records.

    It proves that every entry is a solution, and searches the points up to an order for one that is missing.
    With the `certificate` that `solve` wrote, it proves that none is missing. Returns a report that says what was
    proved and what was searched, or raises `VerificationError`.
    """
    text = answer.to_json() if isinstance(answer, Answer) else answer
    problem = None if equations is None else Problem(equations)._native
    with _solver(threads=threads, time_limit=time_limit, memory_limit=memory_limit, progress=progress) as solver:
        return solver.verify(text.encode() if isinstance(text, str) else text, problem, order_up_to, certificate)
