"""What the coordinates of a problem are, in terms of its unknowns."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from .. import _native
from .._errors import InputError


class Coordinate(NamedTuple):
    """The unknown itself if `slope` is None, and otherwise exp(i·slope·name), with π in the exponent if `has_pi`."""

    name: str
    slope: Fraction | None = None
    has_pi: bool = False


def coordinates(problem: _native.Problem) -> list[Coordinate]:
    """With a parameter n in the exponents of x, a further one is called `x^n`."""
    half_turns = {"angle in radians": 1, "angle in units of pi": 1, "angle in degrees": 180}
    variables = set(problem.variables)
    own = [(name, role, scale) for name, role, scale in problem.roles if name in variables]
    if any(role == "positive integer" for _, role, _ in own):
        raise InputError("this cannot be done for angles π/n: the answer's `integers` has the solutions")
    return [
        Coordinate(name, Fraction(1, half_turns[role] * scale), role != "angle in radians")
        if role in half_turns
        else Coordinate(name)
        for name, role, scale in own
    ] + [Coordinate(name) for name in problem.variables[len(own) :]]
