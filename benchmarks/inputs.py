"""The problems of the benchmark, as text. The random ones are seeded by their own parameters."""

from __future__ import annotations

import itertools
import random


def _rng(*parameters: object) -> random.Random:
    return random.Random(repr(parameters))


def _digits(rng: random.Random, count: int) -> str:
    return rng.choice("123456789") + "".join(rng.choices("0123456789", k=count - 1))


def _monomial(exponents: tuple[int, ...]) -> str:
    return "*".join(f"x{j}^({e})" for j, e in enumerate(exponents, 1))


def lacunary(terms: int, digits: int) -> str:
    """Alternating signs on random exponents of this many digits."""
    rng = _rng("lacunary", terms, digits)
    return " ".join(f"{'+-'[k % 2]}x^{_digits(rng, digits)}" for k in range(terms))


def _planted_exponents(rng: random.Random, degree: int) -> list[list[int]]:
    """A 2-gon, a 3-gon and a 7-gon of exponents, so that any multiples of them vanish at the roots of order 210."""
    starts = [(sides, rng.randrange(210)) for sides in (2, 3, 7)]
    return [
        [(start + 210 * k // n) % 210 + 210 * rng.randrange(degree // 210) for k in range(n)] for n, start in starts
    ]


def planted(degree: int) -> str:
    """12 terms below this degree, with the factor of order 210."""
    return " + ".join(f"x^{e}" for polygon in _planted_exponents(_rng("planted", degree), degree) for e in polygon)


def heavy(digits: int) -> str:
    """The same with coefficients of this many digits, one for each polygon."""
    rng = _rng("heavy", digits)
    polygons = [(_digits(rng, digits), polygon) for polygon in _planted_exponents(_rng("heavy"), 10**5)]
    return " + ".join(f"{weight}*x^{e}" for weight, polygon in polygons for e in polygon)


def dense(degree: int) -> str:
    """Random signs, times the cyclotomic polynomials of orders 12 and 21, multiplied out."""
    rng = _rng("dense", degree)
    product = [rng.choice((-1, 1)) for _ in range(degree - 15)]
    for factor in ([1, 0, -1, 0, 1], [1, -1, 0, 1, -1, 0, 1, 0, -1, 1, 0, -1, 1]):
        shifted = ([0] * k + [c * a for a in product] for k, c in enumerate(factor))
        product = [sum(column) for column in itertools.zip_longest(*shifted, fillvalue=0)]
    return " ".join(f"{c:+}*x^{e}" for e, c in enumerate(product) if c)


def grid(*sides: int) -> str:
    """Random signs on a box of exponents."""
    rng = _rng("grid", sides)
    return " ".join(rng.choice("+-") + _monomial(e) for e in itertools.product(*map(range, sides)))


def scattered(terms: int, unknowns: int) -> str:
    """Random signs on random exponents from 0 to 4."""
    rng = _rng("scattered", terms, unknowns)
    exponents = rng.sample(list(itertools.product(range(5), repeat=unknowns)), terms)
    return " ".join(rng.choice("+-") + _monomial(e) for e in exponents)


def linked(terms: int, unknowns: int) -> str:
    """Two equations in unknowns of their own, with scattered exponents and the coefficients 1, I, -1 and -I."""
    rng = _rng("linked", terms, unknowns)

    def equation(before: int) -> str:
        exponents = rng.sample(list(itertools.product(range(5), repeat=unknowns)), terms)
        return " + ".join(f"I^{rng.randrange(4)}*{_monomial((0,) * before + e)}" for e in exponents)

    return f"{equation(0)}\n{equation(unknowns)}"


def linear(unknowns: int) -> str:
    return " + ".join(["1", *(f"x{j}" for j in range(1, unknowns + 1))])


def circulant(size: int) -> str:
    """The circulant Hadamard matrices of this size whose first entry is 1."""
    row = ["1", *(f"x{j}" for j in range(1, size))]
    products = ([f"{row[(j + shift) % size]}/{row[j]}" for j in range(size)] for shift in range(1, size // 2 + 1))
    return "\n".join(map(" + ".join, products))


def concurrent_diagonals() -> str:
    """Poonen and Rubinstein's equation of 12 terms."""
    product = "*".join(f"x{j}" for j in range(1, 6))
    return " + ".join(f"x{j} + 1/x{j}" for j in range(1, 6)) + f" - {product} - 1/({product})"


def cyclotomic_product(last: int) -> str:
    """Φ_1·…·Φ_last multiplied out: x^n − 1 is a factor as often as the Möbius function sums to over its multiples."""
    powers = [1] * (last + 1)
    for n in range(last, 0, -1):
        powers[n] -= sum(powers[2 * n :: n])
    f = [1]
    for n in (m for m in range(1, last + 1) for _ in range(powers[m])):
        f = [high - low for high, low in zip([0] * n + f, f + [0] * n)]
    for n in (m for m in range(1, last + 1) for _ in range(-powers[m])):
        f = [-c for c in f[:-n]]
        for k in range(n, len(f)):
            f[k] += f[k - n]
    return " ".join(f"{c:+}*x^{e}" for e, c in reversed(list(enumerate(f))) if c)
