"""All solutions in roots of unity of polynomial and trigonometric equations, exactly.

>>> import cyclosolve
>>> answer = cyclosolve.solve("x + y - 1")
>>> answer[0].angles
(Fraction(1, 6), Fraction(5, 6))
"""

from . import _native
from ._answer import Answer
from ._coset import Coset, Parametrisation
from ._errors import CheckpointError, Error, InputError, InputWarning, LimitError, VerificationError
from ._numbers import Case, Congruence, Count, CountTerm, IntegerFamily, Integers, PowerEquation, Values
from ._parts import Bound, FixedFactor, Group, MovingBinomial, Orders, Parametric, Piece, Symmetry
from ._problem import Point, Problem
from ._progress import Progress
from ._solve import Factor, any_solution, cyclotomic_factors, points, solve, vanishes_at, vanishes_at_order, verify

__version__: str = _native.VERSION

__all__ = [
    "Answer",
    "Bound",
    "Case",
    "CheckpointError",
    "Congruence",
    "Coset",
    "Count",
    "CountTerm",
    "Error",
    "Factor",
    "FixedFactor",
    "Group",
    "InputError",
    "InputWarning",
    "IntegerFamily",
    "Integers",
    "LimitError",
    "MovingBinomial",
    "Orders",
    "Parametric",
    "Parametrisation",
    "Piece",
    "Point",
    "PowerEquation",
    "Problem",
    "Progress",
    "Symmetry",
    "Values",
    "VerificationError",
    "any_solution",
    "cyclotomic_factors",
    "points",
    "solve",
    "vanishes_at",
    "vanishes_at_order",
    "verify",
]

# Tracebacks and pickles then name the public module, not the private one.
for _name in __all__:
    globals()[_name].__module__ = __name__
