"""Long runs of a model, against closed forms."""

import os
import pickle
import signal
import threading

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fliess
from fliess import FliessWarning

T = np.linspace(0, 20, 41)


@pytest.fixture(scope="module")
def lag():
    return fliess.Model("input u; param k = 1; state z = 0; z' = k*(u - z); output y = 2*z")


def ramp_response(t):
    return 2 * (t + np.expm1(-t))


@pytest.mark.parametrize("t", [T, T**2 / 20], ids=["even", "uneven"])
@pytest.mark.parametrize("kind", ["formula", "function", "samples"])
def test_every_kind_of_input_holds_for_the_whole_run(lag, t, kind):
    u = {"formula": "t", "function": lambda time: time, "samples": t.copy()}[kind]
    response = lag.simulate(t, u)
    if kind == "samples":
        u[:] = 0  # The states are found later, and must not see this.
    assert_allclose(response.y[:, 0], ramp_response(t), atol=1e-6)
    assert_allclose(response.states, response.y / 2, atol=1e-12)
    assert response.state_names == ("z",)
    assert response.trusted_until is None
    assert response.steps > 0
    assert np.all(response.integration_error < 1e-5)


def test_a_depth_or_a_method_gives_the_series(lag):
    with pytest.warns(FliessWarning, match="do not trust"):
        response = lag.simulate([0, 3], "1", depth=2)
    assert_allclose(response.y[-1], -3)
    assert response.states.shape == (2, 0)
    with pytest.warns(FliessWarning, match="do not trust"):
        lag.simulate(T, "1", method="words")


def test_a_batch_and_chosen_times(lag):
    batch = np.outer([1, 2, 3], T)
    response = lag.simulate(T, batch, at=1.25, error_estimate=False)
    assert_allclose(response.y, np.outer([1, 2, 3], ramp_response(1.25)), atol=1e-7)
    assert response.states.shape == (3, 1)
    assert np.isnan(response.integration_error).all()
    held = lag.simulate([0, 1, 2], [1, 0, 0], "zero").y[-1]
    assert_allclose(held, 2 * (np.exp(-1) - np.exp(-2)), atol=1e-8)


def test_a_sweep_takes_every_combination(lag):
    response = lag.simulate(T, "0", sweep={"k": [1, 2, 3], "z": [1, -1]})
    k, z = response.sweep["k"], response.sweep["z"]
    assert_array_equal([k, z], [[1, 1, 2, 2, 3, 3], [1, -1, 1, -1, 1, -1]])
    exact = z[:, None] * np.exp(-np.outer(k, T))
    assert_allclose(response.y[..., 0], 2 * exact, atol=1e-7)
    assert_allclose(pickle.loads(pickle.dumps(response)).states[..., 0], exact, atol=1e-7)


def test_a_failed_run_is_named_and_the_others_go_on():
    model = fliess.Model("param k = 1; state z = 1; z' = k*z^2; output z")
    with pytest.warns(FliessWarning, match="run 1, k = 1, failed"):
        response = model.simulate([0, 0.5, 2], sweep={"k": [-1, 1]})
    assert_allclose(response.y[..., 0], [[1, 2 / 3, 1 / 3], [1, 2, np.nan]], atol=1e-6)
    assert list(response.failures) == [1]
    with pytest.raises(fliess.NumericOverflowError, match="t = 1"):
        model.simulate([0, 2])


@pytest.mark.parametrize(
    ("u", "arguments", "message"),
    [
        ("1", {"sweep": {"kk": [1]}}, "kk"),
        ("1", {"sweep": {"k": []}}, "list of values"),
        ("1", {"sweep": {"k": [np.nan]}}, "finite"),
        ("1", {"sweep": [1, 2]}, "dict"),
        ("1", {"sweep": {"k": [1]}, "depth": 3}, "Leave out depth"),
        (np.ones((2, 41)), {"sweep": {"k": [1]}}, "batch"),
        ("1", {"tolerance": -1}, "positive"),
    ],
)
def test_mistakes_are_refused(lag, u, arguments, message):
    with pytest.raises(ValueError, match=message):
        lag.simulate(T, u, **arguments)


def test_an_error_in_a_function_comes_through(lag):
    with pytest.raises(ZeroDivisionError):
        lag.simulate(T, lambda time: 1 / 0)


@pytest.mark.parametrize("estimate", [False, True])
def test_ctrl_c_ends_an_endless_run(estimate):
    spring = fliess.Model("state x = 1, v = 0; x' = v; v' = -x; output x")
    spring.simulate([0, 1], error_estimate=estimate)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        spring.simulate([0, 1e9], error_estimate=estimate)
    assert_allclose(spring.simulate([0, np.pi]).y[-1], -1, atol=1e-7)


def test_a_discrete_system_in_a_loop_has_the_response_of_python_control():
    plant, controller = control.tf(1, [1, 1, 0]), control.tf([3, -2.5], [1, -0.5], 0.1)
    t = np.arange(81) * 0.1
    expected = control.step_response(control.feedback(controller * plant.sample(0.1)), t).outputs
    loop = fliess.feedback(fliess.cascade(plant, controller), fliess.tf("1"), negative=True)
    np.testing.assert_allclose(loop.simulate(t, "1").y[:, 0], expected, atol=1e-8)


def test_a_long_run_reports_its_rounding():
    model = fliess.Model("state x = 1e-6; x' = 0; output y = 1 - cos(x)")
    response = model.simulate([0, 1])
    assert abs(response.y[-1, 0] - 5e-13) <= response.rounding_error[-1, 0] < 1e-15
