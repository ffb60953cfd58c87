"""What answers hand out about rational unknowns, parameters, angles π/n, and counts."""

from __future__ import annotations

import operator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ._errors import InputError
from ._parts import Rows


class Values(NamedTuple):
    """Values of the rational unknowns: `point` plus any rational combination of the `directions`."""

    point: tuple[Fraction, ...]
    directions: Rows


class PowerEquation(NamedTuple):
    """The product of the unknowns, each raised to its form in `exponents`, is exp(2πi·angle)."""

    exponents: Rows
    angle: Fraction


class Congruence(NamedTuple):
    """The modulus divides the value of the form."""

    form: tuple[int, ...]
    modulus: int


class Case(NamedTuple):
    """The solutions of the equations and their conjugates, for the parameters that meet the congruences.

    A form is a coefficient for each parameter, and then a constant. With `is_over_gcd`, each modulus is to be
    multiplied by the gcd of the exponents of the one unknown.
    """

    equations: tuple[PowerEquation, ...]
    congruences: tuple[Congruence, ...]
    is_over_gcd: bool


class IntegerFamily(NamedTuple):
    """The integers `point + Σ t_i·directions[i]`, for the positive integers t with Σ c_i/t_i = 0 for each equation."""

    point: tuple[int, ...]
    directions: Rows
    equations: Rows
    values: tuple[Values, ...]


class Integers(NamedTuple):
    """The n that solve a problem in angles π/n. Its conditions and exclusions apply to the members of families too.

    With rational unknowns, `values` has all their values for each point, as a family has its own.
    """

    families: tuple[IntegerFamily, ...]
    points: Rows
    values: tuple[tuple[Values, ...], ...]


class CountTerm(NamedTuple):
    """`coefficient * N**power` if N is `residue` modulo `modulus`, and otherwise 0."""

    coefficient: Fraction
    power: int
    modulus: int
    residue: int


@dataclass(frozen=True, repr=False)
class Count:
    """The number of solutions whose order divides N. Call it with N. In print, δ_m(k) is 1 if m divides k, else 0."""

    terms: tuple[CountTerm, ...]
    _text: str = field(compare=False)
    _latex: str = field(compare=False)

    def __call__(self, order: int) -> int:
        if (n := operator.index(order)) < 1:
            raise InputError("an order is at least 1")
        return int(sum(t.coefficient * n**t.power for t in self.terms if n % t.modulus == t.residue))

    def __repr__(self) -> str:
        return self._text

    def _latex_(self) -> str:
        return self._latex

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"
