import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import fliess
from fliess import LyndonSeries, Series


def test_coefficients_are_fractions_until_a_float_enters():
    c = Series("0.1 + x0 - 3/2 x0^2 x1")
    assert c.terms() == {"1": Fraction(1, 10), "x0": 1, "x0 x0 x1": Fraction(-3, 2)}
    assert type(c["x0"]) is type(c["x1"]) is Fraction
    assert c[0, 0, 1] == Fraction(-3, 2)
    assert type((0.5 * c)["x0"]) is float
    assert (c.is_exact, (0.5 * c).is_exact) == (True, False)


@pytest.mark.parametrize(
    "value",
    [3, np.int8(3), Fraction(-1, 3), Decimal("0.1"), "3/2", -(7**900)],
    ids=lambda v: type(v).__name__,
)
def test_exact_numbers_cross_unchanged(value):
    assert Series({(0, 1): value})["x0 x1"] == Fraction(value)


def test_a_list_of_dicts_gives_several_outputs():
    c = Series([{"x1": 1}, {(2, 0): 2}], letters=4).with_names(outputs=["a", "b"])
    assert (c.letters, c.inputs, c.outputs, c.degree, c.depth) == (4, 3, 2, 2, None)
    assert c.coefficient("x2 x0", "b") == 2
    assert Series.stack([c.output("a"), c.output(1)]) == c


def test_operators():
    x0, x1 = Series("x0"), Series("x1")
    assert x0 * x1 == Series("x0 x1 + x1 x0")
    assert x0 @ x1 == Series("x0 x1")
    assert 1 - x0 / 3 + np.int64(2) * x1 - -x0 == Series("1 + 2/3 x0 + 2 x1")
    assert sum([x0, x1, x0]) == Series("2 x0 + x1")
    assert Series("x0 x1 x1").left_shift("x0") == x1 @ x1
    assert Series("x0 x1").right_shift("x1") == x0
    assert len({x0, Series("x0"), x1}) == 2
    with pytest.raises(TypeError):
        x0 + "x1"


def test_a_rule_gives_the_start_of_a_series():
    c = Series.from_rule(lambda word: math.factorial(len(word)), 2, 3)
    assert (c.depth, c["x1 x0 x1"]) == (3, 6)
    assert c.polynomial().truncate(1).terms() == {"1": 1, "x0": 1, "x1": 1}
    assert Series.characteristic(2, 2).support() == fliess.words(2, 2)[3:]
    with pytest.raises(ZeroDivisionError):
        Series.from_rule(lambda word: 1 // len(word), 2, 1)


def test_the_lyndon_basis():
    # x1 x0 = x1 ш x0 − x0 x1.
    c = Series("x1 x0")
    assert c.to_lyndon().terms() == {"l1 l0": 1, "l2": -1}
    assert LyndonSeries("l1 l0 - l2").to_series() == c
    assert fliess.lyndon_words(2, 3) == ["x0", "x1", "x0 x1", "x0 x0 x1", "x0 x1 x1"]
    assert (fliess.lyndon_word(4), fliess.lyndon_index("x0 x1 x1")) == ("x0 x1 x1", 4)
    assert (fliess.is_lyndon("x0 x1"), fliess.is_lyndon("x1 x0")) == (True, False)
    assert fliess.lyndon_factorization("x1 x0 x1 x0") == ["x1", "x0 x1", "x0"]
    assert fliess.standard_factorization("x0 x0 x1") == ("x0", "x0 x1")


def test_the_papers_counts_and_matrices():
    counts = fliess.efficiency(2, 9)
    assert (counts.word_integrals, counts.lyndon_integrals) == (1022, 222)
    assert (counts.lyndon_words_up_to, counts.value) == (127, Fraction(800, 1022))
    forward, inverse = fliess.LyndonMatrix(2, 3), fliess.LyndonMatrix(2, 3, inverse=True)
    assert (forward.to_array() @ inverse.to_array() == np.eye(8)).all()
    assert inverse.norm == 6
    assert forward.bounds[0] <= forward.seminorm <= forward.bounds[1]


def test_transductions():
    reverse = fliess.Transduction(lambda word: Series({word[::-1]: 1}), 2, 3)
    assert reverse(Series("x0 x0 x1 + 2 x1")) == Series("x1 x0 x0 + 2 x1")
    assert reverse @ reverse == fliess.Transduction.identity(2, 3)
    lyndon = fliess.Transduction.lyndon(2, 3)
    assert lyndon.inverse()("x1 x0") == Series("x1 x0 + x0 x1")
    assert lyndon.dagger() == lyndon.inverse().adjoint()


def test_convergence_of_a_known_growth():
    c = Series.from_rule(lambda word: 3 * 2 ** len(word) * math.factorial(len(word)), 2, 6)
    fitted, given = fliess.Convergence(c), fliess.Convergence.from_bound(1, 3, 2)
    assert (fitted.scale, fitted.rate, fitted.is_proved) == pytest.approx((3, 2, False))
    assert (given.radius, given.horizon(1), given.amplitude(0.25)) == (0.5, 0.25, 1)
    assert given.tail_bound(3, 0.125, 1) == pytest.approx(3 * 0.5**4 / 0.5)


def test_what_is_shown(reactor):
    c = Series("x0 - 3/2 x0^2 x2")
    assert eval(repr(c)) == c
    assert c._repr_latex_() == rf"$\displaystyle {c.to_latex()}$"
    assert r"\frac{3}{2}" in c.to_latex()
    long = reactor.series(9)
    assert len(repr(long)) < 2000 < len(str(long))
    assert len(long._repr_latex_()) < 2000


def test_pickles_and_copies_keep_everything(reactor):
    named = reactor.series(4).with_names(["jacket"], ["temperature"])
    for c in named, named.to_lyndon(), 0.1 * named, Series("x0; x2").to_lyndon():
        back = pickle.loads(pickle.dumps(c))
        assert (back, back.depth, back.output_names) == (c, c.depth, c.output_names)
        assert copy.deepcopy(c) == c


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Series("x0 + + y"), "column"),
        (lambda: Series(3), "terms are a dict"),
        (lambda: Series({"x0": math.nan}), "not a finite real"),
        (lambda: Series({"x0": 1j}), "not a finite real"),
        (lambda: Series({"x0": 1, (0,): 2}), "twice"),
        (lambda: Series({(0.5,): 1}), "whole number"),
        (lambda: Series("x2", letters=2), "x2"),
        (lambda: Series("x0", letters=2**40), "too large"),
        (lambda: Series("x0") / 0, "zero"),
        (lambda: Series("x0") + Series("x0; x1"), "output"),
        (lambda: Series("x0; x1").terms(), "2 outputs"),
        (lambda: Series("x0").terms("z"), "no output 'z'"),
        (lambda: Series("x0").terms(1), "output"),
        (lambda: Series("x0").with_depth(1)["x0 x0"], "depth"),
        (lambda: Series("x0").shuffle("x1"), "a Series is needed"),
        (lambda: fliess.words(2, 99), "limit"),
    ],
)
def test_mistakes(mistake, message):
    with pytest.raises(ValueError, match=message) as raised:
        mistake()
    assert "org.fliess" not in str(raised.value)
