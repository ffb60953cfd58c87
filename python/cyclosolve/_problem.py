"""Problems, and the points of their unknowns."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import InputError, warn
from ._fraction import fraction
from ._input import Lines, several
from ._input.terms import exact, number_text

Variables = object
"""Text such as "x y", one unknown of SymPy or Sage, or several of either."""


class Problem:
    """Equations and conditions, as they were understood. It prints in the plain syntax.

    `equations` is text, a SymPy or Sage object, a dictionary from exponents to coefficients, or a list of these.
    `variables` names the unknowns and fixes their order. A dictionary's are x, y, z, or x1, x2, … unless named.

    >>> Problem({(1, 0): 1, (0, 1): 1, (0, 0): -1}, variables="u v").variables
    ('u', 'v')
    """

    __slots__ = ("_native",)
    _native: _native.Problem

    def __init__(self, equations: object, variables: Variables = None) -> None:
        if isinstance(equations, Problem):
            equations = equations._native if variables is None else str(equations)
        if isinstance(equations, _native.Problem):
            self._native = equations
        else:
            self._native = Lines(equations, variables).read()
            self._warn()

    def _warn(self, known: int = 0) -> Problem:
        for message in self.warnings[known:]:
            warn(message)
        return self

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Problem:
        """Reads a file as the command does, in any common encoding."""
        return cls(_native.Problem.from_file(path))._warn()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the coordinates, in the order that lattices and points use."""
        return tuple(self._native.variables)

    @property
    def roles(self) -> dict[str, str]:
        """What each name was read as, in the words of the JSON key `roles`."""
        return {name: role for name, role, _ in self._native.roles}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the text may mean another problem. Each was also issued as an `InputWarning`."""
        return tuple(self._native.warnings)

    def _turns(self, point: Any) -> list[Fraction]:
        """The turns of the coordinates, from text (`x=1/6, y=5/6` or `a=pi/5`) or from the value of each unknown:
        by name, in order, or alone."""
        if isinstance(point, str):
            return self._native.point(point)
        if isinstance(point, Mapping):
            named = {str(name): angle for name, angle in point.items()}
            if set(named) != set(self.variables):
                raise InputError(f"the point has {sorted(named)}, and the problem {list(self.variables)}")
            point = [named[name] for name in self.variables]
        values, roles = several(point), self._coordinates()
        if len(values) != len(roles):
            raise InputError(f"the point has {len(values)} angles, not {len(roles)}")
        is_ours = isinstance(point, Point)
        return [_turn(value, role == "root of unity" and not is_ours) / s for value, (role, s) in zip(values, roles)]

    def _coordinates(self) -> list[tuple[str, int]]:
        """The role and the scale of each variable. A power such as `x^n` has no role of its own."""
        known = {name: (role, scale) for name, role, scale in self._native.roles}
        return [known.get(name, ("", 1)) for name in self.variables]

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"Problem({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Problem) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (str(self),)


def _restore(text: str) -> Problem:
    """Any warning was given when the problem was first read."""
    return Problem(_native.Problem(text, "input"))


def _turn(value: Any, is_root: bool) -> Fraction:
    """A fraction is in turns. A root of unity may also be given as a number, and an integer is read as in text."""
    if is_root and not isinstance(value, (str, float, complex)):
        if not isinstance(value, numbers.Rational):
            return _native.Problem("x - 1", "point").point(Lines(value, None).text())[0]
        if exact(value).denominator == 1 and value not in (0, 1):
            return _native.Problem("x - 1", "point").point(number_text(value))[0]
    return exact(value)


class Point(tuple[Fraction, ...]):
    """A solution, as the tuple of its angles in turns: 1/6 stands for exp(2πi/6). It prints as mathematics."""

    over_pi: tuple[Fraction, ...]
    """Each angle divided by π. For a problem typed in angles, these are those angles."""
    _text: str
    _latex: str

    @classmethod
    def _of(cls, parts: tuple[list[Fraction], str, str]) -> Point:
        point = cls(fraction(angle.numerator, 2 * angle.denominator) for angle in parts[0])
        point.over_pi, point._text, point._latex = tuple(parts[0]), parts[1], parts[2]
        return point

    @property
    def order(self) -> int:
        """The least n for which n times every angle is a whole number of turns."""
        return math.lcm(*(angle.denominator for angle in self))

    def to_sympy(self) -> tuple[Any, ...]:
        """SymPy's roots of unity with these angles: exp(iθ) for an angle θ."""
        from ._output.to_sympy import root_of_unity

        return tuple(map(root_of_unity, self))

    def to_sage(self) -> tuple[Any, ...]:
        """The roots of unity with these angles, as elements of the least cyclotomic field that has them all."""
        from ._output.to_sage import roots_of_unity

        return roots_of_unity(self)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"({self._text})"

    def _latex_(self) -> str:
        return self._latex

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"
