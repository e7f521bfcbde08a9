import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import fliess
from fliess import FliessWarning, Model

z, v, u, k, t = sympy.symbols("z v u k t")


def test_lotka_volterra_against_scipy(root):
    def rates(t, z):
        return [z[0] * (np.sin(t) - z[1]), z[1] * (z[0] - np.cos(t))]

    times, inputs = np.linspace(0, 0.5, 11), ["sin(t)", "cos(t)"]
    expected = solve_ivp(rates, (0, 0.5), [1 / 3, 2 / 3], t_eval=times, rtol=1e-12, atol=1e-14).y[0]
    file = root / "examples/lotka-volterra.model"
    model = Model.load(file)
    assert_allclose(fliess.load(file, 7).plan(tolerance=1e-11)(times, inputs)[:, 0], expected, 1e-4)
    assert_allclose(model.plan(24, tolerance=1e-11)(times, inputs)[:, 0], expected, 1e-9)
    assert_allclose(model.solve(times, inputs)[:, 0], expected, 1e-9)


def test_sympy_gives_the_lie_derivatives():
    fields = [sympy.Matrix([v, -k * sympy.sin(z)]), sympy.Matrix([0, sympy.exp(z)])]
    rates = dict(zip([z, v], fields[0] + fields[1] * u, strict=True))
    c = Model.from_sympy(rates, [0, 2], u, z + z * v, {k: sympy.Rational(1, 3)}).series(4)
    for word in fliess.words(2, 4)[1:]:
        h = z + z * v
        for letter in word.split():
            h = sympy.Matrix([h]).jacobian([z, v]).dot(fields[int(letter[1])])
        assert c[word] == h.subs({z: 0, v: 2, k: sympy.Rational(1, 3)})
    assert c.is_exact


def test_sympy_with_functions_of_time_odd_names_and_floats():
    theta, gain = sympy.Function(r"\theta_{1}")(t), sympy.Symbol("lambda")
    model = Model.from_sympy(
        {theta: gain * t - 0.5 * u}, {theta: sympy.E}, [u], {"a": theta}, {gain: 2}
    )
    assert (model.state_names, model.output_names) == (("theta_1",), ("a",))
    c = pickle.loads(pickle.dumps(model)).with_values({gain: 3}).starting_at(0).series(2)
    assert c.terms() == pytest.approx({"1": np.e, "x1": -0.5, "x0 x0": 3})
    assert_allclose(c.plan(tolerance=1e-12)([0, 1], sympy.cos(t), at=1), np.e + 1.5 - np.sin(1) / 2)


def test_values_and_the_starting_time():
    model = Model("input u\nparam k = 1\nstate z = 0\nz' = k*t + u\noutput y = z")
    c = model.with_values(k=Fraction(1, 2), z="2*k").starting_at(4).series(2)
    assert c.terms() == {"1": 1, "x0": 2, "x1": 1, "x0 x0": Fraction(1, 2)}


def test_a_model_that_uses_the_time_is_never_run_from_the_wrong_start():
    model, t = Model("input u; state z = 0; z' = t*u; output z"), np.linspace(2, 3, 5)
    assert_allclose(model.simulate(t, "1", at=3).y, [2.5])
    assert_allclose(model.starting_at(2).plan()(t, "1", at=3), [2.5])
    with pytest.raises(ValueError, match="starting_at"):
        model.plan()(t, "1")
    with pytest.warns(FliessWarning, match="start at t = 0"):
        model.series(3)
    assert_allclose(fliess.reach(model, (0, 1), 3, 2, start=2, depth=3).max[-1], [2.5])


def test_a_switching_term_is_warned_of():
    with pytest.warns(FliessWarning, match="abs"):
        Model("input u\nstate z = 1\nz' = -abs(z) + u\noutput y = z").series(2)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Model("input u\nstate z = 0\nz' = u^2\noutput y = z").series(2), "line 3.*affine"),
        (lambda: fliess.load("no such.model"), "no such.model"),
        (lambda: fliess.load(3), "not a file"),
        (lambda: Model.from_sympy({z: k * u}, [0], u, z), "k is not known"),
        (lambda: Model.from_sympy({z: u}, [0, 1], u, z), "2 initial values for 1"),
        (lambda: Model.from_sympy({z: sympy.I * u}, [0], u, z), "real numbers"),
        (lambda: Model.from_sympy({z: sympy.gamma(z) * u}, [1], u, z), "gamma"),
        (lambda: Model.from_sympy({z: u}, [0], u, z).with_values(q=1), "q"),
        (lambda: Model.from_sympy({z: u}, [0], u, z).series(-1), "depth"),
    ],
)
def test_mistakes(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_parts_are_models_or_whatever_makes_one():
    from scipy import signal

    text = "input r; part c; part p; c.u = r - p.y; p.u = c.y; output y = p.y"
    gain = "input u; param k = 1; output y = k*u"
    loop = Model(text, parts={"c": gain, "p": signal.lti([1], [1, 0])}).with_values({"c.k": 2})
    times = np.linspace(0, 1, 5)
    for model in loop, pickle.loads(pickle.dumps(loop)):
        assert_allclose(model.simulate(times, "1").y[:, 0], 1 - np.exp(-2 * times), atol=1e-9)
    with pytest.raises(ValueError, match="'p' was not given"):
        Model(text, parts={"c": gain})


def test_an_array_sets_a_list(root):
    model = Model("param K = [[1, 2], [3, 4]], m = [1, 2]; output y = K[2,1]*m[1]")
    changed = model.with_values(K=np.array([[5, 6], [7, 8.5]]), m=[Fraction(1, 2)])
    assert list(changed.parameters.values()) == [5, 6, 7, 8.5, 0.5]
    rod = pickle.loads(pickle.dumps(Model.load(root / "examples/rod.model")))
    assert rod.with_values(n=3.0, T=np.arange(3)).initial == {"T[1]": 0, "T[2]": 1, "T[3]": 2}
