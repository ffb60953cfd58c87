"""Rational unknowns, parameters, angles π/n and counts."""

import pickle
from fractions import Fraction as F

import pytest
import sympy
from cyclosolve import Answer, InputError, solve, verify

KINDS = ["x + 1/x in Q", "x^n + x^k - 1", "sin(pi/m) = sin(2*pi/n)"]


@pytest.mark.parametrize("problem", KINDS)
def test_each_kind_is_the_commands_and_is_saved(command, problem, tmp_path):
    answer = solve(problem)
    assert answer.to_json() == command("--json", problem).stdout
    assert pickle.loads(pickle.dumps(answer)) == Answer.from_json(answer.to_json()) == answer
    assert answer._repr_latex_() == f"$${answer.render('math')}$$"
    assert repr(answer) == str(answer)
    (tmp_path / "answer.json").write_text(answer.to_json(), encoding="utf-8")
    assert verify(answer).strip() == command("verify", tmp_path / "answer.json").stdout.strip()
    assert [part is not None for part in (answer.values, answer.cases, answer.integers)] == [
        problem == k for k in KINDS
    ]
    with pytest.raises(InputError):
        answer.count()


def test_values_go_with_cosets_and_pieces():
    answer = solve("x + 1/x in Q")
    traces = {coset.angles[0]: values.point[0] for coset, values in zip(answer.cosets, answer.values)}
    assert traces == {0: 2, F(1, 2): -2, F(1, 3): -1, F(1, 4): 0, F(1, 6): 1}
    assert answer.subject_to("q = 1") == solve("x + 1/x = 1")
    niven = solve(["cos(pi*a) in Q", "0 < a < 1/2"])
    assert [(piece.point, values) for piece, values in zip(niven.pieces, niven.piece_values)] == [
        ((F(1, 3),), ((F(1, 2),), ()))
    ]


def test_a_line_declares_the_symbols_of_an_expression():
    x, r = sympy.symbols("x r")
    assert solve(["rational r", x**2 + r * x + 1]).values == solve("rational r; x^2 + r*x + 1").values


def test_cases_have_congruences():
    answer = solve("x^n + x^k - 1")
    (case,) = answer.cases
    assert case.is_over_gcd and case.congruences == (((1, 1, 0), 6),)
    assert answer.subject_to(["n = 10", "k = 2"]).cosets == solve("x^10 + x^2 - 1").cosets


def test_integers_are_points_and_families():
    families, points, values = solve("sin(pi/m) = sin(2*pi/n)").integers
    assert (families, points, values) == ((((0, 0), ((1, 2),), (), ()),), ((1, 1), (3, 3)), ())
    families, points, values = solve("sin(pi/m)/sin(pi/n) in Q").integers
    assert [family.values[0].point for family in families] == [(1,), (0,)]
    assert (points, [own[0].point for own in values]) == (((2, 6), (6, 2)), [(2,), (F(1, 2),)])


def test_a_count_is_the_length_of_the_list():
    answer = solve(["cos(a) = cos(2*b)", "0 < a < b < pi"])
    count = answer.count()
    for n in range(1, 20):
        assert count(n) == answer.count_dividing(n) == len(list(answer.points(order_dividing=n)))
    assert count(10**5000) == answer.count_dividing(10**5000)
    for function in (count, answer.count_dividing):
        with pytest.raises(InputError):
            function(0)
