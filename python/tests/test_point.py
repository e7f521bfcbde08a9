"""A model's rates and steps, and its equations handed on, against closed forms and other tools."""

import concurrent.futures
import os
import pickle

import control
import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import linalg

import fliess
from fliess import Model

SWING = """
    input u, v; param b = 0.3, c = 2*b; state a = 0.2, w = b; start t = 2
    a' = w + v; w' = -sin(a) - c*w + u*t; output y = a; output power = u*w
"""
A, B = np.array([[0, 1], [-4, -0.5]]), np.array([[0], [2.0]])
LINEAR = "input u; state p = 0, q = 0; p' = q; q' = -4*p - q/2 + 2*u; output p"


def test_params_and_initial_values_are_numbers_by_name():
    model = Model(SWING).with_values(b=0.5)
    assert (model.parameters, model.initial) == ({"b": 0.5, "c": 1}, {"a": 0.2, "w": 0.5})


def test_rates_and_their_derivatives():
    model = Model(SWING)
    rates, by_x, by_u = model.rates([1, 2], [3, 4], 5, jacobian=True)
    assert_allclose(rates, [6, -np.sin(1) - 1.2 + 15])
    assert_allclose(by_x, [[0, 1], [-np.cos(1), -0.6]])
    assert_allclose(by_u, [[0, 1], [5, 0]])
    at_start = [6, -np.sin(1) - 1.2 + 6]
    assert_allclose(model.rates({"w": 2, "a": 1}, np.array([[3], [4]])), at_start)
    assert_allclose(pickle.loads(pickle.dumps(model)).rates(np.array([1.0, 2]), (3, 4)), at_start)


@pytest.mark.parametrize("dt", [0, 0.01, 7])
def test_a_step_of_a_linear_model_is_the_matrix_exponential(dt):
    exact = linalg.expm(dt * np.block([[A, B], [np.zeros((1, 3))]]))[:2]
    model = Model(LINEAR)
    x, by_x, by_u = model.step([1, -2], 3, dt, jacobian=True)
    assert_allclose(np.c_[by_x, by_u], exact, atol=1e-9)
    for found in x, model.step([1, -2], 3, dt), model.step([1, -2], 3, dt, 1.7e15):
        assert_allclose(found, exact @ [1, -2, 3], atol=1e-9)


def test_a_step_knows_the_time_and_finds_switches():
    timed = Model("state z = 0; z' = t; start t = 2; output z")
    assert_allclose([timed.step(0, None, 1), timed.step(0, [], 1, 4)], [[2.5], [4.5]])
    # It reaches 0 at t = x/u, and goes on at twice the speed.
    bent = Model("input u; state z = 0; z' = -u*(1 + (z < 0)); output z")
    x, by_x, by_u = bent.step(1, 1, 3, jacobian=True)
    assert_allclose([x[0], by_x[0, 0], by_u[0, 0]], [-4, 2, -6])
    x, by_x, by_u = Model("state z = 0; z' = -z; output z").step(2, None, 1, jacobian=True)
    assert_allclose([x[0], by_x[0, 0], by_u.size], [2 / np.e, 1 / np.e, 0])
    assert fliess.tf("2").step([], 1, 1, jacobian=True)[2].shape == (0, 1)


def test_a_result_is_not_changed_by_the_next_call():
    model = Model(LINEAR)
    first = model.rates([1, 0], 0, jacobian=True)
    model.step([5, 5], 5, 1, jacobian=True)
    assert_allclose(np.c_[first], np.c_[[0, -4], A, B])


