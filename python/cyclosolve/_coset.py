"""Torsion cosets."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native
from ._output.coordinates import coordinates
from ._parts import Rows, as_rows
from ._problem import Point, Problem


def points_of(
    source: Callable[[int | None, int | None], _native.Stream], dividing: int | None, up_to: int | None
) -> Iterator[Point]:
    if dividing is not None and up_to is not None:
        raise TypeError("give order_dividing or order_up_to, not both")
    bounds = (None if bound is None else operator.index(bound) for bound in (dividing, up_to))
    return map(Point._of, source(*bounds))


class Parametrisation(NamedTuple):
    """The angles `point + Σ t_i·directions[i] + Σ (k/order)·vector`, in turns.

    Each t_i runs modulo 1, and there is a k modulo `order` for each pair (order, vector) of `torsion`, which is
    empty for a connected coset.
    """

    point: tuple[Fraction, ...]
    directions: Rows
    torsion: tuple[tuple[int, tuple[int, ...]], ...]


class Coset:
    """The torsion coset x^lattice[i] = exp(2πi·angles[i]), together with its Galois conjugates over Q(ζ_field).

    `point in coset` and `points` cover the conjugates. `parametrisation` and the conversions describe the one coset
    that `angles` gives; `conjugates` and `components` yield cosets that stand for themselves alone.
    The conditions and exclusions of the problem play no part here.
    """

    __slots__ = ("_native", "_problem")

    def __init__(self, problem: Problem, native: _native.Coset) -> None:
        self._problem, self._native = problem, native

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the columns of the lattice."""
        return self._problem.variables

    @property
    def dimension(self) -> int:
        """0 for a finite set."""
        return self._native.dimension

    @property
    def lattice(self) -> Rows:
        """The exponents of the monomials that are constant, in Hermite form."""
        return as_rows(self._native.lattice)

    @property
    def angles(self) -> tuple[Fraction, ...]:
        """The value of each of those monomials, in turns."""
        return tuple(self._native.angles)

    @property
    def field(self) -> int:
        """The conjugates have the angles times k, for the k that are 1 modulo this and prime to their denominators."""
        return self._native.field

    def parametrisation(self) -> Parametrisation:
        """The points of the coset that `angles` gives, each once."""
        point, directions, torsion = self._native.parametrisation()
        scales = [scale for _, scale in self._problem._coordinates()]

        def scaled(vector: Sequence[Any]) -> tuple[Any, ...]:
            return tuple(map(operator.mul, vector, scales))

        return Parametrisation(scaled(point), tuple(map(scaled, directions)), tuple((n, scaled(v)) for n, v in torsion))

    def conjugates(self) -> Iterator[Coset]:
        """Each Galois conjugate by itself."""
        return (Coset(self._problem, native) for native in self._native.conjugates())

    def components(self) -> Iterator[Coset]:
        """Each connected component of each conjugate by itself."""
        return (Coset(self._problem, native) for native in self._native.components())

    def points(self, *, order_dividing: int | None = None, order_up_to: int | None = None) -> Iterator[Point]:
        """The torsion points within a bound on their order, lazily. A finite set needs no bound."""
        return points_of(self._native.points, order_dividing, order_up_to)

    def to_sympy(self) -> list[Any]:
        """The equations `Eq(monomial, root of unity)` of the coset that `angles` gives, with exp(I*a) for an angle."""
        from ._output.to_sympy import binomials

        return binomials(coordinates(self._problem._native), self.lattice, self.angles)

    def to_sage(self, ring: Any = None) -> Any:
        """The binomial ideal of the coset that `angles` gives, in `ring` or over the least cyclotomic field."""
        from ._output.to_sage import ideal

        return ideal(ring, coordinates(self._problem._native), self.lattice, self.angles)

    def __contains__(self, point: object) -> bool:
        return self._native.contains(self._problem._turns(point))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Coset) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.lattice, tuple(angle.denominator for angle in self.angles)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._problem, self.lattice, [angle.as_integer_ratio() for angle in self.angles], self.field)

    def __repr__(self) -> str:
        return self._native.text()

    def _latex_(self) -> str:
        return self._native.latex()

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def _restore(problem: Problem, lattice: Rows, angles: list[tuple[int, int]], field: int) -> Coset:
    return Coset(problem, _native.Coset(problem._native, lattice, [Fraction(*angle) for angle in angles], field))
