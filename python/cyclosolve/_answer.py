"""Answers, and their parts."""

from __future__ import annotations

import base64
import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import _native
from ._coset import Coset, points_of
from ._errors import InputError, LimitError
from ._input import Lines
from ._numbers import Case, Congruence, Count, CountTerm, IntegerFamily, Integers, PowerEquation, Values
from ._output.coordinates import coordinates
from ._parts import Bound, FixedFactor, Group, MovingBinomial, Orders, Parametric, Piece, Symmetry, as_rows
from ._problem import Point, Problem

_SHOWN_LINES, _SHOWN_COLUMNS, _SHOWN_BYTES = 60, 200, 200_000
"""The bounds on what a prompt or a notebook displays by itself."""


class Answer:
    """All solutions of a problem in roots of unity: a sequence of cosets, each with its Galois conjugates.

    With linear conditions the sequence has only the cosets that meet them, each whole; `pieces` has the parts within.
    `point in answer` asks about a point, and `coset in answer` about an entry. Two answers are equal when they have
    the same variables, cosets and pieces, however the problems were typed and whichever method solved them.
    """

    def __init__(self, native: _native.Answer) -> None:
        self._native = native

    @classmethod
    def from_json(cls, text: str | bytes) -> Answer:
        """Reads what `to_json` or the command wrote. It is taken on trust: `verify` checks it."""
        return cls(_native.Answer.from_json(text.encode() if isinstance(text, str) else text))

    @cached_property
    def problem(self) -> Problem:
        """The problem as it was understood."""
        return Problem(self._native.problem)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the coordinates, in the order that lattices and points use."""
        return self.problem.variables

    @property
    def complete(self) -> bool:
        """False only for the `partial` answer of an exception, where solutions may be missing."""
        return self._native.complete

    @property
    def up_to_symmetry(self) -> bool:
        """Whether it holds one entry of each orbit of a group."""
        return self._native.up_to_symmetry

    @property
    def field(self) -> int:
        """The n for which each coset stands for its conjugates over Q(ζ_n)."""
        return self._native.field

    @cached_property
    def cosets(self) -> tuple[Coset, ...]:
        """The entries, the largest dimension first. Inequalities leave them as they are: see `pieces`."""
        return tuple(Coset(self.problem, native) for native in self._native.cosets())

    @cached_property
    def _entries(self) -> tuple[Coset, ...]:
        return tuple(Coset(self.problem, native) for native in self._native.cosets_in_region())

    @cached_property
    def group(self) -> Group | None:
        """The group whose images of `cosets` make the whole answer, or None if they are the whole answer."""
        if (group := self._native.group()) is None:
            return None
        order, lattice, generators, sizes = group
        maps = tuple(Symmetry(as_rows(matrix), tuple(shift)) for matrix, shift in generators)
        return Group(order, as_rows(lattice), maps, tuple(sizes))

    @cached_property
    def pieces(self) -> tuple[Piece, ...] | None:
        """The solutions in real angles, if conditions bound every angle. They are `solutions` in the JSON."""
        if (pieces := self._native.pieces()) is None:
            return None
        return tuple(
            Piece(tuple(point), as_rows(directions), tuple(Bound(tuple(a), b, sign) for a, b, sign in bounds), size)
            for point, directions, bounds, size in pieces
        )

    @cached_property
    def parametric(self) -> Parametric | None:
        """The solutions for all integers n at once, if the problem has one unknown, and one parameter n."""
        if (parts := self._native.parametric()) is None:
            return None
        name, always_zero, zero_at, fixed, moving = parts
        roots = tuple(FixedFactor(angle, modulus, tuple(residues)) for angle, modulus, residues in fixed)
        factors = tuple(tuple(MovingBinomial(*binomial) for binomial in factor) for factor in moving)
        return Parametric(name, always_zero, tuple(zero_at), roots, factors)

    @cached_property
    def cases(self) -> tuple[Case, ...] | None:
        """The solutions for all values of the parameters at once, if the problem has any in its exponents."""
        if (cases := self._native.cases()) is None:
            return None
        return tuple(
            Case(
                tuple(PowerEquation(as_rows(exponents), angle) for exponents, angle in equations),
                tuple(Congruence(tuple(form), modulus) for form, modulus in congruences),
                is_over_gcd,
            )
            for equations, congruences, is_over_gcd in cases
        )

    @cached_property
    def values(self) -> tuple[Values, ...] | None:
        """For each of `cosets`, the values of the rational unknowns for which all of it solves the equations."""
        return None if (parts := self._native.values()) is None else _as_values(parts)

    @cached_property
    def piece_values(self) -> tuple[Values, ...] | None:
        """The same for each of `pieces`."""
        return None if (parts := self._native.piece_values()) is None else _as_values(parts)

    @cached_property
    def integers(self) -> Integers | None:
        """The solutions, if the unknowns are positive integers n in angles π/n."""
        if (parts := self._native.integers()) is None:
            return None
        families = (IntegerFamily(tuple(f[0]), as_rows(f[1]), as_rows(f[2]), _as_values(f[3])) for f in parts[0])
        return Integers(tuple(families), as_rows(parts[1]), tuple(map(_as_values, parts[2])))

    def count(self) -> Count:
        """The number of solutions whose order divides N, as a formula in N."""
        terms, text, latex = self._native.count()
        return Count(tuple(CountTerm(*term) for term in terms), text, latex)

    def count_dividing(self, order: int) -> int:
        """That number at one order, which may be huge. No point is listed, and no formula is made."""
        return self._native.count_dividing(operator.index(order))

    def subject_to(self, conditions: object) -> Answer:
        """The answer with further inequalities and exclusions, or values such as `n = 7`, without a new search."""
        answer = Answer(self._native.subject_to(Lines(conditions, None).text()))
        answer.problem._warn(known=len(self.problem.warnings))
        return answer

    def expanded(self) -> Answer:
        """The whole answer, from one up to symmetry."""
        return Answer(self._native.expanded())

    def component_counts(self) -> tuple[int, ...]:
        """The number of maximal connected components of each dimension, from the isolated points up."""
        return tuple(self._native.component_counts())

    def components(self) -> Iterator[Coset]:
        """The maximal connected components, conjugates included, lazily."""
        return (Coset(self.problem, native) for native in self._native.components())

    def conjugates(self) -> Iterator[Coset]:
        """Each Galois conjugate of each entry by itself, lazily."""
        return (Coset(self.problem, native) for native in self._native.conjugates())

    def points(self, *, order_dividing: int | None = None, order_up_to: int | None = None) -> Iterator[Point]:
        """The solutions within a bound on their order, lazily. Finitely many need no bound."""
        return points_of(self._native.points, order_dividing, order_up_to)

    def orders(self) -> tuple[Orders, ...]:
        """The set of the orders of the solutions, as a union of ranges."""
        return tuple(Orders(least, greatest, tuple(missing)) for least, greatest, missing in self._native.orders())

    def to_json(self) -> str:
        """The text that `cyclosolve --json` prints."""
        return self.render("json")

    def render(self, format: str = "text") -> str:
        """The text that `cyclosolve --format` prints: text, json, latex, csv, sage, gp or svg."""
        return self._native.render(format)

    def to_sympy(self) -> list[list[Any]]:
        """For each conjugate of each entry, its equations in SymPy."""
        return [coset.to_sympy() for coset in self.conjugates()]

    def to_sage(self, ring: Any = None) -> list[Any]:
        """For each conjugate of each entry, its binomial ideal, in `ring` or over one cyclotomic field.

        Where that field would be large, each ideal is over its own.
        """
        from ._output.to_sage import shared_ring

        cosets = list(self.conjugates())
        if ring is None:
            ring = shared_ring(coordinates(self.problem._native), [a for coset in cosets for a in coset.angles])
        return [coset.to_sage(ring) for coset in cosets]

    def __iter__(self) -> Iterator[Coset]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: int) -> Coset:
        return self._entries[index]

    def __bool__(self) -> bool:
        """Whether it holds a solution, one that meets the conditions too."""
        return not self._native.is_empty()

    def __contains__(self, item: object) -> bool:
        if isinstance(item, Coset):
            return item in self._entries
        return self._native.contains(self.problem._turns(item))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Answer) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.variables, len(self.cosets), self.cosets[:8]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.to_json(),)

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        lines = str(self).split("\n")
        shown = [line if len(line) <= _SHOWN_COLUMNS else line[:_SHOWN_COLUMNS] + "…" for line in lines[:_SHOWN_LINES]]
        if shown != lines:
            shown.append(f"… This is cut short: print the answer to see all {len(lines)} lines.")
        return "\n".join(shown)

    def _if_small(self, format: str) -> str | None:
        try:
            text = self.render(format)
        except (InputError, LimitError):
            return None
        return text if len(text) <= _SHOWN_BYTES else None

    def _latex_(self) -> str:
        return self.render("math")

    def _repr_latex_(self) -> str | None:
        math = self._if_small("math")
        return math and f"$${math}$$"

    def _repr_svg_(self) -> str | None:
        return self._if_small("svg")

    def _repr_markdown_(self) -> str | None:
        """A notebook shows one form only. This one holds the picture too, and has its mathematics typeset."""
        math, picture = self._repr_latex_(), self._repr_svg_()
        if math is None or picture is None:
            return None
        source = "data:image/svg+xml;base64," + base64.b64encode(picture.encode()).decode()
        return f'{math}\n\n<img src="{source}" alt="The solutions, by their angles">'


def _as_values(parts: list[tuple[list[Fraction], list[list[int]]]]) -> tuple[Values, ...]:
    return tuple(Values(tuple(point), as_rows(directions)) for point, directions in parts)


def _restore(text: str) -> Answer:
    return Answer.from_json(text)
