"""From Python objects to a problem. SymPy and Sage are imported only once one of their objects is seen."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from .. import _native
from .._errors import InputError
from .._fraction import comes_from
from .names import Names
from .terms import Line, Terms, constant, polynomial

_NO_UNKNOWNS = ("integer parameter", "rational number")


def several(value: Any) -> list[Any]:
    """The items of a collection, or else the one value. Sage's polynomials and numbers iterate over coefficients."""
    is_element = comes_from(value, "sage") and hasattr(value, "parent") and not hasattr(value, "dot_product")
    return list(value) if isinstance(value, Iterable) and not is_element else [value]


class Lines:
    """The lines of a problem, and the unknowns that its objects name."""

    def __init__(self, equations: object, variables: object) -> None:
        self._names = Names()
        if isinstance(variables, str):
            variables = variables.replace(",", " ").split()
        self._variables = None if variables is None else self._names.add_in_order(several(variables))
        if self._variables is not None and len(self._variables) > len(set(self._variables)):
            raise InputError(f"the variables {self._variables} are not distinct")
        self._lines = list(self._lines_of(equations))
        constants = [line for line in self._lines if isinstance(line, Terms) and not line.names]
        if len(constants) == len(self._lines) > 1 and any(size for line in constants for _, size, _ in line.terms):
            raise InputError(
                "these numbers could be coefficients, or equations without an unknown: "
                "write a polynomial as text, or as a dictionary from exponents to coefficients"
            )

    def read(self) -> _native.Problem:
        """The problem. Its unknowns are declared only where the text alone might give others, or another order."""
        names = self._names.in_order()
        polynomials = [line for line in self._lines if isinstance(line, Terms)]
        if len(polynomials) == len(self._lines):
            return _native.Problem.from_terms(names, [_terms_in(names, line) for line in polynomials])
        text = self.text()
        if not names:
            return _native.Problem(text, "input")
        if all(re.fullmatch(r"(?![eEi]$)[a-zA-Z][0-9]*", name) for name in names):
            with suppress(InputError):
                problem = _native.Problem(text, "input")
                if problem.variables == names and not problem.warnings:
                    return problem
        # The declaration comes last, so that an error's line number is that of the user's own text.
        return _native.Problem(f"{text}\nunknowns {', '.join(names)}", "input")

    def text(self) -> str:
        self._names.check()
        return ";\n".join(map(str, self._lines))

    def _lines_of(self, value: Any) -> Iterator[Line]:
        if isinstance(value, str):
            yield value
        elif isinstance(problem := getattr(value, "_native", None), _native.Problem):
            self._names.add_in_order(name for name, role, _ in problem.roles if role not in _NO_UNKNOWNS)
            yield from (line for line in problem.text().split("\n") if not line.startswith("unknowns "))
        elif comes_from(value, "flint"):
            from . import from_flint

            yield from from_flint.lines(value, self._names)
        elif comes_from(value, "cypari2"):
            from . import from_pari

            yield from from_pari.lines(value)
        elif comes_from(value, "sympy"):
            from . import from_sympy

            yield from from_sympy.lines(value, self._names)
        elif comes_from(value, "sage") and not isinstance(value, (list, tuple)):
            from . import from_sage

            yield from from_sage.lines(value, self._names)
        elif isinstance(value, Mapping):
            yield self._polynomial(value)
        elif isinstance(value, bool):
            raise InputError(f"an equation is just {value}: `==` may have compared its sides; write f - g or Eq(f, g)")
        elif isinstance(value, numbers.Number):
            yield constant(value)
        elif isinstance(value, Iterable) and not isinstance(value, (bytes, bytearray)):
            for item in value:
                yield from self._lines_of(item)
        else:
            raise TypeError(f"a {type(value).__name__} is not an equation: pass text, SymPy, Sage or a dictionary")

    def _polynomial(self, terms: Mapping[Any, Any]) -> Line:
        rows = [tuple(key) if isinstance(key, Iterable) else (key,) for key in terms]
        if rows and self._variables is None:
            width = len(rows[0])
            usual = "xyz"[:width] if width <= 3 else [f"x{i + 1}" for i in range(width)]
            self._variables = self._names.add_in_order(usual)
        names = self._variables or []
        if any(len(row) != len(names) for row in rows):
            raise InputError(f"every key must have {len(names)} exponents, one for each of {', '.join(names)}")
        return polynomial(names, zip(rows, map(self._coefficient, terms.values())))

    def _coefficient(self, value: Any) -> Line:
        if isinstance(value, numbers.Number):
            return constant(value)
        try:
            # It is one expression if it reads both alone and as an operand.
            (line,) = self._lines_of(value)
            if isinstance(line, Terms) and not line.names:
                return line
            if not any(_native.Problem(text, "").variables for text in (str(line), f"({line})*1")):
                return line
        except ValueError as cause:
            raise InputError(f"{value!r} is not a coefficient") from cause
        raise InputError(f"{value!r} is not a coefficient, since it has an unknown")


def _terms_in(names: list[str], line: Terms) -> list[tuple[list[int], Fraction, Fraction]]:
    """The terms with an exponent for each of these names."""
    rows = ((dict(zip(line.names, exponents)), size, turns) for exponents, size, turns in line.terms)
    return [([powers.get(name, 0) for name in names], size, turns) for powers, size, turns in rows]
