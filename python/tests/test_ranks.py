"""Structure, realization, Lie series and symbolic coefficients."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import fliess

SWING = fliess.Model(
    "input u; param g = 2, l = 1, c = 0.1; state a = 0, w = 0\n"
    "a' = w; w' = u - g/l*sin(a) - c*w; output a"
)


def test_structure_names_what_trades_off():
    found = fliess.structure(SWING)
    assert (found.accessible, found.identifiable, found.hankel_rank) == (2, 2, None)
    assert found.trade_offs == (("g", "l"),)
    assert (found["identifiable c"], found.status["accessible"]) == (1, "exact")
    assert fliess.structure(SWING, "g").identifiable == 1
    with pytest.raises(ValueError, match="Leave it out"):
        fliess.structure(SWING.series(2), ["g"])


def test_a_fit_warns_first_of_what_no_data_can_fix():
    lag = fliess.Model("input u; param a = 1, b = 2; state x = 0; x' = a*b*u - x; output x")
    t = np.linspace(0, 3, 30)
    with pytest.warns(fliess.FliessWarning) as caught:
        fliess.identify(
            fliess.Experiment(t, np.ones(30), 3 * (1 - np.exp(-t))), model=lag, free=["a", "b"]
        )
    assert "a, b trade off" in str(caught[0].message)


def test_a_realization_runs_for_all_time():
    c = fliess.Model("input u; state x = 0; x' = u - x; output y = x^2").series(7)
    assert fliess.realize(c).simulate([0, 9], "1").y[-1, 0] == pytest.approx((1 - np.exp(-9)) ** 2)
    values = fliess.hankel_singular_values(c)
    assert values[3] < 1e-12 * values[2]


def test_symbolic_coefficients_are_the_exact_ones():
    names = ["g", "l", "c", "a", "w"]
    values = dict(zip(sympy.symbols(names), map(sympy.Rational, (2, 1, "1/10", 0, 3)), strict=True))
    exact = SWING.with_values(w=3).series(6)
    for basis, series in (("words", exact), ("lyndon", exact.to_lyndon())):
        terms = {k: v.subs(values) for k, v in SWING.symbolic_series(6, names, basis).items()}
        assert {k: Fraction(str(v)) for k, v in terms.items() if v} == series.terms()


def test_the_logarithm_has_streams_and_gradients():
    plan = pickle.loads(pickle.dumps(fliess.Plan.of_logarithm(2, 3)))
    t, u = np.array([0.0, 1, 2]), np.array([2.0, -1, 0])
    exact = (fliess.Series("x0 - x1").exp(3) @ fliess.Series("x0 + 2 x1").exp(3)).log().lie_terms()
    wanted = [float(exact.get(name, 0)) for name in plan.output_names]
    assert plan(t, u, "zero", at=2) == pytest.approx(wanted)
    assert plan.stream("zero").push(t, u)[-1] == pytest.approx(wanted)
    # That coordinate is half the first value less the second.
    assert plan.gradient(t, u, "zero", output="[x0,x1]") == pytest.approx([0.5, -0.5, 0])


def test_a_lyndon_series_has_arithmetic_and_indexing():
    c, d = fliess.LyndonSeries("l1 l2 - 2 l4"), fliess.LyndonSeries("l0")
    assert (1 - c * d / 2).to_series() == 1 - c.to_series() * d.to_series() / 2
    assert (c["l2 l1"], c["l4"], c["l0"]) == (1, -2, 0)
    with pytest.raises(ValueError, match="one monomial"):
        c["l1 + l2"]


def test_several_depths_stand_side_by_side():
    t = np.linspace(0, 0.1, 4)
    both = SWING.simulate(t, "1", depth=[7, 4])
    assert both.output_names == ("a_depth4", "a_depth7")
    assert both["a_depth4"] == pytest.approx(SWING.simulate(t, "1", depth=4)["a"], abs=0)


def test_unity_feedback_round_a_truncated_series():
    c = SWING.series(5)
    assert fliess.feedback(c, 1) == fliess.group_inverse(-c)
    assert fliess.feedback(c, fliess.tf("2"), negative=True) == fliess.feedback(SWING, -2, 5)