def test_threads_share_a_model():
    model, values = Model(LINEAR), np.arange(400.0)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        rates = list(pool.map(lambda k: model.rates([k, 0], 0)[1], values))
    assert_allclose(rates, -4 * values)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_ends_a_long_step(python):
    done = python(f"""
        import signal, fliess
        model = fliess.Model({LINEAR.replace("- q/2", "")!r})
        model.step([1, 0], 0, 1)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            model.step([1, 0], 0, 1e12)
        except KeyboardInterrupt:
            print("interrupted", model.rates([1, 0], 0))
    """)
    assert (done.stdout, done.stderr) == ("interrupted [ 0. -4.]\n", "")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.rates([1, 2], 0), r"x has 2 value.*\[z]"),
        (lambda m: m.rates(1), r"u has 0 value.*\[u]"),
        (lambda m: m.rates(np.nan, 0), "x has NaN for z"),
        (lambda m: m.rates(np.ones((2, 2)), 0), "shape"),
        (lambda m: m.rates(-1, 0), r"domain of 'sqrt\(z\)'"),
        (lambda m: m.rates(0, 0, jacobian=True), "z' has no finite derivative by z"),
        (lambda m: m.step(1, 0, -1), "dt cannot be -1"),
        (lambda m: m.step(1, 0, "1"), "dt cannot be '1'"),
        (lambda m: m.step(1, 0, 1, 1e300), "lost in rounding"),
    ],
)
def test_a_bad_point_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call(Model("input u; state z = 1; z' = u*t - sqrt(z); output z"))


@pytest.mark.parametrize("line", ["every 1: z = 0", "when z > 2: z = 0", "output old = z(t - 1)"])
def test_a_model_that_is_more_than_its_state_equations_is_refused(line):
    model = Model(f"state z = 1; z' = 1; output z\n{line}")
    for call in lambda: model.rates(1), lambda: model.step(1, None, 1), model.to_sympy:
        with pytest.raises(ValueError, match="line 2"):
            call()


def test_sympy_gets_the_equations_with_their_params():
    a, w, b, c, u, v, t = sympy.symbols("a w b c u v t")
    found = Model(SWING).to_sympy()
    assert found["equations"] == {a: w + v, w: -sympy.sin(a) - c * w + u * t}
    assert found["parameters"] == {b: sympy.Rational(3, 10), c: 2 * b}
    assert (found["initial"][w], found["outputs"]["power"], found["inputs"]) == (b, u * w, [u, v])
    again = Model.from_sympy(**found)
    assert_allclose(again.rates([1, 2], [3, 4], 5), Model(SWING).rates([1, 2], [3, 4], 5))
    z = sympy.Function("z")(t)
    assert Model.from_sympy({z: -z * t}, [1], [], z).to_sympy()["equations"] == {z: -z * t}


ONE = "exp expm1 log1p cbrt sin cos tan cot sec asin acos atan sinh cosh tanh asinh atanh erf erfc"
ONE += " abs sign floor ceil round frac ramp square sawtooth step"
OTHERS = (
    "log(z^2) log2(z^2) log10(z^2) sqrt(z+1) acosh(z+2) atan2(z,-1) min(z,0) mod(z,~0.3) (z<0)*pi"
)
CHOICES = ["if(z > 0, log(z), 2*z)", "if(z != 0.4 and z < 1, 3, z)"]


@pytest.mark.parametrize(
    "formula", [f"{name}(z)" for name in ONE.split()] + OTHERS.split() + CHOICES
)
def test_every_function_means_the_same_in_sympy_and_prints_as_code(formula):
    model = Model(f"state z = 0.5; z' = {formula}; output z")
    ((z, rate),) = model.to_sympy()["equations"].items()
    for value in -0.7, 0.4:
        assert_allclose(
            float(rate.subs(z, sympy.Rational(str(value)))), model.rates(value)[0], rtol=1e-13
        )
    assert "z" in sympy.ccode(rate)
    assert "z" in sympy.octave_code(rate)


def test_python_control_runs_the_model():
    model, t = Model(SWING), np.linspace(2, 5, 31)
    system, u = model.to_control(), np.c_[np.sin(t), 0 * t]
    assert (system.state_labels, system.output_labels) == (["a", "w"], ["y", "power"])
    precise = {"rtol": 1e-9, "atol": 1e-9}
    theirs = control.input_output_response(
        system, t, u.T, [0.2, 1], params={"b": 1}, solve_ivp_kwargs=precise
    )
    assert_allclose(theirs.outputs.T, model.with_values(b=1).simulate(t, u).y, atol=1e-6)
    assert_allclose(fliess.tf("2").to_control()(3), 6)


def test_python_control_gets_a_linearisation_with_its_names():
    system = fliess.linearise(Model(LINEAR)).to_control()
    assert_allclose(np.c_[system.A, system.B], np.c_[A, B])
    assert (system.state_labels, system.input_labels) == (["p", "q"], ["u"])
    assert_allclose(fliess.linearise(fliess.tf("2")).to_control().D, 2)
