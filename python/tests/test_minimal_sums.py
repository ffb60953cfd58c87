"""The minimal vanishing sums of the gallery, checked with nothing of the solver but its list."""

import json
from collections import Counter
from fractions import Fraction
from math import gcd, lcm
from pathlib import Path

import cyclosolve

EXAMPLE = Path(__file__).parents[2] / "examples/vanishing-sums.txt"


def vanishes(roots, order):
    """Whether the sum of c·exp(2πi·r/order) over `roots`, a Counter, is 0. The order is squarefree."""
    if order == 1:
        return sum(roots.values()) == 0
    p = next(p for p in range(2, order + 1) if order % p == 0)
    classes = [Counter() for _ in range(p)]
    for root, count in roots.items():
        classes[root % p][root % (order // p)] += count
    for own in classes[1:]:
        own.subtract(classes[0])
    return all(vanishes(own, order // p) for own in classes[1:])


def vanishing_subsets(roots, order):
    """At least their number: those that vanish at a root of Φ_order modulo some number, counted from two halves."""
    modulus = next(q for q in range(order * 10**15 + 1, 10**30, order) if pow(2, q - 1, q) == 1)
    primes = [p for p in range(2, 20) if order % p == 0]
    powers = (pow(base, (modulus - 1) // order, modulus) for base in range(2, 1000))
    root = next(x for x in powers if all(gcd(pow(x, order // p, modulus) - 1, modulus) == 1 for p in primes))
    assert pow(root, order, modulus) == 1

    def sums(part):
        found = [0]
        for value in (pow(root, r, modulus) for r in part):
            found += [(x + value) % modulus for x in found]
        return found

    left = Counter(sums(roots[:8]))
    return sum(left[-x % modulus] for x in sums(roots[8:]))


def up_to_rotation(roots, order):
    return order, min(tuple(sorted((r - first) % order for r in roots)) for first in roots)


def test_the_checks_tell_sums_apart():
    assert vanishes(Counter([0, 2, 4]), 6) and not vanishes(Counter([0, 2, 3]), 6)
    assert vanishing_subsets([0, 2, 4], 6) == 2 and vanishing_subsets([0, 2, 4, 0, 3], 6) > 2
    assert up_to_rotation([0, 1, 3], 6) == up_to_rotation([2, 4, 1], 6) != up_to_rotation([0, 5, 3], 6)


def test_there_are_8260_distinct_minimal_sums_of_17_terms():
    answer = json.loads(cyclosolve.solve(EXAMPLE.read_text(), up_to_symmetry=True).to_json())
    found = set()
    for entry in (entry for entry in answer["cosets"] if len(entry["lattice"]) == 16):
        angles = [Fraction(0), *map(Fraction, entry["angles"])]
        order = lcm(*(angle.denominator for angle in angles))
        roots = [int(angle * order) for angle in angles]
        assert 2 * 3 * 5 * 7 * 11 * 13 * 17 % order == 0
        assert vanishes(Counter(roots), order) and vanishing_subsets(roots, order) == 2
        found |= {up_to_rotation([k * r % order for r in roots], order) for k in range(order) if gcd(k, order) == 1}
    assert len(found) == 8260
